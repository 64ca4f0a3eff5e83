// Running the solver, watching it and stopping it.

import { h } from "./dom.js";
import { call } from "./server.js";
import {
  benchOf,
  complain,
  events,
  inTurn,
  isCompact,
  newId,
  plan,
  record,
  redraw,
  refresh,
  save,
  say,
  state,
} from "./state.js";

const POLL_MS = 150;
const [WIDTH, HEIGHT] = [300, 44];

/** Ask for a line, by "balance" or "repair". If there is none, the old one stays. */
export const search = (action) =>
  inTurn(async () => {
    const run = { id: newId(), points: [], lines: 0, stop: false };
    state.search = run;
    say(null);
    watch(run);
    try {
      const { changes, verdict, message, moved } = await call("solve", {
        id: run.id,
        action,
        bench: benchOf(plan()),
      });
      if (changes) {
        record(changes);
        await refresh();
      }
      Object.assign(state.screen, {
        failure: !changes && { verdict, plan: plan() },
        moved: { tasks: moved, line: plan().line },
      });
      if (changes && state.study.step === "line") say(message, "good");
    } finally {
      state.search = null;
    }
  });

async function watch(run) {
  while (true) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    if (state.search !== run) return;
    const news = await call("progress", {
      id: run.id,
      stop: run.stop,
      lines: run.lines,
      compact: isCompact(),
    }).catch(complain);
    Object.assign(run, news);
    redraw();
  }
}

// A line that was made by hand, or under pins, is still measured against the solver's bound.
let boundSought = null;
events.addEventListener("view", async () => {
  const { view, study } = state;
  if (!view?.stations || plan().proof?.problem === view.problem || boundSought === view.problem)
    return;
  boundSought = view.problem;
  const found = await call("solve", { id: newId(), action: "bound", bench: benchOf(plan()) }).catch(
    () => null,
  );
  if (!found?.changes) return;
  await inTurn(() => {
    if (state.study !== study || state.view?.problem !== view.problem) return;
    if (plan().proof?.problem === view.problem) return;
    const before = plan();
    save({ plan: { ...before, ...found.changes } });
    if (state.screen.failure?.plan === before) state.screen.failure.plan = plan();
    return refresh();
  });
  if (boundSought === view.problem) boundSought = null;
});

/** The best line and the bound over time, as two steps that close in on each other. */
function curve({ points, seconds, limit }) {
  const values = points.flatMap(([, best, bound]) => [best ?? bound, bound]);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const x = (time) => Math.min(1, time / (limit || 1)) * WIDTH;
  const y = (value) => HEIGHT - 4 - ((value - low) / (high - low || 1)) * (HEIGHT - 8);
  const steps = (column) => {
    const known = points.filter((point) => point[column] !== null);
    const moves = known.map(
      (point, at) => `${at ? "H" : "M"}${x(point[0])}${at ? "V" : " "}${y(point[column])}`,
    );
    return known.length ? `${moves.join("")}H${x(seconds)}` : null;
  };
  return h(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none", "aria-hidden": "true" },
    h("path.bound", { d: steps(2) }),
    h("path.best", { d: steps(1) }),
  );
}

export function progress() {
  const run = state.search;
  if (!run?.text) return null;
  const stop = () => {
    run.stop = true;
    redraw();
  };
  return h(
    "div.progress",
    null,
    h("p", null, run.text),
    curve(run),
    h("button", { onclick: stop, disabled: run.stop }, "Stop and keep the best"),
  );
}
