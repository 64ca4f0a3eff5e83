"""Rating, allowance and frequency as people write them: 110, 110% or 1.1; 4, 4x or 1 in 10."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from albp_rs.io.table.cells import Cell, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, says_none
from albp_rs.io.table.numbers import NotANumberError, parse_amount, plain_text
from albp_rs.io.table.rules import merged_down
from albp_rs.io.table.vocabulary import key, terms, words
from albp_rs.model.numbers import Exact, exact
from albp_rs.model.words import listing, quoted, safe


class Factor(NamedTuple):
    """What a factor is when nothing states it, the values that make sense, and some examples."""

    neutral: int
    least: float
    most: float
    examples: str


class Applied(NamedTuple):
    """A factor's value in each row, and where it comes from."""

    values: list[Exact]
    source: str
    columns: Sequence[Column]
    is_flag: bool


FACTORS = {
    "rating": Factor(1, 0.3, 2.5, "110% or 1.1"),
    "allowance": Factor(0, 0, 1, "12% or 0.12"),
    "frequency": Factor(1, 0, 10_000, "4, 0.5 or 1/10"),
}
_ONE_IN = re.compile(r"(\d+) ?(?:/|in|of|per|every) ?(\d+)")


def read_factors(
    kinds: Sequence[str],
    table: Table,
    groups: Mapping[str, Sequence[int]],
    stated: Mapping[str, Cell],
    context: Context,
) -> dict[str, Applied]:
    """Return those of the `kinds` that change a time. `groups` holds each task's rows.

    A task's own cell comes first, then the flag, then what the sheet has `stated` for all.
    """
    found = {}
    for kind in kinds:
        neutral, flag = FACTORS[kind].neutral, getattr(context.reading, kind, None)
        given = stated.get(kind) if flag is None else str(flag)
        source = f"the sheet's {kind} of {text_of(given)}" if flag is None else f"--{kind}"
        (usual,) = parse_factors(kind, [given], "," if "," in str(given) else ".")
        if isinstance(usual, NotANumberError):
            raise context.refusal(f"{source} {usual}.")
        cells: Sequence[Exact | None] = [None] * len(table.rows)
        if columns := _columns(table, kind, context):
            context.uses |= {column.index: kind for column in columns}
            context.explained |= {column.index for column in columns}
            parts = zip(*(_cells(table, c, groups, context) for c in columns), strict=True)
            cells = [None if set(part) == {None} else sum(filter(None, part)) for part in parts]
            blank = [task for task, rows in groups.items() if cells[rows[0]] is None]
            overruled = flag is not None and not blank
            _question(table, columns[0], blank if usual is None else [], overruled, context)
            source = " + ".join(column.name for column in columns)
        rest = neutral if usual is None else usual
        values = [rest if cell is None else cell for cell in cells]
        if any(value != neutral for value in values):
            found[kind] = Applied(values, source, columns, flag is not None and not columns)
    return found


def _columns(table: Table, kind: str, context: Context) -> list[Column]:
    """Return a factor's columns. A "rating" from 1 to 5, or a "frequency" in words, is none."""
    found = []
    for column in table.about(kind):
        read = parse_factors(kind, column.values, table.sign(column, context), column.heading.text)
        wrong = sum(isinstance(value, NotANumberError) for value in read)
        marks = set(column.texts) - {"", "1"}
        scores = kind == "rating" and marks and all(len(mark) == 1 for mark in marks)
        # "Frequency (per shift)" and "Frequency (1 in n)" are not for each unit.
        asides = {
            word for aside in re.findall(r"[(\[].*", column.heading.text) for word in words(aside)
        }
        per_other = kind == "frequency" and asides - terms("per") - {"x", "times"}
        unlike = 2 * wrong > len(read) or scores or per_other or column.heading.unit or not read
        if column.heading.told or not unlike:
            found.append(column)
    found = [column for column in found if column.heading.told] or found
    if kind != "allowance":
        return found if len(found) == 1 else []
    # Personal, fatigue and delay allowances add up, unless a column has done so already.
    whole = [c for c in found if key(c.heading.name) in ("allowance", "totalallowance")]
    context.explained |= {column.index for column in found}
    return whole[-1:] if whole and not found[0].heading.told else found


