"""The signs by which one row shows itself to be a task, a total or a note."""

from __future__ import annotations

import math
import re

from albp_rs.io.table.cells import Cell, filled
from albp_rs.io.table.durations import parse_duration
from albp_rs.io.table.grid import Table
from albp_rs.io.table.numbers import NotANumberError
from albp_rs.io.table.vocabulary import terms, words

_LAST_ROWS = 10


def likely_tasks(table: Table) -> Table:
    """Return the rows that are surely neither notes nor totals, by which to judge the columns."""
    rows = [filled(table.sheet.rows[row]) for row in table.rows]
    least = min(2, max(map(len, rows), default=0))
    # A total may stand in any column of the last rows; further up, it comes first in its row.
    footer = len(rows) - _LAST_ROWS
    kept = [
        at
        for at, row in enumerate(rows)
        if len(row) >= least and not is_figure(row[0]) and not (at >= footer and _has_total(row))
    ]
    header = filled(table.sheet.rows[table.header]) if table.header is not None else None
    return table.only([at for at in kept if rows[at] != header] or range(len(rows)))


def _has_total(row: list[Cell]) -> bool:
    return any(isinstance(cell, str) and figure_kind(cell) == "total" for cell in row[:20])


def is_figure(cell: Cell) -> bool:
    """Whether a cell is a word such as "Total", "Average" or "Takt"."""
    return isinstance(cell, str) and len(cell) < 30 and figure_kind(cell) is not None


def figure_kind(text: str) -> str | None:
    """Return `total`, `summary` or `cycle` for the title of such a figure."""
    if text[:1].isdigit() or text[-1:].isdigit():
        return None
    name = "".join(words(re.sub(r"[(\[].*[)\]]", "", text[:100])))
    return next((kind for kind in ("total", "summary", "cycle") if name in terms(kind)), None)


def shape(text: str) -> str:
    """Return `number`, `code`, `letter` or `name`."""
    if text.isdecimal():
        return "number"
    if any(map(str.isdigit, text)) and len(text.split()) < 3:
        return "number" if re.fullmatch(r"[\d.,]+[a-zA-Z]?", text) else "code"
    return "letter" if len(text) < 3 and text.isalpha() and text.isascii() else "name"


def rough_time(cells: list[Cell]) -> float | None:
    """Return a row's first time, as near as telling a total needs."""
    for cell in cells:
        if isinstance(cell, (int, float)) and cell >= 0:
            return cell
        try:
            return float(parse_duration(cell, "," if "," in str(cell)[-4:] else ".")[0])
        except NotANumberError:
            continue
    return None


def near(one: float, other: float) -> bool:
    """Whether two sums agree, but for the rounding of what was added."""
    return math.isclose(one, other, rel_tol=0.002)
