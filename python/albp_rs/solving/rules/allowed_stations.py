"""Fixed equipment: the stations at which a task may be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from albp_rs.model.allowed import admits, ranges_phrase
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Clause, Rule, Violation, broken

if TYPE_CHECKING:
    from albp_rs.solving.options import Options


class AllowedStations(Rule):
    def pose(self, problem: Problem, options: Options) -> bool:
        contents = problem.contents
        if contents.allowed:
            problem.allowed = {contents.index[task]: at for task, at in contents.allowed.items()}
        return bool(contents.allowed)

    def violations(self, problem: Problem, line: Line) -> Iterator[Violation]:
        at = line.station_of()
        for task, ranges in problem.allowed.items():
            if task in at and not admits(ranges, at[task]):
                sentence = (
                    f"Task {problem.task_name(task)} is at station {problem.station_name(at[task])}"
                    f", but is allowed only at {ranges_phrase(ranges, problem.station_name)}."
                )
                yield broken(problem, "allowed_stations", sentence, [task], at[task])

    def clauses(self, problem: Problem) -> Iterator[Clause]:
        return (allowed(problem, task) for task in problem.allowed)

    def only(self, problem: Problem, keys: Sequence[Any]) -> Problem:
        return replace(problem, allowed={task: problem.allowed[task] for task in keys})


def allowed(problem: Problem, task: int) -> Clause:
    stations = ranges_phrase(problem.allowed[task], problem.station_name)
    return Clause(f"{problem.task_name(task)} is allowed only at {stations}", [task], task)
