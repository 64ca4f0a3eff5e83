"""Turn sheets into the keywords of `Instance`, and say how."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from albp_rs.io.faults import too_large
from albp_rs.io.table.arc_tables import PairTable, by_headers, is_about, relation_named
from albp_rs.io.table.cells import Cell, Sheet, filled, is_error, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Table, names
from albp_rs.io.table.headings import ID_ROLES
from albp_rs.io.table.id_columns import task_ids
from albp_rs.io.table.kept import kept_columns
from albp_rs.io.table.layout import find_table
from albp_rs.io.table.links import Links
from albp_rs.io.table.lists import Tasks
from albp_rs.io.table.repeats import observed_in_rows, one_row_each
from albp_rs.io.table.resources import read_resources
from albp_rs.io.table.roles import Roles, assign_roles
from albp_rs.io.table.row_signs import likely_tasks
from albp_rs.io.table.rules import read_rules, refuse_stray_rules
from albp_rs.io.table.settings import read_settings, stated_factors
from albp_rs.io.table.sheets import choose_table
from albp_rs.io.table.spread import read_variances
from albp_rs.io.table.study import Study
from albp_rs.io.table.task_rows import skips, task_rows
from albp_rs.io.table.time_columns import NO_TIMES, left_to_skills
from albp_rs.io.table.unquoted import refuse_surplus
from albp_rs.io.table.unused import asked_for, warn_of_columns, warn_of_tables
from albp_rs.limits import MAX_TASKS
from albp_rs.model.words import listing, quoted, safe

_PLURALS = {
    "id": "ids",
    "description": "descriptions",
    "time": "times",
    "observed": "observed times",
}


class Built(NamedTuple):
    """The keywords of `Instance`, and the table of tasks that they came from."""

    fields: dict[str, Any]
    table: Table
    ids: list[str]


def build(sheets: Sequence[Sheet], arcs: Sequence[Sheet] | None, context: Context) -> Built:
    """Read the tasks from `sheets`, and the arcs also from `arcs` if `--precedences` gave any."""
    whole, others, is_only_line = choose_table(sheets, context)
    whole = left_to_skills(whole, context)
    stated = [find_table(sheet, context) for sheet in arcs or ()]
    passed_over = list(context.rivals)
    if arcs is not None:
        zoning = [t for t in others if relation_named(t.sheet.name) in ("together", "apart")]
        passed_over += [t for t in others if t not in zoning and not by_headers(t)]
        others = zoning
    elsewhere = _references(stated, always=True) + _references(others, always=False)
    unskipped = [at for at, row in enumerate(whole.rows) if not skips(whole.sheet, row, context)]
    roles = assign_roles(likely_tasks(whole.only(unskipped)), elsewhere, context)
    rows, other_rows, skipped = task_rows(whole, roles, elsewhere, context)
    groups = _rows_by_task(rows, roles, context)
    linked = one_row_each(rows, [*groups.values()], [*roles.lists], roles.times.columns)

    kept = rows.only([at for at, row in enumerate(rows.rows) if row not in skipped])
    study = Study(kept, roles.times, [context.tasks[row] for row in kept.rows], context)
    fields, ids = study.read(stated_factors(whole, other_rows)), [*study.groups]
    table = linked.only([at for at, task in enumerate(groups) if task in study.groups])

    links = _own_links(whole, linked, [*groups], roles, context)
    if arcs is not None:
        links.add_stated(stated, arcs[0].where if arcs else "--precedences")
    elif not links.pairs["arcs"]:
        links.add_matrix(linked)
    passed_over += links.add_found(others, is_only_line=is_only_line)
    links.check()
    for other in others if is_only_line else ():
        refuse_stray_rules(other, links.tasks.own, context)

    links.drop({*groups} - {*ids})
    fields |= read_variances(table, ids, study, context)
    fields |= read_rules(table, ids, roles.capacities, context)
    fields |= read_resources(table, ids, fields.get("current_stations", {}), context)
    fields |= read_settings(table, other_rows, fields["time_unit"], context)
    context.faults.raise_if_any()

    fields |= {"precedences": list(links.pairs["arcs"])}
    fields |= {rule: list(links.pairs[rule]) for rule in ("together", "apart")}
    if roles.labels:
        texts = table.same(roles.labels).texts
        fields["labels"] = {task: text for task, text in zip(ids, texts, strict=True) if text}
    fields["columns"] = kept_columns(table, roles, context)
    context.notes.insert(0, _describe(table, roles, context))
    warn_of_columns(table, links.tasks.own, context)
    warn_of_tables([t for t in passed_over if t.columns], table, links.tasks.own, context)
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


def _rows_by_task(table: Table, roles: Roles, context: Context) -> dict[str, list[int]]:
    """Return each task's rows: one, unless there is a row for each observation."""
    ids = task_ids(roles.ids and table.same(roles.ids), len(table.rows))
    times, labels = table.same(roles.times.columns[0]), roles.labels and table.same(roles.labels)
    observed = roles.ids and observed_in_rows(table, ids, times, labels, context)
    sheet, groups = table.sheet, dict[str, list[int]]()
    for at, (row, task) in enumerate(zip(table.rows, observed or ids, strict=True)):
        number = row + sheet.first
        if not task or is_error(task):
            shown = listing((quoted(text_of(cell)) for cell in filled(sheet.rows[row])), 3)
            where = f" in column {roles.ids.name}" if roles.ids else ""
            advice = f"Give it one, or pass --skip-row {number} if it is no task."
            context.fault(sheet, row, f"the row holds {shown}, but no id{where}. {advice}")
        elif task in groups and not observed:
            first = table.rows[groups[task][0]] + sheet.first
            by_row = "" if roles.lists else ", or number the rows with --id-column none"
            context.fault(
                sheet,
                row,
                f"task {safe(task)} is repeated from {sheet.noun} {first}. Give each task its own "
                f"id{by_row}. If these are observations of one task, pass --column "
                f"{table.handle(times)}=observed.",
            )
            task = f"{task} ({sheet.noun} {number})"  # Kept apart, to find its own faults.
        groups.setdefault(task, []).append(at)
        context.tasks[row] = task
    if len(groups) > MAX_TASKS:
        raise too_large(context.source, f"{len(groups):,} tasks", f"{MAX_TASKS:,}")
    return groups


