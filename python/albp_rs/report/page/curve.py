"""The geometry of a sweep's chart, in SVG units."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from albp_rs.report.page.axis import ticks
from albp_rs.report.page.yamazumi import LEFT, RIGHT, TOP, WIDTH
from albp_rs.report.tradeoff import Point

_HEIGHT = 300
_MOST_LABELS = 24


class Dot(NamedTuple):
    row: Point
    x: float
    y: float
    bound: float
    labelled: bool


class Chart(NamedTuple):
    dots: list[Dot]
    ticks: list[tuple[float, float]]
    base: float


def chart(rows: Sequence[Point]) -> Chart:
    """Place each station count's cycle time and lower bound."""
    marks = ticks(max((row.cycle_time or 0 for row in rows), default=0) * 1.05)
    pitch, every = (WIDTH - LEFT - RIGHT) / max(len(rows), 1), math.ceil(len(rows) / _MOST_LABELS)

    def y(value: float | None) -> float:
        return round(TOP + _HEIGHT * (1 - (value or 0) / marks[-1]), 1)

    dots = [
        Dot(
            row,
            round(LEFT + pitch * (at + 0.5), 1),
            y(row.cycle_time),
            y(row.lower_bound),
            at % every == 0,
        )
        for at, row in enumerate(rows)
    ]
    return Chart(dots, [(mark, y(mark)) for mark in marks], y(0))
