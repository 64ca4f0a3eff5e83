"""Cells and sheets: the one form that every table format is brought to."""

from __future__ import annotations

import dataclasses
import datetime as dt
import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

Cell = str | int | float | Fraction | dt.timedelta | tuple[str, ...] | None
Row = list[Cell]

MAX_CELLS = 4_000_000
_INVISIBLE = dict.fromkeys(map(ord, "\x00\u200b\u200e\u200f\u2060\ufeff\u00ad")) | dict.fromkeys(
    map(ord, "\u00a0\u2007\u2009\u202f"), " "
)
_DAY_ZERO = dt.datetime(1899, 12, 31)


@dataclasses.dataclass
class Sheet:
    """A grid of cleaned cells, and how to point at one of its rows."""

    rows: list[Row]
    name: str = ""
    where: str = ""
    """What messages call the sheet; empty if the file has no other."""
    noun: str = "row"
    first: int = 1
    """The number of `rows[0]`."""
    hidden: bool = False
    headed: bool = False
    """Whether `rows[0]` is known to be a header."""
    separator: str = ""
    hides_seconds: bool = False
    """Whether clock cells may be shown as h:mm, as Excel does to a typed 1:30."""
    merged: list[tuple[int, int, int]] = dataclasses.field(default_factory=list)
    """Cells merged downwards, as column, first row and last row."""

    def place(self, row: int) -> str:
        """Name a row as the user's program numbers it."""
        return f"{self.where}{', ' * bool(self.where)}{self.noun} {row + self.first}"


def clean_text(text: str) -> str | None:
    """Trim text, and spell it the one way in which it looks."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return text.strip().strip("\x00") or None


def clean(value: object) -> Cell:
    """Return any value as a cell. Whole numbers become `int`, and clock times durations."""
    if isinstance(value, str):
        return clean_text(value) if value else None
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e18:
            return int(value)
        return None if math.isnan(value) else float(value) if abs(value) < 1e18 else str(value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, Decimal):
        value = Fraction(value) if value.is_finite() and abs(value.adjusted()) < 60 else str(value)
    if isinstance(value, (int, Fraction)):
        if not -(10**60) < value < 10**60:
            return "a huge number"
        return int(value) if value.denominator == 1 else value
    return _clean_rare(value)


def _clean_rare(value: object) -> Cell:
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, dt.timedelta):
        return value
    if isinstance(value, dt.time):
        value = dt.datetime.combine(_DAY_ZERO, value)
    if isinstance(value, dt.datetime):
        # A clock cell past 24:00 is a date just after the spreadsheet's day zero.
        since = value.replace(tzinfo=None) - _DAY_ZERO
        return since if 0 <= since.days < 31 else value.isoformat(" ")
    if isinstance(value, (list, tuple, set, frozenset)):
        items = sorted(value, key=str) if isinstance(value, (set, frozenset)) else value
        return tuple(text for item in items if (text := text_of(clean(item)))) or None
    if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
        kind = type(value).__name__
        if kind.startswith(("float", "longdouble")):
            # The shortest text of a float32 is 0.1, which widening would turn into 0.10000000149.
            return clean(float(str(value)))
        if kind == "timedelta64" and hasattr(value, "astype"):
            return clean(value.astype("m8[us]").tolist())
        return clean(value.tolist())
    return clean_text(value.decode("utf-8", "replace") if isinstance(value, bytes) else str(value))


def text_of(cell: Cell) -> str:
    """Return a cell as the user would type it."""
    if isinstance(cell, str):
        return cell
    if cell is None:
        return ""
    if isinstance(cell, tuple):
        return ", ".join(cell)
    if isinstance(cell, Fraction):
        decimal = Decimal(cell.numerator) / cell.denominator
        return f"{decimal:f}" if Fraction(decimal) == cell else str(cell)
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(abs(cell).total_seconds(), 60)
        clock = f"{'-' * (cell.days < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
        return re.sub(r"\.?0*$", "", clock)
    return str(cell)


def is_error(text: str) -> bool:
    """Whether text is a spreadsheet's error value, such as #REF! or #N/A."""
    return text.startswith("#") and text.endswith(("!", "?", "N/A"))


def filled(row: Iterable[Cell]) -> list[Cell]:
    """Return the cells of a row that are not blank."""
    return [cell for cell in row if cell is not None]


def letter(index: int) -> str:
    """Return a column's name in a spreadsheet: A, B, ... AA."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
