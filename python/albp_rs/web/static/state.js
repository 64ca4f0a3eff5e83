// The open study, and what the server last said about it.
//
// A plan is everything that decides a line: the file, its corrections, the options, the line,
// and the pins and locks. Plans are never altered, so undo and scenarios just hold on to them.

import { Unreachable, call } from "./server.js";
import { keep, recall } from "./storage.js";

const UNDO_STEPS = 100;
const otherTabs = new BroadcastChannel("studies");

export const state = {
  study: null,
  /** How the file was read, and the options that its data calls for. */
  account: null,
  /** The line as the checker judged it. */
  view: null,
  /** Why the options cannot be used. */
  fault: null,
  message: null,
  offline: null,
  /** Changes that the server has yet to answer. */
  pending: 0,
  search: null,
  /** What only this tab shows: the selected task, the open chart, and so on. */
  screen: {},
};
/** Announces "change" whenever the state should be drawn, and "view" after each new view. */
export const events = new EventTarget();
export const redraw = () => events.dispatchEvent(new Event("change"));
export const plan = () => state.study.plan;
export const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

export function show(changes) {
  Object.assign(state.screen, changes);
  redraw();
}

export function say(text, tone = "") {
  state.message = text && { text, tone };
  redraw();
}

export function complain(error) {
  if (error instanceof Unreachable) state.offline = error.message;
  else state.message = { text: error.message, tone: "bad" };
  redraw();
}

let queue = Promise.resolve();

/** Run actions one at a time, so that each sees the plan that the one before it left. */
export function inTurn(action) {
  state.pending += 1;
  document.body.ariaBusy = "true";
  queue = queue
    .then(action)
    .catch(complain)
    .finally(() => {
      state.pending -= 1;
      document.body.ariaBusy = String(state.pending > 0);
      redraw();
    });
  return queue;
}

export function save(changes) {
  const study = Object.assign(state.study, changes, { changed: Date.now() });
  keep(study).then(
    () => otherTabs.postMessage(study.id),
    () => say("The browser cannot keep this study. Save it as a file under Scenarios.", "bad"),
  );
}

/** Change the plan as one step of undo, without asking the server. */
export function record(changes) {
  const past = [...state.study.past, plan()].slice(-UNDO_STEPS);
  save({ plan: { ...plan(), ...changes }, past, future: [] });
  state.message = null;
}

/** Change the plan, by a function of the plan, and have it read and judged again. */
export const change = (changesTo) =>
  inTurn(async () => {
    record(await changesTo(plan()));
    await refresh();
  });

function travel(from, to) {
  return inTurn(() => {
    const study = state.study;
    if (!study?.[from].length || state.search) return;
    const [rest, last] = [study[from].slice(0, -1), study[from].at(-1)];
    save({ [from]: rest, [to]: [...study[to], study.plan], plan: last });
    state.message = null;
    return refresh();
  });
}
export const undo = () => travel("past", "future");
export const redo = () => travel("future", "past");

export const goTo = (step) =>
  inTurn(() => {
    save({ step });
    state.message = null;
    state.screen.starting = false;
    return refresh();
  });

export async function open(study) {
  Object.assign(state, { study, account: null, view: null, message: null, screen: {} });
  sessionStorage.setItem("study", study.id);
  await refresh();
}

otherTabs.onmessage = ({ data: id }) =>
  id === state.study?.id &&
  inTurn(async () => {
    state.study = { ...(await recall(id)), step: state.study.step };
    await refresh();
  });

/** The part of a plan that says how its file is read. */
export function readingOf({ source, skills, reading, cells, edits, options }) {
  const named = (name) => Object.keys(options[name] ?? {});
  const used = [...named("changeover"), ...named("walk")];
  const files = state.study.files;
  const columns = { capacities: named("limit"), used_columns: used };
  return { source: files[source], skills: files[skills], reading, cells, edits, columns };
}

/** The part of a plan that the checker and the solver need. */
export function benchOf({ instance, options, line, pins, locks, proof }) {
  return { instance, options, line, pins, locks, proof };
}

export async function refresh() {
  const request = readingOf(plan());
  const key = JSON.stringify({ ...request, source: plan().source, skills: plan().skills });
  if (state.account?.key !== key) state.account = { ...(await call("read", request)), key };
  state.offline = null;
  if (JSON.stringify(plan().instance) !== JSON.stringify(state.account.instance)) {
    save({ plan: { ...plan(), instance: state.account.instance } });
  }
  try {
    setView(plan().instance && (await call("view", viewRequest())));
  } catch (error) {
    if (error instanceof Unreachable) throw error;
    Object.assign(state, { view: null, fault: error.message });
  }
}

/** Above the stations' cards there is room only for a low chart. */
export const isCompact = () => state.study.step !== "goal";
export const viewRequest = () => ({
  bench: benchOf(plan()),
  colour_by: state.screen.colour || null,
  compact: isCompact(),
});

export function setView(view) {
  Object.assign(state, { view, fault: null, offline: null });
  events.dispatchEvent(new Event("view"));
}

let foreseen = {};

/** Ask what an edit would do, once. A drag asks before the drop, which is then answered at once. */
export function foresee(wanted) {
  const key = JSON.stringify([wanted, state.screen.colour, isCompact()]);
  if (foreseen.plan !== plan() || foreseen.key !== key) {
    const own = { plan: plan(), key, answer: call("edit", { ...viewRequest(), edit: wanted }) };
    // The edit itself reports a refusal, and asks again.
    own.answer.catch(() => Object.assign(own, { key: null }));
    foreseen = own;
  }
  return foreseen.answer;
}

/** Have the server change the line, and judge it. A refused edit changes nothing. */
export const edit = (editOf) =>
  inTurn(async () => {
    const wanted = typeof editOf === "function" ? editOf() : editOf;
    if (!wanted || state.search) return;
    const { changes, view } = await foresee(wanted);
    if (Object.keys(changes).length) record(changes);
    setView(view);
  });

/** Return a copy of an object with one entry set, or left out if the value is empty. */
export function withEntry(object, key, value) {
  const isEmpty = typeof value === "object" ? !Object.keys(value ?? {}).length : !value;
  const entries = Object.entries({ ...object, [key]: value });
  return Object.fromEntries(entries.filter(([name]) => name !== key || !isEmpty));
}

export const withMember = (list = [], member, wanted) =>
  wanted ? [...new Set([...list, member])] : list.filter((each) => each !== member);
