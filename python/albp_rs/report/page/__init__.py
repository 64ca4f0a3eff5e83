"""Self-contained HTML: the report, the sweep and the notebook view.

Jinja escapes every value, and users' text never reaches a script, a style or an identifier.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import jinja2

from albp_rs.model.result import Result
from albp_rs.report import palette, rules, text, tradeoff
from albp_rs.report.network import Point, network, strips
from albp_rs.report.page import curve, yamazumi
from albp_rs.report.view import View

_NOTEBOOK_STATIONS = 60
_WIDEST = 1400
"""A wider diagram scrolls on a screen and is printed in strips, so that it stays legible."""


def line_bytes(result: Result, extension: str) -> bytes:
    view, instance = View(result), result.instance
    by_task = rules.task_rules(instance) if instance else {}
    diagram = network(view) if instance and instance.precedences else None
    page = _environment().get_template("report.html")
    return page.render(
        view=view,
        network=diagram,
        strips=strips(diagram, _WIDEST) if diagram and diagram.size[0] > _WIDEST else [],
        task_rules={view.keys[task]: found for task, found in by_task.items()},
        sources=[text.printable(note) for note in instance.notes] if instance else [],
    ).encode()


def sweep_bytes(results: Sequence[Result], extension: str) -> bytes:
    rows = tradeoff.points(results)
    page = _environment().get_template("sweep.html")
    return page.render(
        title=tradeoff.title(results),
        unit=tradeoff.unit(results),
        rows=rows,
        best=tradeoff.most_efficient(rows),
        chart=curve.chart(rows),
        rules=rules.line_rules(results[0]) if results else [],
    ).encode()


def notebook(result: Result) -> str:
    """Return the figures, the chart and the stations, cut short for a very long line."""
    page = _environment().get_template("notebook.html")
    return page.render(view=View(result), most=_NOTEBOOK_STATIONS)


def _path(points: list[Point]) -> str:
    start, *rest = (f"{x:g} {y:g}" for x, y in points)
    return f"M{start}C{' '.join(rest)}"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        number=text.number, percent=text.percent, colour=palette.station_colour, path=_path
    )
    environment.globals.update(yamazumi=yamazumi, palette=palette)
    return environment
