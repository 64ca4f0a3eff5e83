"""Arcs that stand apart from the tasks: as pairs, as lists beside an id, or as a matrix."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from albp_rs.io.table.cells import Cell, filled, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, says_none
from albp_rs.io.table.headings import ID_ROLES, LIST_ROLES, Heading, understand
from albp_rs.io.table.ids import count_resolved, stating
from albp_rs.io.table.list_columns import with_overflow
from albp_rs.io.table.lists import Tasks, read_lists
from albp_rs.io.table.numbers import looks_numeric
from albp_rs.io.table.vocabulary import is_term
from albp_rs.model.words import quoted

Pair = tuple[str, str]
_ARROW = re.compile(r"[-=]{0,2}>|→")


class PairTable(NamedTuple):
    """A table in which `lists` name tasks that stand in some relation to the `owner`'s."""

    table: Table
    owner: Column
    lists: dict[Column, str]

    @property
    def sample(self) -> list[Cell]:
        """Some of the cells that refer to tasks."""
        return [cell for column in (self.owner, *self.lists) for cell in column.sample]


def relation_named(name: str) -> str | None:
    """Return the relation that a sheet's name or a JSON key states."""
    role = understand(name).role
    return role if role in LIST_ROLES else "arcs" if is_term(name, "arcs") else None


def by_headers(table: Table, *, beside_tasks: bool = False) -> PairTable | None:
    """Return the table's pairs, if its headers say where they are."""
    starts, ends = table.with_role("from"), table.with_role("to")
    # Beside the tasks, "before" and "after" may also be each task's own two lists.
    if starts and ends and (not beside_tasks or _are_paired(starts[0], ends[0])):
        relation = relation_named(table.sheet.name)
        zoning = relation in ("together", "apart") and relation
        return PairTable(table, starts[0], {ends[0]: zoning or "successors"})
    if beside_tasks:
        return None
    lists = {c: c.role for c in table.columns if c.role in LIST_ROLES}
    owners = sorted(table.with_role(*ID_ROLES), key=lambda column: ID_ROLES.index(column.role))
    before, after = table.with_role("predecessors"), table.with_role("successors")
    if len(before) == len(after) == 1 and all(column.role == "serial" for column in owners):
        return PairTable(table, before[0], {after[0]: "successors"})
    owners += table.with_role(None, "from", "to")
    return PairTable(table, owners[0], lists) if lists and owners else None


def _are_paired(starts: Column, ends: Column) -> bool:
    halves = sum(
        says_none(a) != says_none(b) for a, b in zip(starts.cells, ends.cells, strict=True)
    )
    return halves < 2


def by_content(table: Table, tasks: Tasks, context: Context) -> PairTable | None:
    """Return the pairs of a table without known headers: two or more columns that name tasks."""
    top = table.rows[:1] if table.header is None else [table.header]
    first = filled(table.sheet.rows[top[0]]) if top else []
    titled = len(table.rows) > 1 and not any(map(looks_numeric, first))
    if table.header is None and titled and not count_resolved(tasks.own, first):
        table = table.only(range(1, len(table.rows)))
    elif table.header is not None and count_resolved(tasks.own, first):
        table = _with_header_as_row(table)
    relation = relation_named(table.sheet.name)
    table = _unpacked(table, tasks)
    free = [c for c in table.columns if c.role not in ("other", "time", "station", "serial")]
    # Where the name vouches for the pairs, a wrong id is a fault and not a sign of other data.
    naming = free if relation and len(free) == 2 else [c for c in free if _names_tasks(c, tasks)]
    if len(naming) < 2:
        return None
    if relation in ("together", "apart"):
        return PairTable(table, naming[0], dict.fromkeys(naming[1:], relation))
    listed = any(map(says_none, naming[1].cells)) or len(naming) > 2
    listed = listed or any(len(tasks.own.split(cell).tasks) > 1 for cell in naming[1].sample)
    if not listed:
        return PairTable(table, naming[0], {naming[1]: "successors"})
    if relation is None or relation == "arcs" or table.header is None:
        raise context.refusal(
            f"{table.sheet.where or 'a table'} has more or fewer than two tasks in some rows, and "
            "does not say which come first. Head its columns `task` and `predecessors`, or give "
            "one pair a row, as `from` and `to`."
        )
    return PairTable(table, naming[0], dict.fromkeys(naming[1:], relation))


