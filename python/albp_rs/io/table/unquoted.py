"""Mend rows in which a list without quotes has pushed the later cells to the right."""

from __future__ import annotations

from collections.abc import Iterable

from albp_rs.io.options import Reading
from albp_rs.io.table.cells import Row, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table
from albp_rs.io.table.headings import ID_ROLES, Heading
from albp_rs.io.table.ids import Ids
from albp_rs.io.table.vocabulary import is_term
from albp_rs.model.words import quoted


def rejoin_lists(rows: list[Row], headings: list[Heading], reading: Reading) -> list[Row]:
    """Put each row's surplus cells back into the list column, unless that column is the last.

    A list in the last column runs on into columns without a header, and is read from there.
    """
    named = [at for at, heading in enumerate(headings) if heading.text]
    flagged = (reading.predecessor_column, reading.successor_column)
    lists = [
        at
        for at in named
        if headings[at].role in ("predecessors", "successors") or headings[at].text in flagged
    ]
    if len(lists) != 1 or lists[0] == named[-1]:
        return rows
    start, width = lists[0], len(headings)
    if len(set(map(len, rows))) == 1 and width > named[-1] + 1:
        # A spreadsheet has saved the file again, and padded every row to the same length.
        width = named[-1] + 1
        rows = [row[: max((at + 1 for at, c in enumerate(row) if c is not None), default=0)]
                for row in rows]  # fmt: skip
    if all(len(row) > width for row in rows):
        return rows
    id_columns = [at for at in named if headings[at].role in ID_ROLES and at < start]
    ids = {text_of(row[at]).casefold() for row in rows for at in id_columns if at < len(row)}
    return [_rejoined(row, start, len(row) - width, ids) for row in rows]


def _rejoined(row: Row, start: int, surplus: int, ids: set[str]) -> Row:
    items = [text_of(cell) for cell in row[start : start + surplus + 1]] if surplus > 0 else []
    # Otherwise the surplus is something else, such as a remark or a decimal comma.
    if not items or not all(items) or (ids and not any(x.casefold() in ids for x in items[1:])):
        return row
    return [*row[:start], tuple(items), *row[start + surplus + 1 :]]


def refuse_surplus(table: Table, lists: Iterable[Column], ids: Ids, context: Context) -> None:
    """Record the cells that an unquoted list or decimal comma has pushed out of their column."""
    sheet = table.sheet
    if not sheet.separator or table.header is None:
        return
    used, listing = context.uses, {column.index for column in lists}
    for column in table.columns:
        beyond = column.index >= len(sheet.rows[table.header]) and column.is_numeric
        remarks = column.index - 1 in listing and is_term(column.heading.text, "remark")
        if column.index in used or column.heading.told or not (beyond or remarks):
            continue
        where = "beyond the last header" if beyond else f"in column {column.name}"
        for row, text in zip(table.rows, column.texts, strict=True):
            if text and (beyond or (ids.find(text) and sheet.rows[row][column.index - 1])):
                context.fault(
                    sheet,
                    row,
                    f"{quoted(text)} stands {where}, and may belong to the cell before it. Put "
                    f"quotes round a value that holds {sheet.separator!r}, or head its column.",
                )
