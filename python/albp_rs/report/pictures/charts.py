"""The Yamazumi chart, the precedence diagram and the sweep, on given axes."""

from __future__ import annotations

import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.patches import FancyBboxPatch, Patch, PathPatch, Polygon, Rectangle
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from albp_rs.report import palette
from albp_rs.report.legend import legend
from albp_rs.report.network import Network
from albp_rs.report.pictures.style import (
    CENTRED,
    LITERAL,
    ink,
    marks,
    message,
    paint,
    size_in_points,
    tidy,
)
from albp_rs.report.stacks import caption, stack, tallest
from albp_rs.report.stations import StationView
from albp_rs.report.text import chance, number, percent, shorten
from albp_rs.report.tradeoff import Sweep
from albp_rs.report.view import View

_FONT = 8
_MARKERS = "os^Dv_"


def draw_yamazumi(
    ax: Axes, view: View, stations: list[StationView], beside: Sequence[View] = ()
) -> None:
    """Draw a bar of tasks for each operator, and the takt line."""
    views = (view, *beside)
    count = max(len(line) for each in views for line in (each.stations, each.before))
    top, (across, up) = 1.1 * max(map(tallest, views)), size_in_points(ax)
    models = stations[0].models
    aside = min(0.4, len(models) * 7 * count / across)
    width = (0.84 - aside) / max(len(station.workplaces) for station in stations)
    room = int(across / count * width / (_FONT * 0.6))
    boxes = []
    for station in stations:
        x = station.number - (aside + width * len(station.workplaces)) / 2
        for workplace in station.workplaces:
            for step in stack(station, workplace):
                box, fill = Rectangle((x, step.start), width, step.time), view.colouring.fill
                edge = min(1, across / count / 12)
                boxes.append(paint(box, fill(step, station.number), marks(view, step), edge))
                lines = caption(
                    step, room, int(step.time / top * up / (_FONT * 1.25)), station.copies
                )
                if lines:
                    middle = (x + width / 2, step.start + step.time / 2)
                    ax.text(*middle, "\n".join(lines), size=_FONT, color=ink(step), **CENTRED)
            x += width
    boxes.sort(key=Patch.get_linewidth)
    ax.add_collection(PatchCollection(boxes, match_original=True))

    takt = f"{view.takt} {view.time(view.cycle)}"
    ax.axhline(view.cycle, color=palette.ALERT, linestyle="--", linewidth=1.2, label=takt)
    for index, model in enumerate(models):
        loads = [station.models[index].value for station in stations]
        inks = [palette.ALERT if s.models[index].over else palette.INK for s in stations]
        offset, marker = 0.43 - aside * (1 - (index + 0.5) / len(models)), _MARKERS[index % 6]
        ax.scatter([s.number + offset for s in stations], loads, 18, inks, marker=marker, zorder=3)
        ax.plot([], [], marker, color=palette.INK, markersize=4, label=f"Model {model.name}")
    _legend(ax, view)

    ticks = [_tick(view, station) for station in stations]
    in_full = (5.5 * max(len(line) for tick in ticks for line in tick) + 4) * count <= across
    every = 1 if in_full else math.ceil(count * (12 + 6 * len(ticks[-1][0])) / across)
    names = ["\n".join(tick if in_full else tick[:1]) for tick in ticks]
    ax.set_xticks([s.number for s in stations[::every]], names[::every], **LITERAL)
    ax.set(xlim=(0.4, count + 0.6), ylim=(0, top))
    more = ", load" + ", chance of being on time" * view.variable + ", operator" * view.staffed
    colours = view.colouring.column and f". Coloured by {view.colouring.column}"
    ax.set_xlabel("Station" + more * in_full + colours, size=9, **LITERAL)
    ax.set_ylabel(view.headed("Load"), size=9, **LITERAL)
    tidy(ax)