def _unpacked(table: Table, tasks: Tasks) -> Table:
    """Spread a lone column of pairs, such as "1;2", "(1, 2)" or "1 -> 2 -> 3", over two."""
    if len(table.columns) != 1:
        return table
    pairs = []
    for row, text in zip(table.rows, table.columns[0].texts, strict=True):
        ends = [end.strip() for end in _ARROW.split(text)]
        if len(ends) == 1:
            named = tasks.own.split(text)
            # A wrong id is reported wherever it stands, so its place does not matter.
            ends = named.tasks + named.unknown
            if len(ends) != 2:
                return table
        pairs += [(row, *pair) for pair in pairwise(ends)]
    rows, *ends_of = zip(*pairs, strict=True) if pairs else ((), (), ())
    columns = [
        Column(at, Heading(text), cells)
        for at, (text, cells) in enumerate(zip(("from", "to"), ends_of, strict=True))
    ]
    return Table(table.sheet, columns, list(rows), table.header, table.around)


def _with_header_as_row(table: Table) -> Table:
    assert table.header is not None
    columns = [
        Column(c.index, Heading(), [c.heading.text or None, *c.cells]) for c in table.columns
    ]
    return Table(table.sheet, columns, [table.header, *table.rows], None, table.around)


def _names_tasks(column: Column, tasks: Tasks) -> bool:
    said = stating(column.sample)
    return 2 * count_resolved(tasks.index_for(said)[0], said) > len(said)


def is_about(pairs: PairTable, tasks: Tasks) -> bool:
    """Whether the table refers to these tasks, unlike a shift's "from" and "to"."""
    return _names_tasks(pairs.owner, tasks) or any(_names_tasks(c, tasks) for c in pairs.lists)


def read_pairs(pairs: PairTable, tasks: Tasks, context: Context) -> list[tuple[str, Pair]]:
    """Return each pair with its relation: `arcs`, `together` or `apart`."""
    table = pairs.table
    lists = with_overflow(table, pairs.lists, tasks.own, [pairs.owner])
    index = tasks.index_for(pairs.owner.sample)[0]
    # A lone remark under the arcs states no arc.
    stated = [
        at
        for at in range(len(table.rows))
        if any(column.cells[at] is not None for column in lists)
        or not isinstance(cell := pairs.owner.cells[at], str)
        or index.find(cell)
        or " " not in cell
    ]
    table = table.only(stated)
    owner = table.same(pairs.owner)
    owners = read_lists(table, owner, (), tasks, context)
    single = [own[0] if len(own) == 1 else "" for own in owners]
    found = []
    for column, role in lists.items():
        column = table.same(column)
        for at, listed in enumerate(read_lists(table, column, single, tasks, context)):
            ends = (owner.cells[at], column.cells[at])
            if (listed and ends[0] is None) or (column.role == "to" and ends.count(None) == 1):
                half = quoted(text_of(ends[0] or ends[1]))
                context.fault(table.sheet, table.rows[at], f"{half} has no partner.")
            if column.role in ("to", None) and tasks.by_position(index) and {0, "0"} & {*ends}:
                context.fault(table.sheet, table.rows[at], "tasks count from 1, so there is no 0.")
            found += [relate(role, own, task) for own in owners[at] for task in listed]
    return found


def relate(role: str, own: str, listed: str) -> tuple[str, Pair]:
    """Return what it means that a task's column of this role lists another task."""
    if role == "predecessors":
        return "arcs", (listed, own)
    return "arcs" if role == "successors" else role, (own, listed)
