"""Choose, among a file's tables, the one that holds the tasks."""

from __future__ import annotations

from collections.abc import Sequence

from albp_rs.errors import InputError
from albp_rs.io.faults import not_a_table, too_large
from albp_rs.io.table.arc_tables import by_headers, relation_named
from albp_rs.io.table.cells import Sheet, filled
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Table
from albp_rs.io.table.headings import ID_ROLES
from albp_rs.io.table.layout import blocks, find_table
from albp_rs.io.table.overrides import edited, with_roles
from albp_rs.io.table.repeats import trial_column
from albp_rs.io.table.vocabulary import key
from albp_rs.limits import MAX_TASKS
from albp_rs.model.words import listing, quoted

_SURE = 4


def named_sheet(sheets: Sequence[Sheet], name: str | int) -> Sheet | None:
    """Return the sheet of this name, or else of this number among the visible ones."""
    visible = [sheet for sheet in sheets if not sheet.hidden]
    found = (
        [sheet for sheet in sheets if sheet.name == name]
        or [sheet for sheet in sheets if sheet.name and key(sheet.name) == key(str(name))]
        or [sheet for number, sheet in enumerate(visible, 1) if str(number) == str(name)]
    )
    return found[0] if found else None


def choose_table(sheets: Sequence[Sheet], context: Context) -> tuple[Table, list[Table], bool]:
    """Return the tasks, the visible tables that hold none, and whether no others hold any."""
    reading = context.reading
    wanted = None if reading.sheet is None else named_sheet(sheets, reading.sheet)
    if reading.sheet is not None and wanted is None:
        names = listing((quoted(sheet.name) for sheet in sheets if sheet.name), 30)
        there = f"The sheets are {names}." if names else "This kind of file has no sheets."
        raise context.refusal(f"--sheet {quoted(reading.sheet)} names no sheet. {there}")
    visible = [sheet for sheet in sheets if sheet is wanted or not sheet.hidden]
    shown = {sheet.name for sheet in visible}
    tables = [(sheet, table) for sheet in visible for table in _tables(sheet, context)]
    if tables and (context.edits or reading.header_row is not None):
        tables = _corrected(tables, wanted, context)
        wanted = wanted and context.sheet
    scores = [_score(table, context) for _, table in tables]
    own = [at for at, (sheet, _) in enumerate(tables) if wanted is None or sheet is wanted]
    own = [at for at in own if tables[at][1] is context.table] or own
    best = max((scores[at] for at in own), default=0)
    chosen = [tables[at] for at in own if scores[at] == best]
    hidden = [quoted(sheet.name) for sheet in sheets if sheet.hidden and sheet.name not in shown]
    concealed = best < 3 and wanted is None and _hides_tasks(sheets, context)
    if not best or concealed or (best == 1 and len(chosen) > 1):
        hint = f" Hidden sheets are read only with --sheet: {listing(hidden)}." if hidden else ""
        raise not_a_table(context.source, f"no table of tasks was found.{hint}")
    context.sheet, table = chosen[0]
    if len(chosen) > 1:
        raise _several([table for _, table in chosen], context)
    if len(table.rows) > MAX_TASKS + 1000 and not trial_column(table):
        raise too_large(context.source, f"{len(table.rows):,} rows", f"{MAX_TASKS:,} tasks")
    context.table = table
    context.table = with_roles(table, context)
    rest = [(t, score) for (_, t), score in zip(tables, scores, strict=True) if t is not table]
    if hidden:
        context.note(f"Sheets not read: {listing(f'{name} (hidden)' for name in hidden)}.")
    context.rivals = [other for other, score in rest if score >= _SURE]
    return context.table, [other for other, score in rest if score < _SURE], not context.rivals


def _tables(sheet: Sheet, context: Context) -> list[Table]:
    return [find_table(block, context) for block in blocks(sheet, context.reading.named_columns)]


def _corrected(
    tables: list[tuple[Sheet, Table]], wanted: Sheet | None, context: Context
) -> list[tuple[Sheet, Table]]:
    """Cut the likeliest sheet again, with the user's edits and header row."""
    own = [each for each in tables if wanted is None or each[0] is wanted]
    old, likeliest = max(own, key=lambda each: _score(each[1], context))
    header_row = context.reading.header_row
    # Cells and rows are named as they are shown, which for a table on its side is turned.
    sheet = context.sheet = edited(
        likeliest.sheet if likeliest.sheet.noun != old.noun else old, context
    )
    found = _tables(sheet, context)
    if header_row is not None:
        at = header_row - sheet.first
        if header_row and not (0 <= at < len(sheet.rows) and filled(sheet.rows[at])):
            raise context.refusal(f"--header-row {header_row} names an empty row.")
        start = header_row or likeliest.sheet.first
        holder = [table for table in found if table.sheet.first <= start][-1]
        block = sheet if holder.sheet.noun != sheet.noun else holder.sheet
        context.table = found[found.index(holder)] = find_table(block, context, header_row)
    return [each for each in tables if each[0] is not old] + [(sheet, table) for table in found]


def _several(tables: Sequence[Table], context: Context) -> InputError:
    first = tables[0].sheet
    places = [table.sheet.where for table in tables]
    flag = f"--sheet {quoted(first.name)}"
    if places[0] == places[1]:
        places = [table.sheet.place(table.header or 0) for table in tables]
        flag = f"--header-row {(tables[0].header or 0) + first.first}"
    return context.refusal(
        f"{listing(places)} could each hold the tasks. Choose one, as in {flag}."
    )


def _hides_tasks(sheets: Sequence[Sheet], context: Context) -> bool:
    return any(_score(find_table(s, context), context) >= _SURE for s in sheets if s.hidden)


def _score(table: Table, context: Context) -> int:
    """Rate a table as the list of tasks: 0 is none, and from `_SURE` its headers say so."""
    numeric = [column for column in table.columns if column.is_numeric]
    named = context.reading.named_columns
    if table.rows and named and all(table.headed(name) for name in named):
        return _SURE + 2
    if table.rows and any(c.role in ("time", "cycle", "model") for c in numeric):
        if table.with_role("id", "task", "predecessors", "successors"):
            return _SURE + 1
        return _SURE if table.with_role(*ID_ROLES) else 3
    if not table.rows or relation_named(table.sheet.name):
        return 0
    unknown = [c for c in numeric if c.role is None and 2 * len(c.values) > len(c.cells)]
    if unknown and (table.with_role(*ID_ROLES) or by_headers(table) or len(table.columns) > 2):
        return 3
    return 2 if unknown or table.with_role("time") else 1
