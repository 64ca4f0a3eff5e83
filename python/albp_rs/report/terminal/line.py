"""One result on a terminal. The verdict comes last, so that it shows under 500 stations."""

from __future__ import annotations

from collections.abc import Sequence

from albp_rs.report.stations import StationView, Step
from albp_rs.report.tables import station_columns
from albp_rs.report.terminal import STATUS_STYLES, Screen, Word, bar
from albp_rs.report.terminal.grid import (
    Row,
    print_block,
    print_grid,
    print_prose,
    print_warnings,
    words,
)
from albp_rs.report.text import number, percent, shorten
from albp_rs.report.view import View

_MOST_CASES = 12


def print_line(out: Screen, view: View) -> None:
    """Print the stations, the rules, the figures and the verdict."""
    print_prose(out, words(f"{view.title}:", "bold") + words(view.subject))
    for note in view.notes:
        print_prose(out, words(note))
    if view.before:
        print_block(out, _stations(out, view, view.before), "Before", right=True)
    if view.stations:
        print_block(
            out, _stations(out, view, view.stations), "After" * bool(view.before), right=True
        )
    moves = [
        (shorten(task.id, 40), f"station {old} to {task.station_name}") for task, old in view.moves
    ]
    print_block(out, [Row([(name, "")], [words(move)]) for name, move in moves], "Moves")
    print_block(out, [Row([(kind, "")], [words(_some(cases))]) for kind, cases in view.rules])
    figures = [
        Row(
            [(name, "")],
            [
                [
                    (value, "bold red" if alarming else "bold"),
                    *words(remark and f"({remark})", "dim"),
                ]
            ],
        )
        for name, value, remark, alarming in view.figures
    ]
    print_block(out, figures)
    shares = [
        Row([(name, ""), (percent(share).rjust(6), "bold")], [words(view.time(time), "dim")])
        for name, _, time, share in view.colouring.shares
    ]
    print_block(out, shares, f"Work by {view.colouring.column}")
    out.line()
    print_verdict(out, view)
    if view.run:
        print_prose(out, words(view.run, "dim"))


def print_verdict(out: Screen, view: View, name: str = "") -> None:
    """Print what is proved, what is broken, and the warnings."""
    status, headline, detail, conflicts = view.verdict
    said = words(f"{headline}.", f"bold {STATUS_STYLES[status]}") + words(detail)
    print_prose(out, words(name and f"{name}:", "bold") + said)
    print_grid(out, [Row([("-", "red")], [words(conflict, "red")]) for conflict in conflicts])
    print_warnings(out, view.warnings)


def _some(cases: list[str]) -> str:
    rest = len(cases) - _MOST_CASES
    return "; ".join(cases[:_MOST_CASES]) + (f"; and {rest} more" if rest > 0 else "")


def _stations(out: Screen, view: View, stations: list[StationView]) -> list[Row]:
    columns = station_columns(view)
    headers = ["Station", *["Operator"] * view.staffed, *(each.header for each in columns), ""]
    rows = [Row([(header, "bold") for header in headers], [words("Tasks", "bold")])]
    # An old line gives stations alone, and no legs.
    legs = view.u_line and stations is not view.before
    cells = max(4, min(24, (out.width - 6 - 9 * max(2, len(headers) - 2)) // 4))
    for station in stations:
        names = [shorten(station.name, 16), *[shorten(station.operator, 16)] * view.staffed]
        figures = [column.cell(station) for column in columns]
        drawn = bar(station.share, cells, out.ascii_only)
        aligned = [(name, "") for name in names] + [(text, "red" * over) for text, over in figures]
        rows.append(
            Row([*aligned, (drawn, "red" if station.over else "cyan")], _work(station, legs))
        )
    return rows


def _work(station: StationView, legs: bool) -> list[list[Word]]:
    paragraphs = []
    for workplace in station.workplaces:
        for name, returning in (("out: ", False), ("back:", True)):
            steps = [s for s in workplace.steps if bool(s.task and s.task.returning) == returning]
            if names := [_step(step) for step in steps if step.kind != "load"]:
                lead = name if legs else workplace.name and f"{workplace.name.lower()}:"
                paragraphs.append([(lead, "bold dim")] * bool(lead) + _listed(names))
    paragraphs = paragraphs or [words("(empty)", "dim")]
    facts = [
        [(str(each), "red" if each.over else "dim") for each in readings]
        for readings in (station.usage, station.models)
        if station.tasks
    ]
    facts += [[(kind, "dim") for kind in station.machines], [("locked", "dim")] * station.locked]
    for listed in map(_listed, filter(None, facts)):
        listed[0] = (f"[{listed[0][0]}", listed[0][1])
        listed[-1] = (f"{listed[-1][0]}]", listed[-1][1])
        paragraphs.append(listed)
    return paragraphs


def _step(step: Step) -> Word:
    if step.task is None:
        return f"({step.kind} {number(step.time)})", "yellow"
    task = step.task
    return (f"{task.id} ({task.change})", "magenta") if task.change else (task.id, "")


def _listed(items: Sequence[Word]) -> list[Word]:
    return [*((f"{text},", style) for text, style in items[:-1]), items[-1]]
