"""Find the rows whose time is the sum of the rows above or below them."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Collection, Sequence
from typing import NamedTuple

# The relative errors that pass for equal, for rounding, and for a sum that may be out of date.
_EQUAL, _ROUNDED, _ROUGH = 0.005, 0.02, 0.05
_LONG_RUN = 4


class Sum(NamedTuple):
    """How well a row's time fits a run of rows next to it."""

    rows: int
    is_close: bool
    is_section: bool
    """Whether the run ends at the table's edge, a gap, a heading or another sum."""
    covers: int = 0
    """The table's other rows, if this and similar sums account for them all."""


def find_sums(
    times: Sequence[float | None], rows: Sequence[int], stand_out: set[int]
) -> dict[int, Sum]:
    """Return the sums by position. `rows` shows the gaps, and a time of None is a heading.

    Rows that `stand_out` are compared with any run beside them, and are no part of other sums.
    Any other is compared with whole sections only, since small numbers often add up by chance.
    """
    found: dict[int, Sum] = {}
    down, steps = range(len(times)), dict[int, int]()
    # Sums above their rows hide those below them, and the other way round, so look twice.
    for order in (down, down[::-1]) * 2:
        known = {at for at in found if steps[at] != order.step and at in stand_out}
        for at, fit in _scan(order, times, rows, stand_out, known).items():
            if at not in found or fit[::-1] > found[at][::-1]:
                found[at], steps[at] = fit, order.step
        if order.step < 0 and stand_out.isdisjoint(found):
            break
    return found


def _rounds(total: float, time: float) -> bool:
    """Whether a time is the total with fewer decimals, as 7 is 7.4."""
    return 0.9 * time < total < 1.1 * time and time in (round(total), round(total, 1))


def _scan(
    order: range,
    times: Sequence[float | None],
    rows: Sequence[int],
    stand_out: set[int],
    known: Collection[int],
) -> dict[int, Sum]:
    """Compare each row with those that come before it in `order`."""
    found: dict[int, Sum] = {}
    running = [0.0]
    chain: list[int] = []  # Sums of which each starts where the last one ended.
    section = after_sum = reach = 0  # Positions in `running`.
    previous = None
    for at in order:
        if not (time := times[at]) or at in known:
            if time == 0:
                running.append(running[-1])
                previous = at
            continue
        end, odd = len(running) - 1, at in stand_out
        edges = [reach, after_sum, section, 0]
        starts = edges
        if odd:
            nearest = bisect_left(running, running[-1] - time)
            starts = [*edges, nearest, max(0, nearest - 1)]
        elif running[-1] - running[max(edges)] > 2 * time:
            starts = []  # Even the shortest run is far too long.
        for start in starts:
            total, count = running[-1] - running[min(start, end)], end - start
            single = count == 1 and start in edges and (odd or (start == reach and bool(chain)))
            slack = _ROUGH if odd or count >= _LONG_RUN else _EQUAL
            fits = math.isclose(time, total, rel_tol=slack) or (count > 2 and _rounds(total, time))
            if (count > 1 or single) and fits:
                found[at] = Sum(count, math.isclose(time, total, rel_tol=_ROUNDED), start in edges)
                break
        if at not in found and previous is not None and abs(rows[at] - rows[previous]) > 1:
            section = end
        if at not in found or not odd:
            running.append(running[-1] + time)
        if at in found:
            after_sum = len(running) - 1
            section = after_sum if odd else section
            if start in (reach, 0):
                chain, reach = [*chain, at] if start == reach or reach == end else [at], after_sum
        previous = at
    tasks = len(running) - 1 - sum(at not in stand_out for at in chain)
    if reach == len(running) - 1 and tasks > 1:
        found |= {at: found[at]._replace(covers=tasks) for at in chain}
    return found
