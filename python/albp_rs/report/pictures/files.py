"""SVG, PNG and PDF files: the verdict and figures above the charts, on one page."""

from __future__ import annotations

import io
import textwrap
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager

from albp_rs.model.result import Result
from albp_rs.report import palette
from albp_rs.report.comparison import Comparison
from albp_rs.report.drawings.timeline import timelines
from albp_rs.report.drawings.u_shape import u_shape
from albp_rs.report.legend import legend
from albp_rs.report.network import network
from albp_rs.report.pictures.charts import draw_network, draw_sweep, draw_yamazumi
from albp_rs.report.pictures.drawing import draw
from albp_rs.report.pictures.style import LITERAL
from albp_rs.report.stations import StationView
from albp_rs.report.text import number, shorten
from albp_rs.report.tradeoff import Sweep
from albp_rs.report.view import View

_WIDTH, _MARGIN, _LINE = 11.0, 0.25, 0.2
_LETTERS = 140
_MOST_DRAWN = 30
"""The most stations whose U or timelines fit the page."""
_WIDEST_NETWORK = 2400
"""In the diagram's pixels. A wider one could not be read on this page, and is left to the HTML."""
_FALLBACK_FONTS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "Yu Gothic", "Malgun Gothic"),
    *("PingFang SC", "Hiragino Sans", "Apple SD Gothic Neo", "Arial Unicode MS"),
    *("WenQuanYi Micro Hei", "Droid Sans Fallback"),
)


class _Page:
    """A figure that grows downwards. Its coordinates are inches, so nothing shifts as it does."""

    def __init__(self) -> None:
        self.height = _MARGIN
        self._parts: list[Callable[[Figure], object]] = []

    def text(self, text: str, size: float = 10, **style: Any) -> None:
        room = int(_LETTERS * 10 / size)
        for line in textwrap.wrap(shorten(text, 6 * _LETTERS), room, break_on_hyphens=False):
            self._line(line, {"size": size, "color": palette.INK, **style, **LITERAL})

    def heading(self, text: str) -> None:
        self.height += 0.1
        self.text(text, weight="bold")

    def _line(self, line: str, style: dict[str, Any]) -> None:
        self.height += _LINE * style["size"] / 10
        at = self.height
        self._parts.append(lambda f: f.text(_MARGIN / _WIDTH, 1 - at / self.height, line, **style))

    def chart(self, draw: Callable[[Axes], object], height: float, *, axes: bool = True) -> None:
        left, above, below = (0.8, 0.3, 0.6) if axes else (_MARGIN, 0.1, 0)
        self.height += above + height
        at, across = self.height, 1 - (left + _MARGIN) / _WIDTH
        self._parts.append(
            lambda f: draw(
                f.add_axes((left / _WIDTH, 1 - at / self.height, across, height / self.height))
            )
        )
        self.height += below

    def render(self, extension: str) -> bytes:
        self.height += _MARGIN
        installed = set(fontManager.get_font_names())
        fonts = ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed)]
        settings: Any = {
            "font.family": [*fonts, "sans-serif"],
            "svg.fonttype": "none",
            "pdf.fonttype": 42,
        }
        output = io.BytesIO()
        with matplotlib.rc_context(settings), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            figure = Figure(figsize=(_WIDTH, self.height), facecolor="white")
            for part in self._parts:
                part(figure)
            figure.savefig(output, format=extension, dpi=130)
        # An SVG holds text, for which the viewer finds a font.
        if extension != "svg" and any("missing from" in str(each.message) for each in caught):
            warnings.warn(
                f"The {extension.upper()} shows boxes for characters that no installed font has. "
                "Install Noto Sans CJK, or write .svg or .html.",
                stacklevel=2,
            )
        return output.getvalue()


