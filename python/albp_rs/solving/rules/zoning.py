"""Zoning: pairs of tasks that must, or must not, share a station."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Clause, Excess, Rule, Violation, broken

if TYPE_CHECKING:
    from albp_rs.solving.options import Options


class Zoning(Rule):
    def pose(self, problem: Problem, options: Options) -> bool:
        return bool(len(problem.together) or len(problem.apart))

    def violations(self, problem: Problem, line: Line) -> Iterator[Violation]:
        at, name = line.station_of(), problem.station_name
        for one, other in problem.together.tolist():
            if one in at and other in at and at[one] != at[other]:
                sentence = (
                    f"Tasks {_both(problem, one, other)} must be together, but are at "
                    f"stations {name(at[one])} and {name(at[other])}."
                )
                yield broken(problem, "together", sentence, (one, other))
        for one, other in problem.apart.tolist():
            if one in at and at[one] == at.get(other):
                sentence = (
                    f"Tasks {_both(problem, one, other)} must be apart, but share "
                    f"station {name(at[one])}."
                )
                yield broken(problem, "apart", sentence, (one, other), at[one])

    def clauses(self, problem: Problem) -> Iterator[Clause]:
        yield from (together(problem, *pair) for pair in problem.together.tolist())
        yield from (apart(problem, *pair) for pair in problem.apart.tolist())

    def only(self, problem: Problem, keys: Sequence[Any]) -> Problem:
        def pairs(wanted: str) -> Any:
            return np.array([pair for kind, pair in keys if kind == wanted], np.int64).reshape(
                -1, 2
            )

        return replace(problem, together=pairs("together"), apart=pairs("apart"))

    def excess(self, problem: Problem, tasks: Sequence[int]) -> Excess | None:
        for one, other in problem.apart[np.isin(problem.apart, tasks).all(axis=1)].tolist():
            clause = apart(problem, one, other)
            return Excess("must also be apart" if len(tasks) == 2 else clause.words, clause)
        return None


def together(problem: Problem, one: int, other: int) -> Clause:
    words = f"{_both(problem, one, other)} must share a station"
    return Clause(words, (one, other), ("together", (one, other)))


def apart(problem: Problem, one: int, other: int) -> Clause:
    words = f"{_both(problem, one, other)} must be apart"
    return Clause(words, (one, other), ("apart", (one, other)))


def _both(problem: Problem, one: int, other: int) -> str:
    return f"{problem.task_name(one)} and {problem.task_name(other)}"
