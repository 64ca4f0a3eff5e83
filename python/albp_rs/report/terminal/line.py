"""One result on a terminal. The verdict comes last, so that it shows under 500 stations."""

from __future__ import annotations

from collections.abc import Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from albp_rs.report.terminal import STATUS_STYLES, bar
from albp_rs.report.text import number
from albp_rs.report.view import StationView, TaskView, View

_MOST_CASES = 12


def print_line(out: Console, view: View) -> None:
    """Print the stations, the rules, the figures and the verdict."""
    out.print(Text.assemble((view.title, "bold"), f": {view.subject}"))
    for note in view.notes:
        out.print(Text(note))
    if view.before:
        out.print(Text("\nBefore", "bold"))
        out.print(_stations(out, view, view.before))
    if view.stations:
        out.print(Text("\nAfter", "bold") if view.before else "")
        out.print(_stations(out, view, view.stations))
    if view.moves:
        out.print(Text("\nMoves", "bold"))
        rows = [(task.id, f"station {start} to {task.station}") for task, start in view.moves]
        out.print(_pairs(rows))
    if view.rules:
        out.print()
        out.print(_pairs([(kind, _some(cases)) for kind, cases in view.rules]))
    if view.stations:
        out.print()
        out.print(_pairs([(name, _figure(name, *rest)) for name, *rest in view.figures]))
    for warning in view.warnings:
        out.print(Text(warning, "yellow"))
    _print_verdict(out, view)


def _print_verdict(out: Console, view: View) -> None:
    status, headline, detail, conflicts = view.verdict
    out.print(Text.assemble("\n", (f"{headline}.", f"bold {STATUS_STYLES[status]}"), f" {detail}"))
    if conflicts:
        out.print(_pairs([("  -", conflict) for conflict in conflicts], gap=1))
    if view.run:
        out.print(Text(view.run, "dim"))


def _figure(name: str, value: str, remark: str) -> Text:
    return Text.assemble((value, "bold"), (f"  ({remark})" if remark else "", "dim"))


def _some(cases: list[str]) -> str:
    rest = len(cases) - _MOST_CASES
    return "; ".join(cases[:_MOST_CASES]) + (f"; and {rest} more" if rest > 0 else "")


def _pairs(rows: Sequence[tuple[str, str | Text]], gap: int = 2) -> Table:
    table = Table.grid(padding=(0, gap))
    table.add_column(overflow="fold")
    table.add_column(overflow="fold")
    for name, value in rows:
        table.add_row(name, value)
    return table


def _stations(out: Console, view: View, stations: list[StationView]) -> Table:
    table = Table(box=None, pad_edge=False, padding=(0, 1), header_style="bold")
    unit = f" ({view.unit})" if view.unit else ""
    for header in ("Station", *["Copies"] * view.parallel, f"Load{unit}", "Idle"):
        table.add_column(header, justify="right", no_wrap=True)
    cells = max(5, min(20, out.width // 5))
    table.add_column("", no_wrap=True, width=cells)
    table.add_column("Tasks", overflow="fold")
    for station in stations:
        style = "red" if station.over else ""
        table.add_row(
            str(station.number),
            *[str(station.copies)] * view.parallel,
            Text(number(station.load), style),
            Text(f"{number(-station.idle)} over" if station.over else number(station.idle), style),
            bar(out, station.share, cells, style or "cyan"),
            _tasks(view, station),
        )
    return table


def _tasks(view: View, station: StationView) -> Text:
    if not station.tasks:
        return Text("(empty)", "dim")
    legs = (("out:  ", False), ("back: ", True)) if view.u_line else (("", False),)
    lines = [
        Text.assemble((name, "dim"), _names(station.leg(returning)))
        for name, returning in legs
        if station.leg(returning)
    ]
    for readings in (station.usage, station.models):
        if readings:
            parts = (Text(str(reading), "red" if reading.over else "dim") for reading in readings)
            lines.append(Text.assemble(("[", "dim"), Text(", ").join(parts), ("]", "dim")))
    return Text("\n").join(lines)


def _names(tasks: list[TaskView]) -> Text:
    return Text(", ").join(
        Text(f"{task.id} ({task.change})", "magenta") if task.change else Text(task.id)
        for task in tasks
    )
