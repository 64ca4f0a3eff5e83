"""A time study with a row for each observation, and so several rows for a task."""

from __future__ import annotations

import dataclasses
import re
from collections import Counter
from collections.abc import Sequence

from albp_rs.io.table.cells import Cell, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table
from albp_rs.io.table.vocabulary import is_term, terms, words


def trial_column(table: Table) -> Column | None:
    """Return the column that counts each task's observations: 1, 2, 3, 1, 2, 3."""
    for column in table.columns:
        name = "".join(word for word in words(column.heading.name) if word not in terms("serial"))
        if is_term(name, "trial") and not column.heading.told and not column.heading.unit:
            counts = Counter(filter(None, (re.sub(r"^\D+", "", text) for text in column.texts)))
            if counts["1"] > 1 < len(counts) and all(
                str(n + 1) in counts for n in range(len(counts))
            ):
                return column
    return None


def observed_in_rows(
    table: Table, ids: list[str], times: Column, labels: Column | None, context: Context
) -> list[str] | None:
    """Return each row's task if rows that share an id are observations of it, and else None."""
    trials = trial_column(table)
    if trials:
        ids = list(ids)
        for at, trial in enumerate(trials.texts):
            # The id may stand only in a task's first row.
            ids[at] = ids[at] or (ids[at - 1] if at and trial else "")
    counts = Counter(filter(None, ids))
    repeated = sum(count > 1 for count in counts.values())
    sure = trials or times.heading.told == "observed"
    if not repeated or times.heading.topic in ("standard_time", "normal_time"):
        return None
    # One id twice is a slip, and rows that differ in what they describe are different work.
    telling = [*([labels] if labels else []), *table.with_role("model")]
    if (not sure and (2 * repeated <= len(counts) or repeated < 2)) or any(
        len({pair for pair in zip(ids, column.texts, strict=True) if all(pair)}) > len(counts)
        for column in telling
    ):
        return None
    if trials:
        context.uses[trials.index] = "ignore"
    if not sure and times.heading.topic != "observed":
        handle = table.handle(times)
        context.warn(
            "Rows with the same id were taken for observations of one task, and averaged. Settle "
            f"it with --column {handle}=observed, or --id-column none if each row is a task.",
            {
                "Average them": {"roles": {handle: "observed"}},
                "Each row is a task": {"id_column": "none"},
            },
            column=times.index,
        )
    return ids


def one_row_each(
    table: Table, groups: Sequence[Sequence[int]], lists: Sequence[Column], times: Sequence[Column]
) -> Table:
    """Return the table with each group of rows as one: all times and lists, else first values."""
    if len(groups) == len(table.rows):
        return table
    gathered = {column.index for column in (*lists, *times)}

    def merged(column: Column, rows: Sequence[int]) -> Cell:
        cells = [cell for at in rows if (cell := column.cells[at]) is not None]
        if column.index in gathered and len(set(cells)) > 1:
            return tuple(map(text_of, cells))
        return cells[0] if cells else None

    columns = [Column(c.index, c.heading, [merged(c, g) for g in groups]) for c in table.columns]
    return dataclasses.replace(table, columns=columns, rows=[table.rows[g[0]] for g in groups])
