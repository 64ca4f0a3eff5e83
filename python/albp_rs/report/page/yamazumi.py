"""The geometry of a Yamazumi chart, in SVG units. Long lines are cut into rows."""

from __future__ import annotations

import math
from typing import NamedTuple

from albp_rs.report.page.axis import ticks
from albp_rs.report.stacks import Block, blocks, tallest
from albp_rs.report.view import Reading, StationView, View

WIDTH, LEFT, RIGHT, TOP = 1080, 48, 76, 22
_ROW = 20
_LETTER, _LEADING = 6.3, 13


class Segment(NamedTuple):
    block: Block
    y: float
    height: float
    lines: list[str]


class Bar(NamedTuple):
    station: StationView
    x: float
    width: float
    y: float
    segments: list[Segment]
    models: list[tuple[Reading, float]]


class Chart(NamedTuple):
    rows: list[list[Bar]]
    ticks: list[tuple[float, float]]
    takt: float
    base: float


def chart(view: View, stations: list[StationView]) -> Chart:
    """Lay out a line. The old line and the new one get the same scales."""
    count = max(len(view.stations), len(view.before))
    across = math.ceil(count / math.ceil(count / _ROW))
    height = 210 if view.before or count > _ROW else 300
    pitch = (WIDTH - LEFT - RIGHT) / across
    top = tallest(view) * 1.04
    scale = height / top

    def y(value: float) -> float:
        return round(TOP + height - value * scale, 1)

    bars = []
    for index, station in enumerate(stations):
        width = min(pitch * (0.66 if station.models else 0.84), 150)
        x = LEFT + pitch * (index % across + 0.5) - width / 2
        room = int((width - 4) / _LETTER)
        segments = [
            Segment(
                block,
                y(block.bottom + block.height),
                round(block.height * scale, 1),
                block.caption(room, int(block.height * scale / _LEADING)),
            )
            for block in blocks(station)
        ]
        models = [(model, y(model.value / station.copies)) for model in station.models]
        bars.append(Bar(station, round(x, 1), round(width, 1), y(station.pace), segments, models))
    rows = [bars[first : first + across] for first in range(0, len(bars), across)]
    return Chart(rows, [(tick, y(tick)) for tick in ticks(top) if tick <= top], y(view.cycle), y(0))
