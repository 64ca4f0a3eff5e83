"""A sweep's cycle times against its station counts."""

from __future__ import annotations

import math
from typing import NamedTuple

from albp_rs.report.drawings import WIDTH, Drawing, Label, Stroke
from albp_rs.report.drawings.yamazumi import LEFT, RIGHT, TOP, takt_line, value_axis
from albp_rs.report.text import number, percent
from albp_rs.report.tradeoff import Point, Sweep

_HEIGHT = 280
_MOST_LABELS = 24


class Dot(NamedTuple):
    row: Point
    x: float
    y: float


def curve(sweep: Sweep) -> tuple[Drawing, list[Dot]]:
    """Draw the curve, the lower bounds and the takt, and place a dot for each line."""
    rows, base = sweep.rows, TOP + _HEIGHT
    top = 1.1 * max(sweep.takt or 0, *(row.cycle_time or 0 for row in rows)) or 1
    pitch, every = (WIDTH - LEFT - RIGHT) / len(rows), math.ceil(len(rows) / _MOST_LABELS)
    drawing, dots = Drawing("Cycle time by station count", WIDTH, base + 38), []
    labels = drawing.labels

    def y(time: float | None) -> float:
        return base - _HEIGHT * (time or 0) / top

    value_axis(drawing, top, _HEIGHT, sweep.unit)
    if sweep.takt:
        takt_line(drawing, y(sweep.takt), "Takt", sweep.time(sweep.takt))
    for at, row in enumerate(rows):
        x, named = LEFT + pitch * (at + 0.5), at % every == 0
        labels += [Label(x, base + 16, str(row.stations), "station")] * named
        if row.cycle_time is not None:
            dots.append(Dot(row, x, y(row.cycle_time)))
            drawing.under.append(Stroke([(x, y(row.cycle_time)), (x, y(row.lower_bound))], "curve"))
            if named:
                # Figures stand on the side away from the takt line.
                beside = (x - 6, dots[-1].y + 23) if sweep.meets(row) else (x + 6, dots[-1].y - 12)
                labels.append(Label(*beside, number(row.cycle_time), "station"))
                labels.append(Label(x, base + 31, percent(row.efficiency or 0), "load"))
    drawing.under.append(Stroke([(dot.x, dot.y) for dot in dots], "curve"))
    labels.append(Label(WIDTH - RIGHT + 8, base + 16, "stations", "aside"))
    labels.append(Label(WIDTH - RIGHT + 8, base + 31, "efficiency", "aside"))
    return drawing, dots
