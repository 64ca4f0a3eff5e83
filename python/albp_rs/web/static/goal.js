// Step 2: the goal and the rules. The server lists the options that the data calls for.

import { checkbox, fragment, h, input, select, tabs } from "./dom.js";
import { figures, verdict } from "./figures.js";
import { progress, search } from "./search.js";
import { change, edit, goTo, plan, show, state, withEntry, withMember } from "./state.js";

/** A line of one shape cannot be carried over to another. */
const SHAPES = ["layout", "max_operators"];

function setOption(name, valueFrom) {
  const fresh = SHAPES.includes(name) && { line: null, pins: [], locks: [] };
  change(({ options }) => ({
    options: withEntry(options, name, valueFrom(options[name])),
    ...fresh,
  }));
}

export const setAbsent = (name, absent) =>
  setOption("absent", (old) => withMember(old, name, absent));

function field({ name, label, kind, hint, choices }) {
  const [value, set] = [plan().options[name], (chosen) => setOption(name, () => chosen)];
  const group = (rows) => h("fieldset", { key: name }, h("legend", null, label), rows);
  const entry = (key) =>
    h(
      "label.field",
      null,
      key,
      input(
        `${label}: ${key}`,
        value?.[key],
        (text) => setOption(name, (old) => withEntry(old, key, text)),
        { placeholder: hint },
      ),
    );
  const member = (key) =>
    checkbox(key, value?.includes(key), (on) => setOption(name, (old) => withMember(old, key, on)));
  if (kind === "flag") return checkbox(label, value, set);
  if (kind === "numbers") return group(choices.map(entry));
  if (kind === "names") return group(h("div.row", null, choices.map(member)));
  const control =
    kind === "choice"
      ? select(label, choices, value ?? choices[0][0], set)
      : input(label, value, set, { placeholder: hint });
  return h("label.field", { key: name }, label, control);
}

function goalForm(goals) {
  const given = goals.findLast(({ fields }) => fields.some(({ name }) => name in plan().options));
  const goal =
    given ??
    goals.find(({ title }) => title === state.screen.goal) ??
    goals.find((each) => each.usual);
  const choose = (title) => {
    const names = goals.flatMap(({ fields }) => fields.map(({ name }) => name));
    const others = (options) => names.reduce((rest, name) => withEntry(rest, name, null), options);
    if (title !== goal.title && names.some((name) => name in plan().options)) {
      change(({ options }) => ({ options: others(options) }));
    }
    show({ goal: title });
  };
  return [
    h("h2", null, "What is given?"),
    tabs(
      goals.map(({ title }) => [title, title]),
      goal.title,
      choose,
    ),
    h("p.note", null, goal.question),
    goal.fields.map(field),
  ];
}

function section({ title, fields, folded }) {
  if (!folded) return [h("h2", null, title), fields.map(field)];
  const open = fields.some(({ name }) => name in plan().options) || state.screen[title];
  const ontoggle = ({ target }) => show({ [title]: target.open });
  return h("details", { open, ontoggle, key: title }, h("summary", null, title), fields.map(field));
}

function outcome() {
  const view = state.search?.view ?? state.view;
  const failure = state.screen.failure?.plan === plan() && state.screen.failure;
  if (state.fault) {
    const clear = h(
      "button.link",
      { onclick: () => change(() => ({ options: {} })) },
      "Clear all options",
    );
    return h("div.verdict.infeasible", null, h("p.lines", null, state.fault), clear);
  }
  return [
    failure && verdict(failure.verdict),
    view?.stations && [
      !state.search && figures(view),
      !state.search && !failure && verdict(view.verdict),
      fragment("div.drawing", view.charts.timelines || view.charts.layout || view.charts.loads),
    ],
    view?.notes.map((note) => h("p.note", null, note)),
    !view?.stations &&
      !failure &&
      !state.search &&
      h("p.waiting", null, view?.needs ?? "Ready. The line will appear here."),
  ];
}

export function goalStep() {
  const { goals, sections, line: ownLine } = state.account;
  const lined = state.view?.stations;
  return [
    h("aside", { inert: Boolean(state.search) }, goalForm(goals), sections.map(section)),
    h(
      "section.stage",
      null,
      h(
        "div.bar",
        null,
        h(
          "button",
          {
            class: { primary: !lined },
            disabled: Boolean(state.search),
            onclick: () => search("balance"),
          },
          "Balance the line",
        ),
        ownLine &&
          h(
            "button",
            {
              onclick: () =>
                edit({ kind: "adopt", line: ownLine }).then(
                  () => state.view?.stations && goTo("line"),
                ),
            },
            "Start from today's line",
          ),
        lined &&
          !state.search &&
          h("button.primary", { onclick: () => goTo("line") }, "Next: adjust it by hand"),
      ),
      progress(),
      h("div.scrolls", null, outcome()),
    ),
  ];
}
