"""The first sheet of a result workbook: the verdict, the figures, the chart and the stations."""

from __future__ import annotations

from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from albp_rs.model.words import listing
from albp_rs.report.figures import hourly
from albp_rs.report.sheets import charts
from albp_rs.report.sheets.balance import TOLERANCE, Balance
from albp_rs.report.sheets.book import Sheet
from albp_rs.report.sheets.checks import Checks, unchecked
from albp_rs.report.sheets.formulas import (
    IF,
    MAX,
    PRODUCT,
    ROUND,
    SQRT,
    SUM,
    Formula,
    literal,
)
from albp_rs.report.text import percent
from albp_rs.report.view import View

_FAULTS_LISTED, _FAULTS_COLUMN = 5, 5
_MOST_CONFLICTS = 50


def heading(sheet: Sheet, view: View) -> None:
    """Write the title, the verdict and the warnings."""
    sheet.page.hide_gridlines(2)
    sheet.page.set_portrait()
    sheet.set_widths([22] + [13] * 8)
    sheet.page.set_row(0, 24)
    sheet.add([view.title], "title")
    sheet.add([view.subject], "muted")
    sheet.add()
    verdict(sheet, view)


def verdict(sheet: Sheet, view: View, name: str = "") -> None:
    sheet.prose(f"{name}: " * bool(name) + view.verdict.headline, "bold")
    sheet.prose(view.verdict.detail)
    conflicts = view.verdict.conflicts
    for conflict in conflicts[:_MOST_CONFLICTS]:
        sheet.prose(conflict, "alert")
    if len(conflicts) > _MOST_CONFLICTS:
        sheet.prose(f"And {len(conflicts) - _MOST_CONFLICTS} more.", "alert")
    for warning in view.warnings:
        sheet.prose(f"Warning: {warning}", "warning")


def state(sheet: Sheet, balance: Balance, checks: Checks) -> None:
    """Say how to edit the line and what is checked. An edit strikes the verdict out."""
    edited, faults = sheet.named("line_edited", balance.edited), sheet.named("faults", checks.count)
    broken = literal("Edited. Broken rules: ") & faults & ", listed below."
    kept = "Edited, so the verdict no longer applies. No rule that is checked here is broken."
    untouched = "To try another line, change a task's station on the sheet Tasks."
    sheet.add([IF(edited, IF(faults > 0, broken, kept), untouched)], "bold")
    row = (sheet.row - 1, 0, sheet.row - 1, len(sheet.widths) - 1)
    sheet.highlight(row, "AND(line_edited,faults>0)", "red")
    sheet.highlight(row, "line_edited", "amber")
    sheet.highlight(
        (3, 0, 4 + len(balance.view.verdict.conflicts[:_MOST_CONFLICTS]), 0), edited.text, "struck"
    )
    sheet.prose(
        f"Not checked here: {'; '.join(unchecked(balance.view))}. "
        "To check every rule, save this file and run albp-rs check on it.",
        "muted",
    )
    # The list stands beside the figures, which come next.
    sheet.put(sheet.row + 1, _FAULTS_COLUMN, literal("Broken rules: ") & faults, "bold")
    for rank in range(1, _FAULTS_LISTED + 1):
        sheet.put(sheet.row + 1 + rank, _FAULTS_COLUMN, checks.fault(rank), "alert")


def figures(sheet: Sheet, balance: Balance) -> None:
    """Write the figures that follow the line, and then those that do not."""
    view, edited = balance.view, balance.edited
    live, written = _live_figures(balance), {figure.name: figure for figure in view.figures}
    sheet.add()
    for name, (label, value) in live.items():
        remark = written.pop(name).remark if name in written else ""
        remark *= name not in (view.takt, "Output")
        aside = remark and IF(edited, "", balance.cell("remark", remark))
        style = "percent figure" if name in ("Efficiency", "On time") else "figure"
        sheet.add([label, value, aside], {1: style, 2: "remark"})
    for name, text, remark, _ in written.values():
        sheet.add([name + ", as written" * sheet.live, text, remark], {1: "figure", 2: "remark"})


