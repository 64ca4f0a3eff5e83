"""XLSX reports. In that of a line, changing a task's station updates the figures and the chart."""

from __future__ import annotations

from collections.abc import Sequence

from albp_rs.io.writing.line import result_sheets
from albp_rs.model.result import Result
from albp_rs.report import time_study
from albp_rs.report.comparison import Comparison
from albp_rs.report.sheets import charts, summary
from albp_rs.report.sheets.balance import Balance
from albp_rs.report.sheets.book import Book, Sheet
from albp_rs.report.sheets.checks import BROKEN, OVERLOADED, Checks
from albp_rs.report.sheets.inputs import Inputs
from albp_rs.report.sheets.work_sheets import work_sheets
from albp_rs.report.text import number
from albp_rs.report.tradeoff import Sweep
from albp_rs.report.view import View

# Finding each task's row takes time with the square of the tasks.
MOST_LIVE_TASKS, _MOST_LIVE_ARCS = 2000, 10_000
_MOST_LANES = 80


def line_bytes(view: View, extension: str) -> bytes:
    book, instance, tables = Book(), view.result.instance, result_sheets(view.result)
    obstacle = _not_live(view)
    inputs = Inputs(instance, tables) if instance and not obstacle else None
    front, tasks = Sheet(book, "Summary", live=bool(inputs)), Sheet(book, "Tasks")
    station = list(tables["Tasks"]).index("station")
    tasks.table(tables["Tasks"], {station: "input"} if inputs else {})
    sheets = Sheet(book, "Work sheets", live=bool(inputs)) if view.stations else None
    if study := time_study.study_table(view):
        page = Sheet(book, "Time study")
        page.table(study, dict.fromkeys(range(1, len(study)), "number"))
        page.add()
        page.add([time_study.FORMULA], "muted")
    for name, table in list(tables.items())[1:]:
        Sheet(book, name).table(table, {})
    summary.heading(front, view)
    if sheets is None:
        summary.details(front, view)
        _mark_conflict(tasks, view)
        return book.close()

    data = Sheet(book, "Chart data", live=bool(inputs))
    data.page.hide()
    balance = Balance(data, view, view.stations, inputs)
    checks = Checks(balance, instance) if instance and inputs else None
    yamazumi = charts.Yamazumi(balance)
    if checks:
        summary.state(front, balance, checks)
        _guide_edits(tasks, station, balance, checks, yamazumi)
    else:
        front.prose(f"These figures do not follow edits, because {obstacle}.", "muted")
    summary.figures(front, balance)
    summary.chart(front, yamazumi, "Station loads")
    breaks = []
    summary.stations(front, balance)
    summary.details(front, view)
    work_sheets(sheets, view, balance.edited if checks else None)

    data.live = front.live = False
    if view.before:
        breaks.append(front.row)
        before = Balance(data, view, view.before, None)
        summary.chart(front, charts.Yamazumi(before), "Before rebalancing")
        summary.stations(front, before)
    if view.scheduled and 0 < view.result.num_operators <= _MOST_LANES and view.tasks:
        breaks.append(front.row)
        front.page.insert_chart(front.row + 1, 0, charts.timelines(data, view))
    front.page.set_h_pagebreaks(breaks)
    return book.close()


def _not_live(view: View) -> str:
    """Return why a workbook cannot follow edits, or nothing."""
    instance = view.result.instance
    if instance is None:
        return "the result came without its tasks' times"
    placed = sum(len(station.tasks) for station in view.stations)
    if not placed == len(view.tasks) == instance.num_tasks:
        return "not every task is at exactly one station"
    if instance.num_tasks > MOST_LIVE_TASKS or len(instance.precedences) > _MOST_LIVE_ARCS:
        return f"the line has over {MOST_LIVE_TASKS} tasks or {_MOST_LIVE_ARCS:,} precedences"
    return ""


def _guide_edits(
    tasks: Sheet, column: int, balance: Balance, checks: Checks, yamazumi: charts.Yamazumi
) -> None:
    """Colour the station of a task at fault, and show the chart beside the table."""
    tasks.named("task_rows", balance.rows)
    tasks.named("task_flags", checks.flags)
    cells, last = (1, column, tasks.row - 1, column), len(tasks.widths) - 1
    for flag, look in ((BROKEN, "red"), (OVERLOADED, "amber")):
        tasks.highlight(cells, f"SUMIF(task_rows,ROW()-1,task_flags)={flag}", look)
    hint = "Type another station. Red: the task breaks a rule. Amber: its station is overloaded."
    tasks.page.data_validation(*cells, {"validate": "any", "input_message": hint})
    tasks.page.insert_chart(1, last + 2, yamazumi.chart(), {"object_position": 3})
    tasks.page.print_area(0, 0, tasks.row - 1, last)


def _mark_conflict(tasks: Sheet, view: View) -> None:
    for key in sorted(view.in_conflict):
        tasks.highlight((key + 1, 0, key + 1, len(tasks.widths) - 1), "TRUE", "red")


def sweep_bytes(results: Sequence[Result], extension: str) -> bytes:
    book, sweep = Book(), Sweep(results)
    sheet, table = Sheet(book, "Sweep"), sweep.table()
    for header in ("takt", "cycle_time", "lower_bound", "idle_time", "efficiency"):
        if header in table:
            table[header] = [value and float(number(value)) for value in table[header]]
    sheet.table(table, {list(table).index("efficiency"): "percent"})
    if sweep.enough:
        row = sweep.rows.index(sweep.enough) + 1
        sheet.highlight((row, 0, row, len(table) - 1), "TRUE", "amber")
    said = [*sweep.conclusions, *(f"Warning: {warning}" for warning in sweep.warnings)]
    for row, sentence in enumerate(said):
        sheet.put(
            row, len(table) + 1, sentence, "bold" if row < len(sweep.conclusions) else "alert"
        )
    if sweep.rows:
        sheet.page.insert_chart(len(said) + 1, len(table) + 1, charts.tradeoff(sheet, sweep))
    return book.close()


def comparison_bytes(comparison: Comparison, extension: str) -> bytes:
    book, names = Book(), comparison.names
    front, loads, moves = (Sheet(book, name) for name in ("Comparison", "Loads", "Moves"))
    front.page.hide_gridlines(2)
    front.set_widths([24] + [20] * max(len(names), 5))
    front.add([f"{comparison.views[0].title}: lines compared"], "title")
    front.header(["", *names], {0})
    for name, cells in comparison.figures.items():
        front.add([name, *cells], _differences([cell != cells[0] for cell in cells], 1))
    front.add()
    for name, view in zip(names, comparison.views, strict=True):
        summary.verdict(front, view, name)
    for change in comparison.changes:
        front.prose(change, "muted")

    loads.set_widths([16] + [20] * len(names))
    loads.header(["Station", *names], {0})
    for name, stations in comparison.loads.items():
        over = {column: "over" for column, at in enumerate(stations, 1) if at and at.over}
        loads.add([name, *(at and float(number(at.pace)) for at in stations)], over)
    if comparison.drawn:
        loads.page.insert_chart(loads.row + 1, 0, charts.loads_compared(loads, comparison))

    moves.set_widths([20, 40] + [20] * len(names))
    moves.header(["Task", "Description", *names], {0, 1})
    for task, label, places, differs in comparison.moves:
        moves.add([task, label, *places], _differences(differs, 2))
    return book.close()


def _differences(differs: list[bool], first: int) -> dict[int, str]:
    return {at: "changed" if other else "number" for at, other in enumerate(differs, first)}
