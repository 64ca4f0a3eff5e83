"""Numbers as people type them: with a decimal comma, grouped thousands or an exponent."""

from __future__ import annotations

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from albp_rs.io.table.cells import Cell
from albp_rs.io.table.headings import unit_of
from albp_rs.limits import MAX_TOTAL

Number = int | float | Decimal | Fraction

_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?|[-+]?\d+/0*[1-9]\d*", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*((?!\1)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_DECIMAL_SIGN = re.compile(r"[-+]?(?:[\d.,' ]*\d)?([.,])\d+", re.ASCII)
_TIME_LIKE = re.compile(r"[-+]?[.,]?\d[\d.,:/' ]*(?:[eE][-+]?\d+)?\"?(?:\s?([^\W\d_]+)\.?[ \d].*)?")
_WITH_UNIT = re.compile(r"([-+]?[\d.,]+)\s*([^\W\d_]+)\.?")


class NotANumberError(ValueError):
    """Says what is wrong with a cell, in words that follow its value."""


def plain_text(text: str) -> str:
    """Return text with plain digits, minus signs and clock times."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    # A spreadsheet exports the clock cell 0:00:24 as 12:00:24 AM.
    return "0" + text[2:-3] if text.startswith("12:") and text.endswith(" AM") else text


def looks_numeric(cell: Cell) -> bool:
    """Whether a cell could be a time: a number, a clock time or a number with a unit."""
    if not isinstance(cell, str):
        return isinstance(cell, (int, float, Fraction, dt.timedelta))
    text = plain_text(cell[:60])
    match = _TIME_LIKE.fullmatch(text)
    if match and not match[1]:
        return ", " not in text
    word = match[1] if match else (match := _WITH_UNIT.fullmatch(text)) and match[2]
    return bool(word and (word == "m" or unit_of(word)))


def decimal_sign(cells: Iterable[Cell], stated: str | None, separator: str) -> str | None:
    """Return the sign that settles 1,234 and 1.234 in a column, or None if nothing does."""
    if stated:
        return "," if stated == "comma" else "."
    signs, doubtful = set[str](), set[str]()
    for cell in set(cells):
        if isinstance(cell, float):
            signs.add(".")
        match = _DECIMAL_SIGN.match(cell[:60]) if isinstance(cell, str) else None
        if match and match[0].count(match[1]) == 1:
            (doubtful if _EITHER.fullmatch(match[0]) else signs).add(match[1])
    if signs:
        return signs.pop() if len(signs) == 1 else None
    # Semicolons separate the fields where commas are decimal.
    usual = "," if separator == ";" else "."
    return usual if doubtful <= {usual} else None


def parse_number(cell: Cell, sign: str | None = ".") -> Number:
    """Return a cell's number, exactly as it is written."""
    if isinstance(cell, (int, float, Fraction)):
        return cell
    if not isinstance(cell, str) or len(cell) > 60:
        raise NotANumberError("which is not a number")
    if cell.isdecimal():
        return int(cell)
    text = plain_text(cell)
    either = _EITHER.fullmatch(text)
    if either and sign is None:
        raise NotANumberError(
            "which may hold decimals or thousands; settle it with --decimal comma or "
            "--decimal point"
        )
    if (grouped := _GROUPED.fullmatch(text)) and not (either and grouped[1] == sign):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text):
        raise NotANumberError("which is not a number")
    return Fraction(text) if "/" in text else Decimal(text.replace(",", "."))


def parse_amount(cell: Cell, sign: str | None) -> Number:
    """Return a cell's number, which must be from 0 to the largest that the solver takes."""
    return in_range(parse_number(cell, sign))


def in_range(number: Number) -> Number:
    """Return the number, if a time or a capacity can be it."""
    if number < 0:
        raise NotANumberError("but it cannot be negative")
    if number > MAX_TOTAL:
        raise NotANumberError(f"over the limit of {MAX_TOTAL:,}; use a larger unit")
    return number
