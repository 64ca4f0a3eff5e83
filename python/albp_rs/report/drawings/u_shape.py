"""A U-line as it stands on the floor: down the left leg, round the bend and up the right."""

from __future__ import annotations

import math

from albp_rs.report.drawings import WIDTH, Area, Drawing, Label, Place, Stroke, box, span
from albp_rs.report.stacks import stack, tallest
from albp_rs.report.stations import StationView
from albp_rs.report.text import shorten
from albp_rs.report.view import View

_TRACK = 34.0
"""From the edge to the middle of the conveyor."""
_MIDDLE = 120
"""The aisle between the legs, where each station is named."""
_PITCH, _BAR, _HEAD, _BEND = 42, 34, 30, 56
_STATIONS_A_PAGE = 12


def u_shape(view: View) -> list[Drawing]:
    """Draw each station as a row across the U, with its tasks to scale beside their leg."""
    stations = view.stations
    each = math.ceil(len(stations) / math.ceil(len(stations) / _STATIONS_A_PAGE))
    return [_part(view, stations[first : first + each]) for first in range(0, len(stations), each)]


def _part(view: View, stations: list[StationView]) -> Drawing:
    first, last = stations[0] is view.stations[0], stations[-1] is view.stations[-1]
    head, left, right = _HEAD * first, _TRACK, WIDTH - _TRACK
    foot = head + _PITCH * len(stations)
    drawing = Drawing(f"The U at {span(stations)}", WIDTH, foot + (_BEND + 12) * last)
    if first:
        drawing.labels += [Label(left, 13, "In", "station"), Label(right, 13, "Out", "station")]
        drawing.labels += [Label(left + 18, 24, "way out", "aside")]
        drawing.labels += [Label(right - 18, 24, "way back", "tick")]
    down, up = [(left, 20.0 * first), (left, foot)], [(right, foot), (right, 20.0 * first)]
    quarter = [(math.cos(a), math.sin(a)) for a in (math.pi * at / 24 for at in range(13))]
    bend = [(left + _BEND * (1 - cos), foot + _BEND * sin) for cos, sin in quarter]
    bend += [(WIDTH - x, y) for x, y in reversed(bend)]
    tracks: list[list[tuple[float, float]]] = [[*down, *bend, *up]] if last else [[*down], [*up]]
    drawing.under += [Stroke(points, "track") for points in tracks]

    reach = (WIDTH - _MIDDLE) / 2 - _TRACK - 16
    scale = reach / tallest(view)
    for index, station in enumerate(stations):
        y = head + _PITCH * index + (_PITCH - _BAR) / 2
        steps = [step for step in stack(station, station.workplaces[0]) if step.task]
        for leg, edge, sense in (("out", left, 1), ("back", right, -1)):
            x, boxes = edge + 16 * sense, []
            area = Area(min(x, x + reach * sense), y, reach, _BAR)
            for step in steps:
                if step.task and step.task.returning == (leg == "back"):
                    end = x + step.time * scale * sense
                    boxes.append(box(view, station, step, Area(min(x, end), y, abs(end - x), _BAR)))
                    x = end
            drawing.places.append(Place(station, area, boxes, leg))
            tip = y + _BAR / 2 + 3 * sense
            arrow = [(edge - 5, tip - 6 * sense), (edge, tip), (edge + 5, tip - 6 * sense)]
            drawing.over.append(Stroke(arrow, "flow"))
        name = shorten(station.title, 15) + f" ×{station.copies}" * (station.copies > 1)
        load = view.time(station.pace) if station.tasks else "empty"
        drawing.labels.append(Label(WIDTH / 2, y + 14, name, "station"))
        drawing.labels.append(Label(WIDTH / 2, y + 29, load, "load" + " over" * station.over))
    return drawing
