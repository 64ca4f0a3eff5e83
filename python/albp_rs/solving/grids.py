"""Exact numbers as whole multiples of one unit.

Columns are divided by their greatest common divisor, which loses nothing. Only where those
integers would pass `MAX_TOTAL` are they rounded: down, for a problem whose bounds hold for the
true one, or up, for a problem whose lines do.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from albp_rs.limits import MAX_TASKS, MAX_TOTAL, MAX_TOTAL_VARIANCE
from albp_rs.model.numbers import Column, Exact, ratio


class Grid(NamedTuple):
    """Rows of integers. `down` and `up` are one list if nothing was rounded."""

    down: Sequence[Sequence[int]]
    up: Sequence[Sequence[int]]
    unit: Exact
    total: int
    """The largest sum of a row of `up`."""
    least: Exact = 0
    """The least time above 0, where the unit was made finer than that."""

    @property
    def rounded(self) -> bool:
        return self.up is not self.down


def grid(columns: Sequence[Column], headroom: int = 1) -> Grid:
    """Scale columns alike, so that each sums to at most `MAX_TOTAL` / `headroom`."""
    denominator = math.lcm(*[column.denominator for column in columns])
    rows = [column.over(denominator) for column in columns]
    divisor = math.gcd(*[math.gcd(*row) for row in rows]) or denominator
    total = max(map(sum, rows))
    if total // divisor * headroom <= MAX_TOTAL:
        rows = rows if divisor == 1 else [[value // divisor for value in row] for row in rows]
        return Grid(rows, rows, ratio(divisor, denominator), total // divisor)
    # Rounding up adds less than 1 a task.
    least = Fraction(total, denominator * (MAX_TOTAL // headroom - MAX_TASKS))
    return in_units(columns, _power_of_ten(least))


def in_units(columns: Sequence[Column], unit: Exact) -> Grid:
    down, up = [], []
    for values, denominator in columns:
        above, below = unit.denominator, unit.numerator * denominator
        down.append([value * above // below for value in values])
        up.append([-(-value * above // below) for value in values])
    return Grid(down, down if down == up else up, unit, max(map(sum, up)))


def _power_of_ten(least: Fraction) -> Fraction:
    power = Fraction(10) ** math.floor(math.log10(least.numerator) - math.log10(least.denominator))
    while power < least:
        power *= 10
    return power


def variable_unit(means: Column, variances: Column, z: Exact, also: Exact) -> Exact:
    """Return a unit that divides the means and `also`, and whose square divides the variances.

    If that is too fine for the core, return the finest power of ten that is not.
    """
    in_lowest_terms = variances.denominator // math.gcd(
        variances.denominator, *variances.numerators
    )
    parts = math.lcm(
        means.denominator // math.gcd(means.denominator, *means.numerators),
        _root_of_a_multiple(in_lowest_terms),
        also.denominator,
    )
    deviation = math.isqrt(math.ceil(variances.total())) + 1
    least = max(
        Fraction(2 * (means.total() + z * deviation + also), MAX_TOTAL),
        Fraction(2 * deviation, math.isqrt(MAX_TOTAL_VARIANCE)),
    )
    return ratio(1, parts) if least * parts <= 1 else _power_of_ten(least)


def _root_of_a_multiple(number: int) -> int:
    """Return a small integer whose square is a multiple of the number."""
    root = 1
    for factor in range(2, 100):
        while number % factor**2 == 0:
            number, root = number // factor**2, root * factor
    return root * number
