"""The independent checker.

It reads the user's exact numbers, and shares nothing with the scaling or with the search.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

import numpy as np

from albp_rs.model.allowed import ranges_phrase
from albp_rs.model.numbers import Column, Exact, ratio, show_apart
from albp_rs.model.words import counted, safe
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem


def violations(problem: Problem, line: Line) -> list[str]:
    """Return a sentence for every way in which the line breaks a rule."""
    found = _sequence(problem, line)
    stations = line.stations()
    if problem.cycle_time is not None:
        for model, times in problem.timed():
            for at, load in _over(times, stations, problem.cycle_time, line.copies):
                found.append(_overload(problem, model, at, load, line.copies[at]))
    for name, (sizes, limit) in problem.capacities.items():
        for at, used in _over(sizes, stations, limit, [1] * len(stations)):
            more, less = show_apart(used, limit)
            found.append(f"Station {at + 1} uses {more} of {safe(name)}, over the limit of {less}.")
    found += _shape(problem, line)
    if len(problem.together) or len(problem.apart) or problem.allowed or problem.current:
        found += _places(problem, line)
    return found


def _sequence(problem: Problem, line: Line) -> list[str]:
    """Check that the product meets each task once, and after its predecessors."""
    ids, arcs = problem.contents.ids, problem.contents.arcs
    met = list(chain(*line.out, *reversed(line.back)))
    found = []
    if not len(ids) == len(met) == len(set(met)):
        times_met = Counter(met)
        for task, name in enumerate(map(safe, ids)):
            if not times_met[task]:
                found.append(f"Task {name} is at no station.")
            elif times_met[task] > 1:
                found.append(f"Task {name} is on the line {times_met[task]} times.")
    when = [-1] * len(ids)
    for moment, task in enumerate(met):
        when[task] = moment
    moments = np.array(when)[arcs]
    wrong = moments[:, 0] > moments[:, 1]
    if np.count_nonzero(wrong):
        place = {t: f"station {at}" for at, tasks in enumerate(line.out, 1) for t in tasks}
        place |= {t: f"station {at}, way back" for at, ts in enumerate(line.back, 1) for t in ts}
        found += [
            f"Task {safe(ids[first])} ({place[first]}) must come before "
            f"{safe(ids[second])} ({place[second]})."
            for first, second in arcs[wrong].tolist()
            if second in place
        ]
    return found


def _over(
    column: Column, stations: list[list[int]], limit: Exact, copies: list[int]
) -> list[tuple[int, Exact]]:
    """Return each station whose sum exceeds the limit times its copies, with that sum."""
    value, denominator = column.numerators.__getitem__, column.denominator
    factor, room = limit.denominator, limit.numerator * denominator
    return [
        (at, ratio(total, denominator))
        for at, tasks in enumerate(stations)
        if (total := sum(map(value, tasks))) * factor > room * copies[at]
    ]


def _overload(problem: Problem, model: str | None, at: int, load: Exact, copies: int) -> str:
    more, less = show_apart(load, copies * (problem.cycle_time or 0), problem.time_unit)
    whose = "" if model is None else f" for model {safe(model)}"
    room = f"the cycle time of {less}" if copies == 1 else f"the {less} of its {copies} copies"
    return f"Station {at + 1} is overloaded{whose}: its load of {more} is over {room}."


def _shape(problem: Problem, line: Line) -> list[str]:
    found = []
    for at, copies in enumerate(line.copies, 1):
        if not 1 <= copies <= problem.max_parallel:
            found.append(
                f"Station {at} has {copies} copies, but the most allowed is {problem.max_parallel}."
            )
    if problem.layout != "u" and any(line.back):
        found += [
            f"Station {at} has tasks on the way back, but the line is straight."
            for at, tasks in enumerate(line.back, 1)
            if tasks
        ]
    if problem.stations and sum(line.copies) > problem.stations[1]:
        found.append(
            f"The line has {counted(sum(line.copies), 'station')}, but the most allowed is "
            f"{problem.stations[1]}."
        )
    return found


def _places(problem: Problem, line: Line) -> Iterator[str]:
    ids, at = problem.contents.ids, line.station_of()
    for one, other in problem.together.tolist():
        if one in at and other in at and at[one] != at[other]:
            yield (
                f"Tasks {safe(ids[one])} and {safe(ids[other])} must be together, but are at "
                f"stations {at[one]} and {at[other]}."
            )
    for one, other in problem.apart.tolist():
        if one in at and at[one] == at.get(other):
            yield (
                f"Tasks {safe(ids[one])} and {safe(ids[other])} must be apart, but share "
                f"station {at[one]}."
            )
    for task, ranges in problem.allowed.items():
        if task in at and not any(first <= at[task] <= last for first, last in ranges):
            yield (
                f"Task {safe(ids[task])} is at station {at[task]}, but is allowed only at "
                f"{ranges_phrase(ranges)}."
            )
    moves = sum(at.get(task, old) != old for task, old in problem.current.items())
    if problem.max_moves is not None and moves > problem.max_moves:
        yield (
            f"The line moves {counted(moves, 'task')}, but the most allowed is {problem.max_moves}."
        )
