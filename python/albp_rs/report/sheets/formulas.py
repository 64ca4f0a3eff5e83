"""Spreadsheet formulas that know their own values, so a workbook is right before it recalculates.

Users' text must never be an operand: it goes in a cell, and formulas refer to the cell.
"""

from __future__ import annotations

import math
import operator
from bisect import bisect_right
from collections.abc import Callable, Sequence
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from typing import Any, TypeAlias

from xlsxwriter.utility import xl_rowcol_to_cell

Operand: TypeAlias = "Formula | float | str"


def as_text(value: object) -> str:
    """Return a value as a spreadsheet joins it to text."""
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def _infix(sign: str, work: Callable[[Any, Any], Any]) -> Callable[[Formula, Operand], Formula]:
    def apply(left: Formula, right: Operand) -> Formula:
        other = literal(right)
        return Formula(f"({left.text}{sign}{other.text})", work(left.value, other.value))

    return apply


class Formula:
    """A formula without its ``=``, and its value. ``&`` joins text, as in a spreadsheet."""

    __slots__ = ("text", "value")

    def __init__(self, text: str, value: Any) -> None:
        self.text, self.value = text, value

    __add__, __sub__ = _infix("+", operator.add), _infix("-", operator.sub)
    __mul__ = _infix("*", operator.mul)
    # A quotient by zero stands only in the branch of an IF that is not taken.
    __truediv__ = _infix("/", lambda above, below: above / below if below else 0)
    __gt__, __lt__ = _infix(">", operator.gt), _infix("<", operator.lt)
    __and__ = _infix("&", lambda left, right: as_text(left) + as_text(right))
    equals, differs = _infix("=", operator.eq), _infix("<>", operator.ne)


class Range(Formula):
    """Cells of one column, from the row `first`, counted from 0."""

    def __init__(self, sheet: str, column: int, first: int, values: Sequence[Any]) -> None:
        self.sheet, self.column, self.first = sheet, column, first
        super().__init__(f"{self._address(0)}:{self._cell(len(values) - 1)}", list(values))

    def __getitem__(self, at: int) -> Formula:
        return Formula(self._address(at), self.value[at])

    def __len__(self) -> int:
        return len(self.value)

    def __iter__(self) -> Any:
        return map(self.__getitem__, range(len(self)))

    @cached_property
    def rows(self) -> dict[str, list[int]]:
        """Where each value stands."""
        found: dict[str, list[int]] = {}
        for at, value in enumerate(self.value):
            found.setdefault(as_text(value), []).append(at)
        return found

    def repeats(self, at: int) -> Formula:
        """Count the cells down to one that equal it."""
        count = bisect_right(self.rows[as_text(self.value[at])], at)
        return Formula(f"COUNTIF({self._address(0)}:{self._cell(at)},{self._address(at)})", count)

    def find(self, text: Formula) -> Formula:
        """Return the place of a text from 1, or 0. MATCH would take ``*`` for a wildcard."""
        places = f"ROW({self.text})-{self.first}"
        found = self.rows.get(as_text(text.value), [-1])[-1] + 1
        return Formula(f"SUMPRODUCT(MAX(EXACT({self.text},{text.text})*({places})))", found)

    def _cell(self, at: int) -> str:
        return str(xl_rowcol_to_cell(self.first + at, self.column, True, True))

    def _address(self, at: int) -> str:
        return f"'{self.sheet}'!{self._cell(at)}"


def literal(operand: Operand) -> Formula:
    """Return a number, or words of our own, as a formula."""
    if isinstance(operand, Formula):
        return operand
    return Formula(f'"{operand}"' if isinstance(operand, str) else repr(operand).upper(), operand)


def _function(name: str, work: Callable[..., Any]) -> Callable[..., Formula]:
    def call(*operands: Operand) -> Formula:
        each = [literal(operand) for operand in operands]
        return Formula(f"{name}({','.join(f.text for f in each)})", work(*(f.value for f in each)))

    return call


def _numbers(values: Sequence[Any]) -> list[float]:
    flat = (v for value in values for v in (value if isinstance(value, list) else [value]))
    return [value for value in flat if isinstance(value, int | float)]


def _round(value: float, digits: int) -> float:
    return float(Decimal(f"{value:.15g}").quantize(Decimal(10) ** -digits, ROUND_HALF_UP))


IF = _function("IF", lambda test, then, otherwise: then if test else otherwise)
OR = _function("OR", lambda *tests: any(tests))
AND = _function("AND", lambda *tests: all(tests))
N = _function("N", lambda value: value if isinstance(value, int | float) else 0)
SUM = _function("SUM", lambda *values: math.fsum(_numbers(values)))
PRODUCT = _function("PRODUCT", lambda *values: math.prod(_numbers(values)))
MAX = _function("MAX", lambda *values: max(_numbers(values), default=0))
MIN = _function("MIN", lambda *values: min(_numbers(values), default=0))
SQRT = _function("SQRT", math.sqrt)
ROUND = _function("ROUND", lambda x, digits: _round(x, digits) if abs(x) < 1e12 else x)
TRIM = _function("TRIM", lambda value: " ".join(filter(None, as_text(value).split(" "))))
LOWER = _function("LOWER", lambda value: as_text(value).lower())
NORMSDIST = _function("NORMSDIST", lambda z: math.erfc(-z / math.sqrt(2)) / 2)
INDEX = _function("INDEX", lambda cells, at: cells[int(at) - 1] if 1 <= at <= len(cells) else "")
MATCH = _function("MATCH", lambda value, cells, _: cells.index(value) + 1 if value in cells else 0)


def sum_if(keys: Range, key: Operand, amounts: Range) -> Formula:
    """Add up the amounts beside the cells that hold a number."""
    wanted = literal(key)
    total = math.fsum(amounts.value[at] for at in keys.rows.get(as_text(wanted.value), ()))
    return Formula(f"SUMIF({keys.text},{wanted.text},{amounts.text})", total)


def across(cells: Sequence[Formula]) -> Formula:
    """Return neighbouring cells of one row as a range."""
    return Formula(f"{cells[0].text}:{cells[-1].text.split('!')[1]}", [c.value for c in cells])
