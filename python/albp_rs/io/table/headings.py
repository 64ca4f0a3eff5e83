"""What a column's header says: its role, its time unit and the rest of its name."""

from __future__ import annotations

import functools
import re
import unicodedata
from typing import NamedTuple

from albp_rs.io.table.vocabulary import CAMEL, holds, key, mentions, phrases, terms, words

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
# A topic says more than a role. These are found inside a longer header, the first that fits;
_SPREADS = ("cv", "variance", "std_dev")
TIME_TOPICS = ("extra_time", "standard_time", "normal_time", "observed")
# and these only as the whole of it.
_WHOLE_TOPICS = (
    *("rating", "allowance", "frequency", "machine", "tool", "side", "current_side", "crew"),
    *("current_operator", "operator", "written"),
)
TOPICS = (*_SPREADS, *TIME_TOPICS, *_WHOLE_TOPICS)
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
    topic: str | None = None
    told: str | None = None
    """The role that the user gave the column, which overrules its header."""


def unit_of(text: str) -> str | None:
    """Return the time unit that the text names, as in "sec", "in Minuten" or "s/pc"."""
    parts = words(text)
    spellings = ("".join(parts), "".join(part for part in parts if part not in terms("per")))
    return next((unit for unit in UNITS if not terms(unit).isdisjoint(spellings)), None)


def exact_role(text: str) -> str | None:
    """Return the role of a header that is one known term."""
    return _roles_by_term().get(key(text))


@functools.cache
def _roles_by_term() -> dict[str, str]:
    return {term: role for role in reversed(ROLES) for term in terms(role)}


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
    topic = _topic(name, role)
    if topic in TIME_TOPICS:
        role = role or "time"
    elif topic and (topic in _SPREADS or not exact):
        role = "aside" if topic in _SPREADS else "other"
    return Heading(text, name, role, exact, unit, marked, topic)


def _topic(name: str, role: str | None) -> str | None:
    bare = key(_BRACKETS.sub(" ", name))
    if topic := next((topic for topic in _WHOLE_TOPICS if bare in terms(topic)), None):
        return topic
    if role in (*ID_ROLES, *LIST_ROLES) and (exact_role(name) or role != "task"):
        return None
    if key(name) != (stem := unnumbered(name)) and stem in terms("trial"):
        return "observed"
    timely = role in ("time", "cycle")
    for topic in (*_SPREADS, *TIME_TOPICS):
        inside = timely or topic in _SPREADS or (role == "aside" and topic == "extra_time")
        if bare in terms(topic) or (inside and mentions(name, topic)):
            return topic
    return None


def unnumbered(name: str) -> str:
    """Return the key of a header without its number: "obs" for "Obs. #3" and "3rd obs"."""
    return key(re.sub(r"#|\d+(st|nd|rd|th)?", " ", name))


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
