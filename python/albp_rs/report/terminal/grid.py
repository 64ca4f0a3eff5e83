"""Rows of aligned cells, followed by words that wrap.

Rich's own table takes a second for each thousand stations, which would delay Ctrl-C and the end
of a time limit, and it breaks a task's name at its spaces.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rich.cells import cell_len, chop_cells

from albp_rs.report.terminal import Screen, Word

_GAP = 2
_LEAST_ROOM = 20


class Row(NamedTuple):
    """The aligned cells, then paragraphs. A name breaks only if it cannot fit, at its spaces."""

    cells: Sequence[Word]
    paragraphs: Sequence[Sequence[Word]]


def words(text: str, style: str = "") -> list[Word]:
    """Return prose as a paragraph."""
    return [(word, style) for word in text.split(" ") if word]


def print_grid(out: Screen, rows: Sequence[Row], *, right: bool = False) -> None:
    """Print rows, with their cells aligned to the left or to the right."""
    out.write(_laid_out(rows, out.width, right))


def print_prose(out: Screen, paragraph: Sequence[Word]) -> None:
    """Print one paragraph."""
    print_grid(out, [Row((), [paragraph])])


def print_block(out: Screen, rows: Sequence[Row], title: str = "", *, right: bool = False) -> None:
    """Print rows, if there are any, after a blank line and a title."""
    if rows:
        out.line()
        if title:
            print_prose(out, words(title, "bold"))
        print_grid(out, rows, right=right)


def print_warnings(out: Screen, warnings: Sequence[str]) -> None:
    for warning in warnings:
        print_prose(out, words("Warning:", "bold yellow") + words(warning, "yellow"))


def _laid_out(rows: Sequence[Row], width: int, right: bool) -> Iterator[Word]:
    columns = zip(*(row.cells for row in rows), strict=True)
    widths = [max(cell_len(text) for text, _ in column) for column in columns]
    indent = sum(widths) + _GAP * len(widths)
    room = max(width - indent, _LEAST_ROOM)
    for row in rows:
        for (text, style), size in zip(row.cells, widths, strict=True):
            padding = size - cell_len(text)
            yield " " * padding * right, ""
            yield text, style
            yield " " * (_GAP + padding * (not right)), ""
        lines = [line for each in row.paragraphs for line in _wrapped(each, room, width)]
        for index, line in enumerate(lines or [[]]):
            # A word too long for its column reaches back under the cells, and stays whole.
            excess = max(0, cell_len(line[0][0]) - room) if line else 0
            if excess and indent and not index:
                yield "\n", ""
            yield " " * max(0, indent - excess) * bool(index or excess), ""
            yield from line
            yield "\n", ""


def _wrapped(paragraph: Sequence[Word], room: int, width: int) -> list[list[Word]]:
    lines: list[list[Word]] = []
    left = 0
    for name, style in paragraph:
        parts = [name] if cell_len(name) <= room else name.split(" ")
        for piece in (piece for part in parts for piece in _within(part, width)):
            size = cell_len(piece)
            if size < left:
                lines[-1].append((f" {piece}", style))
                left -= size + 1
            else:
                lines.append([(piece, style)])
                left = room - size
    return lines


def _within(word: str, width: int) -> list[str]:
    return [word] if cell_len(word) <= width else chop_cells(word, width)
