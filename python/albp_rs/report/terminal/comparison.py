"""Lines side by side on a terminal."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from rich.cells import cell_len

from albp_rs.model.result import Result
from albp_rs.report.comparison import ABSENT, Comparison
from albp_rs.report.terminal import Screen, Word
from albp_rs.report.terminal.grid import Row, print_block, print_prose, words
from albp_rs.report.terminal.line import print_verdict
from albp_rs.report.text import shorten

_LABEL = 24


def print_comparison(out: Screen, lines: Mapping[str, Result]) -> None:
    """Print the loads, what moved, the figures and the verdicts. The first line is the baseline."""
    comparison = Comparison(lines)
    names = comparison.names
    print_prose(out, words(f"{comparison.views[0].title}:", "bold") + words("lines compared"))
    if _LABEL + sum(2 + max(10, cell_len(name)) for name in names) > out.width:
        names = [f"#{at}" for at in range(1, len(names) + 1)]
        keys = zip(names, comparison.names, strict=True)
        print_block(out, [Row([(key, "bold")], [words(name)]) for key, name in keys])

    def table(title: str, rows: Iterable[tuple[str, Sequence[Word]]]) -> None:
        body = [(shorten(label, _LABEL), "", cells) for label, cells in rows]
        every = [(title, "bold", [(name, "bold") for name in names]), *body] if body else []
        size = max((cell_len(label) for label, _, _ in every), default=0)
        padded = [
            Row([(label + " " * (size - cell_len(label)), style), *cells], [])
            for label, style, cells in every
        ]
        print_block(out, padded, right=True)

    loads = [
        (name, [(at.load_text, "red" * at.over) if at else (ABSENT, "") for at in stations])
        for name, stations in comparison.loads.items()
    ]
    table(f"Load ({comparison.unit}) at station" if comparison.unit else "Load at station", loads)
    moves = [
        (task, [(at, "magenta" * moved) for at, moved in zip(stations, differs, strict=True)])
        for task, _, stations, differs in comparison.moves
    ]
    table("Station of moved task", moves)
    figures = [
        (name, [(cell, "bold" * (cell != cells[0])) for cell in cells])
        for name, cells in comparison.figures.items()
    ]
    table("Figures", figures)
    out.line()
    for name, view in zip(comparison.names, comparison.views, strict=True):
        print_verdict(out, view, name)
    for change in comparison.changes:
        print_prose(out, words(change))
