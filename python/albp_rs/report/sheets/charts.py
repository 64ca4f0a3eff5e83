"""Native Excel charts."""

from __future__ import annotations

from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from albp_rs.report import palette
from albp_rs.report.sheets.book import Book, Sheet
from albp_rs.report.stacks import stack, tallest
from albp_rs.report.stations import StationView
from albp_rs.report.text import shorten
from albp_rs.report.view import View

_MOST_LAYERS = 100
"""For each leg. A chart holds 255 series, so further tasks share the top layer."""
_MOST_MODELS = 20
_MOST_NAMED = 40
_FILLS = {False: ("#9cc3e8", "#c3dbf1"), True: ("#fbd08a", "#fde4ba")}
_MARKERS = ("circle", "square", "triangle", "diamond", "x", "plus")

Layer = tuple[str | None, float | None]


def _layers(station: StationView, returning: bool) -> list[Layer]:
    found = [
        (block.task.id if block.task else "", block.time)
        for block in stack(station, station.workplaces[0])
        if bool(block.task and block.task.returning) == returning
    ]
    if len(found) <= _MOST_LAYERS:
        return list(found)
    rest = found[_MOST_LAYERS - 1 :]
    return [*found[: _MOST_LAYERS - 1], (f"{len(rest)} more", sum(time for _, time in rest))]


def _label(name: str, data: Sheet, column: int) -> dict[str, str]:
    # XlsxWriter takes text such as Sheet!A1 for a reference, so that goes by way of its cell.
    cell = xl_rowcol_to_cell(data.row - 1, column, True, True)
    return {"value": f"='{data.name}'!{cell}" if "!" in name else shorten(name, 24)}


def yamazumi(data: Sheet, view: View, stations: list[StationView], title: str) -> Any:
    """Append a line's figures to `data`, and return a stacked chart of them with the takt."""
    layers: dict[tuple[bool, int], list[Layer]] = {}
    for at, station in enumerate(stations):
        for returning in (False, True):
            for depth, layer in enumerate(_layers(station, returning)):
                layers.setdefault((returning, depth), [(None, None)] * len(stations))[at] = layer

    def row(name: str, cells: list[Any], style: str = "plain") -> list[Any]:
        data.add([name, *cells], style)
        return [data.name, data.row - 1, 1, data.row - 1, len(stations)]

    names = [f"{s.number} (×{s.copies})" if s.copies > 1 else str(s.number) for s in stations]
    categories = row(title, names, "header")
    chart = data.book.file.add_chart({"type": "column", "subtype": "stacked"})
    unlisted, least = [], tallest(view) / 28
    for index, ((returning, depth), cells) in enumerate(sorted(layers.items())):
        leg = ("Way back" if returning else "Way out") if view.u_line else "Layer"
        series = {
            "name": leg,
            "categories": categories,
            "values": row(f"{leg} {depth + 1}", [time for _, time in cells]),
            "fill": {"color": _FILLS[returning][depth % 2]},
            "border": {"color": "#ffffff"},
            "gap": 25,
        }
        row("", [name for name, _ in cells], "muted")
        if len(stations) <= _MOST_NAMED:
            labels = [
                _label(name, data, at) if name and (time or 0) >= least else {"delete": True}
                for at, (name, time) in enumerate(cells, 1)
            ]
            series["data_labels"] = {"value": True, "custom": labels, "font": {"size": 8}}
        chart.add_series(series)
        if depth or not view.u_line:
            unlisted.append(index)

    lines = data.book.file.add_chart({"type": "line"})
    takt = {"color": palette.ALERT, "width": 1.5, "dash_type": "dash"}
    values = row(view.takt, [view.cycle] * len(stations))
    marker = {"type": "long_dash" if len(stations) == 1 else "none"}
    lines.add_series(
        {
            "name": f"{view.takt} {view.time(view.cycle)}",
            "categories": categories,
            "values": values,
            "line": takt,
            "marker": marker,
        }
    )
    for index, model in enumerate(stations[0].models[:_MOST_MODELS]):
        values = row(model.name, [s.models[index].value for s in stations])
        ink = {"color": palette.INK}
        marker_style = {
            "type": _MARKERS[index % len(_MARKERS)],
            "size": 7,
            "fill": ink,
            "border": ink,
        }
        name = [data.name, data.row - 1, 0]
        lines.add_series(
            {
                "name": name,
                "categories": categories,
                "values": values,
                "line": {"none": True},
                "marker": marker_style,
            }
        )
    data.add()
    chart.combine(lines)
    _frame(chart, title, "Station", f"Load ({view.unit})" if view.unit else "Load")
    chart.set_legend({"position": "bottom", "delete_series": unlisted})
    chart.set_size({"width": min(max(900, 40 * len(stations)), 4000), "height": 440})
    return chart


def tradeoff(book: Book, table: Sheet, unit: str) -> Any:
    """Return a chart of the cycle times in a sweep's table."""
    chart = book.file.add_chart({"type": "line"})
    colour = {"color": palette.ACCENT}
    chart.add_series(
        {
            "categories": [table.name, 1, 0, table.row - 1, 0],
            "values": [table.name, 1, 2, table.row - 1, 2],
            "line": colour,
            "marker": {"type": "circle", "fill": colour, "border": colour},
        }
    )
    _frame(
        chart, "Shortest cycle time", "Stations", f"Cycle time ({unit})" if unit else "Cycle time"
    )
    chart.set_legend({"none": True})
    chart.set_size({"width": 720, "height": 400})
    return chart


def _frame(chart: Any, title: str, across: str, up: str) -> None:
    grid = {"visible": True, "line": {"color": palette.GRID}}
    chart.set_title({"name": title, "name_font": {"size": 12}})
    chart.set_x_axis({"name": across})
    chart.set_y_axis({"name": up, "min": 0, "major_gridlines": grid})
