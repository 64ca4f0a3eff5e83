"""Self-contained HTML: the report, the sweep, the comparison and the notebook view."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from albp_rs.model.result import Result
from albp_rs.report import time_study
from albp_rs.report.comparison import Comparison
from albp_rs.report.drawings.curve import curve
from albp_rs.report.figures import rate
from albp_rs.report.network import network, strips
from albp_rs.report.page.environment import template
from albp_rs.report.tables import WorkSheets
from albp_rs.report.text import printable
from albp_rs.report.tradeoff import Sweep
from albp_rs.report.view import View

_NOTEBOOK_STATIONS = 60
_WIDEST = 1400
"""A wider diagram scrolls on a screen and is printed in strips, so that it stays legible."""


def line_bytes(view: View, extension: str) -> bytes:
    instance = view.result.instance
    diagram = network(view) if instance and (instance.precedences or view.in_conflict) else None
    return _page(
        "report.html",
        view=view,
        network=diagram,
        strips=strips(diagram, _WIDEST) if diagram and diagram.size[0] > _WIDEST else [],
        work=WorkSheets(view),
        study=time_study.study_table(view),
        formula=time_study.FORMULA,
        sources=[printable(note) for note in instance.notes] if instance else [],
    )


def sweep_bytes(results: Sequence[Result], extension: str) -> bytes:
    return _page("sweep.html", sweep=Sweep(results), curve=curve, rate=rate)


def comparison_bytes(comparison: Comparison, extension: str) -> bytes:
    return _page("comparison.html", comparison=comparison)


def notebook(result: Result) -> str:
    """Return the figures, the chart and the stations, cut short for a very long line."""
    return template("notebook.html", view=View(result), most=_NOTEBOOK_STATIONS)


def _page(name: str, **values: object) -> bytes:
    return template(name, today=date.today().isoformat(), **values).encode()
