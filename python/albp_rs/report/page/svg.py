"""A drawing as SVG. The workbench redraws at every move, and a template takes four times as long.

Users' text passes through `escape`; all else is numbers and words of our own.
"""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from markupsafe import Markup

from albp_rs.report.drawings import LEADING, Area, Box, Drawing, Place, Stroke
from albp_rs.report.stations import WASTE, TaskView
from albp_rs.report.view import View

_MARKERS = (
    *("m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-3.5-3.5h7v7h-7z", "m0-5 4.5 8.5h-9z"),
    *("m0-5 5 5-5 5-5-5z", "m0 5 4.5-8.5h-9z", "m-5-1.5h10v3h-10z"),
)


def painted(view: View, drawings: Iterable[Drawing]) -> Markup:
    """Return drawings of a line, one under another. Each place has a line of text to itself."""
    return Markup().join(
        framed(each, Markup("\n" + "".join(_place(view, place) for place in each.places)))
        for each in drawings
    )


def framed(drawing: Drawing, shapes: Markup) -> Markup:
    """Return a drawing's strokes, markers and labels around some shapes."""
    markers = (
        f'<g class="model{" over" * over}"><title>{escape(text)}</title>{marker(model, x, y)}</g>'
        for x, y, model, text, over in drawing.markers
    )
    labels = (
        f'<text class="{style}" x="{x:.1f}" y="{y:.1f}">{escape(text)}</text>'
        for x, y, text, style in drawing.labels
    )
    return Markup(
        f'<div class="scroll"><svg class="chart" viewBox="0 0 {drawing.width:g} {drawing.height:g}"'
        f' role="group" aria-label="{escape(drawing.title)}">{_strokes(drawing.under)}{shapes}'
        f"{_strokes(drawing.over)}{''.join(markers)}{''.join(labels)}</svg></div>"
    )


def marker(model: int, x: float, y: float) -> Markup:
    """Return the mark of the model at a position in the mix."""
    return Markup(f'<path d="M{x:.1f} {y:.1f}{_MARKERS[model % len(_MARKERS)]}"/>')


def tip(view: View, task: TaskView) -> str:
    """Return what pointing at a task says, as plain text."""
    parts = [
        f"{task.id}: {task.label}" if task.label else task.id,
        "" if task.time is None else view.time(task.time),
        f"station {task.station_name}",
        "way back" * task.returning,
        task.change,
    ]
    return ", ".join(filter(None, parts))


def _strokes(strokes: list[Stroke]) -> str:
    lines = ((style, " ".join(f"{x:.1f},{y:.1f}" for x, y in points)) for points, style in strokes)
    return "".join(f'<polyline class="{style}" points="{points}"/>' for style, points in lines)


def _place(view: View, place: Place) -> str:
    station, side = place.station, place.workplace and place.workplace.side
    data = {"station": station.number, "leg": place.leg, "workplace": place.index, "side": side}
    stated = "".join(f' data-{k}="{escape(str(v))}"' for k, v in data.items() if v is not None)
    boxes = "".join(_box(view, box) for box in place.boxes)
    zone = f'<rect class="zone" {_sides(place.area)}/>'
    return f'<g class="place{" locked" * station.locked}"{stated}>{zone}{boxes}</g>\n'


def _box(view: View, box: Box) -> str:
    step, (x, y, width, height) = box.step, box.area
    if task := step.task:
        marks = " ".join(["block", *view.marks(task.key, task)])
        kind, title = f'class="{marks}" data-task="{task.key}"', tip(view, task)
    else:
        name = WASTE.get(step.kind, step.kind.capitalize())
        kind, title = f'class="step {step.kind}"', f"{name} {view.time(step.time)}"
    first = y + height / 2 + LEADING * (1 - len(box.lines) / 2) - 2.5
    lines = "".join(
        f'<text x="{x + width / 2:.1f}" y="{first + LEADING * at:.1f}">{escape(line)}</text>'
        for at, line in enumerate(box.lines)
    )
    shape = f"<rect {_sides(box.area)}/>"
    return f'<g {kind} fill="{box.fill}"><title>{escape(title)}</title>{shape}{lines}</g>'


def _sides(area: Area) -> str:
    return f'x="{area.x:.1f}" y="{area.y:.1f}" width="{area.width:.1f}" height="{area.height:.1f}"'
