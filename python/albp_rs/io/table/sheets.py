"""Choose, among a file's tables, the one that holds the tasks."""

from __future__ import annotations

from collections.abc import Sequence

from albp_rs.io.table.arc_tables import by_headers, relation_named
from albp_rs.io.table.cells import Sheet
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Table
from albp_rs.io.table.headings import ID_ROLES
from albp_rs.io.table.layout import blocks, find_table
from albp_rs.io.table.vocabulary import key
from albp_rs.model.words import listing, quoted

# In a workbook that `solve` wrote, the other sheets repeat the tasks by station.
_OWN_REPORT = {"Summary", "Tasks", "Chart data"}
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
    if wanted is None and {sheet.name for sheet in sheets} >= _OWN_REPORT:
        sheets = [sheet for sheet in sheets if sheet.name == "Tasks"]
    tables = [
        (sheet, find_table(block, context))
        for sheet in sheets
        if sheet is wanted or not sheet.hidden
        for block in blocks(sheet, reading.named_columns)
    ]
    scores = [_score(table, context) for _, table in tables]
    own = [at for at, (sheet, _) in enumerate(tables) if wanted is None or sheet is wanted]
    best = max((scores[at] for at in own), default=0)
    chosen = [tables[at][1] for at in own if scores[at] == best]
    hidden = [quoted(sheet.name) for sheet in sheets if sheet.hidden and sheet is not wanted]
    concealed = best < 3 and wanted is None and _hides_tasks(sheets, context)
    if not best or concealed or (best == 1 and len(chosen) > 1):
        hint = f" Hidden sheets are read only with --sheet: {listing(hidden)}." if hidden else ""
        raise context.refusal(
            "no table of tasks was found. It needs a row for each task, with an id and a time, "
            f"under headers such as task, time and predecessors.{hint}"
        )
    if len(chosen) > 1:
        raise context.refusal(
            f"{listing(table.sheet.where or 'a table' for table in chosen)} could each hold the "
            f"tasks. Choose one, as in --sheet {quoted(chosen[0].sheet.name)}."
        )
    rest = [(t, score) for (_, t), score in zip(tables, scores, strict=True) if t is not chosen[0]]
    rivals = [table for table, score in rest if score >= _SURE]
    if skipped := [f"{name} (hidden)" for name in hidden] + [quoted(t.sheet.name) for t in rivals]:
        context.note(f"Sheets not read: {listing(skipped)}.")
    return chosen[0], [table for table, score in rest if score < _SURE], not rivals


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
