"""`sweep`: the trade-off between stations and cycle time."""

from collections.abc import Sequence
from dataclasses import replace
from time import perf_counter
from typing import Any

from albp_rs.errors import Interrupted
from albp_rs.limits import MAX_STATIONS
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Exact, ratio, recovered
from albp_rs.model.result import Result
from albp_rs.solving import values
from albp_rs.solving.details import LineDetails
from albp_rs.solving.engine import Run
from albp_rs.solving.options import Options
from albp_rs.solving.posing import pose
from albp_rs.solving.problem import Problem
from albp_rs.solving.proof import judged
from albp_rs.solving.search import Found
from albp_rs.solving.settle import settle

_MOST_DEFAULT_COUNTS = 20
_GRACE = 0.1
"""The seconds past the time limit in which counts still get a first line each."""
_NO_TIME = "The time limit passed before this count was tried."


def sweep(
    instance: Instance, stations: int | Sequence[int] | str | None = None, **options: Any
) -> list[Result]:
    """Find the shortest cycle time for each station count in a range.

    Parameters
    ----------
    instance
        The tasks.
    stations
        ``(fewest, most)``. By default up to 20 counts, ending where more stations gain nothing.
        On a longer line they lie around what a known cycle time needs.
    **options
        As for `solve`. `time_limit` is for the whole sweep; time that one count leaves goes to
        the rest. A cycle time or demand places the default range, and is each result's ``takt``.

    Returns
    -------
    list of Result
        One for each count, which is its ``station_range``. A line may need fewer stations.
    """
    started = perf_counter()
    given = Options.from_keywords(**options)
    problem = pose(instance, replace(given, stations=1))
    problem.takt = target = problem.cycle_time or problem.contents.cycle_time
    floor = ratio(max(times.largest() for _, times in problem.timed()), problem.max_parallel)
    if stations is None:
        counts = _default_counts(problem, floor, target)
    else:
        ends = values.station_count(stations)
        counts = range(ends, ends + 1) if isinstance(ends, int) else range(ends[0], ends[1] + 1)

    results: list[Result] = []
    deadline, last, overrun = started + given.time_limit, None, 0.0
    for count in counts:
        step = replace(problem, objective="cycle_time", cycle_time=None, stations=(count, count))
        step.notes, now = list(problem.notes), perf_counter()
        if results and now + overrun > deadline + _GRACE:
            results.append(_unsearched(step, last, results[-1]))
            continue
        # Every count takes some time beyond its search, which the shares must leave room for.
        share = max((deadline - now) / (counts.stop - count) - overrun, 0.0)
        start = last.line.station_of() if last and last.line else None
        try:
            found = settle(step, Run(given, now, now + share, start))
        except Interrupted as interrupted:
            raise Interrupted(interrupted.result, results) from None
        overrun = max(perf_counter() - now - share, 0.0)
        results.append(found.result)
        if found.line is not None:
            last = found
            if stations is None and step.model.shortest_cycle(step, found.line) <= floor:
                break
        if given.cancel is not None and given.cancel.is_set():
            break
    while stations is None and len(results) > 1 and _no_gain(*results[-2:]):
        results.pop()
    return results


def _unsearched(step: Problem, last: Found | None, previous: Result) -> Result:
    """Return the result for a count that got no time: the last line found, on fewer stations."""
    longest = max(times.largest() for _, times in step.timed())
    count = step.stations[1] if step.stations else 1
    bound = max(ratio(step.model.work(step), count), ratio(longest, step.max_parallel))
    if last is None or last.line is None:
        result = LineDetails(step).result("unknown", bound)
        result.reason = _NO_TIME
    else:
        cycle = recovered(last.result.cycle_time or 0)
        result = judged(LineDetails(step, last.line, cycle), last.line, bound, {})
        result.notes = (*result.notes, _NO_TIME)
    result.method, result.seed = previous.method, previous.seed
    return result


def _no_gain(fewer: Result, more: Result) -> bool:
    return more.status == "optimal" and more.cycle_time == fewer.cycle_time


def _default_counts(problem: Problem, floor: Exact, target: Exact | None) -> range:
    if staff := problem.model.usual_stations():
        return range(max(1, staff - _MOST_DEFAULT_COUNTS + 1), staff + 1)
    work = max(times.total() for _, times in problem.timed())
    # Two neighbouring stations that could merge need not both exist, so without further rules
    # twice the fewest stations are enough to reach the floor.
    fewest = -(-work // floor) if floor else 1
    fixed = max((ranges[0][0] for ranges in problem.places().values() if ranges), default=1)
    last = max(2 * fewest, fixed)
    if problem.capacities or len(problem.apart) or problem.max_machines:
        last = max(last, len(problem.contents.ids))
    if last > _MOST_DEFAULT_COUNTS:
        middle = min(-(-work // target), fewest) if target else fewest - _MOST_DEFAULT_COUNTS // 4
        needed = [
            -(-sizes.total() // limit) for sizes, limit in problem.capacities.values() if limit
        ]
        last = min(last, max(middle, fixed, *needed) + _MOST_DEFAULT_COUNTS // 2)
        last = min(max(last, _MOST_DEFAULT_COUNTS), MAX_STATIONS)
    return range(max(1, last - _MOST_DEFAULT_COUNTS + 1), last + 1)
