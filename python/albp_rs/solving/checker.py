"""The independent checker.

It reads the user's exact numbers, and shares nothing with the scaling or with the search.
What holds on every line is here; each rule in `rules` checks itself.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

import numpy as np

from albp_rs.model.words import counted
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Violation, broken


def violations(problem: Problem, line: Line) -> list[Violation]:
    """Return every way in which the line breaks a rule."""
    found = [*_sequence(problem, line), *problem.model.violations(problem, line)]
    for rule in problem.rules:
        found += rule.violations(problem, line)
    return [*found, *_shape(problem, line)]


def _sequence(problem: Problem, line: Line) -> Iterator[Violation]:
    """Check that the product meets each task once, and after its predecessors."""
    count, arcs, name = len(problem.contents.ids), problem.contents.arcs, problem.task_name
    met = list(chain(*line.out, *reversed(line.back)))
    if not count == len(met) == len(set(met)):
        times_met = Counter(met)
        for task in range(count):
            if not times_met[task]:
                yield broken(problem, "unplaced", f"Task {name(task)} is at no station.", [task])
            elif times_met[task] > 1:
                sentence = f"Task {name(task)} is on the line {times_met[task]} times."
                yield broken(problem, "repeated", sentence, [task])
    when = [-1] * count
    for moment, task in enumerate(met):
        when[task] = moment
    moments = np.array(when)[arcs]
    wrong = moments[:, 0] > moments[:, 1]
    if np.count_nonzero(wrong):
        at, returning = line.station_of(), set(chain(*line.back))

        def placed(task: int) -> str:
            leg = ", way back" if task in returning else ""
            return f"{name(task)} (station {problem.station_name(at[task])}{leg})"

        for first, second in arcs[wrong].tolist():
            if second in at:
                sentence = f"Task {placed(first)} must come before {placed(second)}."
                yield broken(problem, "precedence", sentence, (first, second), at[second])


def _shape(problem: Problem, line: Line) -> Iterator[Violation]:
    for at, copies in enumerate(line.copies, 1):
        if not 1 <= copies <= problem.max_parallel:
            sentence = (
                f"Station {problem.station_name(at)} has {copies} copies, but the most allowed is "
                f"{problem.max_parallel}."
            )
            yield Violation(sentence, "max_parallel", (), at)
    if problem.layout != "u" and any(line.back):
        for at, tasks in enumerate(line.back, 1):
            if tasks:
                sentence = (
                    f"Station {problem.station_name(at)} has tasks on the way back, but the line "
                    f"is {problem.layout}."
                )
                yield broken(problem, "layout", sentence, tasks, at)
    if problem.stations and sum(line.copies) > problem.stations[1]:
        sentence = (
            f"The line has {counted(sum(line.copies), 'station')}, but the most allowed is "
            f"{problem.stations[1]}."
        )
        yield Violation(sentence, "stations")
