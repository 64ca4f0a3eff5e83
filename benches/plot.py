"""Instances proved against time."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from benches.rows import Row, first_runs, grouped

_EARLIEST = 1e-4


def proved_against_time(rows: Sequence[Row], path: Path) -> None:
    """Draw a panel for each table. A solver that ran only a sample says so in the legend."""
    tables = grouped(rows, lambda row: row.table)
    figure = Figure(figsize=(5.5 * len(tables), 4), layout="constrained")
    colours = {column: f"C{at}" for at, column in enumerate(first_runs(rows))}
    for at, (table, part) in enumerate(tables.items(), 1):
        axes = figure.add_subplot(1, len(tables), at)
        cases, end = len({row.case for row in part}), 1.2 * max(row.seconds for row in part)
        for column, runs in first_runs(part).items():
            proved = [row for row in runs.values() if row.proved]
            name = column if len(runs) == cases else f"{column} ({len(runs)} cases)"
            curves = [(name, "-", [row.seconds for row in proved])]
            if any("start_up" in row.extra for row in proved):
                net = [row.seconds - row.extra["start_up"] for row in proved]
                curves.append((f"{name}, less start-up", "--", net))
            for label, style, seconds in curves:
                times = [_EARLIEST, *sorted(max(each, _EARLIEST) for each in seconds), end]
                counts = [*range(len(seconds) + 1), len(seconds)]
                axes.step(times, counts, style, where="post", label=label, color=colours[column])
        axes.set(xscale="log", xlim=(_EARLIEST, end), ylim=(0, 1.03 * cases))
        axes.set(title=f"{table}: {cases} instances", xlabel="Seconds", ylabel="Proved optimal")
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25)
        axes.legend(frameon=False, fontsize="small")
    figure.savefig(path, dpi=130)
