"""Native Excel charts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from albp_rs.report import palette
from albp_rs.report.comparison import Comparison
from albp_rs.report.sheets.balance import Balance
from albp_rs.report.sheets.book import Sheet
from albp_rs.report.sheets.formulas import IF, INDEX, MATCH, MIN, Formula, Range, sum_if
from albp_rs.report.stations import WASTE
from albp_rs.report.text import shorten
from albp_rs.report.tradeoff import Sweep
from albp_rs.report.view import View

ROWS = 21
"""The rows of a sheet that a chart covers."""
_MOST_LAYERS = 100
"""For each leg. A chart holds 255 series, so further tasks share the top layer."""
_SPARE_LAYERS = 4
_MOST_MODELS = 20
_MOST_NAMED = 40
_FILLS = ((palette.BLUE, "#c3dbf1"), (palette.YELLOW, "#fde4ba"))
_MARKERS = ("circle", "square", "triangle", "diamond", "x", "plus")
_TAKT_LINE = {"color": palette.ALERT, "width": 1.5, "dash_type": "dash"}


class _Layer(NamedTuple):
    """One series of a stacked chart. Only a layer with a name is in the legend."""

    name: str
    heights: Range
    fill: str
    labels: Range | None = None


class Yamazumi:
    """The series of a stacked chart, as formulas. Excel needs a chart for each place it shows."""

    def __init__(self, balance: Balance) -> None:
        self._balance, data, view = balance, balance.data, balance.view
        self._names = data.column("bar", [self._name(at) for at in range(len(balance.bars))])
        self._layers = list(self._by_value() if view.colouring.column else self._by_task())
        self._layers += [
            _Layer(WASTE.get(kind, ""), heights, palette.STEPS.get(kind, palette.BLUE))
            for kind, heights in balance.fixed.items()
        ]
        if balance.margins:
            self._layers.append(_Layer(view.margin_name, balance.margins, palette.STEPS["margin"]))
        self._takt = data.column(view.takt, [balance.takt] * len(balance.bars))

    def chart(self) -> Any:
        balance, data = self._balance, self._balance.data
        chart = _stacked(data, "column", self._names, self._layers)
        lines = data.book.file.add_chart({"type": "line"})
        lines.add_series(_takt_series(balance.view.takt, self._names, self._takt))
        models = [use for use in balance.uses if use.limit is balance.takt][:_MOST_MODELS]
        for index, use in enumerate(models):
            # Hollow markers of different sizes stay visible where loads are equal.
            marker = {"type": _MARKERS[index % len(_MARKERS)], "size": 5 + 3 * (index % 4)}
            lines.add_series(
                _series(use.header, data, self._names, use.amounts)
                | {"line": {"none": True}}
                | {"marker": marker | {"fill": {"none": True}, "border": {"color": palette.INK}}}
            )
        chart.combine(lines)
        _frame(chart, "", "Station", balance.view.headed("Load"), 36 * len(balance.bars))
        return chart

    def _name(self, at: int) -> str:
        bar = self._balance.bars[at]
        if bar.station is None:
            return f"{bar.name} (spare)"
        return (
            bar.name + f" (×{bar.people})" * (bar.people > 1) + f" {bar.station.operator}".rstrip()
        )

    def _heights(self, slots: Range, slot: int, count: int) -> Range:
        """Add up, for each bar, the tasks in one of its `count` slots."""
        balance = self._balance
        return balance.data.column(
            "layer",
            (
                balance.rounded(sum_if(slots, at * count + slot, balance.times) / bar.people)
                for at, bar in enumerate(balance.bars, 1)
            ),
        )

    def _by_value(self) -> Iterator[_Layer]:
        balance, colouring = self._balance, self._balance.view.colouring
        shares = colouring.shares
        ranks = [shares.index(colouring.share_of(task) or shares[-1]) for task in balance.tasks]
        pairs = zip(balance.bar_of, ranks, strict=True)
        slots = balance.data.column("slot", (bar * len(shares) + rank for bar, rank in pairs))
        for rank, share in enumerate(shares):
            yield _Layer(share.name, self._heights(slots, rank, len(shares)), share.colour)

    def _by_task(self) -> Iterator[_Layer]:
        balance, column = self._balance, self._balance.data.column
        stacks, legs = balance.bar_of, ["Way out", "Way back"] if balance.legs else [""]
        if balance.legs:
            pairs = zip(balance.bar_of, balance.legs, strict=True)
            stacks = column("stack", (bar * 2 + IF(leg.equals("back"), 1, 0) for bar, leg in pairs))
        deepest = max(Counter(stacks.value).values(), default=1)
        depth = min(deepest + _SPARE_LAYERS * bool(balance.inputs), _MOST_LAYERS)
        slots = column(
            "slot", (at * depth + MIN(stacks.repeats(i), depth) - 1 for i, at in enumerate(stacks))
        )
        names = column("name", [shorten(task.id, 24) for task in balance.tasks])
        count = depth * len(legs)

        def label(height: Formula, slot: int) -> Formula:
            return IF(height > balance.takt / 24, INDEX(names, MATCH(slot, slots, 0)), "")

        for slot in range(count):
            leg, layer = divmod(slot, depth)
            heights, labels = self._heights(slots, slot, count), None
            if len(balance.bars) <= _MOST_NAMED:
                labels = column(
                    "label", (label(h, at * count + slot) for at, h in enumerate(heights, 1))
                )
            yield _Layer(legs[leg] * (not layer), heights, _FILLS[leg][layer % 2], labels)


def timelines(data: Sheet, view: View) -> Any:
    """Return a lane for each operator, with the waiting between tasks left blank."""
    lanes = [(at, place) for at in view.stations for place in at.workplaces if place.tasks]
    names = data.column("lane", [f"{at.name} {place.name.lower()}" for at, place in lanes])
    tasks = [[step for step in place.steps if step.task] for _, place in lanes]
    layers = []
    for depth in range(min(max(map(len, tasks)), _MOST_LAYERS)):
        steps = [own[depth] if depth < len(own) else None for own in tasks]
        ends = [own[depth - 1].end if 0 < depth < len(own) else 0 for own in tasks]
        waits = [s and round(max(0, s.start - end), 9) for s, end in zip(steps, ends, strict=True)]
        times = data.column("task", [step and step.time for step in steps])
        labels = data.column(
            "label", [shorten(s.task.id, 24) if s and s.task else "" for s in steps]
        )
        layers.append(_Layer("", data.column("wait", waits), palette.GRID))
        layers.append(_Layer("", times, _FILLS[0][depth % 2], labels))
    chart = _stacked(data, "bar", names, layers)
    _frame(chart, "Timelines as written; grey is waiting", "", "")
    chart.set_legend({"none": True})
    grid = {"visible": True, "line": {"color": palette.GRID}}
    chart.set_x_axis(
        {"name": view.headed("Time"), "min": 0, "max": view.result.pace, "major_gridlines": grid}
    )
    chart.set_y_axis({"reverse": True, "major_gridlines": {"visible": False}})
    chart.set_size({"width": 900, "height": 120 + 26 * len(lanes)})
    return chart


def tradeoff(table: Sheet, sweep: Sweep) -> Any:
    """Return a chart of the cycle times in a sweep's table."""
    cells = {h: Range(table.name, at, 1, v) for at, (h, v) in enumerate(sweep.table().items())}
    chart, colour = table.book.file.add_chart({"type": "line"}), {"color": palette.ACCENT}
    chart.add_series(
        {"name": "Cycle time", "line": colour}
        | _cells(cells["stations"], cells["cycle_time"])
        | {"marker": {"type": "circle", "fill": colour, "border": colour}}
    )
    if sweep.takt:
        chart.add_series(_takt_series("Takt", cells["stations"], cells["takt"]))
    up = f"Cycle time ({sweep.unit})" if sweep.unit else "Cycle time"
    _frame(chart, "Shortest cycle time", "Stations", up)
    return chart


