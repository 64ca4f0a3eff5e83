"""From exact numbers to the core's integers.

Columns are divided by their greatest common divisor, which loses nothing. Only where those
integers would pass `MAX_TOTAL` are they rounded: down, for a problem whose bounds hold for the
true one, or up, for a problem whose lines do.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from albp_rs.limits import MAX_TASKS, MAX_TOTAL
from albp_rs.model.numbers import Column, Exact, ratio
from albp_rs.solving.problem import Problem


class Grid(NamedTuple):
    """Columns as whole multiples of a unit. `down` and `up` are one array if none was rounded."""

    down: NDArray[np.int64]
    up: NDArray[np.int64]
    unit: Exact
    total: int
    """The largest sum of a row of `up`."""


class Scaled(NamedTuple):
    """The numeric arguments of the core."""

    times: NDArray[np.int64]
    keywords: dict[str, Any]
    unit: Exact
    """What 1 in the core's objective stands for."""
    rounded: bool


def grid(columns: Sequence[Column], headroom: int = 1) -> Grid:
    """Scale columns alike, so that each sums to at most `MAX_TOTAL` / `headroom`."""
    denominator = math.lcm(*[column.denominator for column in columns])
    rows = [
        values if own == denominator else [value * (denominator // own) for value in values]
        for values, own in columns
    ]
    divisor = math.gcd(*[math.gcd(*row) for row in rows]) or denominator
    total = max(map(sum, rows))
    if total // divisor * headroom <= MAX_TOTAL:
        rows = rows if divisor == 1 else [[value // divisor for value in row] for row in rows]
        array = np.array(rows, np.int64)
        return Grid(array, array, ratio(divisor, denominator), total // divisor)
    # Rounding up adds less than 1 a task.
    unit = _power_of_ten(Fraction(total, denominator * (MAX_TOTAL // headroom - MAX_TASKS)))
    above, below = unit.denominator, unit.numerator * denominator
    down = np.array([[value * above // below for value in row] for row in rows], np.int64)
    up = np.array([[-(-value * above // below) for value in row] for row in rows], np.int64)
    return Grid(down, down if np.array_equal(down, up) else up, unit, int(up.sum(axis=1).max()))


def _power_of_ten(least: Fraction) -> Fraction:
    power = Fraction(10) ** math.floor(math.log10(least.numerator) - math.log10(least.denominator))
    while power < least:
        power *= 10
    return power


def scale(problem: Problem, *, round_up: bool = False) -> Scaled:
    """Return the core's times, cycle time and capacities."""
    copies, cycle_time = problem.max_parallel, problem.cycle_time
    # A load over k copies is whole once multiplied by every k. A given cycle needs only one k.
    factor = math.lcm(*range(1, copies + 1)) if cycle_time is None else copies
    times = _time_grid(problem, factor)
    rows = times.up if round_up else times.down
    keywords: dict[str, Any] = {}
    if cycle_time is None:
        unit = ratio(times.unit, factor)
    else:
        unit = 1
        cycle, factor = _cycle(cycle_time, times, copies)
        keywords["cycle_time"] = cycle
    if factor > 1:
        rows = rows * factor
    if round_up and cycle_time is not None:
        # A task that truly fits, but not once rounded up, may still fill a station alone.
        rows = np.minimum(rows, copies * cycle)
    rounded = times.up is not times.down
    if problem.capacities:
        rounded |= _add_capacities(problem, keywords, round_up)
    return Scaled(rows, keywords, unit, rounded)


def _time_grid(problem: Problem, headroom: int) -> Grid:
    if problem.mix_rule == "each":
        return grid([times for _, times in problem.timed()], headroom)
    cache, key = problem.contents.cache, f"grid {headroom}"
    if key not in cache:
        cache[key] = grid([problem.contents.times], headroom)
    found: Grid = cache[key]
    return found


def _cycle(cycle_time: Exact, times: Grid, copies: int) -> tuple[int, int]:
    """Return p and q, where p / q admits the same whole loads as the cycle time at any copies.

    That is the largest floor(k * cycle) / k. Capacity beyond the total time changes nothing.
    """
    above = cycle_time.numerator * times.unit.denominator
    below = cycle_time.denominator * times.unit.numerator
    if above >= times.total * below:
        return max(times.total, 1), 1
    if copies == 1:
        return above // below, 1
    return max(Fraction(k * above // below, k) for k in range(1, copies + 1)).as_integer_ratio()


def _add_capacities(problem: Problem, keywords: dict[str, Any], round_up: bool) -> bool:
    """Add the capacities that can bind, and return whether any was rounded."""
    rows, limits, rounded = [], [], False
    for sizes, limit in problem.capacities.values():
        if sizes.total() > limit:
            scaled = grid([sizes])
            limits.append(limit // scaled.unit)
            rows.append(np.minimum(scaled.up[0], limits[-1]) if round_up else scaled.down[0])
            rounded |= scaled.up is not scaled.down
    if rows:
        keywords |= {"sizes": np.array(rows), "limits": limits}
    return rounded