def _cells(
    table: Table, column: Column, groups: Mapping[str, Sequence[int]], context: Context
) -> list[Exact | None]:
    """Return each row's factor. One that a task gives in any of its rows holds in the others."""
    kind, sign = str(column.heading.topic), table.sign(column, context)
    read = parse_factors(kind, merged_down(table, column), sign, column.heading.text)
    cells: list[Exact | None] = [None] * len(read)
    for task, rows in groups.items():
        what = f"the {kind} of task {safe(task)}"
        for at in rows:
            if isinstance(value := read[at], NotANumberError):
                context.fault(table.sheet, table.rows[at], f"{what} {value}.")
            else:
                cells[at] = value
        given = [cells[at] for at in rows if cells[at] is not None]
        if kind != "rating" and len(set(given)) > 1:
            context.fault(table.sheet, table.rows[rows[0]], f"{what} differs by row. Give it one.")
        for at in rows if given else ():
            cells[at] = given[0] if cells[at] is None else cells[at]
    return cells


def _question(
    table: Table, column: Column, blank: Sequence[str], overrules_flag: bool, context: Context
) -> None:
    kind, handle = str(column.heading.topic), table.handle(column)
    neutral = f"{FACTORS[kind].neutral:.0%}"
    if blank and kind != "frequency":
        context.warn(
            f"Column {column.name} is blank for {listing(blank, 4)}, so {neutral} was taken. Fill "
            f"it in, or give the {kind} of such tasks, as in --{kind} {neutral}.",
            {f"Take {neutral}": {kind: neutral}},
            column=column.index,
        )
    if overrules_flag:
        context.warn(
            f"--{kind} was not applied, since column {column.name} gives every task its own. To "
            f"set the column aside, pass --column {handle}=ignore.",
            {"Ignore the column": {"roles": {handle: "ignore"}}},
            column=column.index,
        )


def parse_share(cell: Cell, sign: str | None) -> tuple[Exact, bool]:
    """Return a cell's number, and whether it is written as a percentage."""
    text = plain_text(cell).lower() if isinstance(cell, str) else ""
    bare = _ONE_IN.sub(r"\1/\2", text.strip("%x×* ")) if text else cell
    return exact(parse_amount(bare, sign), "A factor"), "%" in text


def parse_factors(
    kind: str, cells: Sequence[Cell], sign: str | None, header: str = ""
) -> list[Exact | NotANumberError | None]:
    """Return each cell as a plain multiple or share, as None if it is blank, or as its fault."""
    read: dict[Cell, tuple[Exact, bool] | None] = {}
    for cell in set(cells):
        try:
            read[cell] = parse_share(cell, sign)
        except NotANumberError:
            read[cell] = None
    bare = [each[0] for each in read.values() if each and each[0] and not each[1]]
    factor, values = FACTORS[kind], dict[Cell, Exact | NotANumberError | None]()
    for cell, each in read.items():
        value = each and (Fraction(each[0], 100) if each[1] else _bare(kind, each[0], bare, header))
        if value is not None and factor.least <= value <= factor.most:
            values[cell] = value
        elif says_none(cell):
            values[cell] = None
        else:
            values[cell] = NotANumberError(
                f"is {quoted(text_of(cell))}. Write it as {factor.examples}"
            )
    return [values[cell] for cell in cells]


def _bare(kind: str, number: Exact, column: Sequence[Exact], header: str) -> Exact | None:
    """Tell a percentage from a plain number. A spreadsheet stores the cell 12% as 0.12."""
    percent = Fraction(number, 100)
    if kind == "rating":
        return percent if number > FACTORS[kind].most else number
    if kind == "frequency":
        return percent if "%" in header and max(column, default=0) > 1 else number
    if not number or max(column) < 1:
        return number
    if max(column) < 1.5 and min(column) >= 1 and "%" not in header:
        return number - 1  # 1.12 multiplies the time.
    return percent if number >= 1 else None
