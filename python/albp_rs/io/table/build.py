"""Turn sheets into the keywords of `Instance`, and say how."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from albp_rs.io.faults import too_large
from albp_rs.io.table.arc_tables import PairTable, by_headers, is_about, relation_named
from albp_rs.io.table.cells import Cell, Sheet, filled, is_error, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.durations import read_times
from albp_rs.io.table.grid import Column, Table, names
from albp_rs.io.table.headings import ID_ROLES
from albp_rs.io.table.id_columns import task_ids
from albp_rs.io.table.kept import kept_columns
from albp_rs.io.table.layout import find_table
from albp_rs.io.table.links import Links
from albp_rs.io.table.lists import Tasks
from albp_rs.io.table.roles import Roles, assign_roles
from albp_rs.io.table.row_signs import likely_tasks
from albp_rs.io.table.rows import RowSorter
from albp_rs.io.table.rules import read_rules, refuse_stray_rules
from albp_rs.io.table.settings import read_settings
from albp_rs.io.table.sheets import choose_table
from albp_rs.io.table.unquoted import refuse_surplus
from albp_rs.limits import MAX_TASKS
from albp_rs.model.words import listing, quoted, safe


class Built(NamedTuple):
    """The keywords of `Instance`, and the table of tasks that they came from."""

    fields: dict[str, Any]
    table: Table
    ids: list[str]


def build(sheets: Sequence[Sheet], arcs: Sequence[Sheet] | None, context: Context) -> Built:
    """Read the tasks from `sheets`, and the arcs also from `arcs` if `--precedences` gave any."""
    whole, others, is_only_line = choose_table(sheets, context)
    if len(whole.rows) > MAX_TASKS + 1000:
        raise too_large(context.source, f"{len(whole.rows):,} rows", f"{MAX_TASKS:,} tasks")
    stated = [find_table(sheet, context) for sheet in arcs or ()]
    if arcs is not None:
        zoning = ("together", "apart")
        others = [table for table in others if relation_named(table.sheet.name) in zoning]
    elsewhere = _references(stated, always=True) + _references(others, always=False)
    roles = assign_roles(likely_tasks(whole), elsewhere, context)
    table, other_rows = _task_rows(whole, roles, elsewhere, context)
    ids = _ids(table, roles, context)
    fields = _times(table, roles, ids, context)

    aliases = [*table.with_role(*ID_ROLES), *([table.same(roles.labels)] if roles.labels else [])]
    links = Links(table, Tasks(ids, aliases, numbered=roles.ids is None), context)
    links.add_columns(roles.lists)
    refuse_surplus(table, roles.columns, roles.lists, links.tasks.own, context)
    if roles.beside and is_about(roles.beside, links.tasks):
        lists = {whole.same(column): role for column, role in roles.beside.lists.items()}
        links.add_pairs(PairTable(whole, whole.same(roles.beside.owner), lists))
    if arcs is not None:
        links.add_stated(stated, arcs[0].where if arcs else "--precedences")
    elif not links.pairs["arcs"]:
        links.add_matrix(table)
    unused = [t for t in links.add_found(others, is_only_line=is_only_line) if t.columns]
    links.check()
    for other in others if is_only_line else ():
        refuse_stray_rules(other, links.tasks.own, context)
    rules, ruled = read_rules(table, ids, roles.capacities, context)
    taken = [table.same(column) for column in roles.columns]
    fields |= rules | read_settings(table, taken, other_rows, fields["time_unit"], context)
    context.faults.raise_if_any()

    fields |= {"precedences": list(links.pairs["arcs"])}
    fields |= {rule: list(links.pairs[rule]) for rule in ("together", "apart")}
    if roles.labels:
        texts = table.same(roles.labels).texts
        fields["labels"] = {task: text for task, text in zip(ids, texts, strict=True) if text}
    fields["columns"] = kept_columns(table, roles, context)
    context.notes.insert(0, _describe(table, roles, ruled))
    if unused:
        places = (t.sheet.where or t.sheet.place(t.header or 0) for t in unused)
        context.note(f"Not used, as it holds no tasks or arcs: {listing(places)}.")
    return Built(fields, table, ids)


def _references(tables: Sequence[Table], *, always: bool) -> list[Cell]:
    """Return cells of other tables that seem to refer to the tasks."""
    cells: list[Cell] = []
    for table in tables:
        if pairs := by_headers(table):
            cells += pairs.sample
        elif always or relation_named(table.sheet.name):
            cells += [cell for column in table.columns[:2] for cell in column.sample]
    return cells


def _task_rows(
    whole: Table, roles: Roles, elsewhere: list[Cell], context: Context
) -> tuple[Table, list[int]]:
    if roles.beside:
        # The arcs may run on below the last task.
        pairs = {roles.beside.owner.index, *(column.index for column in roles.beside.lists)}
        own = [column.cells for column in whole.columns if column.index not in pairs]
        whole = whole.only(
            [at for at, row in enumerate(zip(*own, strict=True)) if filled(list(row))]
        )
    table, other_rows = RowSorter(
        whole,
        roles.ids and whole.same(roles.ids),
        roles.labels and whole.same(roles.labels),
        [whole.same(column) for column in roles.times.columns],
        [whole.same(column) for column in roles.lists],
        elsewhere,
    ).sort(context)
    if not table.rows:
        raise context.refusal("the table has no tasks: no row has both an id and a time.")
    if len(table.rows) > MAX_TASKS:
        raise too_large(context.source, f"{len(table.rows):,} tasks", f"{MAX_TASKS:,}")
    return table, other_rows


def _ids(table: Table, roles: Roles, context: Context) -> list[str]:
    ids = task_ids(roles.ids and table.same(roles.ids), len(table.rows))
    sheet, seen = table.sheet, dict[str, int]()
    for row, task in zip(table.rows, ids, strict=True):
        if not task or is_error(task):
            shown = listing((quoted(text_of(cell)) for cell in filled(sheet.rows[row])), 3)
            where = f" in column {roles.ids.name}" if roles.ids else ""
            context.fault(sheet, row, f"the row holds {shown}, but no id{where}. Give it one.")
        elif seen.setdefault(task, row) != row:
            context.fault(
                sheet,
                row,
                f"task {safe(task)} is repeated from {sheet.noun} {seen[task] + sheet.first}. Give "
                "each task its own id, or name another column with --id-column.",
            )
    return ids


def _times(table: Table, roles: Roles, ids: list[str], context: Context) -> dict[str, Any]:
    columns = [table.same(column) for column in roles.times.columns]
    read, unit = read_times(table, columns, ids, context)
    for at, task in enumerate(ids):
        if task and all(times[at] is None for times in (read[:1] if roles.times.time else read)):
            context.fault(
                table.sheet,
                table.rows[at],
                f"task {safe(task)} has no time in column {names(columns)}. Enter one, 0 if it "
                "takes none, or delete the row if it is not a task.",
            )
    by_task = [dict(zip(ids, times, strict=True)) for times in read]
    plain = by_task.pop(0) if roles.times.time else None
    models = dict(zip(roles.times.models, by_task, strict=True))
    return {"times": plain, "model_times": models, "time_unit": unit}


def _describe(table: Table, roles: Roles, ruled: dict[str, Column]) -> str:
    parts = [f"ids {roles.ids.name}" if roles.ids else "no ids, so the tasks are numbered from 1"]
    parts += [f"descriptions {column.name}" for column in [roles.labels] if column]
    parts += [f"times {column.name}" for column in [roles.times.time] if column]
    parts += [f"model {safe(name)} {column.name}" for name, column in roles.times.models.items()]
    for role in dict.fromkeys(roles.lists.values()):
        parts.append(f"{role} {names(c for c, own in roles.lists.items() if own == role)}")
    parts += [f"{safe(name)} {column.name}" for name, column in ruled.items()]
    used = {column.index for column in (*roles.columns, *ruled.values())}
    rest = [column for column in table.columns if column.index not in used]
    sheet = table.sheet
    where = f"Sheet {quoted(sheet.name)}, columns" if sheet.where.startswith("sheet") else "Columns"
    return f"{where}: {', '.join(parts)}." + f" Only carried along: {names(rest)}." * bool(rest)
