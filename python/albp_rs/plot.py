"""Charts of results, on Matplotlib axes of your own or on new ones. Needs the `plot` extra."""

from __future__ import annotations

from collections.abc import Sequence

from albp_rs.model.result import Result
from albp_rs.report.network import network
from albp_rs.report.pictures import MISSING
from albp_rs.report.tradeoff import Sweep
from albp_rs.report.view import View

try:
    from matplotlib.axes import Axes
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(MISSING, name=error.name) from None

from albp_rs.report.pictures import charts, style

__all__ = ["precedence", "sweep", "yamazumi"]


def yamazumi(
    result: Result, ax: Axes | None = None, *, before: bool = False, colour_by: str | None = None
) -> Axes:
    """Draw each station's tasks as a stacked bar, with the takt line.

    Parameters
    ----------
    result
        A line. If there is none, the reason is shown.
    ax
        Where to draw; by default, a new figure.
    before
        Draw the old line of a rebalancing, on the same scales as the new one.
    colour_by
        A column of the task table. The legend gives the share of each of its values.

    Returns
    -------
    Axes
        The axes drawn on.
    """
    ax, view = _axes(ax), View(result, colour_by)
    stations = view.before if before else view.stations
    if stations:
        charts.draw_yamazumi(ax, view, stations)
    else:
        style.message(ax, "This result has no old line." if before else style.no_line(view))
    return ax


def precedence(result: Result, ax: Axes | None = None) -> Axes:
    """Draw the precedence diagram, with each task in the colour of its station.

    Parameters
    ----------
    result
        A result that holds its instance, of at most 2000 tasks.
    ax
        Where to draw; by default, a new figure. Larger axes get larger lettering.

    Returns
    -------
    Axes
        The axes drawn on.
    """
    ax, view = _axes(ax), View(result)
    diagram = network(view)
    if diagram is not None:
        charts.draw_network(ax, view, diagram)
    elif result.instance is None:
        style.message(ax, "This result has no instance. Use Result.from_dict(document, instance).")
    else:
        style.message(ax, "This graph is too large to draw legibly.")
    return ax


def sweep(results: Sequence[Result], ax: Axes | None = None) -> Axes:
    """Draw cycle time against station count.

    Parameters
    ----------
    results
        What `albp_rs.sweep` returned.
    ax
        Where to draw; by default, a new figure.

    Returns
    -------
    Axes
        The axes drawn on.
    """
    ax = _axes(ax)
    charts.draw_sweep(ax, Sweep(results))
    return ax


def _axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(11, 4.5), layout="constrained")[1]
