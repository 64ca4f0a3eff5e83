"""Space and other capacities: a limit on a station's sum of a column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from albp_rs.model.numbers import rounding_note, show, show_apart
from albp_rs.model.words import listing, safe
from albp_rs.solving import resolve, values
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Capacity, Problem
from albp_rs.solving.rules.base import (
    Clause,
    Conflict,
    Excess,
    Rule,
    Violation,
    above,
    broken,
    over,
    station_limit,
)

if TYPE_CHECKING:
    from albp_rs.solving.options import Options


class Capacities(Rule):
    def pose(self, problem: Problem, options: Options) -> bool:
        if not (problem.contents.limits or options.limit or options.space_limit is not None):
            return False
        snapped: list[str] = []
        limits = values.capacity_limits(options.space_limit, options.limit, snapped)
        contents = problem.contents = resolve.with_limits(problem.contents, limits)
        problem.notes += [rounding_note(snapped)] if snapped else []
        problem.capacities = {
            name: Capacity(contents.column(contents.attributes[name]), limit)
            for name, limit in contents.limits.items()
        }
        return True

    def violations(self, problem: Problem, line: Line) -> Iterator[Violation]:
        stations = line.stations()
        for name, (sizes, limit) in problem.capacities.items():
            for at, used in over(sizes, stations, limit, [1] * len(stations)):
                more, less = show_apart(used, limit)
                sentence = (
                    f"Station {problem.station_name(at + 1)} uses {more} of {safe(name)}, "
                    f"over the limit of {less}."
                )
                users = [task for task in stations[at] if sizes.numerators[task]]
                yield broken(problem, "capacity", sentence, users, at + 1)

    def clauses(self, problem: Problem) -> list[Clause]:
        return [_clause(problem, name) for name in problem.capacities]

    def only(self, problem: Problem, keys: Sequence[Any]) -> Problem:
        return replace(problem, capacities={name: problem.capacities[name] for name in keys})

    def conflict(self, problem: Problem) -> Conflict | None:
        return _oversized(problem) or _too_few_stations(problem)

    def excess(self, problem: Problem, tasks: Sequence[int]) -> Excess | None:
        for name, (sizes, limit) in problem.capacities.items():
            if sizes.total(tasks) > limit:
                used, most = show_apart(sizes.total(tasks), limit)
                words = f"need {used} of {safe(name)} against a limit of {most}"
                return Excess(words, _clause(problem, name))
        return None


def _clause(problem: Problem, name: str) -> Clause:
    limit = show(problem.capacities[name].limit)
    return Clause(f"a station holds at most {limit} of {safe(name)}", key=name)


def _oversized(problem: Problem) -> Conflict | None:
    for name, (sizes, limit) in problem.capacities.items():
        if large := above(sizes, limit):
            task = max(large, key=large.__getitem__)
            size, given = show_apart(large[task], limit)
            words = f"{problem.task_name(task)} needs {size} of {safe(name)}"
            others = listing(problem.contents.ids[other] for other in large if other != task)
            reason = (
                f"Task {words}, over the limit of {given}. "
                + (f"Also over it: {others}. " if others else "")
                + f"The least limit that would work is {size}."
            )
            return Conflict(reason, (Clause(words, list(large)), _clause(problem, name)))
    return None


def _too_few_stations(problem: Problem) -> Conflict | None:
    for name, (sizes, limit) in problem.capacities.items():
        if problem.stations and sizes.total() > problem.stations[1] * limit:
            most = station_limit(problem.stations[1])
            return Conflict(
                f"The tasks need {show(sizes.total())} of {safe(name)} in all, which takes at "
                f"least {-(-sizes.total() // limit)} stations at a limit of {show(limit)}, "
                f"but {most.words}.",
                (_clause(problem, name), most),
            )
    return None