def loads_compared(table: Sheet, comparison: Comparison) -> Any:
    """Return the loads in a comparison's table, as a group of bars for each station."""
    chart, rows = table.book.file.add_chart({"type": "column"}), list(comparison.loads)
    for at in range(1, min(len(comparison.names), _MOST_MODELS) + 1):
        cells = _cells(Range(table.name, 0, 1, rows), Range(table.name, at, 1, rows))
        fill = {"color": palette.station_colour(at)}
        chart.add_series({"name": [table.name, 0, at], "fill": fill, "gap": 60} | cells)
    up = f"Load ({comparison.unit})" if comparison.unit else "Load"
    _frame(chart, "Station loads", "Station", up, 36 * len(rows))
    return chart


def _cells(categories: Range, values: Range) -> dict[str, Any]:
    return {"categories": f"={categories.text}", "values": f"={values.text}"}


def _series(name: str, data: Sheet, categories: Range, values: Range) -> dict[str, Any]:
    # XlsxWriter takes text such as Sheet!A1 for a reference, so a name goes by way of a cell.
    return {"name": f"={data.column('series', [name or 'Tasks'])[0].text}"} | _cells(
        categories, values
    )


def _takt_series(name: str, categories: Range, values: Range) -> dict[str, Any]:
    marker = {"type": "long_dash" if len(values) == 1 else "none"}
    return {"name": name, "line": _TAKT_LINE, "marker": marker} | _cells(categories, values)


def _stacked(data: Sheet, kind: str, categories: Range, layers: list[_Layer]) -> Any:
    chart = data.book.file.add_chart({"type": kind, "subtype": "stacked"})
    for name, heights, fill, labels in layers:
        series = _series(name, data, categories, heights)
        series |= {"fill": {"color": fill}, "border": {"color": "#ffffff"}, "gap": 25}
        if labels:
            custom = [{"value": f"={cell.text}"} for cell in labels]
            hidden_zero = {"num_format": "General;;;", "font": {"size": 8}}
            series["data_labels"] = {"value": True, "custom": custom} | hidden_zero
        chart.add_series(series)
    unnamed = [at for at, layer in enumerate(layers) if not layer.name]
    chart.set_legend({"position": "bottom", "delete_series": unnamed})
    return chart


def _frame(chart: Any, title: str, across: str, up: str, width: int = 0) -> None:
    grid = {"visible": True, "line": {"color": palette.GRID}}
    chart.set_title({"name": title, "name_font": {"size": 12}} if title else {"none": True})
    chart.set_x_axis({"name": across})
    chart.set_y_axis({"name": up, "min": 0, "major_gridlines": grid})
    chart.set_size({"width": min(max(900, width), 4000), "height": 20 * ROWS - 10})
