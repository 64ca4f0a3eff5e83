"""A sweep on a terminal: a table whose bars are the chart."""

from __future__ import annotations

from collections.abc import Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from albp_rs.model.result import Result
from albp_rs.model.words import counted
from albp_rs.report import tradeoff
from albp_rs.report.terminal import STATUS_STYLES, bar
from albp_rs.report.text import duration, number, percent


def print_sweep(out: Console, results: Sequence[Result]) -> None:
    """Print the cycle time and efficiency at each station count."""
    rows, unit = tradeoff.points(results), tradeoff.unit(results)
    longest = max((row.cycle_time or 0 for row in rows), default=0) or 1
    cells = max(5, min(30, out.width // 4))
    table = Table(box=None, pad_edge=False, padding=(0, 1), header_style="bold")
    table.add_column("Stations", justify="right")
    table.add_column(f"Cycle time ({unit})" if unit else "Cycle time", justify="right")
    table.add_column("", no_wrap=True, width=cells)
    table.add_column("Efficiency", justify="right")
    table.add_column("Status", overflow="fold")
    for row in rows:
        status = Text(row.status, STATUS_STYLES[row.status])
        if row.cycle_time is None:
            table.add_row(str(row.stations), "-", "", "-", status)
            continue
        if row.status != "optimal" and row.lower_bound is not None:
            status.append(f", bound {number(row.lower_bound)}")
        if row.used != row.stations:
            status.append(f", uses {row.used}")
        share, efficiency = row.cycle_time / longest, percent(row.efficiency or 0)
        table.add_row(
            str(row.stations), number(row.cycle_time), bar(out, share, cells), efficiency, status
        )

    out.print(Text.assemble((tradeoff.title(results), "bold"), ": stations against cycle time\n"))
    out.print(table)
    out.print()
    for row in rows:
        if row.reason:
            out.print(Text(f"{counted(row.stations, 'station')}: {row.reason}"))
    if best := tradeoff.most_efficient(rows):
        line = f"{counted(best.used or 0, 'station')} at {duration(best.cycle_time or 0, unit)}"
        out.print(Text(f"Most efficient here: {line}, {percent(best.efficiency or 0)}.", "bold"))
