"""The columns that hold plant rules: allowed and current stations, space and other capacities."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.table.cells import Cell, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, names, says_none
from albp_rs.io.table.headings import ID_ROLES
from albp_rs.io.table.ids import Ids, count_resolved, whole_number
from albp_rs.io.table.numbers import (
    NotANumberError,
    Number,
    decimal_sign,
    parse_amount,
    plain_text,
)
from albp_rs.io.table.vocabulary import is_term
from albp_rs.limits import MAX_STATIONS
from albp_rs.model.allowed import parse_ranges
from albp_rs.model.words import quoted, safe

_STATION = re.compile(r"[^\W\d_]*[ ._#-]*(\d{1,9})")


def capacity_columns(table: Table, context: Context) -> dict[str, Column]:
    """Return the space column and those that `--limit` names, by the name of each capacity."""
    found = {}
    spaces = [c for c in table.with_role("space") if c.is_numeric or c.heading.exact]
    if spaces := [column for column in spaces if column.heading.exact] or spaces:
        found["space"] = _single(spaces, "the spaces", context)
    for name in context.reading.capacities or ():
        if name.lower() != "space" or not spaces:
            found[name] = _capacity_column(table, name, context)
    return found


def _capacity_column(table: Table, name: str, context: Context) -> Column:
    # "weight" names "Weight (kg)".
    bare = [c for c in table.columns if re.match(rf"(?i){re.escape(name)}\s*[(\[]", c.heading.text)]
    marked = [column for column in bare if column.heading.marked]
    if not (found := marked or table.headed(name) or bare):
        raise context.refusal(
            f"--limit {quoted(name)} names no column. The columns are {names(table.columns, 30)}."
        )
    return _single(found, quoted(name), context)


def _single(columns: Sequence[Column], what: str, context: Context) -> Column:
    if len(columns) > 1:
        raise context.refusal(f"columns {names(columns)} could each hold {what}. Rename one.")
    return columns[0]


def read_rules(
    table: Table, ids: Sequence[str], capacities: dict[str, Column], context: Context
) -> tuple[dict[str, Any], dict[str, Column]]:
    """Return the keywords of `Instance` for the rules, and the column of each rule."""
    used = {name: table.same(column) for name, column in capacities.items()}
    fields: dict[str, Any] = {
        "attributes": {name: _amounts(table, c, ids, context) for name, c in used.items()}
    }
    if columns := table.with_role("allowed_stations"):
        column = used["allowed stations"] = _single(columns, "the allowed stations", context)
        fields["allowed_stations"] = _allowed(table, column, ids, context)
    if columns := table.with_role("current_station"):
        column = used["current stations"] = _single(columns, "the current stations", context)
        stations = read_stations(table, column, ids, context)
        fields["current_stations"] = {ids[at]: station for at, station in stations.items()}
    return fields, used


def refuse_stray_rules(other: Table, ids: Ids, context: Context) -> None:
    """Record a column of rules in a table other than the tasks', where it would go unread."""
    columns = [c for c in other.with_role("allowed_stations", "current_station") if c.values]
    if columns and any(count_resolved(ids, c.sample) for c in other.with_role(*ID_ROLES)):
        message = f"column {names(columns)} is read only in the table of tasks. Move it there."
        context.fault(other.sheet, other.header or 0, message)


def _amounts(
    table: Table, column: Column, ids: Sequence[str], context: Context
) -> dict[str, Number]:
    sign = decimal_sign(column.values, context.reading.decimal, table.sheet.separator)
    amounts: dict[str, Number] = {}
    for row, task, cell in zip(table.rows, ids, column.cells, strict=True):
        try:
            amounts[task] = 0 if says_none(cell) else parse_amount(cell, sign)
        except NotANumberError as error:
            what = f"column {column.name} of task {safe(task)} is {quoted(text_of(cell))}"
            context.fault(table.sheet, row, f"{what}, {error}.")
    return amounts


def _allowed(table: Table, column: Column, ids: Sequence[str], context: Context) -> dict[str, str]:
    allowed: dict[str, str] = {}
    for row, task, cell in zip(table.rows, ids, merged_down(table, column), strict=True):
        text = plain_text(text_of(cell))
        if says_none(cell) or text == "*" or is_term(text, "any"):
            continue
        what = f"column {column.name} of task {safe(task)}"
        if re.fullmatch(r"\d{4}-\d\d-\d\d.*", text):
            message = f"is the date {text}. Format the column as text and type it again."
            context.fault(table.sheet, row, f"{what} {message}")
            continue
        try:
            parse_ranges(allowed.setdefault(task, text.strip("[]")), what)
        except InputError as error:
            context.fault(table.sheet, row, str(error))
    return allowed


def read_stations(
    table: Table, column: Column, ids: Sequence[str], context: Context
) -> dict[int, int]:
    """Return the station of each row that has one, written as 3, S3 or Station 3."""
    stations = {}
    for at, cell in enumerate(merged_down(table, column)):
        row, task, text = table.rows[at], ids[at], plain_text(text_of(cell))
        if says_none(cell) or text.lower() == "new":
            continue
        match = _STATION.fullmatch(text) if text[0] != "-" else None
        station = int(match[1] if match else whole_number(text) or 0)
        if 1 <= station <= MAX_STATIONS:
            stations[at] = station
        else:
            context.fault(
                table.sheet,
                row,
                f"column {column.name} of task {safe(task)} is {quoted(text)}. Write one station, "
                f"from 1 to {MAX_STATIONS:,}.",
            )
    return stations


def merged_down(table: Table, column: Column) -> Sequence[Cell]:
    """Return a column's cells, with a merged cell's value in every row that it spans."""
    spans = [(first, last) for index, first, last in table.sheet.merged if index == column.index]
    rows = table.sheet.rows
    shared = {
        row: rows[first][column.index]
        for first, last in spans
        if first < len(rows) and column.index < len(rows[first]) and first != table.header
        for row in range(first, min(last + 1, len(rows)))
    }
    return [shared.get(row, cell) for row, cell in zip(table.rows, column.cells, strict=True)]
