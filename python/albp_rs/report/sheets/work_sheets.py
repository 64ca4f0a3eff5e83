"""The operators' work sheets, as one sheet of a workbook."""

from __future__ import annotations

from typing import Any

from albp_rs.report.sheets.book import Sheet
from albp_rs.report.sheets.formulas import IF, Formula
from albp_rs.report.tables import Row, WorkSheet, WorkSheets
from albp_rs.report.text import number, shorten, width
from albp_rs.report.view import View

_ROWS_A_PAGE, _MOST_PAGE_BREAKS = 32, 1023
_LONGEST_REMARK = 2500


def work_sheets(sheet: Sheet, view: View, edited: Formula | None) -> None:
    """Write a sheet for each operator, with page breaks only between them."""
    work = WorkSheets(view)
    times = [*["Start"] * view.scheduled, view.headed("Time"), "Done at"]
    headers = ["#", "Task", "Description", *work.headers, *times, "Remarks"]
    rows = [row for each in work.sheets for row in each.rows]
    own = [min(30, size + 1) for size in work.widths]
    longest = max((width(row.name) for row in rows if row.number), default=0)
    sheet.set_widths([4, min(40, max(8, longest + 2)), 38, *own, *[10] * len(times), 32])
    sheet.page.hide_gridlines(2)
    texts = {*range(1, 3 + len(own)), len(headers) - 1}
    stale = (
        "Out of date: the line was edited. Run albp-rs check on this file with -o for new sheets."
    )
    breaks = [0]
    for each in work.sheets:
        if sheet.row + len(each.rows) + 5 > breaks[-1] + _ROWS_A_PAGE and sheet.row:
            breaks.append(sheet.row)
        sheet.prose(f"{each.title}: {each.load}", "band")
        sheet.page.set_row(sheet.row - 1, 20)
        sheet.add([work.stamp], "muted")
        sheet.header(headers, texts)
        for row in each.rows:
            look = dict.fromkeys(texts, "wrap" if row.number else "waste")
            sheet.add(_cells(view, each, row), look)
        if not each.rows:
            sheet.add([None, "(empty)"], "muted")
        sheet.prose(" · ".join(text for text, _ in each.facts), "muted")
        sheet.add([edited and IF(edited, stale, "")], "alert")
    sheet.page.set_h_pagebreaks(breaks[1:_MOST_PAGE_BREAKS])


def _cells(view: View, sheet: WorkSheet, row: Row) -> list[Any]:
    step, task = row.step, row.step.task
    times = [float(number(time)) for time in (*[step.start] * view.scheduled, step.time, step.end)]
    if task is None:
        return [None, row.name, None, *[None] * len(row.own), *times]
    remarks = ["way back"] * task.returning + [task.change] + row.remarks
    remarks += [
        f"{model.name} {'skips it' if time is None else view.time(time)}"
        for model, time in zip(sheet.station.models, task.model_times, strict=False)
    ]
    known = [None if task.time is None else time for time in times]
    remark = shorten("; ".join(filter(None, remarks)), _LONGEST_REMARK)
    return [row.number, row.name, task.label, *row.own, *known, remark]
