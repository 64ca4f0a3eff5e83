"""Apply to the chosen table what the user says of it: edited cells, and the columns' roles."""

from __future__ import annotations

import dataclasses
import re

from albp_rs.io.table.cells import Sheet, clean_text, letter
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table
from albp_rs.io.table.headings import LIST_ROLES, TIME_TOPICS, TOPICS, Heading
from albp_rs.model.words import listing

_MAY_REPEAT = ("observed", "extra_time", "allowance", "model", "ignore", *LIST_ROLES)
_TIMES = ("time", "observed", "normal_time", "model")


def with_roles(table: Table, context: Context) -> Table:
    """Return the table with the roles that `--column` gives."""
    reading = context.reading
    told = {
        column: role
        for name, role in (reading.roles or {}).items()
        for column in _columns(table, name, context)
    }
    for role in set(told.values()) - set(_MAY_REPEAT):
        if len(twice := [letter(c.index) for c in told if told[c] == role]) > 1:
            raise context.refusal(f"only one of columns {listing(twice)} can be {role}.")
    headings = {column: _as(column.heading, role) for column, role in told.items()}
    single = {(h.role, h.topic) for h in headings.values() if h.told not in (*_MAY_REPEAT, *_TIMES)}
    for column in table.columns:
        # A column that was given a role takes it from the one that had it.
        if column not in told and (column.role, column.heading.topic) in single - {("id", None)}:
            headings[column] = _as(column.heading, "ignore")
    columns = [Column(c.index, headings.get(c, c.heading), c.cells) for c in table.columns]
    return dataclasses.replace(table, columns=columns) if told else table


def edited(sheet: Sheet, context: Context) -> Sheet:
    """Return the sheet with the cells that the user has typed over."""
    rows = list(sheet.rows)
    for (number, index), text in context.edits.items():
        if (row := number - sheet.first) >= 0:
            rows += [[]] * (row + 1 - len(rows))
            rows[row] = [*rows[row], *[None] * (index + 1 - len(rows[row]))]
            rows[row][index] = clean_text(text)
    return dataclasses.replace(sheet, rows=rows)


def _columns(table: Table, name: str | int, context: Context) -> list[Column]:
    """Return the column of this name, or those of a range such as C:F."""
    ends = re.fullmatch(r"(\w+):(\w+)", str(name))
    if not ends or table.headed(str(name)):
        return [table.named(name, "--column", context)]
    first, last = (table.named(end, "--column", context).index for end in ends.groups())
    return [column for column in table.columns if first <= column.index <= last]


def _as(heading: Heading, told: str) -> Heading:
    """Return the heading that a header would have if it stated this role."""
    role, topic = {"description": "label"}.get(told, told), None
    if told in (*_TIMES, *TIME_TOPICS):
        role, topic = "time", {"time": "standard_time", "model": heading.topic}.get(told, told)
    elif told in TOPICS:
        role, topic = "other", told
    return heading._replace(role=role, topic=topic, exact=True, marked=False, told=told)
