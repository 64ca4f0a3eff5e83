"""Reports on a terminal.

They are written as plain lines, because Rich's console takes longer to load than a small line
takes to read and solve.
"""

import contextlib
import os
import sys
from collections.abc import Iterable
from typing import TextIO

import click

STATUS_STYLES = {"optimal": "green", "feasible": "yellow", "infeasible": "red", "unknown": "red"}

Word = tuple[str, str]
"""Text, and its style: any of ``bold``, ``dim`` and a colour."""


class Screen:
    """Where a report is printed: by default, standard output."""

    def __init__(self, file: TextIO | None = None, width: int | None = None) -> None:
        self._file = file = file or sys.stdout
        self.width = width or _columns()
        self.ascii_only = not (getattr(file, "encoding", None) or "utf").lower().startswith("utf")
        wanted = os.environ.get("FORCE_COLOR") or (file is not None and file.isatty())
        self._styled = bool(wanted) and os.environ.get("TERM") != "dumb"
        self._coloured = not os.environ.get("NO_COLOR")

    def write(self, words: Iterable[Word]) -> None:
        text = "".join([self._in_style(*word) if self._styled else word[0] for word in words])
        click.echo(text, self._file, nl=False, color=self._styled)

    def line(self) -> None:
        self.write([("\n", "")])

    def _in_style(self, text: str, style: str) -> str:
        if not (parts := style.split()):
            return text
        colour = parts[-1] if self._coloured and parts[-1] not in ("bold", "dim") else None
        return click.style(text, colour, bold="bold" in parts or None, dim="dim" in parts or None)


def _columns() -> int:
    """Return the terminal's width, also where the output is piped to a pager."""
    if (stated := os.environ.get("COLUMNS", "")).isdecimal() and int(stated):
        return int(stated)
    for descriptor in (1, 2, 0):
        with contextlib.suppress(OSError, ValueError):
            return os.get_terminal_size(descriptor).columns or 80
    return 80


def bar(share: float, cells: int, ascii_only: bool) -> str:
    """Return a bar that reads without colour too. Only a full share fills it."""
    full, empty = "#." if ascii_only else "▇·"
    filled = cells if share >= 1 - 1e-12 else min(cells - 1, max(share > 0, round(share * cells)))
    return full * filled + empty * (cells - filled)
