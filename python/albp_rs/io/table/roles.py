"""Decide what each column of the task table is."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

from albp_rs.io.table.arc_tables import PairTable, by_headers
from albp_rs.io.table.cells import Cell
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table
from albp_rs.io.table.id_columns import choose_ids, choose_labels, id_candidates
from albp_rs.io.table.ids import Ids
from albp_rs.io.table.list_columns import ListColumns, infer_arcs, stated_lists, with_overflow
from albp_rs.io.table.repeats import trial_column
from albp_rs.io.table.rules import capacity_columns
from albp_rs.io.table.settings import limit_columns
from albp_rs.io.table.time_columns import (
    TimeColumns,
    choose_times,
    observation_columns,
    stated_times,
)


@dataclasses.dataclass
class Roles:
    """The columns that the instance is read from."""

    ids: Column | None
    labels: Column | None
    times: TimeColumns
    lists: ListColumns
    capacities: dict[str, Column]
    beside: PairTable | None
    """A table of arcs that shares the tasks' header row."""

    @property
    def uses(self) -> dict[int, str]:
        """Each column's role, by its index."""
        times = self.times
        stage = times.time.heading.topic if times.time else None
        pairs = [self.beside.owner, *self.beside.lists] if self.beside else []
        roles: dict[Column | None, str] = {self.ids: "id", self.labels: "description"}
        roles |= {times.time: stage if stage in ("observed", "normal_time") else "time"}
        for role, columns in [
            ("observed", [] if times.time else times.observations),
            ("extra_time", times.extra),
            ("model", [*times.models.values()]),
            ("arcs", pairs),
        ]:
            roles.update(dict.fromkeys(columns, role))
        uses = {column.index: role for column, role in roles.items() if column}
        uses |= {column.index: role for column, role in self.lists.items()}
        return {column.index: name for name, column in self.capacities.items()} | uses


def assign_roles(table: Table, elsewhere: Sequence[Cell], context: Context) -> Roles:
    """Choose the columns. `elsewhere` are references to the tasks from other tables."""
    lists = stated_lists(table, context)
    limited = limit_columns(table)
    capacities = capacity_columns(table, context) | {name: c for name, (c, _) in limited.items()}
    beside = by_headers(table, beside_tasks=True)
    taken = [*lists, *capacities.values(), *(limit for _, limit in limited.values())]
    taken += [beside.owner, *beside.lists] if beside else []
    if context.reading.station_column is not None:
        taken.append(table.named(context.reading.station_column, "--station-column", context))
    taken += filter(None, [trial_column(table)])
    timed = stated_times(table, context) + observation_columns(table, context)
    timed += [c for name in context.reading.models or () for c in table.headed(name)]
    candidates = id_candidates(table, [*taken, *timed], context)

    has_arcs = any(role in ("predecessors", "successors") for role in lists.values())
    settled = has_arcs or elsewhere or beside or context.reading.says_no_precedences
    if not settled and (inferred := infer_arcs(table, candidates, [*taken, *timed], context)):
        lists = inferred | lists
        candidates = [column for column in candidates if column not in lists]
    references = [*elsewhere, *(cell for column in lists for cell in column.sample)]
    ids = choose_ids(table, candidates, references + (beside.sample if beside else []), context)

    taken += [*lists, *([ids] if ids else [])]
    index = Ids(ids.texts if ids else map(str, range(1, len(table.rows) + 1)))
    # Without a header, the full numeric column after a list is the times, not more of the list.
    full = [c for c in table.columns if c.is_numeric and len(c.values) == len(c.cells) > 1]
    lists = with_overflow(table, lists, index, [*taken, *timed, *([] if timed else full)])
    times = choose_times(table, [*(c for c in taken if c not in timed), *lists], context)
    labels = choose_labels(table, [*taken, *lists, *times.columns])
    roles = Roles(ids, labels, times, lists, capacities, beside)
    context.uses = roles.uses
    context.explained |= {column.index for column in times.observations}
    return roles
