"""Mend rows in which a list without quotes has pushed the later cells to the right."""

from __future__ import annotations

from albp_rs.io.options import Reading
from albp_rs.io.table.cells import Row, text_of
from albp_rs.io.table.headings import ID_ROLES, Heading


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
