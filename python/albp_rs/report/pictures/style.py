"""What the pictures share."""

from __future__ import annotations

import textwrap
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch

from albp_rs.report import palette
from albp_rs.report.stations import Step
from albp_rs.report.view import View

LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
"""Keywords that keep a task called $x$ from being typeset as a formula."""
CENTRED: dict[str, Any] = {"ha": "center", "va": "center", **LITERAL}


def marks(view: View, step: Step) -> list[str]:
    """Return what a step's outline has to tell."""
    return view.marks(step.task.key, step.task) if step.task else [step.kind]


def paint(patch: Patch, fill: str, marked: list[str], edge: float = 1) -> Patch:
    """Fill and outline a box as the HTML report does."""
    dashed = not {"back", "wait", "margin"}.isdisjoint(marked)
    heavy = palette.ALERT if "broken" in marked else palette.INK if "moved" in marked else None
    patch.set_facecolor(to_rgba(fill, 0.45 if "back" in marked else 1))
    patch.set_edgecolor(heavy or (palette.MUTED if dashed else "white"))
    patch.set_linestyle("--" if dashed else "-")
    patch.set_linewidth(edge * (1.5 if heavy else 0.7))
    return patch


def ink(step: Step) -> str:
    """Return the colour of a step's caption."""
    return "white" if step.kind in ("setup", "walk") else palette.INK


def size_in_points(ax: Axes) -> tuple[float, float]:
    """Return the width and height that the axes have now."""
    scale = 72 / ax.figure.dpi
    return float(ax.bbox.width * scale), float(ax.bbox.height * scale)


def tidy(ax: Axes) -> None:
    """Leave a light grid and the bottom rule."""
    for side in ("top", "right", "left"):
        ax.spines[side].set_visible(False)
    ax.spines["bottom"].set_color(palette.MUTED)
    ax.tick_params(length=0, labelsize=9, labelcolor=palette.INK)
    ax.grid(axis="y", color=palette.GRID)
    ax.set_axisbelow(True)


def message(ax: Axes, text: str) -> None:
    """Show words in place of a chart."""
    ax.set_axis_off()
    wrapped = textwrap.fill(text, max(20, int(size_in_points(ax)[0] / 6.5)), break_long_words=False)
    ax.text(0.5, 0.5, wrapped, ha="center", va="center", transform=ax.transAxes, **LITERAL)


def no_line(view: View) -> str:
    """Return why there is nothing to draw."""
    return " ".join([f"{view.verdict.headline}.", view.verdict.detail, *view.verdict.conflicts])
