"""Conflicts that need no search. Each is a proof, so each holds for the layout that it runs on."""

from itertools import accumulate

from albp_rs.limits import MAX_PARALLEL
from albp_rs.model.numbers import Column, Exact, ratio, show, show_apart
from albp_rs.model.words import counted, listing, safe
from albp_rs.solving.explain import rules
from albp_rs.solving.explain.places import place_conflict
from albp_rs.solving.explain.rules import Conflict
from albp_rs.solving.explain.zones import zone_conflict
from albp_rs.solving.problem import Problem

_MOST_NAMED = 8


def evident_conflict(problem: Problem) -> Conflict | None:
    """Return a conflict, or None, after which every task fits a station by itself."""
    conflict = _overlong(problem)
    if not conflict and problem.capacities:
        conflict = _oversized(problem)
    if not conflict and len(problem.together):
        conflict = zone_conflict(problem)
    if not conflict and problem.allowed:
        conflict = place_conflict(problem)
    if not conflict and problem.stations:
        conflict = _too_few_stations(problem, problem.stations[1])
    if not conflict and problem.max_moves is not None:
        conflict = _too_few_moves(problem, problem.max_moves)
    return conflict


def _above(column: Column, limit: Exact, copies: int = 1) -> dict[int, Exact]:
    values, denominator = column
    most = copies * limit.numerator * denominator // limit.denominator
    if max(values) <= most:
        return {}
    return {task: ratio(value, denominator) for task, value in enumerate(values) if value > most}


def _overlong(problem: Problem) -> Conflict | None:
    cycle, copies, unit = problem.cycle_time, problem.max_parallel, problem.time_unit
    if cycle is None:
        return None
    worst: dict[int, tuple[Exact, str | None]] = {}
    for model, times in problem.timed():
        for task, time in _above(times, cycle, copies).items():
            if task not in worst or time > worst[task][0]:
                worst[task] = time, model
    if not worst:
        return None
    ranked = sorted(worst, key=lambda task: -worst[task][0])
    longest = worst[ranked[0]][0]
    clauses = []
    for task in ranked[:_MOST_NAMED]:
        time, model = worst[task]
        whose = "" if model is None else f" for model {safe(model)}"
        clauses.append(
            f"{rules.name(problem, task)} takes {show_apart(time, cycle, unit)[0]}{whose}"
        )
    others = f" and so {'is' if len(ranked) == 2 else 'are'} " if len(ranked) > 1 else ""
    others += listing(problem.contents.ids[task] for task in ranked[1:])
    least, given = show_apart(ratio(longest, copies), cycle, unit)
    needed = -(-longest // cycle)
    reason = (
        f"Task {clauses[0]}, which is longer than {'' if copies == 1 else f'{copies} times '}the "
        f"cycle time of {given}{others and ','}{others}. The least cycle time that would work is "
        f"{least}. Or split the task"
    )
    if needed <= MAX_PARALLEL:
        reason += f", or allow parallel stations with --max-parallel {needed}."
    else:
        reason += f": --max-parallel goes up to {MAX_PARALLEL} only."
    return Conflict(reason, (*clauses, rules.takt(problem)))


def _oversized(problem: Problem) -> Conflict | None:
    for column, (sizes, limit) in problem.capacities.items():
        if over := _above(sizes, limit):
            task = max(over, key=over.__getitem__)
            size, given = show_apart(over[task], limit)
            clause = f"{rules.name(problem, task)} needs {size} of {safe(column)}"
            others = listing(problem.contents.ids[other] for other in over if other != task)
            reason = (
                f"Task {clause}, over the limit of {given}. "
                + (f"Also over it: {others}. " if others else "")
                + f"The least limit that would work is {size}."
            )
            return Conflict(reason, (clause, rules.capacity(problem, column)))
    return None


def _too_few_stations(problem: Problem, most: int) -> Conflict | None:
    cycle, unit = problem.cycle_time, problem.time_unit
    for model, times in problem.timed():
        if cycle is not None and times.total() > most * cycle:
            whose = "" if model is None else f" for model {safe(model)}"
            return Conflict(
                f"The tasks take {show(times.total(), unit)} in all{whose}, which needs at least "
                f"{-(-times.total() // cycle)} stations at a takt of {show(cycle, unit)}, "
                f"but {rules.stations(most)}.",
                (rules.takt(problem), rules.stations(most)),
            )
    for column, (sizes, limit) in problem.capacities.items():
        if sizes.total() > most * limit:
            return Conflict(
                f"The tasks need {show(sizes.total())} of {safe(column)} in all, which takes at "
                f"least {-(-sizes.total() // limit)} stations at a limit of {show(limit)}, "
                f"but {rules.stations(most)}.",
                (rules.capacity(problem, column), rules.stations(most)),
            )
    return None


def _too_few_moves(problem: Problem, most: int) -> Conflict | None:
    """An overloaded old station sheds the fewest tasks if it keeps its shortest ones."""
    if problem.cycle_time is None:
        return None
    room = problem.cycle_time * problem.max_parallel
    old: dict[int, list[int]] = {}
    for task, station in problem.current.items():
        old.setdefault(station, []).append(task)
    leaving = {
        station: max(_must_leave(times, old[station], room) for _, times in problem.timed())
        for station in sorted(old)
    }
    if sum(leaving.values()) <= most:
        return None
    overloaded = [str(station) for station, count in leaving.items() if count]
    subject = "Station {} is" if len(overloaded) == 1 else "Stations {} are"
    return Conflict(
        f"{subject.format(listing(overloaded))} overloaded at a takt of "
        f"{show(problem.cycle_time, problem.time_unit)}, so at least "
        f"{counted(sum(leaving.values()), 'task')} must move, but {rules.moves(most)}. "
        "Raise --max-moves.",
        (rules.takt(problem), rules.moves(most)),
    )


def _must_leave(times: Column, tasks: list[int], room: Exact) -> int:
    most = room.numerator * times.denominator // room.denominator
    return sum(load > most for load in accumulate(sorted(times.numerators[t] for t in tasks)))
