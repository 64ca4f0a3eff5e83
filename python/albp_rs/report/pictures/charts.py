"""The Yamazumi chart, the precedence diagram and the sweep, on given axes."""

from __future__ import annotations

import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import FancyBboxPatch, Patch, PathPatch, Polygon, Rectangle
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from albp_rs.report import palette
from albp_rs.report.network import Network
from albp_rs.report.pictures.style import LITERAL, size_in_points, tidy
from albp_rs.report.stacks import blocks, tallest
from albp_rs.report.text import number, percent
from albp_rs.report.tradeoff import Point
from albp_rs.report.view import StationView, TaskView, View

_FONT = 8
_MARKERS = "os^Dv_"
_CENTRED = {"ha": "center", "va": "center", "color": palette.INK, **LITERAL}


def _paint(patch: Patch, colour: str, task: TaskView | None, edge: float = 1) -> Patch:
    back, moved = bool(task and task.returning), bool(task and task.change)
    patch.set_facecolor(to_rgba(colour, 0.35 if back else 1))
    patch.set_edgecolor(palette.INK if moved else palette.MUTED if back else "white")
    patch.set_linestyle("--" if back else "-")
    patch.set_linewidth(edge * (1.3 if moved else 0.7))
    return patch


def draw_yamazumi(ax: Axes, view: View, stations: list[StationView]) -> None:
    """Draw a bar of tasks for each station, and the takt line."""
    count, top = max(len(view.stations), len(view.before)), tallest(view) * 1.1
    across, up = size_in_points(ax)
    half = 0.33 if stations[0].models else 0.42
    room = int(across / count * 2 * half / (_FONT * 0.6))
    boxes = []
    for station in stations:
        at, colour = station.number, palette.station_colour(station.number)
        for block in blocks(station):
            box = Rectangle((at - half, block.bottom), 2 * half, block.height)
            boxes.append(_paint(box, colour, block.task, min(1, across / count / 12)))
            if lines := block.caption(room, int(block.height / top * up / (_FONT * 1.25))):
                middle = block.bottom + block.height / 2
                ax.text(at, middle, "\n".join(lines), size=_FONT, **_CENTRED)
    boxes.sort(key=Patch.get_linewidth)
    ax.add_collection(PatchCollection(boxes, match_original=True))

    takt = f"{view.takt} {view.time(view.cycle)}"
    ax.axhline(view.cycle, color=palette.ALERT, linestyle="--", linewidth=1.2, label=takt)
    for index, model in enumerate(stations[0].models):
        loads = [station.models[index].value / station.copies for station in stations]
        inks = [palette.ALERT if s.models[index].over else palette.INK for s in stations]
        places, marker = [s.number + half + 0.08 for s in stations], _MARKERS[index % len(_MARKERS)]
        ax.scatter(places, loads, s=18, c=inks, marker=marker, zorder=3)
        ax.plot([], [], marker, color=palette.INK, markersize=4, label=f"Model {model.name}")
    _legend(ax, view)

    letters = max(len(line) for station in stations for line in _tick(station, True).split("\n"))
    with_loads = (6 * letters + 4) * count <= across
    shown = stations if with_loads else stations[:: math.ceil(count * 30 / across)]
    ax.set_xticks([s.number for s in shown], [_tick(s, with_loads) for s in shown])
    ax.set(xlim=(0.4, count + 0.6), ylim=(0, top))
    ax.set_xlabel("Station and its load" if with_loads else "Station", size=9)
    ax.set_ylabel(f"Load ({view.unit})" if view.unit else "Load", size=9, **LITERAL)
    tidy(ax)


def _tick(station: StationView, with_load: bool) -> str:
    name = f"{station.number} ×{station.copies}" if station.copies > 1 else str(station.number)
    return f"{name}\n{number(station.pace) if station.tasks else 'empty'}" if with_load else name


def _legend(ax: Axes, view: View) -> None:
    handles, colour = ax.get_legend_handles_labels()[0], palette.station_colour(1)
    if view.u_line:
        handles.append(Patch(fc=colour, label="Way out"))
        handles.append(Patch(fc=to_rgba(colour, 0.35), ec=palette.MUTED, ls="--", label="Way back"))
    if view.before:
        handles.append(Patch(fc=colour, ec=palette.INK, label="Moved or new"))
    legend = ax.legend(
        handles=handles,
        loc="lower right",
        bbox_to_anchor=(1, 0.95),
        ncols=8,
        frameon=False,
        fontsize=9,
    )
    for text in legend.get_texts():
        text.set(**LITERAL)


def draw_network(ax: Axes, network: Network) -> None:
    """Draw the precedence diagram, with lettering as large as the axes allow."""
    (width, height), (across, up) = network.box, size_in_points(ax)
    scale = min(across / network.size[0], up / network.size[1])
    shapes: list[Patch] = []
    for arc in network.arcs:
        path = Path(arc.points, [Path.MOVETO] + [Path.CURVE4] * (len(arc.points) - 1))
        shapes.append(PathPatch(path, fc="none", ec="#8b97a4", lw=min(scale, 1)))
    for x, y in {arc.points[-1] for arc in network.arcs}:
        shapes.append(Polygon([(x, y), (x - 7, y - 3), (x - 7, y + 3)], fc=palette.MUTED, lw=0))
    for _, task, x, y, name, detail in network.nodes:
        box = FancyBboxPatch((x, y), width, height, "round,pad=0,rounding_size=5")
        shapes.append(
            _paint(
                box,
                palette.station_colour(task.station) if task else palette.GRID,
                task,
                min(scale, 1),
            )
        )
        if scale >= 0.15:
            ax.text(x + width / 2, y + 10.5, name, size=10.5 * scale, **_CENTRED)
            ax.text(x + width / 2, y + 23.5, detail, size=8.5 * scale, **_CENTRED)
    ax.add_collection(PatchCollection(shapes, match_original=True))
    ax.set(xlim=(0, network.size[0]), ylim=(network.size[1], 0), aspect="equal")
    ax.set_axis_off()


def draw_sweep(ax: Axes, rows: Sequence[Point], unit: str) -> None:
    """Draw the cycle time at each station count that has a line."""
    lines = [(row, row.cycle_time) for row in rows if row.cycle_time is not None]
    ax.plot([row.stations for row, _ in lines], [time for _, time in lines], color=palette.ACCENT)
    for proved, label in (
        (True, "Proved shortest"),
        (False, "Not proved; line to the lower bound"),
    ):
        found = [(row.stations, time) for row, time in lines if (row.status == "optimal") == proved]
        if found:
            fill = palette.ACCENT if proved else "white"
            ax.plot(*zip(*found, strict=True), "o", color=palette.ACCENT, mfc=fill, label=label)
    for row, time in lines:
        if row.status != "optimal":
            ax.vlines(row.stations, row.lower_bound or 0, time, color=palette.ACCENT)
        if len(lines) * 32 <= size_in_points(ax)[0]:
            text = f"{number(time)}\n{percent(row.efficiency or 0)}"
            ax.annotate(text, (row.stations, time), (2, 6), textcoords="offset points", size=_FONT)
    ax.set_ylim(0, 1.15 * max(time for _, time in lines) or 1)
    ax.set_xlim(lines[0][0].stations - 0.5, lines[-1][0].stations + 0.7)
    ax.xaxis.set_major_locator(MaxNLocator(20, integer=True, min_n_ticks=1))
    ax.set_xlabel("Stations", size=9)
    ax.set_ylabel(f"Cycle time ({unit})" if unit else "Cycle time", size=9, **LITERAL)
    ax.legend(frameon=False, fontsize=9, loc="lower left")
    tidy(ax)
