"""The XLSX report: a summary with the chart, the user's table, and the work sheets."""

from __future__ import annotations

from collections.abc import Sequence

from albp_rs.model.result import Result
from albp_rs.report import rules, tradeoff
from albp_rs.report.sheets import charts
from albp_rs.report.sheets.book import Book, Sheet
from albp_rs.report.sheets.table import line_table, sweep_table
from albp_rs.report.stations import StationView
from albp_rs.report.text import shorten
from albp_rs.report.view import View

_CHART_ROWS = 23
_MOST_CHARTED = 16_000
"""A sheet has 16,384 columns, and the chart's data takes one for each station."""
_LONGEST_LIST = 30_000


def line_bytes(view: View, extension: str) -> bytes:
    result, book = view.result, Book()
    summary = Sheet(book, "Summary")
    Sheet(book, "Tasks").table(line_table(result), {})
    _headlines(summary, view)
    if view.stations:
        _work_sheets(Sheet(book, "Work sheets"), view)
        data = Sheet(book, "Chart data")
        data.page.set_column(0, 0, 20)
        lines = [("Station loads", view.stations), ("Before rebalancing", view.before)]
        for title, stations in (line for line in lines if line[1]):
            summary.add()
            if stations is view.before:
                summary.page.set_h_pagebreaks([summary.row])
            if len(stations) <= _MOST_CHARTED:
                summary.page.insert_chart(
                    summary.row, 0, charts.yamazumi(data, view, stations, title)
                )
                summary.row += _CHART_ROWS
            _stations(summary, view, stations)
    if view.moves:
        summary.add()
        summary.add(["Moves"], "bold")
        for task, start in view.moves:
            summary.add([task.id, f"from station {start} to station {task.station}"])
    return book.close()


def sweep_bytes(results: Sequence[Result], extension: str) -> bytes:
    book = Book()
    sheet, table = Sheet(book, "Sweep"), sweep_table(results)
    sheet.table(table, {list(table).index("efficiency"): "percent"})
    sheet.page.insert_chart(
        0, len(table) + 1, charts.tradeoff(book, sheet, tradeoff.Sweep(results).unit)
    )
    return book.close()


def _headlines(sheet: Sheet, view: View) -> None:
    sheet.page.hide_gridlines(2)
    sheet.page.set_column(0, 0, 19)
    sheet.page.set_column(1, 30, 17 if view.result.mix else 12)
    sheet.page.set_row(0, 24)
    sheet.add([view.title], "title")
    sheet.add([view.subject], "muted")
    sheet.add()
    sheet.add([view.verdict.headline], "bold")
    for sentence in (view.verdict.detail, *view.verdict.conflicts, *view.warnings, *view.notes):
        sheet.add([sentence])
    sheet.add()
    for figure in view.figures:
        sheet.add(figure[:3], {1: "figure", 2: "muted"})
    for kind, cases in view.rules:
        sheet.add([kind, shorten("; ".join(cases), _LONGEST_LIST)])


def _stations(sheet: Sheet, view: View, stations: list[StationView]) -> None:
    unit = f" ({view.unit})" if view.unit else ""
    first = stations[0]
    readings = [f"{use.name} used" for use in first.usage]
    readings += [f"Load of {model.name}" for model in first.models]
    headers = [
        "Station",
        f"Load{unit}",
        f"Idle{unit}",
        "Busy",
        *["Copies"] * view.parallel,
        *readings,
    ]
    sheet.header([*headers, "Work"], {0, len(headers)})
    for station in stations:
        cells = [str(station.number), station.load, station.idle, station.share]
        cells += [station.copies] * view.parallel
        styles = {2: "over" if station.over else "plain", 3: "percent"}
        for reading in station.usage + station.models:
            styles[len(cells)] = "over" if reading.over else "plain"
            cells.append(reading.value)
        names = [f"{task.id} (back)" if task.returning else task.id for task in station.tasks]
        sheet.add([*cells, shorten(", ".join(names), _LONGEST_LIST) or "(empty)"], styles)


def _work_sheets(sheet: Sheet, view: View) -> None:
    by_id = rules.task_rules(view.result)
    by_key = {view.keys[task]: found for task, found in by_id.items()}
    for column, size in enumerate((22, 44, 11, 11, 44)):
        sheet.page.set_column(column, column, size)
    for station in view.stations:
        copies = f", {station.copies} parallel copies" if station.copies > 1 else ""
        load = f"{view.time(station.load)} of {view.time(station.copies * view.cycle)}{copies}"
        sheet.header([f"Station {station.number}", load, "Takes", "Done at", "Remarks"], {0, 1, 4})
        clock = 0.0
        for task in station.tasks:
            clock += task.time or 0
            remarks = ["way back"] * task.returning + [task.change] + by_key.get(task.key, [])
            remarks += [
                f"{model.name} {'skips it' if time is None else view.time(time)}"
                for model, time in zip(station.models, task.model_times, strict=False)
            ]
            times = (None, None) if task.time is None else (task.time, round(clock, 9))
            text = shorten("; ".join(filter(None, remarks)), _LONGEST_LIST)
            sheet.add([task.id, task.label, *times, text], {1: "wrap", 4: "wrap"})
        if not station.tasks:
            sheet.add(["(empty)"], "muted")
        sheet.add()
