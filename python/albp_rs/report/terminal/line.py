"""One result on a terminal. The verdict comes last, so that it shows under 500 stations."""

from __future__ import annotations

from collections.abc import Sequence

from rich.console import Console

from albp_rs.report.terminal import STATUS_STYLES, bar
from albp_rs.report.terminal.grid import Row, Word, print_grid, print_prose, words
from albp_rs.report.text import number, shorten
from albp_rs.report.view import StationView, View

_MOST_CASES = 12


def print_line(out: Console, view: View) -> None:
    """Print the stations, the rules, the figures and the verdict."""
    print_prose(out, words(f"{view.title}:", "bold") + words(view.subject))
    for note in view.notes:
        print_prose(out, words(note))
    if view.before:
        _block(out, _stations(out, view, view.before), "Before", right=True)
    if view.stations:
        _block(out, _stations(out, view, view.stations), "After" * bool(view.before), right=True)
    moves = [(shorten(task.id, 40), f"station {old} to {task.station}") for task, old in view.moves]
    _block(out, [Row([(name, "")], [words(move)]) for name, move in moves], "Moves")
    _block(out, [Row([(kind, "")], [words(_some(cases))]) for kind, cases in view.rules])
    figures = [
        Row([(name, "")], [[(value, "bold"), *words(remark and f"({remark})", "dim")]])
        for name, value, remark in view.figures
    ]
    _block(out, figures)
    for warning in view.warnings:
        print_prose(out, words(warning, "yellow"))

    status, headline, detail, conflicts = view.verdict
    out.line()
    print_prose(out, words(f"{headline}.", f"bold {STATUS_STYLES[status]}") + words(detail))
    print_grid(out, [Row([("-", "")], [words(conflict)]) for conflict in conflicts])
    if view.run:
        print_prose(out, words(view.run, "dim"))


def _block(out: Console, rows: list[Row], title: str = "", *, right: bool = False) -> None:
    if rows:
        out.line()
        if title:
            print_prose(out, words(title, "bold"))
        print_grid(out, rows, right=right)


def _some(cases: list[str]) -> str:
    rest = len(cases) - _MOST_CASES
    return "; ".join(cases[:_MOST_CASES]) + (f"; and {rest} more" if rest > 0 else "")


def _stations(out: Console, view: View, stations: list[StationView]) -> list[Row]:
    load = f"Load ({view.unit})" if view.unit else "Load"
    headers = ["Station", *["Copies"] * view.parallel, load, "Idle", ""]
    rows = [Row([(header, "bold") for header in headers], [words("Tasks", "bold")])]
    # An old line gives stations alone, and no legs.
    legs = view.u_line and stations is not view.before
    cells, plain = max(4, min(24, (out.width - 24) // 4)), out.options.ascii_only
    for station in stations:
        style = "red" if station.over else ""
        idle = f"{number(-station.idle)} over" if station.over else number(station.idle)
        counts = [(str(station.number), ""), *[(str(station.copies), "")] * view.parallel]
        figures = [(number(station.load), style), (idle, style)]
        drawn = (bar(station.share, cells, plain), style or "cyan")
        rows.append(Row([*counts, *figures, drawn], _work(station, legs)))
    return rows


def _work(station: StationView, legs: bool) -> list[list[Word]]:
    if not station.tasks:
        return [words("(empty)", "dim")]
    paragraphs = []
    for name, returning in (("out: ", False), ("back:", True)):
        names = [
            (f"{task.id} ({task.change})", "magenta") if task.change else (task.id, "")
            for task in station.leg(returning)
        ]
        if names:
            paragraphs.append([(name, "dim")] * legs + _listed(names))
    for readings in filter(None, (station.usage, station.models)):
        listed = _listed([(str(each), "red" if each.over else "dim") for each in readings])
        listed[0] = (f"[{listed[0][0]}", listed[0][1])
        listed[-1] = (f"{listed[-1][0]}]", listed[-1][1])
        paragraphs.append(listed)
    return paragraphs


def _listed(items: Sequence[Word]) -> list[Word]:
    return [*((f"{text},", style) for text, style in items[:-1]), items[-1]]
