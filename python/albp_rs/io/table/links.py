"""Gather a table's arcs and zoning pairs, from its own columns and from elsewhere."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from albp_rs.io.table import arc_tables
from albp_rs.io.table.arc_tables import Pair, PairTable
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Table, names
from albp_rs.io.table.list_columns import ListColumns
from albp_rs.io.table.lists import Tasks, read_lists
from albp_rs.io.table.matrix import read_matrix
from albp_rs.model.graph import find_loop
from albp_rs.model.words import chain, listing, quoted, safe

_MOST_LOOPS = 5


class Links:
    """Pairs of tasks by relation: `arcs`, `together` and `apart`."""

    def __init__(self, table: Table, tasks: Tasks, context: Context) -> None:
        self.table, self.tasks, self.context = table, tasks, context
        self.pairs: dict[str, dict[Pair, None]] = {"arcs": {}, "together": {}, "apart": {}}

    def _add(self, found: Iterable[tuple[str, Pair]]) -> None:
        for relation, pair in found:
            if all(pair):
                self.pairs[relation][pair] = None

    def add_columns(self, lists: ListColumns) -> None:
        """Read the task table's own list columns."""
        ids = self.tasks.ids
        for column, role in lists.items():
            listed = read_lists(self.table, self.table.same(column), ids, self.tasks, self.context)
            rows = zip(ids, listed, strict=True)
            self._add(arc_tables.relate(role, own, task) for own, tasks in rows for task in tasks)

    def add_pairs(self, pairs: PairTable) -> None:
        """Read a table of pairs."""
        self._add(found := arc_tables.read_pairs(pairs, self.tasks, self.context))
        role = next(iter(pairs.lists.values()))
        where = f" of {pairs.table.sheet.where}" * bool(pairs.table.sheet.where)
        self.context.note(
            f"Columns {names([pairs.owner, *pairs.lists])}{where} give tasks and their "
            f"{role if role.endswith('s') else f'{role} rules'} ({len(found)} in all)."
        )

    def add_matrix(self, table: Table) -> bool:
        """Read a precedence matrix, and return whether the sheet holds one."""
        found = read_matrix(table.sheet, self.tasks, self.context)
        self._add(("arcs", pair) for pair in found)
        return bool(found)

    def add_stated(self, tables: Sequence[Table], source: str) -> None:
        """Read the arcs that `--precedences` names."""
        found = [t for t in tables if t.rows or t.header is not None]
        headed = [pairs for table in found if (pairs := arc_tables.by_headers(table))]
        if not headed and any(self.add_matrix(table) for table in found):
            return
        usable = headed or [
            pairs for t in found if (pairs := arc_tables.by_content(t, self.tasks, self.context))
        ]
        if len(usable) > 1:
            raise self.context.refusal(
                f"{listing(pairs.table.sheet.where for pairs in usable)} all list arcs. Keep one."
            )
        if usable:
            self.add_pairs(usable[0])
        elif found:
            raise self.context.refusal(
                f"{source} holds no arcs between these tasks. It needs two columns of task ids, "
                "such as `from` and `to`, or `task` and `predecessors`."
            )

    def add_found(self, tables: Sequence[Table], *, is_only_line: bool) -> list[Table]:
        """Read the other tables that are about these tasks, and return the rest."""
        unused, with_arcs = [], []
        had_arcs = bool(self.pairs["arcs"])
        for table in tables:
            named = arc_tables.relation_named(table.sheet.name) is not None
            pairs = arc_tables.by_headers(table)
            if had_arcs and not is_only_line:
                unused.append(table)
            elif pairs is None and self.add_matrix(table):
                with_arcs.append(table)
            elif pairs := self._about_these(table, pairs, named, had_arcs):
                self.add_pairs(pairs)
                with_arcs += [table] * any(role.endswith("s") for role in pairs.lists.values())
            elif named and table.rows and not had_arcs:
                raise self.context.refusal(
                    f"{table.sheet.where} seems to hold arcs or rules, but not between these "
                    "tasks. Give it two columns of task ids, headed `from` and `to`."
                )
            else:
                unused.append(table)
        if len(with_arcs) > 1:
            raise self.context.refusal(
                f"{listing(table.sheet.where or 'a table' for table in with_arcs)} could each "
                "hold the arcs. Name one sheet with --precedences."
            )
        return unused

    def _about_these(
        self, table: Table, pairs: PairTable | None, named: bool, had_arcs: bool
    ) -> PairTable | None:
        if pairs:
            return pairs if named or arc_tables.is_about(pairs, self.tasks) else None
        if named:
            return arc_tables.by_content(table, self.tasks, self.context)
        if had_arcs or len(table.columns) > 2 or self.context.reading.says_no_precedences:
            return None
        pairs = arc_tables.by_content(table, self.tasks, self.context)
        if pairs is None or not all(column.is_numeric for column in table.columns):
            return pairs
        # Small numbers name tasks by accident, so the sheet must look like a whole graph.
        ends = [column.texts for column in pairs.table.columns]
        covered = len({*ends[0], *ends[1]}) / len(self.tasks.ids)
        if covered >= 0.8 and any(len(set(texts)) < len(texts) for texts in ends):
            return pairs
        if covered < 0.5:
            return None
        raise self.context.refusal(
            f"{table.sheet.where} may hold the arcs. If it does, pass --precedences "
            f"{quoted(table.sheet.name)}; if the tasks have none, --predecessor-column none."
        )

    def drop(self, tasks: Collection[str]) -> None:
        """Take tasks out. What came before one of them still comes before what came after it."""
        for task in sorted(tasks):
            arcs = self.pairs["arcs"]
            before, after = [a for a, b in arcs if b == task], [b for a, b in arcs if a == task]
            self._add(("arcs", (a, b)) for a in before for b in after)
            for relation, pairs in self.pairs.items():
                self.pairs[relation] = {pair: None for pair in pairs if task not in pair}

    def check(self) -> None:
        """Record precedence loops, and tasks that are to be apart from themselves."""
        sheet, ids = self.table.sheet, self.tasks.ids
        at = {task: position for position, task in enumerate(ids)}
        for task, other in self.pairs["apart"]:
            if task == other:
                message = f"task {safe(task)} cannot be apart from itself."
                self.context.fault(sheet, self.table.rows[at[task]], message)
        arcs = np.array([at[task] for pair in self.pairs["arcs"] for task in pair], np.int64)
        arcs = arcs.reshape(-1, 2)
        for _ in range(_MOST_LOOPS):
            if not (loop := find_loop(len(ids), arcs)):
                break
            rows = sorted(self.table.rows[task] for task in loop[1:])
            others = listing(str(row + sheet.first) for row in rows)
            self.context.fault(
                sheet,
                rows[0],
                f"the precedences form a loop: {chain([ids[task] for task in loop])}"
                + f" ({sheet.noun}s {others})" * (len(rows) > 1)
                + ". Remove one of these arcs.",
            )
            arcs = arcs[~np.isin(arcs, loop).all(axis=1)]
