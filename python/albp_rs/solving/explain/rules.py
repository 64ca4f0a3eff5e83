"""Each rule as a clause of a sentence."""

from typing import NamedTuple

from albp_rs.model.allowed import ranges_phrase
from albp_rs.model.numbers import show
from albp_rs.model.words import counted, safe
from albp_rs.solving.problem import Problem


class Conflict(NamedTuple):
    """A proof that no line exists: in words, and as the rules that it rests on."""

    reason: str
    rules: tuple[str, ...]


def name(problem: Problem, task: int) -> str:
    return safe(problem.contents.ids[task])


def together(problem: Problem, one: int, other: int) -> str:
    return f"{name(problem, one)} and {name(problem, other)} must share a station"


def apart(problem: Problem, one: int, other: int) -> str:
    return f"{name(problem, one)} and {name(problem, other)} must be apart"


def allowed(problem: Problem, task: int) -> str:
    return f"{name(problem, task)} is allowed only at {ranges_phrase(problem.allowed[task])}"


def capacity(problem: Problem, column: str) -> str:
    return f"a station holds at most {show(problem.capacities[column].limit)} of {safe(column)}"


def takt(problem: Problem) -> str:
    return f"the takt is {show(problem.cycle_time or 0, problem.time_unit)}"


def stations(most: int) -> str:
    return f"the line has at most {counted(most, 'station')}"


def moves(most: int) -> str:
    return f"at most {counted(most, 'task')} may move" if most else "no task may move"
