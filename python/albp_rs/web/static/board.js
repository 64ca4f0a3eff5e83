// A card for each station. Its lanes and tasks carry the same data attributes as the report's
// charts, so that one piece of code drags in both.

import { h, icon, iconButton, memo, select } from "./dom.js";
import { edit, plan, show, state } from "./state.js";

function job(view, key, start, marks) {
  const task = view.tasks[key];
  const lit = key === state.screen.task;
  const pin = () => edit({ kind: "pin", task: key });
  return h(
    "li.job",
    {
      class: { lit, broken: task.faults.length, pinned: task.pinned, moved: marks.moved.has(key) },
      "data-task": key,
      tabindex: key === marks.tabStop ? 0 : -1,
      title: task.label ? `${task.id}: ${task.label}` : task.id,
      onfocus: () => lit || state.pending || show({ task: key }),
    },
    h("span.name", null, h("b", null, task.id), " ", task.label),
    h(
      "button.plain",
      {
        "aria-label": `Pin ${task.id}`,
        "aria-pressed": String(task.pinned),
        title: "Pin to this station",
        tabindex: -1,
        onclick: pin,
      },
      icon("pin"),
    ),
    h("span.time", null, start && h("small", null, start), task.time),
    task.faults.map((text) => h("p.fault", null, text)),
  );
}

function lane(view, { place, title, load, tasks, starts }, marks) {
  return h(
    "div.place.lane",
    { "data-station": place.station, "data-lane": place.lane },
    title && h("h4", null, title, h("span", null, load)),
    h(
      "ol",
      null,
      tasks.map((key, at) => job(view, key, starts[at], marks)),
    ),
  );
}

function staffing(view, station) {
  const number = station.number;
  const copies = Array.from({ length: view.max_parallel }, (_, at) => [
    at + 1,
    at ? `${at + 1} copies` : "1 copy",
  ]);
  const people = [
    ...(station.operator ? [] : [["", "Nobody"]]),
    ...view.operators.map((name) => [name, name]),
  ];
  const disabled = station.locked;
  return [
    view.operators.length > 0 &&
      select(
        `Operator of station ${number}`,
        people,
        station.operator,
        (operator) => edit({ kind: "staff", station: number, operator }),
        { disabled },
      ),
    copies.length > 1 &&
      select(
        `Copies of station ${number}`,
        copies,
        station.copies,
        (count) => edit({ kind: "copies", station: number, copies: Number(count) }),
        { disabled },
      ),
  ];
}

function card(view, station, marks) {
  const { number, locked } = station;
  const act = (kind) => () => edit({ kind, station: number });
  return h(
    "section.place.card",
    {
      class: { locked, overloaded: station.over, faulty: station.faults.length },
      "data-station": number,
      "aria-label": station.title,
      style: `--station:${station.colour};--share:${Math.min(station.share, 1)}`,
    },
    h(
      "header",
      null,
      h("h3", { title: station.title }, station.name),
      h("span.load", null, station.load),
      iconButton("add", `Add a station before station ${number}`, act("add")),
      iconButton("close", `Close station ${number}`, act("close")),
      iconButton(locked ? "lock" : "unlocked", `Lock station ${number}`, act("lock"), {
        "aria-pressed": String(locked),
      }),
    ),
    h("div.meter"),
    staffing(view, station),
    h(
      "div.lanes",
      null,
      station.lanes.map((each) => lane(view, each, marks)),
    ),
    station.faults.map((text) => h("p.fault", null, text)),
    h(
      "footer",
      null,
      station.facts.map((fact) => h("span", null, fact)),
    ),
  );
}

export function board(view) {
  const { moved, task } = state.screen;
  const first = view.stations.flatMap(({ lanes }) => lanes.flatMap(({ tasks }) => tasks))[0];
  const marks = {
    moved: new Set(moved?.line === plan().line ? moved.tasks : []),
    tabStop: view.tasks[task] ? task : (view.unplaced[0] ?? first),
  };
  const cardIfChanged = (station) => {
    const jobs = station.lanes
      .flatMap(({ tasks }) => tasks)
      .map((key) => [view.tasks[key], key === task, key === marks.tabStop, marks.moved.has(key)]);
    const data = [station, jobs, view.operators, view.max_parallel];
    return memo("section", data, () => card(view, station, marks));
  };
  const add = () => edit({ kind: "add", station: view.stations.length + 1 });
  return h(
    "div.board.scrolls",
    null,
    view.unplaced.length > 0 &&
      h(
        "section.tray",
        null,
        h("h3", null, "At no station"),
        h(
          "ol",
          null,
          view.unplaced.map((key) => job(view, key, null, marks)),
        ),
      ),
    h(
      "div.cards",
      { class: { terse: view.tasks.every(({ id, label }) => !label && id.length < 9) } },
      view.stations.map(cardIfChanged),
      h("button.new-station", { onclick: add }, icon("add"), "Add a station"),
    ),
  );
}
