// Dragging a task, on the board or in a chart. The checker says where it may go.

import { call } from "./server.js";
import { benchOf, complain, edit, foresee, inTurn, plan, show, state } from "./state.js";

const THRESHOLD = 4;
const EDGE = 36;
const REST_MS = 40;
const FITS = ["allowed", "tight", "barred"];

let drag = null;
export const isDragging = () => Boolean(drag?.ghost);

/** A place is a station, and perhaps a leg of a U, a side, or one of several operators. */
const placeKey = ({ station, lane }) => `${station}/${lane ?? ""}`;

/** The server numbers lanes; a chart names a leg, a side or a workplace. */
function placeOf({ dataset: { station, lane, leg, side, workplace } }) {
  const number = lane ?? { out: 0, back: 1, left: 0, right: 1 }[leg ?? side] ?? workplace;
  return { station: Number(station), lane: number === undefined ? null : Number(number) };
}

export function startDrag(event) {
  const source = event.target.closest("[data-task]");
  if (!source || event.button !== 0 || event.target.closest("button") || state.search) return;
  const task = Number(source.dataset.task);
  const stop = new AbortController();
  const { pointerId: pointer, clientX: x, clientY: y } = event;
  const own = { task, stop, pointer, x, y, fits: new Map() };
  drag = own;
  show({ task });
  // The answer is on its way before the pointer moves. A mere click is not refused.
  askForPlaces(own).catch((error) => {
    own.refusal = error;
    if (own === drag && own.ghost) refuse(error);
  });
  const signal = stop.signal;
  addEventListener("pointermove", follow, { signal });
  addEventListener("pointerup", drop, { signal });
  addEventListener("pointercancel", end, { signal });
  addEventListener("keydown", ({ key }) => key === "Escape" && end(), { signal });
}

function lift() {
  const own = drag;
  const { id, time } = state.view.tasks[own.task];
  own.ghost = Object.assign(document.createElement("div"), { className: "ghost" });
  own.ghost.append(`${id}: ${time} ${state.view.unit}`, document.createElement("small"));
  document.body.append(own.ghost);
  own.ghost.setPointerCapture(own.pointer);
  document.body.classList.add("dragging");
  requestAnimationFrame(scroll);
  if (own.refusal) return refuse(own.refusal);
  lightPlaces();
}

/** On a long line the answer comes in parts, the nearest stations first. */
async function askForPlaces(own) {
  if (state.pending) await inTurn(() => {});
  for (let part = { done: 0, more: true }; part.more; ) {
    part = await call("places", { bench: benchOf(plan()), task: own.task, done: part.done });
    if (drag !== own) return;
    for (const each of part.places) own.fits.set(placeKey(each.place), each);
    if (!own.ghost) continue;
    lightPlaces();
    aim();
  }
}

function refuse(error) {
  end();
  complain(error);
}

export function lightPlaces() {
  for (const element of document.querySelectorAll("main.line .place")) {
    const fit = drag?.fits.get(placeKey(placeOf(element)))?.fit;
    for (const each of FITS) element.classList.toggle(each, each === fit);
  }
}

function follow({ clientX: x, clientY: y }) {
  if (!drag.ghost) {
    if (Math.hypot(x - drag.x, y - drag.y) < THRESHOLD) return;
    lift();
    if (!drag) return;
  }
  Object.assign(drag, { x, y });
  aim();
}

/** Find the place under the pointer, and the task before which the dragged one would go. */
function aim() {
  const { x, y, ghost } = drag;
  unmark();
  const element = document.elementFromPoint(x, y)?.closest("main.line .place");
  drag.target = element && { place: placeOf(element), ...positionIn(element) };
  element?.classList.add("target");
  clearTimeout(drag.resting);
  if (element) drag.resting = setTimeout(foresee, REST_MS, moveOf(drag));
  ghost.lastChild.textContent =
    (element && drag.fits.get(placeKey(drag.target.place))?.reason) ?? "";
  const left = Math.min(x + 14, innerWidth - ghost.offsetWidth - 4);
  ghost.style.translate = `${left}px ${Math.min(y + 14, innerHeight - ghost.offsetHeight - 4)}px`;
}

function positionIn(element) {
  if (element.matches(".card")) return {};
  const blocks = [...element.querySelectorAll("[data-task]")];
  const centres = blocks.map((block) => {
    const { x, y, width, height } = block.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  });
  // A list runs down; a chart's tasks run up, right or left, as its first and last show.
  const way = element.matches(".lane")
    ? [0, 1]
    : centres.length > 1 && centres[0].map((start, axis) => centres.at(-1)[axis] - start);
  if (!way) return {};
  const ahead = centres.findIndex(([x, y]) => (x - drag.x) * way[0] + (y - drag.y) * way[1] > 0);
  (blocks[ahead] ?? element).classList.add(ahead < 0 ? "drop-last" : "drop-before");
  return ahead < 0 ? { last: true } : { before: Number(blocks[ahead].dataset.task) };
}

/** Near the top or the bottom of a pane, roll it. */
function scroll() {
  if (!isDragging()) return;
  for (const pane of document.querySelectorAll("main.line :is(.board, .drawing)")) {
    const { top, bottom, left, right } = pane.getBoundingClientRect();
    if (drag.x < left || drag.x > right || drag.y < top || drag.y > bottom) continue;
    const depth = Math.max(0, drag.y - bottom + EDGE) - Math.max(0, top + EDGE - drag.y);
    const before = pane.scrollTop;
    pane.scrollTop += depth / 2;
    if (pane.scrollTop !== before) aim();
  }
  requestAnimationFrame(scroll);
}

const moveOf = ({ task, target }) => ({ kind: "move", task, ...target });

function drop() {
  if (!drag.target) return end();
  // The lights go out with the answer, so that a long line is painted once and not twice.
  edit(moveOf(drag)).then(lightPlaces);
  letGo();
}

function unmark() {
  for (const element of document.querySelectorAll(".target, .drop-before, .drop-last")) {
    element.classList.remove("target", "drop-before", "drop-last");
  }
}

function letGo() {
  drag.stop.abort();
  clearTimeout(drag.resting);
  drag.ghost?.remove();
  drag = null;
  document.body.classList.remove("dragging");
  unmark();
}

function end() {
  letGo();
  lightPlaces();
}
