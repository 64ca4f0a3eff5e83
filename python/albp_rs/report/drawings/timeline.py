"""Stations as schedules: a lane for each operator, with the waiting shown."""

from __future__ import annotations

import math

from albp_rs.report.drawings import WIDTH, Area, Drawing, Label, Place, Stroke, box, span
from albp_rs.report.drawings.axis import ticks
from albp_rs.report.stacks import tallest
from albp_rs.report.stations import StationView
from albp_rs.report.text import number, shorten
from albp_rs.report.view import View

_LEFT, _RIGHT, _HEAD = 164, 84, 34
_LANE, _GAP = 32, 10
_LANES_A_PAGE = 14


def timelines(view: View) -> list[Drawing]:
    """Draw every station's cycle from left to right."""
    lanes = sum(len(station.workplaces) for station in view.stations)
    each = lanes / math.ceil(lanes / _LANES_A_PAGE)
    pages: dict[int, list[StationView]] = {}
    passed = 0
    for station in view.stations:
        pages.setdefault(int(passed / each), []).append(station)
        passed += len(station.workplaces)
    return [_part(view, stations) for stations in pages.values()]


def _part(view: View, stations: list[StationView]) -> Drawing:
    top, reach = tallest(view), WIDTH - _LEFT - _RIGHT
    scale, y = reach / top, float(_HEAD)
    drawing = Drawing(f"Timelines of {span(stations)}", WIDTH, 0)
    labels = drawing.labels
    for station in stations:
        style = "heading" + " over" * station.over
        labels.append(Label(0, y + 20, shorten(station.title, 12), style))
        labels += [Label(0, y + 34, "locked", "aside")] * station.locked
        for workplace in station.workplaces:
            boxes = [
                box(view, station, s, Area(_LEFT + s.start * scale, y, s.time * scale, _LANE - 2))
                for s in workplace.steps
            ]
            area = Area(_LEFT, y, reach, _LANE - 2)
            drawing.places.append(Place(station, area, boxes, workplace=workplace))
            work = view.time(workplace.spent("task")) if workplace.tasks else "nobody"
            labels.append(Label(_LEFT - 8, y + 19, workplace.name, "tick"))
            labels.append(Label(_LEFT + reach + 10, y + 19, work, "aside"))
            y += _LANE
        y += _GAP
    drawing.height = y
    for tick in (tick for tick in ticks(top, 12) if tick <= top):
        x = _LEFT + tick * scale
        drawing.under.append(Stroke([(x, _HEAD - 4), (x, y - _GAP)], "grid"))
        labels.append(Label(x, _HEAD - 8, number(tick), "load"))
    x = _LEFT + view.cycle * scale
    drawing.over.append(Stroke([(x, _HEAD - 4), (x, y - _GAP)], "takt"))
    labels.append(Label(x, 11, f"{view.takt} {view.time(view.cycle)}", "takt centred"))
    labels.append(Label(_LEFT - 16, _HEAD - 8, view.unit, "tick"))
    labels.append(Label(_LEFT + reach + 18, _HEAD - 8, "work", "aside"))
    return drawing