def _tick(view: View, station: StationView) -> list[str]:
    return [
        shorten(station.name, 14) + f" ×{station.copies}" * (station.copies > 1),
        number(station.pace) if station.tasks else "empty",
        *[chance(station.on_time)] * view.variable,
        *[shorten(station.operator, 12)] * view.staffed,
    ]


def _legend(ax: Axes, view: View) -> None:
    handles = ax.get_legend_handles_labels()[0]
    keys = legend(view)
    labels = [str(handle.get_label()) for handle in handles] + [key.text for key in keys]
    handles += [paint(Patch(), key.fill, [key.kind]) for key in keys]
    shown = ax.legend(
        handles,
        [""] * len(labels),
        loc="lower right",
        bbox_to_anchor=(1, 0.95),
        ncols=6,
        frameon=False,
        fontsize=9,
    )
    # Set afterwards, since Matplotlib drops a label that starts with an underscore.
    for text, label in zip(shown.get_texts(), labels, strict=True):
        text.set(text=label, **LITERAL)


def draw_network(ax: Axes, view: View, network: Network) -> None:
    """Draw the precedence diagram, with lettering as large as the axes allow."""
    (width, height), (across, up) = network.box, size_in_points(ax)
    scale = min(across / network.size[0], up / network.size[1])
    shapes: list[Patch] = []
    for arc in network.arcs:
        path = Path(arc.points, [Path.MOVETO] + [Path.CURVE4] * (len(arc.points) - 1))
        shapes.append(PathPatch(path, fc="none", ec="#8b97a4", lw=min(scale, 1)))
    for x, y in {arc.points[-1] for arc in network.arcs}:
        shapes.append(Polygon([(x, y), (x - 7, y - 3), (x - 7, y + 3)], fc=palette.MUTED, lw=0))
    for key, task, x, y, name, detail in network.nodes:
        box = FancyBboxPatch((x, y), width, height, "round,pad=0,rounding_size=5")
        fill = view.colouring.of_task(task) if task else palette.WASH
        shapes.append(paint(box, fill, view.marks(key, task), min(scale, 1)))
        if scale >= 0.15:
            ax.text(x + width / 2, y + 10.5, name, size=10.5 * scale, color=palette.INK, **CENTRED)
            ax.text(x + width / 2, y + 23.5, detail, size=8.5 * scale, color=palette.INK, **CENTRED)
    ax.add_collection(PatchCollection(shapes, match_original=True))
    ax.set(xlim=(0, network.size[0]), ylim=(network.size[1], 0), aspect="equal")
    ax.set_axis_off()


def draw_sweep(ax: Axes, sweep: Sweep) -> None:
    """Draw the cycle time at each station count that has a line."""
    if sweep.best is None:
        message(ax, f"No station count has a line. {sweep.rows[-1].reason if sweep.rows else ''}")
        return
    lines, unit = [(row, row.cycle_time or 0) for row in sweep.lines], sweep.unit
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
    if sweep.takt:
        takt = f"Takt {sweep.time(sweep.takt)}"
        ax.axhline(sweep.takt, color=palette.ALERT, linestyle="--", linewidth=1.2, label=takt)
    if sweep.enough:
        ring = (sweep.enough.stations, sweep.enough.cycle_time or 0, "o")
        ax.plot(*ring, color=palette.GOOD, mfc="none", ms=13, mew=2, label="First to meet the takt")
    ax.set_ylim(0, 1.15 * max(sweep.takt or 0, *(time for _, time in lines)) or 1)
    ax.set_xlim(lines[0][0].stations - 0.5, lines[-1][0].stations + 0.7)
    ax.xaxis.set_major_locator(MaxNLocator(20, integer=True, min_n_ticks=1))
    ax.set_xlabel("Stations", size=9)
    ax.set_ylabel(f"Cycle time ({unit})" if unit else "Cycle time", size=9, **LITERAL)
    ax.legend(frameon=False, fontsize=9, loc="lower left")
    tidy(ax)
