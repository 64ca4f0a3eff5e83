// Step 4: named scenarios side by side, and everything to download.

import { checkbox, fragment, h, iconButton } from "./dom.js";
import { download } from "./files.js";
import { Unreachable, call } from "./server.js";
import {
  benchOf,
  change,
  goTo,
  inTurn,
  plan,
  readingOf,
  save,
  say,
  show,
  state,
  viewRequest,
  withMember,
} from "./state.js";
import { downloadStudy } from "./studies.js";

const CURRENT = "Current line";
const REPORTS = {
  html: "Report (HTML)",
  xlsx: "Workbook",
  csv: "CSV",
  json: "JSON",
  pdf: "PDF",
  png: "PNG",
  svg: "SVG",
};

const isCurrent = (other) =>
  ["line", "options", "instance"].every(
    (key) =>
      other[key] === plan()[key] || JSON.stringify(other[key]) === JSON.stringify(plan()[key]),
  );

function compared() {
  const ticked = state.study.scenarios.filter(({ name }) => !state.screen.unticked?.includes(name));
  const unsaved =
    state.view?.stations && !state.study.scenarios.some((each) => isCurrent(each.plan));
  return [...ticked, ...(unsaved ? [{ name: CURRENT, plan: plan() }] : [])];
}
const request = (scenarios) =>
  scenarios.map((each) => ({ name: each.name, bench: benchOf(each.plan) }));

/** Return the server's answer for these inputs, asking for it if they have changed. */
function fetched(name, inputs, body) {
  const known = state.screen[name];
  if (
    known?.inputs.length !== inputs.length ||
    inputs.some((each, at) => each !== known.inputs[at])
  ) {
    const entry = { ...known, inputs };
    state.screen[name] = entry;
    inTurn(async () => {
      entry.answer = await call(name, body()).catch((error) => {
        if (error instanceof Unreachable) throw error;
        return { error: error.message };
      });
    });
  }
  return state.screen[name].answer ?? {};
}

function keepScenario(event) {
  event.preventDefault();
  const field = event.target.elements[0];
  const name = field.value.trim() || field.placeholder;
  if (name === CURRENT || state.study.scenarios.some((each) => each.name === name)) {
    return say(`The name ${name} is taken. Choose another.`, "bad");
  }
  field.value = "";
  inTurn(() => save({ scenarios: [...state.study.scenarios, { name, plan: plan() }] }));
}

function scenarioForm() {
  const names = state.study.scenarios.map(({ name }) => name);
  let number = names.length + 1;
  while (names.includes(`Scenario ${number}`)) number += 1;
  return h(
    "form.row.keep",
    { onsubmit: keepScenario },
    h("input", {
      "aria-label": "Name of the scenario",
      placeholder: `Scenario ${number}`,
      value: "",
      maxlength: 60,
    }),
    h("button", { disabled: !state.view?.stations }, "Keep"),
  );
}

function scenarioRow(scenario) {
  const { name } = scenario;
  const unticked = state.screen.unticked;
  const remove = () =>
    confirm(`Delete the scenario ${name}?`) &&
    inTurn(() => save({ scenarios: state.study.scenarios.filter((each) => each.name !== name) }));
  return h(
    "li",
    null,
    checkbox(name, !unticked?.includes(name), (on) =>
      show({ unticked: withMember(unticked, name, !on) }),
    ),
    h(
      "button.link",
      {
        "aria-label": `Open ${name}`,
        onclick: () => change(() => scenario.plan).then(() => goTo("line")),
      },
      "Open",
    ),
    iconButton("close", `Delete ${name}`, remove),
  );
}

const fetchFile = (route, body, suffix) => () =>
  inTurn(async () => download(await call(route, body()), `${state.study.name}${suffix}`));

function comparison() {
  const scenarios = compared();
  if (scenarios.length < 2) {
    return h(
      "p.waiting",
      null,
      "Keep this line as a scenario. Then change something, and the two stand side by side here.",
    );
  }
  const inputs = scenarios.flatMap((each) => [each.name, each.plan]);
  const { html, error } = fetched("compare", inputs, () => ({ scenarios: request(scenarios) }));
  const file = (extension) =>
    h(
      "button",
      {
        onclick: fetchFile(
          "compare",
          () => ({ scenarios: request(scenarios), extension }),
          `-comparison.${extension}`,
        ),
      },
      `Comparison (${extension === "html" ? "HTML" : "Excel"})`,
    );
  return [
    h("div.bar", null, h("h1", null, "Side by side"), file("html"), file("xlsx")),
    error
      ? h("div.verdict.infeasible", null, error)
      : fragment("div.scrolls.comparison", html ?? ""),
  ];
}

function commandLines() {
  const body = () => ({ bench: benchOf(plan()), reading: readingOf(plan()) });
  const { commands, error } = fetched("commands", [plan()], body);
  return [
    h("h2", null, "The same on the command line"),
    error && h("p.note", null, error),
    commands?.map(({ title, text }) => [
      h("small", null, title),
      h(
        "pre",
        null,
        text.split(/ (?=--)/).map((part) => [h("span", null, part), " "]),
      ),
    ]),
    h(
      "button",
      { onclick: fetchFile("commands", () => ({ ...body(), files: true }), "-commands.zip") },
      "Commands and their files",
    ),
  ];
}

export function scenariosStep() {
  const report = (extension) =>
    h(
      "button",
      {
        onclick: fetchFile("report", () => ({ ...viewRequest(), extension }), `-line.${extension}`),
      },
      REPORTS[extension],
    );
  return [
    h("section.stage", null, comparison()),
    h(
      "aside",
      null,
      h("h2", null, "Scenarios"),
      scenarioForm(),
      h("ul.studies", null, state.study.scenarios.map(scenarioRow)),
      h("button.primary.wide", { onclick: downloadStudy }, "Save the study as a file"),
      state.view?.stations && [
        h("h2", null, "Reports of the current line"),
        h("div.row", null, state.account.reports.map(report)),
        commandLines(),
      ],
    ),
  ];
}
