// Step 3: the line, to move by hand, to pin and lock, and to hand back to the solver.

import { board } from "./board.js";
import { checkbox, counted, fragment, h, memo, select, tabs } from "./dom.js";
import { isDragging, lightPlaces, startDrag } from "./drag.js";
import { figures, verdict } from "./figures.js";
import { setAbsent } from "./goal.js";
import { onKey } from "./keys.js";
import { progress, search } from "./search.js";
import { change, edit, inTurn, plan, refresh, show, state } from "./state.js";

const CHARTS = { timelines: "Timelines", loads: "Loads", layout: "The U" };
const MOST_FINDINGS = 30;

export const selectTask = (key) => show({ task: key, reveal: true });

/** Mark tasks and stations in the report's charts too, and keep the keyboard on a task that moved. */
export function markTasks() {
  const [root, { view, screen }] = [document.querySelector("main.line"), state];
  if (!root || state.search) return;
  for (const block of root.querySelectorAll(".drawing [data-task]")) {
    const task = view.tasks[block.dataset.task];
    block.classList.toggle("lit", Number(block.dataset.task) === screen.task);
    block.classList.toggle("broken", task.faults.length > 0);
    block.classList.toggle("pinned", task.pinned);
  }
  for (const place of root.querySelectorAll(".drawing .place")) {
    place.classList.toggle("locked", view.stations[place.dataset.station - 1].locked);
  }
  if (isDragging()) return lightPlaces();
  const selected = root.querySelector(".job.lit");
  const astray = document.activeElement === document.body || document.activeElement.matches(".job");
  if (selected && (screen.reveal || (astray && document.activeElement !== selected))) {
    selected.focus({ preventScroll: !screen.reveal });
  }
  if (!state.pending) screen.reveal = false;
}

function chart(view) {
  const kinds = Object.entries(CHARTS).filter(([kind]) => view.charts[kind]);
  const kind =
    [...kinds.map(([key]) => key), "none"].find((key) => key === state.screen.chart) ?? kinds[0][0];
  const colour = (column) =>
    inTurn(() => {
      state.screen.colour = column;
      return refresh();
    });
  const columns = view.colour_columns.map((name) => [name, `Colour by ${name}`]);
  return [
    h(
      "div.bar.slim",
      null,
      tabs([...kinds, ["none", "No chart"]], kind, (chosen) => show({ chart: chosen })),
      columns.length > 0 &&
        select("Colours", [["", "Colour by station"], ...columns], state.screen.colour, colour),
      h(
        "span.key-to-places",
        null,
        h("i.allowed", null, "fits"),
        h("i.tight", null, "no room"),
        h("i.barred", null, "breaks a rule"),
      ),
      h("small.hint", null, "Drag a task, in the chart or below it"),
    ),
    kind !== "none" && fragment(`div.drawing.${kind}`, view.charts[kind]),
  ];
}

function selectedTask(view) {
  const key = state.screen.task;
  const task = view.tasks[key];
  if (!task) return null;
  const { tasks, precedences } = plan().instance;
  const keys = new Map(tasks.map(({ id }, at) => [id, at]));
  const neighbours = (title, end) => {
    const found = precedences
      .filter((arc) => arc[1 - end] === tasks[key].id)
      .map((arc) => keys.get(arc[end]));
    const link = (other) =>
      h("button.chip", { onclick: () => selectTask(other) }, view.tasks[other].id);
    return found.length > 0 && h("div.row", null, h("small", null, title), found.map(link));
  };
  const places = view.stations.flatMap((station) =>
    station.lanes.map(({ place, title }) => [
      place,
      `${station.title}${title ? `, ${title.toLowerCase()}` : ""}`,
    ]),
  );
  const move = (at) => {
    document.querySelector(".selected select").value = "";
    edit({ kind: "move", task: state.screen.task, place: places[at][0] });
  };
  return h(
    "div.selected",
    null,
    h("h2", null, task.id, h("small", null, `${task.time} ${view.unit}`)),
    task.label && h("p", null, task.label),
    task.rules.map((rule) => h("p.note", null, rule)),
    neighbours("After", 0),
    neighbours("Before", 1),
    h(
      "div.row",
      null,
      memo("select", places, () =>
        select(
          "Move to",
          [["", "Move to…"], ...places.map(([, text], at) => [at, text])],
          "",
          move,
        ),
      ),
      checkbox("Pinned", task.pinned, () => edit({ kind: "pin", task: key })),
    ),
  );
}

function findings({ findings: all }) {
  const item = ({ text, tasks }) =>
    h(
      "li",
      null,
      tasks.length ? h("button.link", { onclick: () => selectTask(tasks[0]) }, text) : text,
    );
  return h(
    "div.verdict.infeasible",
    null,
    h("b", null, `${counted(all.length, "broken rule")}.`),
    h(
      "ul.findings",
      null,
      all.slice(0, MOST_FINDINGS).map(item),
      all.length > MOST_FINDINGS &&
        h("li", null, `And ${all.length - MOST_FINDINGS} more, each shown on its task.`),
    ),
  );
}

function sidebar(view) {
  const { pins, locks, options } = plan();
  const failure = state.screen.failure?.plan === plan() && state.screen.failure;
  const held = [
    pins.length && counted(pins.length, "pinned task"),
    locks.length && counted(locks.length, "locked station"),
  ].filter(Boolean);
  const release = () => change(() => ({ pins: [], locks: [] }));
  const action = (name, text, primary) =>
    h(
      "button.wide",
      { class: { primary }, disabled: Boolean(state.search), onclick: () => search(name) },
      text,
    );
  const operator = (name) =>
    checkbox(name, options.absent?.includes(name), (absent) => setAbsent(name, absent));
  const broken = view.findings.length > 0;
  return h(
    "aside",
    null,
    action("balance", "Balance the rest", !broken),
    action("repair", "Repair with the fewest moves", broken),
    h(
      "p.note",
      null,
      held.length
        ? [
            `Both keep ${held.join(" and ")}. `,
            h("button.link", { onclick: release }, "Release all"),
          ]
        : "Both keep the tasks that you pin and the stations that you lock.",
    ),
    progress(),
    failure && verdict(failure.verdict),
    !state.search && (broken ? findings(view) : !failure && verdict(view.verdict)),
    view.warnings.map((text) => h("div.warning", null, text)),
    selectedTask(view),
    view.operators.length > 0 &&
      h(
        "fieldset",
        null,
        h("legend", null, "Absent today"),
        h("div.row", null, view.operators.map(operator)),
      ),
    h(
      "details.keys",
      null,
      h("summary", null, "Keyboard"),
      h(
        "dl",
        null,
        [
          ["Arrows", "Select a task"],
          ["Shift + ← →", "Move it a station"],
          ["Shift + ↑ ↓", "Move it within the station"],
          ["P", "Pin it"],
          ["L", "Lock its station"],
          ["Ctrl + Z, Y", "Undo, redo"],
        ].map(([keys, what]) => [h("dt", null, keys), h("dd", null, what)]),
      ),
    ),
  );
}

export function lineStep() {
  const view = state.search?.view ?? state.view;
  return [
    h(
      "section.stage",
      { onpointerdown: startDrag, onkeydown: onKey, inert: Boolean(state.search?.text) },
      figures(view),
      chart(view),
      board(view),
    ),
    sidebar(view),
  ];
}
