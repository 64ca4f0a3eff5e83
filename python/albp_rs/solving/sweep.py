"""`sweep`: the trade-off between stations and cycle time."""

from collections.abc import Sequence
from dataclasses import replace
from time import perf_counter
from typing import Any

from albp_rs.errors import Interrupted
from albp_rs.limits import MAX_STATIONS
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Exact, ratio
from albp_rs.model.result import Result
from albp_rs.solving import takt, values
from albp_rs.solving.engine import Run
from albp_rs.solving.line import shortest_cycle
from albp_rs.solving.options import Options
from albp_rs.solving.problem import Problem, pose
from albp_rs.solving.solve import settle

_MOST_DEFAULT_COUNTS = 20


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
        the rest. A cycle time or demand only places the default range.

    Returns
    -------
    list of Result
        One for each count, which is its ``station_range``. A line may need fewer stations.
    """
    started = perf_counter()
    given = Options.from_keywords(**options)
    problem = pose(instance, replace(given, stations=1))
    target = takt.cycle_time(given, problem.time_unit, []) or problem.contents.cycle_time
    floor = max(ratio(max(t.numerators), t.denominator) for _, t in problem.timed())
    floor = ratio(floor, problem.max_parallel)
    if stations is None:
        counts = _default_counts(problem, floor, target)
    else:
        ends = values.station_count(stations)
        counts = range(ends, ends + 1) if isinstance(ends, int) else range(ends[0], ends[1] + 1)

    results: list[Result] = []
    deadline, start = started + given.time_limit, None
    for count in counts:
        step = replace(problem, objective="cycle_time", cycle_time=None, stations=(count, count))
        now = perf_counter()
        run = Run(given, now, now + (deadline - now) / (counts.stop - count), start)
        try:
            found = settle(step, run)
        except Interrupted as interrupted:
            raise Interrupted(interrupted.result, results) from None
        results.append(found.result)
        if found.line is not None:
            start = found.line.station_of()
            if stations is None and shortest_cycle(step, found.line) <= floor:
                break
        if given.cancel is not None and given.cancel.is_set():
            break
    while stations is None and len(results) > 1 and _no_gain(*results[-2:]):
        results.pop()
    return results


def _no_gain(fewer: Result, more: Result) -> bool:
    return more.status == "optimal" and more.cycle_time == fewer.cycle_time


def _default_counts(problem: Problem, floor: Exact, target: Exact | None) -> range:
    work = max(times.total() for _, times in problem.timed())
    # Two neighbouring stations that could merge need not both exist, so without further rules
    # twice the fewest stations are enough to reach the floor.
    fewest = -(-work // floor) if floor else 1
    fixed = max((ranges[0][0] for ranges in problem.allowed.values()), default=1)
    last = max(2 * fewest, fixed)
    if problem.capacities or len(problem.apart):
        last = max(last, len(problem.contents.ids))
    if last > _MOST_DEFAULT_COUNTS:
        middle = min(-(-work // target), fewest) if target else fewest - _MOST_DEFAULT_COUNTS // 4
        needed = [
            -(-sizes.total() // limit) for sizes, limit in problem.capacities.values() if limit
        ]
        last = min(last, max(middle, fixed, *needed) + _MOST_DEFAULT_COUNTS // 2)
        last = min(max(last, _MOST_DEFAULT_COUNTS), MAX_STATIONS)
    return range(max(1, last - _MOST_DEFAULT_COUNTS + 1), last + 1)