def _own_links(whole: Table, table: Table, ids: list[str], roles: Roles, context: Context) -> Links:
    """Read the arcs and zoning that stand in the tasks' own columns, or beside them."""
    aliases = [*table.with_role(*ID_ROLES), *([table.same(roles.labels)] if roles.labels else [])]
    links = Links(table, Tasks(ids, aliases, numbered=roles.ids is None), context)
    links.add_columns(roles.lists)
    refuse_surplus(table, roles.lists, links.tasks.own, context)
    if roles.beside and is_about(roles.beside, links.tasks):
        lists = {whole.same(column): role for column, role in roles.beside.lists.items()}
        links.add_pairs(PairTable(whole, whole.same(roles.beside.owner), lists))
    return links


def _describe(table: Table, roles: Roles, context: Context) -> str:
    models = {column.index: f"model {safe(name)}" for name, column in roles.times.models.items()}
    uses = {index: role for index, role in (context.uses | models).items() if role != "ignore"}
    parts = [] if roles.ids else ["no ids, so the tasks are numbered from 1"]
    for role in dict.fromkeys(uses.values()):
        columns = [column for column in table.columns if uses.get(column.index) == role]
        own = "from the skills" if columns and columns[0].heading is NO_TIMES else names(columns)
        parts.append(f"{_PLURALS.get(role) or safe(role).replace('_', ' ')} {own}")
    wanted = asked_for(table, context)
    rest = [c for c in table.columns if c.index not in uses and c not in wanted]
    sheet = table.sheet
    where = f"Sheet {quoted(sheet.name)}, columns" if sheet.where.startswith("sheet") else "Columns"
    return f"{where}: {', '.join(parts)}." + f" Only carried along: {names(rest)}." * bool(rest)
