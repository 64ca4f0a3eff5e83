// The frame of the page, and its start.

import { h, iconButton, input, patch } from "./dom.js";
import { goalStep } from "./goal.js";
import { lineStep, markTasks } from "./line.js";
import { loadStart, startStep } from "./start.js";
import { scenariosStep } from "./scenarios.js";
import { takeToken } from "./server.js";
import {
  events,
  goTo,
  inTurn,
  plan,
  redo,
  refresh,
  save,
  say,
  show,
  state,
  undo,
} from "./state.js";
import { tasksStep } from "./tasks.js";

const STEPS = [
  { key: "tasks", title: "Tasks", draw: tasksStep, ready: () => true },
  { key: "goal", title: "Goal", draw: goalStep, ready: () => plan().instance },
  { key: "line", title: "Line", draw: lineStep, ready: () => state.view?.stations },
  { key: "scenarios", title: "Scenarios", draw: scenariosStep, ready: () => true },
];

/** The step that was asked for, or the last before it that has something to show. */
function currentStep() {
  if (!state.study || !state.account || state.screen.starting) return null;
  const wanted = STEPS.findIndex((step) => step.key === state.study.step);
  return STEPS.findLast((step, at) => at <= wanted && step.ready());
}

function header(current) {
  const study = state.study;
  const stepButton = (step, at) =>
    h(
      "button",
      {
        "aria-current": step === current && "step",
        disabled: !study || !state.account || !step.ready() || Boolean(state.search),
        onclick: () => goTo(step.key),
      },
      h("span", { "aria-hidden": "true" }, at + 1),
      step.title,
    );
  const rename = (name) => name && inTurn(() => save({ name }));
  return h(
    "header.frame",
    null,
    h(
      "div.brand",
      null,
      h("img", { src: "/static/icon.svg", alt: "" }),
      h("b", null, "albp-rs"),
      study && input("Name of the study", study.name, rename),
    ),
    h("nav.steps", null, STEPS.map(stepButton)),
    h(
      "div.tools",
      null,
      iconButton("undo", "Undo", undo, { disabled: !study?.past.length }),
      iconButton("redo", "Redo", redo, { disabled: !study?.future.length }),
      h("button", { onclick: () => show({ starting: true }), disabled: !current }, "Open…"),
    ),
  );
}

const reconnect = () => inTurn(() => (state.account ? refresh() : loadStart()));

function page() {
  const [step, { message, offline }] = [currentStep(), state];
  return [
    header(step),
    h(
      "div",
      { role: "alert" },
      offline &&
        h(
          "p.offline",
          null,
          `${offline} Your work is kept. `,
          h("button", { onclick: reconnect }, "Try again"),
        ),
    ),
    h(
      "main",
      { key: step?.key, class: { [step?.key ?? "start"]: true } },
      (step?.draw ?? startStep)(),
    ),
    h(
      "div.messages",
      { role: "status" },
      message &&
        h(
          "div.message",
          { class: { [message.tone]: message.tone } },
          h("p", null, message.text),
          iconButton("close", "Dismiss", () => say(null)),
        ),
    ),
  ];
}

// Removing a focused field fires its change event, so drawing waits until the code in hand is done.
let drawing = false;
events.addEventListener("change", () => {
  if (drawing) return;
  drawing = true;
  queueMicrotask(() => {
    drawing = false;
    document.title = state.study ? `${state.study.name}: albp-rs` : "albp-rs workbench";
    patch(document.getElementById("app"), page());
    markTasks();
  });
});

addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  // While a field holds text that is not yet entered, undo belongs to the field.
  const field = event.target.closest("input:not([type])");
  if ((key !== "z" && key !== "y") || (field && field.value !== String(field.described.value)))
    return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? redo : undo)();
});
// A restarted server opens a new tab, which brings the new token to this one too.
addEventListener("storage", reconnect);

const start = () => inTurn(() => loadStart(takeToken()));
addEventListener("hashchange", start);
start();
