"""Reports on a terminal, drawn with Rich.

Users' text always goes in as finished segments, so Rich never reads it as markup.
"""

from __future__ import annotations

from rich.console import Console

STATUS_STYLES = {"optimal": "green", "feasible": "yellow", "infeasible": "red", "unknown": "red"}


class _Console(Console):
    def on_broken_pipe(self) -> None:
        # Rich would exit with 1, which here means that no line exists.
        raise BrokenPipeError


def console(*, stderr: bool = False) -> Console:
    """Return a console that prints strings as they are."""
    return _Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def bar(share: float, cells: int, ascii_only: bool) -> str:
    """Return a bar that reads without colour too. Only a full share fills it."""
    full, empty = "#." if ascii_only else "▇·"
    filled = cells if share >= 1 - 1e-12 else min(cells - 1, max(share > 0, round(share * cells)))
    return full * filled + empty * (cells - filled)
