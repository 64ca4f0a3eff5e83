"""The user's own columns, as the instance keeps them for output."""

from __future__ import annotations

from collections.abc import Collection

from albp_rs.io.table.cells import Cell, letter, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table
from albp_rs.io.table.headings import ID_ROLES
from albp_rs.io.table.numbers import NotANumberError, parse_number
from albp_rs.io.table.roles import Roles
from albp_rs.io.table.time_columns import NO_TIMES
from albp_rs.model.numbers import exact, to_json

Kept = str | int | float | None


def kept_columns(table: Table, roles: Roles, context: Context) -> dict[str, list[Kept]]:
    """Return each column's cells by header. A list that ran over several columns is one again."""
    lists = {column.index: role for column, role in roles.lists.items()}
    apart = [roles.beside.owner, *roles.beside.lists] if roles.beside else []
    apart += [column for column in table.columns if column.heading is NO_TIMES]
    given = {column.index: role for role, column in [("task", roles.ids)] if column} | lists
    given |= {column.index: "time" for column in [roles.times.time] if column}
    given |= {column.index: "description" for column in [roles.labels] if column}
    kept: dict[str, list[Kept]] = {}
    header = ""
    for column in table.columns:
        if any(column.index == other.index for other in apart):
            continue
        if not column.heading.text and column.index in lists and column.index - 1 in lists:
            cells = zip(kept[header], column.texts, strict=True)
            kept[header] = [f"{a}, {b}" if a and b else a or b or None for a, b in cells]
            continue
        header = column.heading.text or given.get(column.index, f"column {letter(column.index)}")
        header = _unused(header, kept)
        is_id = column.role in ID_ROLES or given.get(column.index) == "task"
        textual = is_id or column.role == "allowed_stations" or column.index in lists
        numbers = None if textual else _as_numbers(table, column, context)
        kept[header] = numbers or [_as_written(cell) for cell in column.cells]
    return kept


def _unused(header: str, taken: Collection[str]) -> str:
    names = (f"{header} {number}" for number in range(2, len(taken) + 3))
    return header if header not in taken else next(name for name in names if name not in taken)


def _as_written(cell: Cell) -> Kept:
    return cell if cell is None or isinstance(cell, (str, int, float)) else text_of(cell)


def _as_numbers(table: Table, column: Column, context: Context) -> list[Kept] | None:
    """Return a column of numbers in text as numbers, so that a limit or a mix can name it."""
    texts = {cell for cell in column.values if isinstance(cell, str)}
    # 007, +49 30 and 1/2 are codes as often as numbers, and long ones do not fit a float.
    if not texts or any(
        t[0] == "+" or "/" in t or (t[0] == "0" and t[1:2].isdigit()) for t in texts
    ):
        return None
    sign = table.sign(column, context)
    try:
        numbers = {cell: _number(cell, sign) for cell in set(column.values)}
    except (NotANumberError, ValueError):
        return None
    return [numbers.get(cell) for cell in column.cells]


def _number(cell: Cell, sign: str | None) -> Kept:
    number = parse_number(cell, sign)
    value = to_json(exact(abs(number), "A cell"))
    return value if number >= 0 else f"-{value}" if isinstance(value, str) else -value
