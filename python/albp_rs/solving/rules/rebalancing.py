"""Rebalancing an old line: a cap on the moves, and stations that stay as they are."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import TYPE_CHECKING, Any, ClassVar

from albp_rs.errors import InputError
from albp_rs.model.graph import descendants
from albp_rs.model.numbers import Column, Exact
from albp_rs.model.station import Move
from albp_rs.model.station_names import station_number
from albp_rs.model.words import counted, listing, option
from albp_rs.solving import values
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Legs, Problem
from albp_rs.solving.rules.allowed_stations import allowed
from albp_rs.solving.rules.base import Clause, Conflict, Readers, Rule, Violation, broken, takt

if TYPE_CHECKING:
    from albp_rs.solving.options import Options


class Moves(Rule):
    def pose(self, problem: Problem, options: Options) -> bool:
        contents = problem.contents
        if options.max_moves is not None:
            _require_old_line(problem, "max_moves")
            problem.max_moves = options.max_moves
        if contents.current_stations:
            problem.current = {contents.index[t]: at for t, at in contents.current_stations.items()}
        return bool(problem.current)

    def violations(self, problem: Problem, line: Line) -> Iterator[Violation]:
        if problem.max_moves is not None and len(moves := moved(problem, line)) > problem.max_moves:
            sentence = (
                f"The line moves {counted(len(moves), 'task')}, but the most allowed is "
                f"{problem.max_moves}."
            )
            yield Violation(sentence, "max_moves", tuple(move.task for move in moves))

    def clauses(self, problem: Problem) -> list[Clause]:
        return [] if problem.max_moves is None else [_cap(problem.max_moves)]

    def only(self, problem: Problem, keys: Sequence[Any]) -> Problem:
        return problem if keys else replace(problem, max_moves=None)

    def conflict(self, problem: Problem) -> Conflict | None:
        """An overloaded old station sheds the fewest tasks if it keeps its shortest ones."""
        if problem.max_moves is None or problem.cycle_time is None or problem.old_line is None:
            return None
        room = problem.cycle_time * problem.max_parallel * problem.model.workplaces
        leaving = [
            max(_must_leave(times, tasks, room) for _, times in problem.timed())
            for tasks in problem.old_line.stations()
        ]
        if sum(leaving) <= problem.max_moves:
            return None
        overloaded = [problem.station_name(at) for at, count in enumerate(leaving, 1) if count]
        subject = "Station {} is" if len(overloaded) == 1 else "Stations {} are"
        cap = _cap(problem.max_moves)
        return Conflict(
            f"{subject.format(listing(overloaded))} overloaded at a takt of "
            f"{problem.shown(problem.cycle_time)}, so at least "
            f"{counted(sum(leaving), 'task')} must move, but {cap.words}. Raise --max-moves.",
            (takt(problem), cap),
        )


def moved(problem: Problem, line: Line) -> list[Move]:
    """Return the tasks whose station is not their old one. New tasks never count."""
    now, ids = line.station_of(), problem.contents.ids
    old = problem.current.items()
    return [Move(ids[task], was, now[task]) for task, was in old if now.get(task, was) != was]


def _cap(most: int) -> Clause:
    return Clause(f"at most {counted(most, 'task')} may move" if most else "no task may move")


def _must_leave(times: Column, tasks: list[int], room: Exact) -> int:
    most = room.numerator * times.denominator // room.denominator
    return sum(load > most for load in accumulate(sorted(times.numerators[t] for t in tasks)))


def _require_old_line(problem: Problem, keyword: str) -> None:
    if not problem.contents.current_stations:
        raise InputError(
            f"{option(keyword)} needs the old line: a current_station column, or "
            f"{option('from_result')}."
        )


def _stations(value: object, what: str) -> list[Any]:
    if isinstance(value, str):
        return [part.strip() for part in value.replace(";", ",").split(",") if part.strip()]
    return values.several(value, f"stations in {what}")


class Locks(Rule):
    """A locked station keeps its tasks, and takes no other."""

    options: ClassVar[Readers] = {"lock": _stations}

    def pose(self, problem: Problem, options: Options) -> bool:
        if not options.lock:
            return False
        _require_old_line(problem, "lock")
        names, what = problem.contents.station_names, option("lock")
        problem.locked = sorted(
            {station_number(at, names, what) for at in _stations(options.lock, what)}
        )
        count = max(len(problem.old_stations), *problem.current.values())
        if problem.locked[-1] > count:
            raise InputError(
                f"{what} names station {problem.locked[-1]}, but the old line has "
                f"{counted(count, 'station')}."
            )
        problem.settings["lock"] = list(problem.locked)
        if problem.layout == "u" and problem.old_stations:
            problem.legs = dict(_legs(problem))
        return True

    def violations(self, problem: Problem, line: Line) -> Iterator[Violation]:
        locked, legs = set(problem.locked), problem.locked_legs()
        for task, now in line.station_of().items():
            if (old := problem.current.get(task)) != now:
                for station, change in ((old, "has left"), (now, "has joined")):
                    if station in locked:
                        sentence = (
                            f"Task {problem.task_name(task)} {change} station "
                            f"{problem.station_name(station)}, which is locked."
                        )
                        yield broken(problem, "lock", sentence, [task], station)
            elif now in legs and (task in line.back[now - 1]) != (task in legs[now].back):
                sentence = (
                    f"Task {problem.task_name(task)} has changed its leg at station "
                    f"{problem.station_name(now)}, which is locked."
                )
                yield broken(problem, "lock", sentence, [task], now)

    def clauses(self, problem: Problem) -> list[Clause]:
        return [lock(problem, station) for station in problem.locked]

    def only(self, problem: Problem, keys: Sequence[Any]) -> Problem:
        return replace(problem, locked=keys)

    def conflict(self, problem: Problem) -> Conflict | None:
        for task, ranges in problem.places().items():
            if not ranges:
                clauses = place_clauses(problem, task)
                if words := enclosed(problem, task):
                    name = problem.task_name(task)
                    return Conflict(f"Task {name} {words}, and none of those may take it.", clauses)
                locks = listing([clause.words for clause in clauses[1:]])
                how = "with" if problem.current.get(task) in problem.locked else "without"
                return Conflict(f"Task {clauses[0].words}, but {locks} {how} it.", clauses)
        return None


def _legs(problem: Problem) -> Iterator[tuple[int, Legs]]:
    """Yield each locked station with its legs, unless they break a precedence on the old line."""
    index, arcs, old = problem.contents.index, problem.contents.arcs, problem.current
    back = {index[t] for each in problem.old_stations for t in each.return_tasks if t in index}
    turn = 2 * len(problem.old_stations) + 1
    stop = {task: turn - at if task in back else at for task, at in old.items()}
    misplaced = {
        a if a in back and old[a] <= old[b] else b
        for a, b in arcs.tolist()
        if a in old and b in old and stop[a] > stop[b]
    }
    for station in problem.locked:
        tasks = {task for task, at in old.items() if at == station}
        if tasks & misplaced:
            problem.notes.append(
                f"Locked station {problem.station_name(station)} keeps its tasks, but not their "
                "legs of the U, which break a precedence on the old line."
            )
        elif tasks:
            earlier = descendants(len(index), arcs[:, ::-1], tasks - back)
            later = descendants(len(index), arcs, tasks & back)
            yield station, Legs(frozenset(tasks & back), frozenset(earlier | later))


def enclosed(problem: Problem, task: int) -> str:
    """Say how far the legs of a locked station let a task go, if they limit it."""
    for station, legs in problem.locked_legs().items():
        if task in legs.enclosed and problem.current.get(task) != station:
            return (
                f"needs a station ahead of the locked station {problem.station_name(station)} "
                "for that to keep its legs of the U"
            )
    return ""


def lock(problem: Problem, station: int) -> Clause:
    return Clause(f"station {problem.station_name(station)} is locked", key=station)


def place_clauses(problem: Problem, task: int) -> list[Clause]:
    """Return the clauses behind a task's entry in `Problem.places`."""
    old = problem.current.get(task, 0)
    own = [allowed(problem, task)] if task in problem.allowed else []
    if old in problem.locked and not enclosed(problem, task):
        return [*own, lock(problem, old)._replace(tasks=[task])]
    return [*own, *(lock(problem, station) for station in problem.locked)]