def line_bytes(view: View, extension: str) -> bytes:
    page, instance = _Page(), view.result.instance
    page.text(f"{view.title}: {view.subject}", 13, weight="bold")
    page.height += 0.05
    _summary(page, view)
    for note in view.notes:
        page.text(note, color=palette.MUTED)
    if view.before and view.stations:
        page.heading("Before")
        _loads(page, view, view.before, 2.4)
        page.heading("After")
    if view.stations:
        _loads(page, view, view.stations, 2.4 if view.before else 2.9)
    if 0 < len(view.stations) <= _MOST_DRAWN:
        for each in u_shape(view) if view.u_line else timelines(view) if view.scheduled else ():
            height = each.height * (_WIDTH - 2 * _MARGIN) / each.width
            page.chart(partial(draw, view=view, drawing=each), height, axes=False)
    diagram = network(view) if instance and (instance.precedences or view.in_conflict) else None
    if diagram is not None and max(diagram.size) <= _WIDEST_NETWORK:
        scale = min((_WIDTH - 2 * _MARGIN) / diagram.size[0], 1 / 80)
        page.chart(lambda ax: draw_network(ax, view, diagram), diagram.size[1] * scale, axes=False)
    for line in _small_print(view):
        page.text(line, 9, color=palette.MUTED)
    return page.render(extension)


def _summary(page: _Page, view: View) -> None:
    explained = ("Stations", "Operators", "Output", "Machines")
    figures = [
        f"{name} {value}" + (f" ({remark})" if remark and name in explained else "")
        for name, value, remark, _ in view.figures
    ]
    rows = figures[:1]
    for figure in figures[1:]:
        joined = f"{rows[-1]}   ·   {figure}"
        rows[-1:] = [joined] if len(joined) <= _LETTERS else [rows[-1], figure]
    for row in rows:
        page.text(row)
    page.text(f"{view.verdict.headline}. {view.verdict.detail}")
    for sentence in (*view.verdict.conflicts, *(f"Warning: {each}" for each in view.warnings)):
        page.text(sentence, color=palette.ALERT)


def _loads(
    page: _Page, view: View, stations: list[StationView], height: float, beside: Sequence[View] = ()
) -> None:
    page.height += 0.2 * ((len(legend(view)) + len(stations[0].models)) // 6)
    page.chart(lambda ax: draw_yamazumi(ax, view, stations, beside), height)
    page.height += 0.15 * (view.variable + view.staffed)


def _small_print(view: View) -> list[str]:
    lines = [f"{kind}: {'; '.join(cases)}" for kind, cases in view.rules]
    for index, reading in enumerate(view.stations[0].usage if view.stations else ()):
        values = ", ".join(number(station.usage[index].value) for station in view.stations)
        lines.append(f"Use of {reading.name}, station by station: {values}")
    if view.equipped:
        held = (f"{at.name}: {', '.join(at.machines)}" for at in view.stations if at.machines)
        lines.append(f"Machines at station {'; '.join(held)}")
    if view.moves:
        moves = (f"{task.id} {start} → {task.station_name}" for task, start in view.moves)
        lines.append(f"Moves: {'; '.join(moves)}")
    return lines


def sweep_bytes(results: Sequence[Result], extension: str) -> bytes:
    page, sweep = _Page(), Sweep(results)
    page.text(f"{sweep.title}: stations against cycle time", 13, weight="bold")
    page.text(" ".join(sweep.conclusions))
    for warning in sweep.warnings:
        page.text(f"Warning: {warning}", color=palette.ALERT)
    page.chart(lambda ax: draw_sweep(ax, sweep), 4)
    return page.render(extension)


def comparison_bytes(comparison: Comparison, extension: str) -> bytes:
    page = _Page()
    page.text(f"{comparison.views[0].title}: lines compared", 13, weight="bold")
    page.text(" ".join(comparison.changes))
    for name, view in zip(comparison.names, comparison.views, strict=True):
        page.heading(name)
        _summary(page, view)
        if view.stations:
            _loads(page, view, view.stations, 2.2, comparison.views)
    return page.render(extension)