def _live_figures(balance: Balance) -> dict[str, tuple[str, Formula]]:
    """Return a label and a formula, under the name of the figure that each replaces."""
    view, column, people = balance.view, balance.data.column, balance.people
    # Formulas know nothing of waiting, which is part of the pace of the line as written.
    written = view.slowest.pace if view.slowest else 0
    busiest = balance.cell("busiest", MAX(balance.loads))
    slowest = IF(balance.edited, busiest, written) if view.scheduled else busiest
    pace = balance.cell("pace", MAX(balance.takt, slowest))
    capacity = SUM(people) * pace
    pairs = list(zip(balance.loads, people, strict=True))
    loads = SUM(column("all copies", (load * count for load, count in pairs)))
    work = loads
    for kind in balance.fixed.keys() & {"setup", "walk"}:
        work = work - SUM(balance.fixed[kind])
    squares = column("square", ((busiest - load) * (busiest - load) * n for load, n in pairs))
    found = {"Stations": ("Stations", balance.count)}
    if view.scheduled:
        found["Operators"] = ("Operators", SUM(people))
    found[view.takt] = (view.headed(view.takt), balance.rounded(balance.takt))
    found["Real pace"] = (view.headed("Busiest station"), balance.rounded(slowest))
    if each := hourly(1, view.unit):
        found["Output"] = ("Units an hour", ROUND(IF(pace > 0, literal(each) / pace, 0), 2))
    found["Efficiency"] = ("Efficiency", ROUND(IF(capacity > 0, work / capacity, 1), 6))
    found["Idle time"] = (view.headed("Idle time"), balance.rounded(capacity - loads))
    if balance.two_sided or not view.scheduled:
        found["Smoothness index"] = ("Smoothness index", ROUND(SQRT(SUM(squares)), 3))
    if balance.chances:
        found["On time"] = ("On time", ROUND(PRODUCT(balance.chances), 6))
    return found


def stations(sheet: Sheet, balance: Balance) -> None:
    """Write a row for each bar of the chart."""
    view, bars, takt, loads = balance.view, balance.bars, balance.takt, balance.loads
    each = " each" * any(bar.people > 1 for bar in bars)
    table: dict[str, list[Any]] = {
        view.headed(f"Load{each}"): [balance.rounded(load) for load in loads],
        view.headed(f"Idle{each}"): [balance.rounded(takt - load) for load in loads],
        "Busy": [ROUND(IF(takt > 0, load / takt, 0), 6) for load in loads],
    }
    if each:
        table["Operators" if view.scheduled else "Copies"] = list(balance.people)
    if balance.margins:
        table[view.headed("Margin")] = [ROUND(margin, 3) for margin in balance.margins]
    if balance.chances:
        table["On time"] = [ROUND(chance, 6) for chance in balance.chances]
    limits = {len(table) + at: use.limit for at, use in enumerate(balance.uses, 1)}
    table |= {use.header: [ROUND(amount, 4) for amount in use.amounts] for use in balance.uses}
    table["Check"] = [IF(over > 0, "OVERLOADED", "") for over in balance.over]
    shares = [at for at, header in enumerate(table, 1) if header in ("Busy", "On time")]
    styles = dict.fromkeys(range(1, len(table)), "number") | dict.fromkeys(shares, "percent")

    sheet.header(["Station", *table], {0})
    first = sheet.row
    for at, bar in enumerate(bars):
        name = ", ".join(filter(None, [bar.name, bar.station.operator if bar.station else ""]))
        cells = [IF(balance.people[at] > 0, own[at], "") for own in table.values()]
        sheet.add(
            [name if bar.station else f"{name} (spare)", *cells], styles | {len(table): "over"}
        )
    check = xl_rowcol_to_cell(first, len(table), col_abs=True)
    sheet.highlight((first, 0, sheet.row - 1, 3), f'{check}<>""', "red")
    for column, limit in limits.items():
        most = (
            sheet.named("line_takt", takt)
            if limit is takt and sheet.live
            else literal(literal(limit).value)
        )
        test = f"N({xl_rowcol_to_cell(first, column)})>{most.text}*{TOLERANCE}"
        sheet.highlight((first, column, sheet.row - 1, column), test, "red")


def chart(sheet: Sheet, yamazumi: charts.Yamazumi, title: str) -> None:
    sheet.add()
    sheet.add([title], "bold")
    sheet.page.insert_chart(sheet.row, 0, yamazumi.chart())
    sheet.row += charts.ROWS


def details(sheet: Sheet, view: View) -> None:
    """Write the notes, the rules, and what else describes the line as it was written."""
    sheet.add()
    for note in view.notes:
        sheet.prose(note, "muted")
    for kind, cases in view.rules:
        sheet.prose("; ".join(cases), label=kind)
    if shares := view.colouring.shares:
        parts = (f"{share.name} {percent(share.share)}" for share in shares)
        sheet.prose(
            f"{view.colouring.column}: {listing(parts, len(shares))}", label="Shares of the work"
        )
    for station in (station for station in view.stations if station.machines):
        sheet.prose(", ".join(station.machines), label=f"Machines at {station.name}")
    if view.moves:
        sheet.add()
        sheet.add(["Moves"], "bold")
        for task, start in view.moves:
            sheet.add([task.id, f"from station {start} to station {task.station_name}"])
