"""The facts about an instance that need no search."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from albp_rs.model.contents import Contents, least_times
from albp_rs.model.graph import order_strength
from albp_rs.model.numbers import Column, Exact, Numeric, plain, positive, ratio

if TYPE_CHECKING:
    from albp_rs.model.instance import Instance


def describe(instance: Instance, cycle_time: Numeric | None) -> dict[str, Any]:
    """Return the document of ``albp-rs info``. What needs a cycle time is None without one.

    Order strength, time variability and time interval are the indicators of Huo et al.
    """
    contents, times = instance._contents, instance.times
    cycle = instance.cycle_time if cycle_time is None else positive(cycle_time, "The cycle time")
    longest_task = max(times, key=times.__getitem__)
    shortest, longest = min(times.values()), times[longest_task]
    bounds = None if cycle is None else _bounds(contents, cycle)
    interval = None if cycle is None else [float(shortest / cycle), float(longest / cycle)]
    return {
        "name": instance.name,
        "num_tasks": instance.num_tasks,
        "num_precedences": len(contents.arcs),
        "total_time": plain(instance.total_time),
        "time_unit": instance.time_unit,
        "min_time": plain(shortest),
        "mean_time": plain(ratio(instance.total_time, instance.num_tasks)),
        "max_time": plain(longest),
        "longest_task": longest_task,
        "order_strength": order_strength(contents.order, contents.arcs),
        "time_variability": _quotient(longest, shortest),
        "cycle_time": None if cycle is None else plain(cycle),
        "time_interval": interval,
        "lower_bound": max(bounds.values()) if bounds else None,
        "bounds": bounds,
        "overlong_tasks": [] if cycle is None else [t for t, time in times.items() if time > cycle],
        "stations": instance.stations,
        "num_together": len(contents.together),
        "num_apart": len(contents.apart),
        "num_restricted": len(contents.allowed),
        "attributes": list(instance.attributes),
        "models": list(instance.model_times),
        "layout": instance.layout,
        "operators": list(contents.operator_times),
        "machines": list(dict.fromkeys(contents.machines.values())),
        "num_variances": len(contents.variances),
        "num_setups": len(contents.setups) + len(contents.return_setups),
        "num_sided": sum(side != "either" for side in contents.sides.values()),
        "num_crews": sum(people > 1 for people in contents.crews.values()),
        "warnings": list(instance.warnings),
    }


def _bounds(contents: Contents, cycle: Exact) -> dict[str, int] | None:
    """Bound the stations, at the fastest operators' times and with both sides at work."""
    times = contents.times
    if contents.operator_times:
        times = least_times(contents.ids, contents.operator_times)
    if times.largest() > cycle:
        return None
    people = 2 if contents.layout == "two-sided" else 1
    return {name: -(-bound // people) for name, bound in station_bounds(times, cycle).items()}


def _quotient(above: Exact, below: Exact) -> float | None:
    return float(above / below) if below * 10**300 > above else None


def station_bounds(times: Column, cycle_time: Exact) -> dict[str, int]:
    """Return the three classic bounds on stations without copies. No task may exceed the cycle."""
    cycle = cycle_time.numerator * times.denominator
    values = [time * cycle_time.denominator for time in times.numerators]
    # A task over half a cycle excludes another such; the weights in sixths do so for thirds.
    halves = sum((2 * time >= cycle) + (2 * time > cycle) for time in values)
    sixths = sum(
        2 * (3 * time >= cycle) + (3 * time > cycle) + (3 * time >= 2 * cycle)
        + 2 * (3 * time > 2 * cycle)
        for time in values
    )  # fmt: skip
    return {
        "total_time": max(1, -(-sum(values) // cycle)),
        "halves": -(-halves // 2),
        "thirds": -(-sixths // 6),
    }
