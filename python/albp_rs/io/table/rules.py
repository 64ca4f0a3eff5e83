"""The columns that hold plant rules: allowed and current stations, space and other capacities."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.table.cells import Cell, is_error, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, names, says_none
from albp_rs.io.table.headings import ID_ROLES
from albp_rs.io.table.ids import Ids, count_resolved, whole_number
from albp_rs.io.table.numbers import (
    NotANumberError,
    Number,
    parse_amount,
    plain_text,
)
from albp_rs.io.table.vocabulary import is_term
from albp_rs.model.allowed import parse_ranges
from albp_rs.model.station_names import number_stations
from albp_rs.model.words import listing, quoted, safe

_WORDS = re.compile(r"\w+")
_UNPLACED = ("new", "none", "n/a")
_NO_STATION = re.compile(r"[-+]?\d[\d.,;:/ -]*|.*\d\s*[,;/]\s*\D*\d+")
"""A negative or broken number, a date, or several stations."""


def capacity_columns(table: Table, context: Context) -> dict[str, Column]:
    """Return the space column and those that `--limit` names, by the name of each capacity."""
    found = {}
    spaces = [c for c in table.with_role("space") if c.is_numeric or c.heading.exact]
    if spaces := [column for column in spaces if column.heading.exact] or spaces:
        found["space"] = _single(spaces, "the spaces", table, context)
    for name in context.reading.capacities or ():
        if name.lower() != "space" or not spaces:
            found[name] = _capacity_column(table, name, context)
    return found


def _capacity_column(table: Table, name: str, context: Context) -> Column:
    # "weight" names "Weight (kg)".
    bare = [c for c in table.columns if re.match(rf"(?i){re.escape(name)}\s*[(\[]", c.heading.text)]
    headed = [column for column in table.headed(name) if column.heading.told != "ignore"]
    if found := [column for column in bare if column.heading.marked] or headed or bare:
        return _single(found, quoted(name), table, context)
    raise context.refusal(
        f"--limit {quoted(name)} names no column. The columns are {names(table.columns, 30)}."
    )


def _single(columns: Sequence[Column], what: str, table: Table, context: Context) -> Column:
    if len(columns) > 1:
        raise context.refusal(
            f"columns {names(columns)} could each hold {what}. Set one aside, as in --column "
            f"{table.handle(columns[-1])}=ignore."
        )
    return columns[0]


def read_rules(
    table: Table, ids: Sequence[str], capacities: dict[str, Column], context: Context
) -> dict[str, Any]:
    """Return the keywords of `Instance` for the rules."""
    amounts = {name: _amounts(table, table.same(c), ids, context) for name, c in capacities.items()}
    fields: dict[str, Any] = {"attributes": amounts}
    labels: Sequence[str] = ()
    if columns := table.with_role("current_station"):
        column = _single(columns, "the current stations", table, context)
        context.uses[column.index] = "current_station"
        stations, labels = read_named_stations(table, column, ids, context)
        fields["current_stations"] = {ids[at]: station for at, station in stations.items()}
    if columns := table.with_role("allowed_stations"):
        column = _single(columns, "the allowed stations", table, context)
        context.uses[column.index] = "allowed_stations"
        for own in () if labels else table.with_role("station")[:1]:
            # A line's own names for its stations count here only if this column uses them.
            named = read_named_stations(table, own, ids, context.trial())[1]
            labels = named if set(named) & set(_WORDS.findall(" ".join(column.texts))) else ()
        fields["allowed_stations"] = _allowed(table, column, ids, labels, context)
    return fields | {"station_names": labels} if labels else fields


def refuse_stray_rules(other: Table, ids: Ids, context: Context) -> None:
    """Record a column of rules in a table other than the tasks', where it would go unread."""
    columns = [c for c in other.with_role("allowed_stations", "current_station") if c.values]
    if columns and any(count_resolved(ids, c.sample) for c in other.with_role(*ID_ROLES)):
        message = f"column {names(columns)} is read only in the table of tasks. Move it there."
        context.fault(other.sheet, other.header or 0, message)


def _amounts(
    table: Table, column: Column, ids: Sequence[str], context: Context
) -> dict[str, Number]:
    sign = table.sign(column, context)
    amounts: dict[str, Number] = {}
    for at, (task, cell) in enumerate(zip(ids, column.cells, strict=True)):
        try:
            amounts[task] = 0 if says_none(cell) else parse_amount(cell, sign)
        except NotANumberError as error:
            table.fault(at, column, task, f"is {quoted(text_of(cell))}, {error}.", context)
    return amounts


def _allowed(
    table: Table, column: Column, ids: Sequence[str], labels: Sequence[str], context: Context
) -> dict[str, str]:
    allowed: dict[str, str] = {}
    places = {label.casefold(): str(at) for at, label in enumerate(labels, 1)}
    spellings = "|".join(map(re.escape, sorted(places, key=len, reverse=True)))
    for row, task, cell in zip(table.rows, ids, merged_down(table, column), strict=True):
        text = plain_text(text_of(cell))
        if says_none(cell) or text == "*" or is_term(text, "any"):
            continue
        what = f"column {column.name} of task {safe(task)}"
        if re.fullmatch(r"\d{4}-\d\d-\d\d.*", text):
            message = f"is the date {text}. Format the column as text and type it again."
            context.fault(table.sheet, row, f"{what} {message}")
            continue
        if places:
            text = re.sub(rf"(?<!\w)({spellings})(?!\w)", lambda m: places[m[0]], text.casefold())
        try:
            parse_ranges(allowed.setdefault(task, text.strip("[]")), what)
        except InputError as error:
            context.fault(table.sheet, row, str(error))
    return allowed


def read_named_stations(
    table: Table, column: Column, ids: Sequence[str], context: Context
) -> tuple[dict[int, int], tuple[str, ...]]:
    """Return the station of each row that has one, and the stations' names, if they have any."""
    texts = {}
    for at, cell in enumerate(merged_down(table, column)):
        text = plain_text(text_of(cell))
        if (says_none(cell) and not text.isalpha()) or text.lower() in _UNPLACED:
            continue
        number = whole_number(text)
        if number == "0" or is_error(text) or (not number and _NO_STATION.fullmatch(text)):
            advice = "Write one station: a name, or a number from 1."
            table.fault(at, column, ids[at], f"is {quoted(text)}. {advice}", context)
        else:
            texts[at] = text if text.isdecimal() else number or text
    # Among numbered stations "keine" means none, but "Start" beside "Weld" is a name.
    words = [at for at, text in texts.items() if not any(map(str.isdigit, text))]
    if all(says_none(texts[at]) for at in words):
        texts = {at: text for at, text in texts.items() if not says_none(text)}
    elif any(map(str.isdecimal, texts.values())):
        context.warn(
            f"Column {column.name} mixes numbers with names such as {quoted(texts[words[0]])}, so "
            "the stations were put in the order of their first rows. Number or name them all.",
            column=column.index,
        )
    places, labels = number_stations(texts.values())
    if column.heading.marked and all(map(str.isdecimal, places)):
        places, labels = {text: int(text) for text in places}, ()
    if labels:
        context.note(f"The stations of column {column.name} run {listing(labels)}.")
    return {at: places[text] for at, text in texts.items()}, labels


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
