"""A sweep on a terminal: a table whose bars are the chart."""

from __future__ import annotations

from collections.abc import Sequence

from albp_rs.model.result import Result
from albp_rs.model.words import counted
from albp_rs.report.terminal import STATUS_STYLES, Screen, bar
from albp_rs.report.terminal.grid import Row, print_grid, print_prose, print_warnings, words
from albp_rs.report.text import number, percent
from albp_rs.report.tradeoff import Sweep


def print_sweep(out: Screen, results: Sequence[Result]) -> None:
    """Print the cycle time and efficiency at each station count."""
    sweep = Sweep(results)
    points, unit = sweep.rows, sweep.unit
    longest = max((point.cycle_time or 0 for point in points), default=0) or 1
    cells = max(4, min(40, out.width - 64))
    headers = ("Stations", f"Cycle time ({unit})" if unit else "Cycle time", "", "Efficiency")
    rows = [Row([(header, "bold") for header in headers], [words("Status", "bold")])]
    for point in points:
        status, figures = point.status, [("-", ""), ("", ""), ("-", "")]
        if point.cycle_time is not None:
            drawn = bar(point.cycle_time / longest, cells, out.ascii_only)
            efficiency = percent(point.efficiency or 0)
            figures = [(number(point.cycle_time), ""), (drawn, "cyan"), (efficiency, "")]
            if point.status != "optimal" and point.lower_bound is not None:
                status += f", bound {number(point.lower_bound)}"
            if point.used != point.stations:
                status += f", uses {point.used}"
            status += ", meets the takt" * (point is sweep.enough)
        rows.append(
            Row([(str(point.stations), ""), *figures], [words(status, STATUS_STYLES[point.status])])
        )

    print_prose(out, words(f"{sweep.title}:", "bold") + words("stations against cycle time"))
    out.line()
    print_grid(out, rows, right=True)
    out.line()
    for point in points:
        if point.reason:
            print_prose(out, words(f"{counted(point.stations, 'station')}: {point.reason}"))
    for conclusion in sweep.conclusions:
        print_prose(out, words(conclusion, "bold"))
    print_warnings(out, sweep.warnings)
