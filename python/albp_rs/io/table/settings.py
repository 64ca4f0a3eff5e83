"""Figures about the whole line: in a column that holds one value, or in a row beside the table."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

from albp_rs.io.table.cells import Cell, filled, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.durations import convert, parse_duration
from albp_rs.io.table.factors import parse_factors
from albp_rs.io.table.grid import Column, Table
from albp_rs.io.table.headings import Heading, understand, unit_of
from albp_rs.io.table.numbers import NotANumberError, Number, parse_amount
from albp_rs.model.numbers import exact, show
from albp_rs.model.words import listing

_LIMIT = re.compile(r"(.+)[ _]limit", re.I)


def limit_columns(table: Table) -> dict[str, tuple[Column, Column]]:
    """Return, by name, each capacity's column and the `NAME limit` column that caps it."""
    found = {}
    for column in table.columns:
        match = _LIMIT.fullmatch(column.heading.text)
        if match and not column.heading.told and len(set(column.values)) == 1 and column.is_numeric:
            capped = [c for c in table.columns if c.heading.marked and c.heading.name == match[1]]
            if len(capped := capped or table.headed(match[1])) == 1 and capped[0].is_numeric:
                found["space" if match[1].lower() == "space" else match[1]] = capped[0], column
    return found


def read_settings(
    table: Table, other_rows: Sequence[int], unit: str | None, context: Context
) -> dict[str, Any]:
    """Return the cycle time, number of stations and limits that the sheet states."""
    stated = list(_in_columns(table, context))
    marked = {heading.role for heading, _ in stated if heading.marked}
    stated = [entry for entry in stated if entry[0].marked or entry[0].role not in marked]
    fields: dict[str, Any] = {"limits": {}}
    cycles = _cycle_times(stated, unit) or _cycle_times(_in_rows(table, other_rows), unit)
    if len(cycles) == 1:
        fields["cycle_time"] = cycle = cycles.pop()
        context.note(f"The file states a cycle time of {show(cycle, unit)}.")
    elif cycles:
        stated_cycles = listing(map(show, sorted(cycles)))
        context.note(f"Several cycle times are stated ({stated_cycles}); none is used.")
    for heading, cell in stated:
        if heading.role == "station_count" and text_of(cell).isdecimal():
            fields["stations"] = text_of(cell)
            context.note(f"The file states {cell} stations.")
    for name, (_, column) in limit_columns(table).items():
        context.explained.add(column.index)
        try:
            fields["limits"][name] = parse_amount(column.values[0], _sign(column.values[0]))
            context.note(f"Column {column.name} caps each station at {text_of(column.values[0])}.")
        except NotANumberError as error:
            context.faults.add("", f"column {column.name} is {column.values[0]}, {error}.")
    return fields


def stated_factors(table: Table, other_rows: Sequence[int]) -> dict[str, Cell]:
    """Return the rating and allowance that the sheet states for all tasks, as "Allowance: 12%"."""
    return {
        topic: cell
        for heading, cell in _in_rows(table, other_rows)
        if (topic := heading.topic) in ("rating", "allowance")
        and topic
        and not isinstance(parse_factors(topic, [cell], _sign(cell))[0], NotANumberError)
    }


def _sign(cell: Cell) -> str | None:
    return None if "," in str(cell) else "."


def _in_columns(table: Table, context: Context) -> Iterator[tuple[Heading, Cell]]:
    for column in table.columns:
        is_free = column.heading.exact and column.index not in context.uses
        if is_free and len(set(column.values)) == 1:
            yield column.heading, column.values[0]


def _in_rows(table: Table, rows: Sequence[int]) -> Iterator[tuple[Heading, Cell]]:
    for row in rows[:200]:
        cells = filled(table.sheet.rows[row])[:50]
        for at, cell in enumerate(cells):
            name, value = [*re.split(r"\s*[:=]\s*", text_of(cell)[:200], maxsplit=1), ""][:2]
            after = [value] if value else cells[at + 1 : at + 3]
            heading = understand(name) if isinstance(cell, str) and after else Heading()
            if heading.exact or heading.topic:
                unit = heading.unit or unit_of(text_of(after[-1]) if len(after) > 1 else "")
                yield heading._replace(unit=unit), after[0]


def _cycle_times(stated: Any, unit: str | None) -> set[Any]:
    found: set[Number] = set()
    for heading, cell in stated:
        if heading.role == "cycle" and heading.exact:
            try:
                number, own = parse_duration(cell, _sign(cell))
            except NotANumberError:
                continue
            # "62 s" cannot be compared with times whose unit is not known.
            if number and (unit or not (own or heading.unit)):
                found.add(exact(convert(number, own or heading.unit, unit), "The cycle time"))
    return found
