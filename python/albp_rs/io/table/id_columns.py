"""Choose the column of task ids, and the one of descriptions."""

from __future__ import annotations

from collections.abc import Sequence

from albp_rs.io.table.cells import Cell
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, names
from albp_rs.io.table.headings import ID_ROLES
from albp_rs.io.table.ids import Ids, count_resolved, natural, stating, whole_number
from albp_rs.io.table.repeats import trial_column

_MOST_CANDIDATES = 12


def id_candidates(table: Table, taken: Sequence[Column], context: Context) -> list[Column]:
    """Return the columns that could hold the ids, the likeliest first."""
    if told := [column for column in table.columns if column.heading.told == "id"]:
        return told
    if context.reading.says_no_ids:
        return []
    if context.reading.id_column is not None:
        return [table.named(context.reading.id_column, "--id-column", context)]
    headed = [c for c in table.with_role(*ID_ROLES) if c not in taken and c.values]
    if any(column.heading.marked for column in headed):
        return headed
    unique = [c for c in table.with_role(None, "station", "other", "model") if c.is_unique]
    headed = [column for column in headed if not column.heading.told]
    unique = [c for c in unique if c not in taken and not (c.heading.told or c.heading.topic)]
    found = sorted(headed, key=_rank) + unique
    if trial_column(table):
        # With a row for each observation, a column that never repeats only counts the rows.
        found += [c for c in table.with_role(None) if c not in found and not c.is_numeric]
        found.sort(key=lambda column: column.is_unique)
    return found[:_MOST_CANDIDATES]


def _rank(column: Column) -> tuple[bool, int, bool, int]:
    rank = 2 * ID_ROLES.index(column.role) if column.role in ID_ROLES else 9
    if column.role == "task" and any(" " in text for text in column.texts):
        rank = 5  # Beside a column of numbers, "Fit the shade" is a description.
    # A column such as "Process" or "Machine code" that repeats itself groups the tasks.
    groups = 2 * len(set(column.values)) <= len(column.values) or not (
        column.is_unique or (column.heading.exact and column.role != "serial")
    )
    return groups, rank, not column.heading.exact, -len(set(column.values))


def choose_ids(
    table: Table, candidates: list[Column], references: Sequence[Cell], context: Context
) -> Column | None:
    """Return the column to which the `references` point; None if tasks go by position."""
    said = stating(references)
    rows = [str(row) for row in table.rows]
    indexes: dict[Column, Ids] = {}
    scores: dict[Column, int] = {}
    for column in candidates if said else ():
        # Once the likeliest column explains every reference, only its peers can rival it.
        if scores.get(candidates[0]) != len(said) or _are_peers(column, candidates[0]):
            indexes[column] = Ids(column.texts, rows)
            scores[column] = count_resolved(indexes[column], said)
    best = max(scores.values(), default=0)
    # A column without a header to vouch for it must explain most of the references.
    if not best or (
        2 * best <= len(said)
        and not any(scores[c] for c in table.with_role(*ID_ROLES) if c in scores)
    ):
        return next((c for c in candidates if _passes_unreferenced(c, table, context)), None)
    chosen, *others = [column for column in scores if 2 * scores[column] > best]
    for other in others:
        peers = _are_peers(other, chosen) and len(set(other.values)) >= len(set(chosen.values))
        if (scores[other] > scores[chosen] or (peers and scores[other] == best)) and _differ(
            indexes[chosen], indexes[other], said
        ):
            raise context.refusal(
                f"the precedences could refer to either of columns {names([chosen, other])}. "
                f"Name the column of ids, as in --id-column {table.handle(chosen)}."
            )
    return chosen


def _are_peers(one: Column, other: Column) -> bool:
    return one.role == other.role and one.heading.exact == other.heading.exact


def _differ(one: Ids, other: Ids, cells: Sequence[Cell]) -> bool:
    pairs = ((one.split(cell), other.split(cell)) for cell in cells)
    return any(a.tasks != b.tasks for a, b in pairs if not a.unknown and not b.unknown)


def _passes_unreferenced(column: Column, table: Table, context: Context) -> bool:
    """Without a header or references to go by, numbers are ids only if they lead and rise."""
    if column.role in ID_ROLES or context.reading.id_column is not None:
        return True
    if column.role is not None:
        return False
    if not column.is_numeric:
        return True
    texts = [text for text in column.texts if text]
    return (
        all(map(whole_number, texts))
        and texts == sorted(texts, key=natural)
        and sum(other.is_numeric for other in table.columns) > 1
    )


def task_ids(column: Column | None, count: int) -> list[str]:
    """Return each row's id. A column of 1.0, 2.0, ... holds whole numbers."""
    if column is None:
        return [str(number) for number in range(1, count + 1)]
    texts = column.texts
    whole = {t: whole_number(t) for t in texts if t[:1].isdigit() and ("." in t or "+" in t)}
    if all(whole.values()):
        return [whole.get(text) or text for text in texts]
    return texts


def choose_labels(table: Table, taken: Sequence[Column]) -> Column | None:
    """Return the column that describes the tasks."""
    free = [c for c in table.columns if c not in taken and c.values]
    marked = [c for c in free if c.role == "label" and (c.heading.marked or c.heading.told)]
    # The same header again starts a second table beside the first.
    headers = {column.heading.text for column in taken} - {""}
    worded = [c for c in free if not c.is_numeric and c.heading.text not in headers]
    worded = [c for c in worded if all(c.cells != t.cells for t in taken)]
    headed = [c for role in ("label", "task") for c in worded if c.role == role]
    unknown = [c for c in worded if c.role is None and (c.heading.text or table.header is None)]
    prose = [c for c in unknown if c.is_unique and " " in "".join(c.texts) and not c.lists_places]
    prose = [c for c in prose if 2 * sum(text[:1].isdigit() for text in c.texts) < len(c.values)]
    headed.sort(key=lambda column: not column.heading.exact)
    return next(iter(marked or headed or prose), None)
