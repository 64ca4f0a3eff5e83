"""Rating, allowance and frequency as people write them: 110, 110% or 1.1; 4, 4x or 1 in 10."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from albp_rs.io.table.cells import Cell, text_of
from albp_rs.io.table.grid import says_none
from albp_rs.io.table.numbers import NotANumberError, parse_amount, plain_text
from albp_rs.model.numbers import Exact, exact


class Factor(NamedTuple):
    """What a factor is when nothing states it, the values that make sense, and some examples."""

    neutral: int
    least: float
    most: float
    examples: str


FACTORS = {
    "rating": Factor(1, 0.3, 2.5, "110% or 1.1"),
    "allowance": Factor(0, 0, 1, "12% or 0.12"),
    "frequency": Factor(1, 0, 10_000, "4, 0.5 or 1/10"),
}
_ONE_IN = re.compile(r"(\d+) ?(?:/|in|of|per|every) ?(\d+)")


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
                f"is {text_of(cell)[:40]!r}. Write it as {factor.examples}"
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
