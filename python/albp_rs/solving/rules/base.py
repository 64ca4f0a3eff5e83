"""What every rule has in common."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from albp_rs.model.numbers import Column, Exact, ratio
from albp_rs.model.words import counted
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem

if TYPE_CHECKING:
    from albp_rs.solving.options import Options


Readers = Mapping[str, Callable[[Any, str], Any]]


class Violation(NamedTuple):
    """One way in which a line breaks a rule."""

    sentence: str
    rule: str
    tasks: tuple[str, ...] = ()
    """The ids of the tasks at fault, if the fault is not the whole station's or line's."""
    station: int | None = None
    """From 1."""


class Clause(NamedTuple):
    """One demand of a rule, as part of a sentence."""

    words: str
    tasks: Sequence[int] = ()
    key: Any = None
    """What `Rule.only` knows it by."""


class Conflict(NamedTuple):
    """A proof that no line exists: in words, and as the clauses that it rests on."""

    reason: str
    clauses: Sequence[Clause]


class Excess(NamedTuple):
    """Why some tasks cannot share a station, worded to follow "they"."""

    words: str
    clause: Clause


class Rule:
    """A restriction. It keeps its data in the `Problem`."""

    options: ClassVar[Readers] = {}
    """Its keywords of `solve` with their readers. A result saves each under the same key."""

    def pose(self, problem: Problem, options: Options) -> bool:
        """Take its data from the instance and the options, and return whether it applies."""
        return True

    def violations(self, problem: Problem, line: Line) -> Iterable[Violation]:
        return ()

    def clauses(self, problem: Problem) -> Iterable[Clause]:
        """Return what it demands, in parts that can be dropped one by one."""
        return ()

    def only(self, problem: Problem, keys: Sequence[Any]) -> Problem:
        """Return the problem with only these of its clauses."""
        return problem

    def conflict(self, problem: Problem) -> Conflict | None:
        """Return a proof that no line exists, if one needs no search."""
        return None

    def excess(self, problem: Problem, tasks: Sequence[int]) -> Excess | None:
        """Return why no station can hold all of these tasks, whatever else it holds."""
        return None


def broken(
    problem: Problem,
    rule: str,
    sentence: str,
    tasks: Iterable[int] = (),
    station: int | None = None,
) -> Violation:
    return Violation(sentence, rule, tuple(problem.contents.ids[task] for task in tasks), station)


def takt(problem: Problem) -> Clause:
    return Clause(f"the takt is {problem.shown(problem.cycle_time or 0)}")


def station_limit(most: int) -> Clause:
    return Clause(f"the line has at most {counted(most, 'station')}")


def over(
    column: Column, groups: Sequence[Sequence[int]], limit: Exact, copies: Sequence[int]
) -> list[tuple[int, Exact]]:
    """Return each group whose sum exceeds the limit times its copies, with that sum."""
    value, denominator = column.numerators.__getitem__, column.denominator
    factor, room = limit.denominator, limit.numerator * denominator
    return [
        (at, ratio(total, denominator))
        for at, tasks in enumerate(groups)
        if (total := sum(map(value, tasks))) * factor > room * copies[at]
    ]


def above(column: Column, limit: Exact) -> dict[int, Exact]:
    """Return each task whose own value exceeds the limit, with that value."""
    most = limit.numerator * column.denominator // limit.denominator
    if max(column.numerators) <= most:
        return {}
    return {task: column.at(task) for task, value in enumerate(column.numerators) if value > most}
