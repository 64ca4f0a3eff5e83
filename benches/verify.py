"""Check and score a line. This shares no code with the package's own checker."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from benches.problem import Line, Problem, Stop


def stations_of(line: Line) -> dict[int, int]:
    """Return each task's station."""
    return {t: at for at, stop in enumerate(line, 1) for t in (*stop.tasks, *stop.return_tasks)}


def load(problem: Problem, stop: Stop) -> int:
    """Return the time that a station needs for one product, without any safety margin."""
    tasks = [*stop.tasks, *stop.return_tasks]
    if stop.workplaces:
        return max(start + problem.times[task] for task, start in _starts(stop).items())
    times = problem.times if stop.operator is None else problem.operator_times[stop.operator]
    setups = sum(problem.setup(first, second) for first, second in pairwise(tasks))
    back = problem.setup(tasks[-1], tasks[0], returning=True) if tasks else 0
    return sum(times[task] for task in tasks) + setups + back


def operators(line: Line) -> int:
    return sum(len(stop.workplaces) for stop in line)


def value(problem: Problem, line: Line) -> int:
    """Return the first aim: the station copies, the cycle time or, for crews, the operators."""
    if not problem.cycle_time:
        return max(load(problem, stop) for stop in line)
    return operators(line) if problem.max_operators > 1 else sum(stop.copies for stop in line)


def second_aim(problem: Problem, line: Line) -> int:
    """Return the operators at shared stations or, if they are the first aim, the stations."""
    return len(line) if problem.max_operators > 1 and problem.cycle_time else operators(line)


def moves(problem: Problem, line: Line) -> int:
    station = stations_of(line)
    return sum(station.get(task) != old for task, old in problem.current.items())


def rank(problem: Problem, line: Line) -> tuple[int, int]:
    """Lower is a better line."""
    return value(problem, line), moves(problem, line)


def smoothness(problem: Problem, line: Line) -> float:
    """Return Deng et al.'s measure, which divides by the station count under the root."""
    every = [load(problem, stop) for stop in line]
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
    yield from [*_staffing(problem, line)] or _overloads(problem, line)
    yield from _machines(problem, line)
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
    rows = problem.time_rows() if problem.mix else []
    for number, stop in enumerate(line, 1):
        tasks = [*stop.tasks, *stop.return_tasks]
        if not 1 <= stop.copies <= problem.max_parallel:
            yield f"station {number} has {stop.copies} copies"
        over = any(sum(times[t] for t in tasks) > cycle * stop.copies for times, cycle in rows)
        if problem.cycle_time and not rows:
            slack = problem.cycle_time * stop.copies - load(problem, stop)
            variance = sum(problem.variances.get(task, 0) for task in tasks)
            over = slack < 0 or bool(variance and slack**2 < problem.z**2 * variance)
        if over:
            yield f"station {number} exceeds the cycle time"
        for name, (sizes, limit) in problem.capacities.items():
            if sum(sizes[task] for task in tasks) > limit:
                yield f"station {number} exceeds the limit on {name}"


def _machines(problem: Problem, line: Line) -> Iterator[str]:
    held: Counter[str] = Counter()
    for number, stop in enumerate(line, 1):
        kinds = {problem.machines.get(t, "") for t in (*stop.tasks, *stop.return_tasks)} - {""}
        held.update(dict.fromkeys(kinds, stop.copies))
        if problem.max_machines is not None and len(kinds) > problem.max_machines:
            yield f"station {number} has {len(kinds)} kinds of machine"
    yield from (
        f"the stock of {k} is exceeded" for k, n in problem.machine_stock.items() if held[k] > n
    )


def _staffing(problem: Problem, line: Line) -> Iterator[str]:
    named = [stop.operator for stop in line if stop.operator is not None]
    if len(set(named)) < len(named):
        yield "an operator has two stations"
    for number, stop in enumerate(line, 1):
        if problem.operator_times:
            able = {} if stop.operator is None else problem.operator_times[stop.operator]
            yield from (f"nobody at {number} can do task {t}" for t in stop.tasks if t not in able)
        if problem.sides or problem.max_operators > 1:
            yield from (f"station {number} {fault}" for fault in _schedule(problem, stop))


def _starts(stop: Stop) -> dict[int, int]:
    return {
        t: at for _, tasks, starts in stop.workplaces for t, at in zip(tasks, starts, strict=True)
    }


def _schedule(problem: Problem, stop: Stop) -> Iterator[str]:
    start, times = _starts(stop), problem.times
    people = Counter(task for place in stop.workplaces for task in set(place.tasks))
    if people != {task: problem.crews.get(task, 1) for task in stop.tasks}:
        yield "does not give each task its people"
        return
    sides = [place.side for place in stop.workplaces]
    if problem.sides and sorted(map(str, sides)) not in (
        [],
        ["left"],
        ["right"],
        ["left", "right"],
    ):
        yield "has a workplace that is neither its left nor its right"
    if not problem.sides and len(sides) > problem.max_operators:
        yield "has too many operators"
    for side, tasks, starts in stop.workplaces:
        free = 0
        for task, begins in zip(tasks, starts, strict=True):
            if begins < free or begins != start[task]:
                yield f"starts task {task} while its people are busy"
            if problem.sides.get(task, "either") not in (side, "either"):
                yield f"has task {task} on the wrong side"
            free = begins + times[task]
    for a, b in problem.arcs:
        if a in start and b in start and start[a] + times[a] > start[b]:
            yield f"starts task {b} before {a} ends"
