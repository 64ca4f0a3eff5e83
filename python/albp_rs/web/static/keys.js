// Selecting and moving tasks from the keyboard.

import { edit, inTurn, show, state } from "./state.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** The selected task's station, lane and position. One at no station stands before the first. */
function whereabouts() {
  const task = state.screen.task;
  for (const station of state.view.stations) {
    const lane = station.lanes.findIndex(({ tasks }) => tasks.includes(task));
    if (lane >= 0) return { task, station, lane, at: station.lanes[lane].tasks.indexOf(task) };
  }
  return { task, station: { number: 0, lanes: [{ tasks: state.view.unplaced }] }, lane: 0, at: 0 };
}

/** The stations beyond one, nearest first. */
function beyond({ number }, across) {
  const stations = state.view.stations;
  return across > 0 ? stations.slice(number) : stations.slice(0, Math.max(0, number - 1)).reverse();
}

function moveBy([across, along]) {
  const { task, station, lane, at } = whereabouts();
  const move = (to, position) => to?.place && { kind: "move", task, place: to.place, ...position };
  if (across) {
    const next = beyond(station, across).find(({ locked }) => !locked);
    return move(next?.lanes[lane] ?? next?.lanes[0]);
  }
  const tasks = station.lanes[lane].tasks;
  // Past the end of a lane lies the other leg, the other side or the next operator.
  if (tasks[at + along] === undefined) return move(station.lanes[lane + along]);
  const before = tasks[along < 0 ? at - 1 : at + 2];
  return move(station.lanes[lane], before === undefined ? { last: true } : { before });
}

function selectBy([across, along]) {
  const { task, station } = whereabouts();
  const tasksOf = ({ lanes }) => [...new Set(lanes.flatMap(({ tasks }) => tasks))];
  const at = tasksOf(station).indexOf(task);
  const others = across
    ? (beyond(station, across)
        .map(tasksOf)
        .find(({ length }) => length) ?? (across < 0 ? state.view.unplaced : []))
    : [];
  const next = across ? (others[at] ?? others.at(-1)) : tasksOf(station)[at + along];
  if (next !== undefined) show({ task: next, reveal: true });
}

export function onKey(event) {
  if (!event.target.matches(".job") || event.ctrlKey || event.metaKey || event.altKey) return;
  const [arrow, letter] = [ARROWS[event.key], event.key.toLowerCase()];
  // Keys may come faster than answers, so each is worked out when its turn comes.
  if (arrow && event.shiftKey) {
    state.screen.reveal = true;
    edit(() => moveBy(arrow));
  } else if (arrow) inTurn(() => selectBy(arrow));
  else if (letter === "p") edit(() => ({ kind: "pin", task: state.screen.task }));
  else if (letter === "l") edit(() => ({ kind: "lock", station: whereabouts().station.number }));
  else return;
  event.preventDefault();
}
