"""Read columns of times: numbers, clock times and numbers with units."""

from __future__ import annotations

import datetime as dt
import functools
import re
from collections.abc import Sequence
from fractions import Fraction

from albp_rs.errors import InputError
from albp_rs.io.table.cells import Cell, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, says_none
from albp_rs.io.table.headings import unit_of
from albp_rs.io.table.numbers import (
    NotANumberError,
    Number,
    in_range,
    parse_amount,
    plain_text,
)
from albp_rs.model.numbers import exact
from albp_rs.model.units import SECONDS
from albp_rs.model.words import quoted, safe

CLOCK = "clock"
Duration = tuple[Number, str | None]
"""A number and its own unit, if it has one. `CLOCK` is seconds that were written as 1:30."""

_CLOCK = re.compile(r"(?:(\d{1,9}):)?(\d{1,9}):([0-5]\d(?:[.,]\d{1,9})?)(?:\s*min)?", re.ASCII)
_PART = re.compile(r"""([-+]?[\d.,]+)\s*([^\W\d_]+\.?|''|′′|"|'|′)\??\s*""")
_MARKS = {"'": "min", "′": "min", "m": "min", '"': "s", "''": "s", "′′": "s"}


@functools.lru_cache(maxsize=4096, typed=True)
def parse_duration(cell: Cell, sign: str | None) -> Duration:
    """Return the time in a cell."""
    if isinstance(cell, (int, float)):
        return in_range(cell), None
    if isinstance(cell, dt.timedelta):
        return in_range(Fraction(round(cell / dt.timedelta(milliseconds=1)), 1000)), CLOCK
    text = plain_text(cell) if isinstance(cell, str) and len(cell) < 60 else ""
    if clock := _CLOCK.fullmatch(text):
        seconds = Fraction(clock[3].replace(",", "."))
        return in_range((int(clock[1] or 0) * 60 + int(clock[2])) * 60 + seconds), CLOCK
    parts = _PART.findall(text)
    units = [_MARKS.get(word) or unit_of(word) for _, word in parts]
    if not parts or _PART.sub("", text) or not all(units):
        return parse_amount(cell, sign), None
    amounts = [(parse_amount(n, sign), unit) for (n, _), unit in zip(parts, units, strict=True)]
    if len(amounts) == 1:
        return amounts[0]
    return in_range(sum(exact(n, "A time") * SECONDS[unit or "s"] for n, unit in amounts)), "s"


def convert(number: Number, unit: str | None, to: str | None) -> Number:
    """Return a time in another unit."""
    unit = "s" if unit == CLOCK else unit
    if unit is None or to is None or unit == to:
        return number
    return Fraction(exact(number, "A time")) * SECONDS[unit] / SECONDS[to]


def agree(one: Sequence[Number | None], other: Sequence[Number | None], step: float = 0) -> bool:
    """Whether two columns in one unit hold the same times, but for rounding to a `step` or so."""
    pairs = [(float(a or 0), float(b or 0)) for a, b in zip(one, other, strict=False)]
    slack = max(0.02 * max(map(max, pairs), default=0), 0.51 * step)
    return len(one) == len(other) and all(abs(a - b) <= slack for a, b in pairs)


def read_times(
    table: Table, columns: Sequence[Column], ids: Sequence[str], context: Context
) -> tuple[list[list[Number | None]], str | None]:
    """Return each column's times, None where a cell is blank, and the unit that they share."""
    stated = context.reading.time_unit
    per_row = _row_units(table)
    read = [_read_column(table, table.same(c), ids, per_row, context) for c in columns]
    headed = [column.heading.unit for column in columns if column.heading.unit]
    own = {time[1] for times in read for time in times if time and time[0]}
    if stated and set(headed) - {stated} and None in own:
        context.note(f"The header gives {headed[0]}, but the times were read in {stated} as told.")
    units = {"s" if unit == CLOCK else unit for unit in own if unit}
    unit = stated or (headed[0] if headed and (None in own or not units) else None)
    if unit is None and units:
        unit = next(iter(units)) if len(units) == 1 else "s"
        bare = [time[0] for times in read for time in times if time and time[1] is None]
        # Among 1:30 and 0:50, a bare 45 is seconds; a bare 1.5 may be minutes.
        if None in own and (len(units) > 1 or (CLOCK in own and any(n % 1 for n in bare))):
            raise context.refusal(
                f"some times in column {columns[0].name} have a unit or are clock times, and "
                "others are bare numbers. Give the unit of the bare ones with --time-unit."
            )
    if CLOCK in own:
        context.note("Clock times were read as hours:minutes:seconds, or as minutes:seconds.")
    return [
        [time and convert(time[0], time[1] or stated or c.heading.unit, unit) for time in times]
        for c, times in zip(columns, read, strict=True)
    ], unit  # fmt: skip


def try_times(
    table: Table, columns: Sequence[Column], context: Context
) -> tuple[list[list[Number | None]], str | None]:
    """Read columns on which the times may not depend: a fault only means that there are none."""
    trial = context.trial()
    try:
        read = read_times(table, columns, [""] * len(table.rows), trial)
    except InputError:
        return [], None
    return ([], None) if trial.faults else read


def _row_units(table: Table) -> list[str | None]:
    """Return each row's unit from a unit column. One that is given once holds for every row."""
    for column in table.with_role("unit"):
        units = {text: unit_of(text) for text in set(column.texts) if text}
        if units and all(units.values()):
            shared = next(iter(units.values())) if len(units) == 1 else None
            return [units.get(text, shared) for text in column.texts]
    return [None] * len(table.rows)


def _read_column(
    table: Table, column: Column, ids: Sequence[str], units: list[str | None], context: Context
) -> list[Duration | None]:
    sign = table.sign(column, context)
    times: list[Duration | None] = []
    for row, task, cell, row_unit in zip(table.rows, ids, column.cells, units, strict=True):
        try:
            number, unit = parse_duration(cell, sign)
            times.append((number, unit or row_unit))
        except NotANumberError as error:
            times.append(None if says_none(cell) else (0, None))
            if times[-1]:
                what = f"the time of task {safe(task)} in column {column.name}"
                context.fault(table.sheet, row, f"{what} is {quoted(text_of(cell))}, {error}.")
    return _with_clock_scale(table, column, times, context)


def _with_clock_scale(
    table: Table, column: Column, times: list[Duration | None], context: Context
) -> list[Duration | None]:
    """Correct for a spreadsheet that took a typed 1:30 for hours and minutes, and for h:mm text."""
    clocks = [cell for cell in column.values if isinstance(cell, dt.timedelta)]
    unit = context.reading.time_unit or column.heading.unit
    if not clocks and re.search(r"\bhh?:mm(?!:)", column.heading.text.lower()):
        scale = Fraction(60)
    elif any(clocks) and table.sheet.hides_seconds and not any(c.seconds % 60 for c in clocks):
        if context.reading.time_unit is None and unit != "s":
            shown = text_of(max(clocks))[:-3]
            raise context.refusal(
                f"column {column.name} holds clock cells such as {shown}, which the spreadsheet "
                "stores as hours:minutes. Pass --time-unit s if they mean minutes:seconds, or "
                "--time-unit min if they mean hours:minutes."
            )
        if unit != "s":
            return times
        context.note(f"The h:mm cells of column {column.name} were read as minutes:seconds.")
        scale = Fraction(1, 60)
    else:
        return times
    return [(Fraction(t[0]) * scale, CLOCK) if t and t[1] == CLOCK else t for t in times]
