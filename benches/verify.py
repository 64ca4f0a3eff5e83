"""Check and score a line. This shares no code with the package's own checker."""

import math
from collections.abc import Iterator

from benches.problem import Line, Problem


def stations_of(line: Line) -> dict[int, int]:
    """Return each task's station."""
    return {t: at for at, stop in enumerate(line, 1) for t in (*stop.tasks, *stop.return_tasks)}


def loads(problem: Problem, line: Line) -> list[int]:
    return [sum(problem.times[t] for t in (*stop.tasks, *stop.return_tasks)) for stop in line]


def value(problem: Problem, line: Line) -> int:
    """Return the station copies, or the cycle time where that is the objective."""
    return sum(stop.copies for stop in line) if problem.cycle_time else max(loads(problem, line))


def moves(problem: Problem, line: Line) -> int:
    station = stations_of(line)
    return sum(station.get(task) != old for task, old in problem.current.items())


def rank(problem: Problem, line: Line) -> tuple[int, int]:
    """Lower is a better line."""
    return value(problem, line), moves(problem, line)


def smoothness(problem: Problem, line: Line) -> float:
    """Return Deng et al.'s measure, which divides by the station count under the root."""
    every = loads(problem, line)
    largest = max(every)
    return math.sqrt(sum((largest - load) ** 2 for load in every) / len(every))


def violations(problem: Problem, line: Line) -> Iterator[str]:
    """Yield every way in which a line breaks the problem's rules."""
    route = [task for stop in line for task in stop.tasks]
    route += [task for stop in reversed(line) for task in stop.return_tasks]
    if sorted(route) != list(range(problem.size)):
        yield "the line does not hold each task once"
        return
    step = {task: at for at, task in enumerate(route)}
    yield from (f"task {b} comes before {a}" for a, b in problem.arcs if step[a] > step[b])
    yield from _overloads(problem, line)
    if not problem.u_line and any(stop.return_tasks for stop in line):
        yield "a straight line has return tasks"
    if problem.stations and sum(stop.copies for stop in line) > problem.stations:
        yield f"the line has more than {problem.stations} stations"
    at = stations_of(line)
    yield from (f"tasks {a} and {b} are apart" for a, b in problem.together if at[a] != at[b])
    yield from (f"tasks {a} and {b} are together" for a, b in problem.apart if at[a] == at[b])
    for task, (first, last) in problem.allowed.items():
        if not first <= at[task] <= last:
            yield f"task {task} is not allowed at station {at[task]}"
    if problem.max_moves is not None and moves(problem, line) > problem.max_moves:
        yield f"more than {problem.max_moves} tasks move"


def _overloads(problem: Problem, line: Line) -> Iterator[str]:
    rows = problem.time_rows() if problem.cycle_time else []
    for number, stop in enumerate(line, 1):
        tasks = [*stop.tasks, *stop.return_tasks]
        if not 1 <= stop.copies <= problem.max_parallel:
            yield f"station {number} has {stop.copies} copies"
        if any(sum(times[t] for t in tasks) > cycle * stop.copies for times, cycle in rows):
            yield f"station {number} exceeds the cycle time"
        for name, (sizes, limit) in problem.capacities.items():
            if sum(sizes[task] for task in tasks) > limit:
                yield f"station {number} exceeds the limit on {name}"
