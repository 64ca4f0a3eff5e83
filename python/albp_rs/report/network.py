"""The precedence diagram of a result, in pixels, for the page and the pictures alike."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

from albp_rs.report.layers import arrange
from albp_rs.report.stations import TaskView
from albp_rs.report.text import number, printable, shorten, width
from albp_rs.report.view import View

MOST_TASKS = 2000
_MOST_ARCS = 50_000
_LETTER, _GAP, _HEIGHT, _PITCH, _MARGIN = 7.0, 32, 32, 44, 6

Point = tuple[float, float]


class Node(NamedTuple):
    """A box by its top left corner. `task` is None if the task has no station."""

    key: int
    task: TaskView | None
    x: float
    y: float
    name: str
    detail: str


class Arc(NamedTuple):
    """A chain of cubic Bezier curves: a start, then three points for each."""

    tail: int
    head: int
    points: list[Point]


class Network(NamedTuple):
    nodes: list[Node]
    arcs: list[Arc]
    box: Point
    size: Point
    implied: int


def network(view: View) -> Network | None:
    """Lay the diagram out; None without an instance, or if it is too large to read."""
    instance = view.result.instance
    if (
        instance is None
        or instance.num_tasks > MOST_TASKS
        or len(instance.precedences) > _MOST_ARCS
    ):
        return None
    layers = arrange(
        instance.num_tasks, [(view.keys[a], view.keys[b]) for a, b in instance.precedences]
    )
    names = [shorten(printable(task), 16) for task in instance.ids]
    details = [_detail(view, key, task) for key, task in enumerate(instance.ids)]
    box = round(10 + max(_LETTER * max(map(width, names)), 5.4 * max(map(len, details))))

    def corner(column: int, height: float) -> Point:
        return _MARGIN + column * (box + _GAP), round(_MARGIN + height * _PITCH, 1)

    nodes = [
        Node(key, view.tasks.get(key), *corner(*place), names[key], details[key])
        for key, place in enumerate(layers.places)
    ]
    arcs = [
        Arc(tail, head, _curve([corner(*point) for point in route], box))
        for (tail, head), route in layers.routes.items()
    ]
    right, bottom = corner(layers.columns - 1, layers.height - 1)
    size = (right + box + _MARGIN, bottom + _HEIGHT + _MARGIN)
    return Network(nodes, arcs, (box, _HEIGHT), size, len(instance.precedences) - len(arcs))


def strips(whole: Network, widest: float) -> list[tuple[float, Network]]:
    """Cut a diagram between columns, into parts that fit a page. Each comes with its left edge."""
    pitch = whole.box[0] + _GAP
    columns = math.ceil(whole.size[0] / pitch)
    step = pitch * math.ceil(columns / math.ceil(whole.size[0] / widest))
    parts = []
    for index in range(math.ceil(whole.size[0] / step)):
        left = _MARGIN - _GAP / 2 + index * step
        nodes = [node for node in whole.nodes if left <= node.x < left + step]
        arcs = [a for a in whole.arcs if a.points[0][0] < left + step and a.points[-1][0] > left]
        parts.append((left, whole._replace(nodes=nodes, arcs=arcs, size=(step, whole.size[1]))))
    return parts


def _detail(view: View, key: int, task: str) -> str:
    placed = view.tasks.get(key)
    if placed is None:
        return number(view.times[task])
    name = "S" * placed.station_name.isdigit() + shorten(placed.station_name, 12)
    return f"{number(placed.time or 0)} · {name}" + (" back" if placed.returning else "")


def _curve(corners: list[Point], box: float) -> list[Point]:
    """Cross each column level, and bend only in the gaps, where there are no boxes."""
    centres = [(x, round(y + _HEIGHT / 2, 1)) for x, y in corners]
    points = [(centres[0][0] + box, centres[0][1])]
    for index, ((x, y), (next_x, next_y)) in enumerate(pairwise(centres)):
        if index:
            points += [(x + box, y)] * 3
        middle = (x + box + next_x) / 2
        points += [(middle, y), (middle - 4, next_y), (next_x, next_y)]
    return points
