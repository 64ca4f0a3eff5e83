"""What the pictures share."""

from __future__ import annotations

import textwrap
from typing import Any

from matplotlib.axes import Axes

from albp_rs.report import palette
from albp_rs.report.view import View

LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
"""Keywords that keep a task called $x$ from being typeset as a formula."""


def size_in_points(ax: Axes) -> tuple[float, float]:
    """Return the width and height that the axes have now."""
    scale = 72 / ax.figure.dpi
    return ax.bbox.width * scale, ax.bbox.height * scale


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
    wrapped = textwrap.fill(text, max(20, int(size_in_points(ax)[0] / 6.5)))
    ax.text(0.5, 0.5, wrapped, ha="center", va="center", transform=ax.transAxes, **LITERAL)


def no_line(view: View) -> str:
    """Return why there is nothing to draw."""
    return " ".join([f"{view.verdict.headline}.", view.verdict.detail, *view.verdict.conflicts])
