"""The Yamazumi chart: a bar of stacked tasks for each operator. Long lines are cut into rows."""

from __future__ import annotations

import math
from collections.abc import Sequence

from albp_rs.report.drawings import (
    LETTER,
    WIDTH,
    Area,
    Drawing,
    Label,
    Marker,
    Place,
    Stroke,
    box,
    span,
)
from albp_rs.report.drawings.axis import ticks
from albp_rs.report.stacks import stack, tallest
from albp_rs.report.stations import StationView
from albp_rs.report.text import chance, number, shorten
from albp_rs.report.view import View

LEFT, RIGHT, TOP = 48, 84, 22
_BARS_IN_A_ROW = 20
_MOST_RESCALED, _ROOM_IN_CYCLES = 60, 1.75
_MARKER = 10
_LINE = 15


def yamazumi(
    view: View,
    stations: list[StationView],
    *,
    beside: Sequence[View] = (),
    compact: bool = False,
) -> list[Drawing]:
    """Draw a line, on the same scales as its old line and as those `beside` it.

    A compact chart is one low row, however long the line.
    """
    lines = [line for each in (view, *beside) for line in (each.stations, each.before) if line]
    count = max(map(len, lines))
    bars = max(len(station.workplaces) for line in lines for station in line)
    rows = 1 if compact else math.ceil(count / max(1, _BARS_IN_A_ROW // bars))
    across = math.ceil(count / rows)
    height = 120 if compact else 200 if len(lines) > 1 or rows > 1 else 290
    top = max(map(tallest, (view, *beside)))
    if compact and count > _MOST_RESCALED:
        # With room for an overload, most moves keep the scale, and so change only two bars.
        top = max(top, _ROOM_IN_CYCLES * view.cycle)
    top *= 1.04
    return [
        _Row(view, stations[first : first + across], across, bars, height, top).drawing
        for first in range(0, len(stations), across)
    ]


def value_axis(drawing: Drawing, top: float, height: float, unit: str) -> None:
    """Add a grid for times from 0 to `top`, over so many pixels."""
    for tick in (tick for tick in ticks(top, 6 if height > 150 else 4) if tick <= top):
        y = TOP + height * (1 - tick / top)
        drawing.under.append(Stroke([(LEFT, y), (drawing.width - RIGHT, y)], "grid"))
        drawing.labels.append(Label(LEFT - 6, y + 4, number(tick), "tick"))
    drawing.labels.append(Label(LEFT - 6, 10, unit, "tick"))


def takt_line(drawing: Drawing, y: float, name: str, time: str) -> None:
    """Add the takt across a drawing, named in its right margin."""
    right = drawing.width - RIGHT
    drawing.over.append(Stroke([(LEFT, y), (right + 4, y)], "takt"))
    drawing.labels += [
        Label(right + 8, y - 2, name, "takt"),
        Label(right + 8, y + 12, time, "takt"),
    ]


class _Row:
    def __init__(
        self,
        view: View,
        stations: list[StationView],
        across: int,
        bars: int,
        height: float,
        top: float,
    ) -> None:
        self._view, self._base, self._scale = view, TOP + height, height / top
        self._pitch = (WIDTH - LEFT - RIGHT) / across
        self._markers = min(_MARKER * len(stations[0].models), 0.45 * self._pitch)
        self._bar = min((0.86 * self._pitch - self._markers) / bars, 150)
        self.drawing = Drawing(f"Loads of {span(stations)}", WIDTH, self._base)
        value_axis(self.drawing, top, height, view.unit)
        takt_line(self.drawing, self._y(view.cycle), view.takt, view.time(view.cycle))
        every = math.ceil(LETTER * (1 + min(6, max(len(at.name) for at in stations))) / self._pitch)
        for index, station in enumerate(stations):
            middle = LEFT + self._pitch * (index + 0.5) - self._markers / 2
            self._bars(station, middle)
            if index % every == 0:
                self._captions(station, middle, int(every * self._pitch / LETTER), every == 1)
        self.drawing.height = max(label.y for label in self.drawing.labels) + 7

    def _y(self, time: float) -> float:
        return self._base - time * self._scale

    def _bars(self, station: StationView, middle: float) -> None:
        x = middle - self._bar * len(station.workplaces) / 2
        for workplace in station.workplaces:
            boxes = [
                box(
                    self._view, station, s, Area(x, self._y(s.end), self._bar, s.time * self._scale)
                )
                for s in stack(station, workplace)
            ]
            area = Area(x, TOP, self._bar, self._base - TOP)
            self.drawing.places.append(Place(station, area, boxes, workplace=workplace))
            x += self._bar
        # Each model has a column of its own beside the bar, so equal loads do not hide each other.
        for index, model in enumerate(station.models):
            at = x + 1 + self._markers * (index + 0.5) / len(station.models)
            marker = Marker(at, self._y(model.value), index, str(model), model.over)
            self.drawing.markers.append(marker)
            self.drawing.under.append(Stroke([(at, self._base), (at, marker.y)], "stem"))

    def _captions(self, station: StationView, middle: float, room: int, figures: bool) -> None:
        view, labels, y = self._view, self.drawing.labels, self._base + _LINE + 1
        if view.scheduled:
            for index, workplace in enumerate(station.workplaces):
                x = middle + self._bar * (index + 0.5 - len(station.workplaces) / 2)
                name = (
                    workplace.name[:1] if workplace.side else str(index + 1) * bool(workplace.name)
                )
                labels += [Label(x, y - 3, name, "load")] * (self._bar > 10)
            y += _LINE - 3
        copies = f" ×{station.copies}" * (station.copies > 1)
        labels.append(Label(middle, y, shorten(station.name + copies, room), "station"))
        load = view.time(station.pace) if station.tasks else "empty"
        rows = [(load if len(load) <= room else number(station.pace), "load", "")]
        rows += [(chance(station.on_time), "load", "on time")] * view.variable
        rows += [(shorten(station.operator, room), "name", "")] * view.staffed
        rows += [("locked", "load", "")] * station.locked
        for text, style, meaning in rows if figures else ():
            y += _LINE
            if text and len(text) <= room:
                labels.append(Label(middle, y, text, style + " over" * station.over))
                key = Label(self.drawing.width - RIGHT + 8, y, meaning, "aside")
                labels += [key] * (bool(meaning) and key not in labels)
