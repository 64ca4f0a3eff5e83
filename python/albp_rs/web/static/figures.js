// A line's figures and its verdict, in the report's own markup.

import { h } from "./dom.js";

export const figures = (view) =>
  h(
    "dl.figures",
    null,
    view.figures.map(({ name, value, remark, tone }) =>
      h(
        "div",
        { class: { [tone]: tone } },
        h("dt", null, name),
        h("dd", null, h("b", null, value), h("small", { title: remark }, remark)),
      ),
    ),
  );

export const verdict = ({ status, headline, detail, conflicts }) =>
  h(
    "div.verdict",
    { class: { [status]: true } },
    h("b", null, `${headline}. `),
    detail,
    conflicts.length > 0 &&
      h(
        "ul",
        null,
        conflicts.map((conflict) => h("li", null, conflict)),
      ),
  );
