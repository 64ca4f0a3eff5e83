"""What a column's header says: its role, its time unit and the rest of its name."""

from __future__ import annotations

import functools
import re
import unicodedata
from typing import NamedTuple

from albp_rs.io.table.vocabulary import CAMEL, holds, key, phrases, terms, words

MARK = "(as read)"
"""Ends the header of a column that outranks the others of its role."""

UNITS = ("s", "min", "h", "ms", "cmin", "tmu")
ID_ROLES = ("id", "task", "serial", "label")
LIST_ROLES = ("predecessors", "successors", "together", "apart")

# A header that holds terms of several roles takes the first.
ROLES = (
    *("station_count", "aside", "allowed_stations", "current_station", "apart", "together"),
    *("cycle", "time", "predecessors", "successors", "space", "station", "leg", "copies", "unit"),
    *("other", "from", "to", "id", "serial", "label", "task", "model"),
)
_BRACKETS = re.compile(r"[(\[{【]([^()\[\]{}【】]*)[)\]}】]")
_TAIL = re.compile(r"(?:[\s_,/:-]+(?:in|en|em))?(?:[\s_,/:-]+|(?<=[a-z])(?=[A-Z]))([^\W\d_]+)\.?$")


class Heading(NamedTuple):
    """A header, understood. `name` is its text without the unit."""

    text: str = ""
    name: str = ""
    role: str | None = None
    exact: bool = False
    unit: str | None = None
    marked: bool = False


def unit_of(text: str) -> str | None:
    """Return the time unit that the text names, as in "sec", "in Minuten" or "s/pc"."""
    parts = words(text)
    spellings = ("".join(parts), "".join(part for part in parts if part not in terms("per")))
    return next((unit for unit in UNITS if not terms(unit).isdisjoint(spellings)), None)


def exact_role(text: str) -> str | None:
    """Return the role of a header that is one known term."""
    spelt = key(text)
    return next((role for role in ROLES if spelt in terms(role)), None)


@functools.lru_cache(maxsize=2048)
def understand(text: str) -> Heading:
    """Work out what a header says."""
    marked = MARK in text
    name, unit = _split_unit(unicodedata.normalize("NFKC", text[:200]).replace(MARK, " ").strip())
    role = exact_role(name)
    if role is None and (bare := exact_role(_BRACKETS.sub(" ", name))) != "time":
        role = bare
    exact = role is not None
    runs = phrases(words(name)) | phrases(words(CAMEL.sub(" ", name)))
    if role is None:
        role = next((role for role in ROLES if holds(runs, role)), None)
    # "Operator(s)" is a plural, and "Basic (s)" a time.
    plural = role is not None and re.search(r"[a-z]\(s\)", text)
    if unit and not (exact or plural) and role not in ("aside", "cycle", *LIST_ROLES):
        role, exact = "time", not name
    if role == "time" and unit is None and holds(runs, "in_minutes"):
        unit = "min"
    return Heading(text, name, role, exact, unit, marked)


def _split_unit(text: str) -> tuple[str, str | None]:
    # Alone, "S", "H" and "SN" are more often a model or a serial number than a unit.
    short = len(text) < 3 and text.isalpha() and text.isascii()
    if not short and not exact_role(text) and (unit := unit_of(text)):
        return "", unit
    for bracket in _BRACKETS.finditer(text):
        if unit := unit_of(bracket[1]):
            return (text[: bracket.start()] + text[bracket.end() :]).strip(), unit
    match = _TAIL.search(text)
    if match and (unit := unit_of(match[1])):
        name = text[: match.start()]
        if len(match[1]) > 1 or not match[1].isupper() or (text.isupper() and exact_role(name)):
            return name, unit
    return text, None
