"""Conflicts that need no search. Each is a proof, so each holds for the layout that it runs on."""

from albp_rs.solving.explain.places import place_conflict
from albp_rs.solving.explain.zones import zone_conflict
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Conflict, station_limit, takt
from albp_rs.solving.rules.station_model import whose


def evident_conflict(problem: Problem) -> Conflict | None:
    """Return a conflict, or None, after which no task is by itself too much for a station."""
    conflict = problem.model.conflict(problem)
    for rule in problem.rules:
        conflict = conflict or rule.conflict(problem)
    if not conflict and len(problem.together):
        conflict = zone_conflict(problem)
    if not conflict and (problem.allowed or problem.locked):
        conflict = place_conflict(problem)
    if not conflict and problem.stations:
        conflict = _too_few_stations(problem, problem.stations[1])
    return conflict


def _too_few_stations(problem: Problem, most: int) -> Conflict | None:
    cycle = problem.cycle_time
    if cycle is None or (work := problem.model.work(problem)) <= most * cycle:
        return None
    model, times = max(problem.timed(), key=lambda row: row[1].total())
    return Conflict(
        f"The tasks take {problem.shown(times.total())} in all{whose(model)}, which needs at least "
        f"{-(-work // cycle)} stations at a takt of {problem.shown(cycle)}, "
        f"but {station_limit(most).words}.",
        (takt(problem), station_limit(most)),
    )
