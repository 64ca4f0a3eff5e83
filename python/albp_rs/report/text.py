"""Numbers and users' text, as every report writes them."""

from __future__ import annotations

import math
import re
import unicodedata
from decimal import Decimal

# Control characters drive terminals and are illegal in XML; directional overrides reorder the
# text around them; lone surrogates cannot be encoded.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Return text on one line, with every control character spelt out as an escape."""
    return _UNPRINTABLE.sub(_spell, text)


def _spell(match: re.Match[str]) -> str:
    return " " if match[0] in "\t\n\r" else ascii(match[0])[1:-1]


def number(value: float) -> str:
    """Show a short decimal as it is, and round a long one to about four digits."""
    if value == int(value):
        return str(int(value))
    short = round(value, 4)
    if not (abs(value - short) < 1e-12 * abs(value) and len(repr(abs(short))) <= 8):
        short = round(value, max(2, 3 - math.floor(math.log10(abs(value)))))
    return f"{Decimal(repr(short)).normalize():f}"


def difference(more: float, less: float) -> float:
    """Subtract. Results hold floats, so times that are equal may differ in their last bits."""
    return 0 if abs(more - less) <= 1e-13 * max(more, less) else more - less


def duration(value: float, unit: str | None) -> str:
    """Show a time with its unit, if that is known."""
    return f"{number(value)} {printable(unit)}" if unit else number(value)


def percent(share: float) -> str:
    """Show a share to a tenth of a percent. Only a full one reads as 100%."""
    return f"{min(share, 0.999) if share < 1 - 1e-12 else share:.1%}"


def chance(probability: float | None) -> str:
    """Show a probability. One that is nearly certain, or nearly nil, says so."""
    if probability is None:
        return ""
    if 0.001 <= probability <= 0.999:
        return f"{probability:.1%}"
    return ">99.9%" if probability > 0.5 else "<0.1%"


def width(text: str) -> int:
    """Return the length of text in Latin letters; East Asian characters count twice."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def shorten(text: str, room: int) -> str:
    """Cut text to a `width` of at most `room`, marking the cut."""
    if width(text[: room + 1]) <= room:
        return text
    text = text[:room]
    while text and width(text) >= room:
        text = text[:-1]
    return text + "…"
