"""Parts of the HTML report for another page to hold, inside an element of class ``albp``.

They have no script and no inline style. In charts, each station, leg or workplace is a
``g.place`` with ``data-station`` (its position from 1), and with ``data-leg``, or
``data-workplace`` and ``data-side``, where those apply. It holds a ``rect.zone``, and a
``g.block`` for each task, whose ``data-task`` is the task's position in ``instance.ids``.
"""

from __future__ import annotations

from collections.abc import Mapping

from albp_rs.model.result import Result
from albp_rs.report.columns import all_columns
from albp_rs.report.comparison import Comparison
from albp_rs.report.drawings.timeline import timelines
from albp_rs.report.drawings.u_shape import u_shape
from albp_rs.report.drawings.yamazumi import yamazumi
from albp_rs.report.page.environment import macro, template
from albp_rs.report.page.svg import painted
from albp_rs.report.view import View


def stylesheet() -> str:
    """Return the style of every fragment."""
    return template("parts.css")


def charts(view: View, *, compact: bool = False) -> dict[str, str]:
    """Return the Yamazumi as ``loads``, the U as ``layout``, and ``timelines``.

    One that does not apply is empty. A compact Yamazumi is one low row, however long the line.
    """
    if not view.stations:
        return dict.fromkeys(["loads", "layout", "timelines"], "")
    drawings = {
        "loads": yamazumi(view, view.stations, compact=compact),
        "layout": u_shape(view) if view.u_line else [],
        "timelines": timelines(view) if view.scheduled else [],
    }
    found = {name: str(painted(view, each)) for name, each in drawings.items()}
    return found | {"loads": found["loads"] + macro("charts.html", "legend", view)}


def comparison(lines: Mapping[str, Result]) -> str:
    """Return lines side by side, by name. The first is the baseline."""
    return macro("compared.html", "compared", Comparison(lines))


def colour_columns(result: Result) -> list[str]:
    """Return the columns worth colouring by: those in which some tasks share a value."""
    columns = all_columns(result.instance).items()
    return [header for header, texts in columns if len(set(texts)) < min(len(texts), 30)]
