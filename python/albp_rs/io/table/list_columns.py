"""Choose the columns that list tasks: by option, by header, or by what they hold."""

from __future__ import annotations

from collections.abc import Sequence

from albp_rs.io.table.cells import text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, names
from albp_rs.io.table.headings import LIST_ROLES
from albp_rs.io.table.ids import Ids, count_resolved, is_code, natural, stating
from albp_rs.io.table.lists import positions
from albp_rs.io.table.numbers import looks_numeric

ListColumns = dict[Column, str]
"""Each column's role: predecessors, successors, together or apart."""

_MOST_TRIED = 30


def stated_lists(table: Table, context: Context) -> ListColumns:
    """Return the list columns that the options or the headers name."""
    reading = context.reading
    flagged = {
        table.named(name, f"--{role[:-1]}-column", context): role
        for role, name in [
            ("predecessors", None if reading.says_no_precedences else reading.predecessor_column),
            ("successors", reading.successor_column),
        ]
        if name is not None
    }
    arcs = table.with_role("predecessors", "successors")
    if flagged or reading.says_no_precedences:
        # "Pred 2" and "Pred 3" go on from the "Pred 1" that was named.
        stems = {_stem(column) for column in flagged}
        arcs = [column for column in arcs if _stem(column) in stems]
    headed = [*arcs, *table.with_role("together"), *table.with_role("apart")]
    return {c: c.role for c in headed if c.role in LIST_ROLES} | flagged


def _stem(column: Column) -> str:
    return column.heading.name.rstrip("0123456789 ._#()")


def with_overflow(
    table: Table, lists: ListColumns, ids: Ids, taken: Sequence[Column]
) -> ListColumns:
    """Add the columns into which a list runs on: those beside it with no header of their own."""
    found = dict(lists)
    for column, role in lists.items():
        previous = column
        for following in table.after(column):
            header = following.heading.text
            unnamed = not header or header.startswith("Unnamed: ")
            if (
                following in taken
                or following.heading.told
                or not (unnamed or _stem(following) == _stem(column))
            ):
                break
            said = stating(following.sample)
            filled = [at for at, cell in enumerate(following.cells) if cell is not None]
            runs_on = all(previous.cells[at] is not None for at in filled)
            # What names no task is a remark, unless it is like an id and so may be a typo.
            like_ids = (is_code(text) or ids.suggest(text) for text in map(text_of, said[:5]))
            if not count_resolved(ids, said) and not (runs_on and any(like_ids)):
                break
            found.setdefault(following, role)
            previous = following
    return found


def infer_arcs(
    table: Table, candidates: Sequence[Column], taken: Sequence[Column], context: Context
) -> ListColumns:
    """Find the column with an unknown header that refers to one of the id `candidates`."""
    # A known word inside a longer header, as in "Tasks to do first", settles nothing.
    free = [
        column
        for column in table.columns
        if column not in taken
        and column.role != "station"
        and (column.role in (None, "from", "to") or not (column.heading.exact or column.is_numeric))
    ]
    counted = [str(at + 1) for at in range(len(table.rows))]
    for texts, own in [*((column.texts, column) for column in candidates), (counted, None)]:
        ids = Ids(texts) if own else positions(counted)
        found: dict[Column, str] = {}
        for column in free[:_MOST_TRIED]:
            if column is own or column in with_overflow(table, found, ids, taken):
                continue
            spread = with_overflow(table, {column: ""}, ids, taken)
            runs_on = any(
                len(other.values) < len(column.values) and count_resolved(ids, other.sample)
                for other in spread
            )
            if role := _role_by_content(column, texts, ids, own is None, runs_on):
                found[column] = role
        if not found:
            continue
        column, role = next(iter(found.items()))
        if table.header is None and (mirrored := _mirrored(column, free, texts, ids)):
            context.note(f"Columns {names(mirrored)} list the same arcs from their two ends.")
            return mirrored
        handle = table.handle(column)
        if len(found) > 1 or role == "unclear":
            raise context.refusal(
                f"column {names(found)} may list tasks, but no header says how. Pass "
                f"--predecessor-column {handle}, --successor-column {handle}, or "
                "--predecessor-column none if the tasks have no precedences."
            )
        context.warn(
            f"Column {column.name} names tasks, and was taken for predecessors. Settle it with "
            f"--predecessor-column {handle}, or give it another role with --column {handle}=ROLE.",
            {"They are predecessors": {"roles": {handle: role}}},
            column=column.index,
        )
        return found
    return {}


def _mirrored(
    column: Column, free: Sequence[Column], owners: Sequence[str], ids: Ids
) -> ListColumns:
    """Return the predecessors and successors, if another column gives this one's arcs reversed."""

    def arcs(each: Column) -> set[tuple[str, str]]:
        rows = zip(owners, each.cells, strict=True)
        return {(task, own) for own, cell in rows for task in ids.split(cell).tasks}

    own, place = arcs(column), {task: at for at, task in enumerate(owners)}
    for other in free[:_MOST_TRIED]:
        if other is not column and len(own) > 1 and {(b, a) for a, b in arcs(other)} == own:
            forward = 2 * sum(place[a] < place[b] for a, b in own) > len(own)
            first, second = (column, other) if forward else (other, column)
            return {first: "predecessors", second: "successors"}
    return {}


def _role_by_content(
    column: Column, owners: Sequence[str], ids: Ids, by_row: bool, runs_on: bool
) -> str | None:
    said = stating(column.sample)
    if not said or 2 * count_resolved(ids, said) < len(said) + (len(said) > 2):
        return None
    named = [ids.split(cell) for cell in column.cells]
    arcs = [(t, own) for own, each in zip(owners, named, strict=True) if own for t in each.tasks]
    if all(each.tasks or each.unknown for each in named) and all(t.isdecimal() for t, _ in arcs):
        return None  # Some task must come first.
    if 2 * sum(task == own for task, own in arcs) > len(arcs):
        return None  # The ids again, or descriptions that quote them.
    order = sorted(ids.exact, key=natural) if all(map(is_code, ids.exact)) else owners
    rank = {task: at for at, task in enumerate(order)}
    sides = {rank[task] < rank[own] for task, own in arcs}
    lists = any(len(each.tasks) > 1 and "." not in text
                for each, text in zip(named, column.texts, strict=True))  # fmt: skip
    numeric = all(map(looks_numeric, said))
    if lists and numeric and all(each.tasks or each.unknown for each in named):
        return None  # Decimal commas.
    if numeric and not (lists or runs_on):
        # Small whole numbers, such as a score, name tasks by accident.
        chained = 2 * len({task for task, _ in arcs}) >= len(owners) - 1
        if any(task == own for task, own in arcs) or not (chained or sides == {True}):
            return None
        if by_row or any(each.unknown for each in named):
            return "unclear" if sides == {True} and chained else None
        few = len(owners) < 6 and None not in column.cells and bool(column.heading.text)
        if few or not chained or sides != {True}:
            return "unclear"
    return "unclear" if sides == {False} else "predecessors"
