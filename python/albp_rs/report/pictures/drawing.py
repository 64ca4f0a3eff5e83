"""A drawing that the HTML report also shows, painted on Matplotlib axes."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from albp_rs.report import palette
from albp_rs.report.drawings import Drawing
from albp_rs.report.pictures.style import CENTRED, LITERAL, ink, marks, paint, size_in_points
from albp_rs.report.view import View

# The same styles as in the page's style sheet; sizes are in the drawing's pixels.
_FONT = 10.5
_STROKES = {
    "grid": (palette.GRID, 1, "-"),
    "takt": (palette.ALERT, 1.5, "--"),
    "track": (palette.MUTED, 18, "-"),
    "flow": ("white", 2, "-"),
}
_LABELS: dict[str, dict[str, Any]] = {
    "tick": {"ha": "right"},
    "load": {"ha": "center"},
    "centred": {"ha": "center"},
    "station": {"ha": "center", "weight": "bold", "color": palette.INK},
    "heading": {"weight": "bold", "color": palette.INK},
    "takt": {"weight": "bold", "color": palette.ALERT},
    "over": {"weight": "bold", "color": palette.ALERT},
}


def draw(ax: Axes, view: View, drawing: Drawing) -> None:
    """Paint a drawing across the whole width of the axes."""
    scale = size_in_points(ax)[0] / drawing.width
    for layer, strokes in ((0, drawing.under), (2, drawing.over)):
        for points, style in strokes:
            colour, width, dashes = _STROKES[style]
            line: dict[str, Any] = {"lw": width * scale, "ls": dashes, "solid_capstyle": "butt"}
            ax.plot(*zip(*points, strict=True), color=colour, zorder=layer, **line)
    for place in drawing.places:
        if place.leg:
            ax.add_patch(Rectangle(place.area[:2], *place.area[2:], fc=palette.WASH))
        for step, (x, y, width, height), fill, lines in place.boxes:
            ax.add_patch(paint(Rectangle((x, y), width, height), fill, marks(view, step)))
            middle = (x + width / 2, y + height / 2)
            ax.text(*middle, "\n".join(lines), size=_FONT * scale, color=ink(step), **CENTRED)
    for x, y, text, styles in drawing.labels:
        look = {key: value for s in styles.split() for key, value in _LABELS.get(s, {}).items()}
        look.setdefault("color", palette.MUTED)
        ax.text(x, y, text, size=_FONT * scale, **look, **LITERAL)
    ax.set(xlim=(0, drawing.width), ylim=(drawing.height, 0))
    ax.set_axis_off()
