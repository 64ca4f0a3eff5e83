"""Readers for the values of single options."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from albp_rs.errors import InputError
from albp_rs.limits import MAX_STATIONS, MAX_TOTAL
from albp_rs.model.intake import bounded, items, task_id
from albp_rs.model.numbers import (
    Exact,
    exact,
    positive,
    ratio,
    rounding_note,
    share,
    show,
    typed,
    whole,
)
from albp_rs.model.units import SECONDS, seconds_in
from albp_rs.model.words import listing, option, quoted, safe, suggestion
from albp_rs.parameters import PARAMETERS

_LONGEST_RUN = 1e9
_MEGABYTE = 2**20
_BYTES = {"k": 2**10, "m": _MEGABYTE, "g": 2**30, "t": 2**40}
_STATIONS, _SPACE_LIMIT = option("stations"), option("space_limit")
_RANGE = re.compile(r"(?<=\d) ?(?:\.\.|-|\u2013|to) ?")


def duration(
    value: object, keyword: str, snapped: list[str] | None = None, *, may_be_zero: bool = False
) -> tuple[Exact, bool]:
    """Return a time, and whether it is in seconds rather than the instance's unit."""
    if type(value) is int and 0 < value <= MAX_TOTAL:
        return value, False
    what = option(keyword)
    value = typed(value, what)
    stated = seconds_in(value, what, "h" if keyword == "available" else "min")
    read = exact if may_be_zero else positive
    return read(value if stated is None else stated, what, snapped), stated is not None


def in_unit(
    value: object, keyword: str, unit: str | None, notes: list[str], *, may_be_zero: bool = False
) -> Exact:
    """Return a `duration` in the unit of the task times."""
    snapped: list[str] = []
    amount, in_seconds = duration(value, keyword, snapped, may_be_zero=may_be_zero)
    if snapped:
        notes.append(rounding_note(snapped))
    if not in_seconds:
        return amount
    if unit is None:
        raise InputError(
            f"{option(keyword)} is {quoted(value)}, but the unit of the task times is not known. "
            f"State it with {option('time_unit')}: s, min or h."
        )
    return ratio(amount, SECONDS[unit])


def station_count(value: object) -> int | tuple[int, int]:
    """Read ``M``, ``(A, B)``, ``"A..B"`` or ``"A-B"``."""
    if isinstance(value, str) and len(parts := _RANGE.split(value.strip())) > 1:
        value = parts
    if not isinstance(value, tuple | list):
        return whole(value, _STATIONS, 1, MAX_STATIONS)
    ends = [whole(end, _STATIONS, 1, MAX_STATIONS) for end in value[:3]]
    if len(ends) != 2 or ends[0] > ends[1]:
        raise InputError(
            f"A range of {_STATIONS} is the fewest and then the most, as in 4..8, "
            f"not {'..'.join(map(str, ends)) or 'nothing'}."
        )
    return ends[0], ends[1]


def capacity_limits(
    space_limit: object, limit: object, snapped: list[str] | None = None
) -> dict[str, Exact]:
    """Return each limited column's limit."""
    limits = {
        str(name): _amount(value, f"The {option('limit')} on {safe(str(name))}", snapped)
        for name, value in items(limit, option("limit"))
    }
    if space_limit is not None:
        if "space" in map(str.casefold, limits):
            raise InputError(f"Limit space once: by {option('space_limit')} or {option('limit')}.")
        limits["space"] = positive(typed(space_limit, _SPACE_LIMIT), _SPACE_LIMIT, snapped)
    return limits


def _amount(value: object, what: str, snapped: list[str] | None = None) -> Exact:
    return exact(typed(value, what), what, snapped)


def shares(mix: object) -> dict[str, Exact]:
    """Return each model's share of demand, in any unit."""
    found = {
        str(name): _amount(part, f"The share of {safe(str(name))} in {option('mix')}")
        for name, part in items(mix, option("mix"))
    }
    if not any(found.values()):
        raise InputError(f"{option('mix')} needs a share above 0, as in --mix A=60,B=40.")
    return found


def demand(value: object) -> Exact:
    return positive(typed(value, option("demand")), option("demand"))


def oee(value: object) -> Exact:
    """Read ``0.85`` or ``"85%"``. Absent, it is 1."""
    if value is None:
        return 1
    found = positive(share(value, option("oee")), option("oee"))
    if found > 1:
        raise InputError(f"{option('oee')} is {quoted(value)}, over 100%. Write 0.85 or 85%.")
    return found


def several(value: Any, what: str) -> list[Any]:
    """Read a list, or one value as a list of one."""
    return [value] if isinstance(value, str | int) else bounded(value, MAX_STATIONS, what)


def flag(value: object, what: str) -> bool:
    if value not in (True, False):
        raise InputError(f"{what} must be True or False, not {quoted(value)}.")
    return bool(value)


def named(wanted: str, names: Iterable[str]) -> str | None:
    """Return the name that is meant, in any case."""
    alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if wanted not in alike and len(alike) > 1:
        raise InputError(
            f"{quoted(wanted)} could be {listing(alike, last='or')}. Spell it exactly."
        )
    return wanted if wanted in alike else next(iter(alike), None)


def known_name(wanted: object, names: Iterable[str], missing: str) -> str:
    """Like `named`, or refuse with the sentence `missing`, whose ``{}`` stands for the name."""
    known, text = list(dict.fromkeys(names)), task_id(wanted)
    if (name := named(text, known)) is None:
        hint = suggestion(text, known) or (f" There are {listing(known, 20)}." if known else "")
        raise InputError(missing.format(quoted(text)) + hint)
    return name


def seconds(value: Any) -> float:
    """Read the time limit. Infinity stands for some thirty years."""
    written: Any = typed(value, option("time_limit")) if type(value) is str else value
    try:
        number = math.nan if type(value) is bool else float(written)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not number >= 0:
        raise InputError(f"{option('time_limit')} must be 0 or more seconds, not {quoted(value)}.")
    return min(number, _LONGEST_RUN)


def memory_bytes(value: object) -> int:
    """Read ``"1GB"``, ``"500 MB"`` or a number of MB."""
    return _memory_bytes(value if type(value) is str else quoted(value))


@lru_cache(maxsize=16)
def _memory_bytes(text: str) -> int:
    found = re.fullmatch(r"(\d{1,15}(?:\.\d{1,20})?) ?(?:([kmgt])(?:i?b)?)?", text.strip().lower())
    size = int(float(found[1]) * _BYTES[found[2] or "m"]) if found else 0
    if not _MEGABYTE <= size < 2**60:
        raise InputError(
            f"{option('memory_limit')} must be a size of at least 1MB, such as 500MB or 2GB, "
            f"not {quoted(text)}."
        )
    return size


def paper_parameters(
    given: Mapping[str, Any], method: str, keywords: Iterable[str]
) -> dict[str, float]:
    """Check the papers' parameters. None stands for the paper's default."""
    known = {parameter.name: parameter for parameter in PARAMETERS}
    checked = {}
    for name, value in given.items():
        if name not in known:
            hint = suggestion(name, [*keywords, *known])
            raise InputError(f"There is no option {quoted(name)}.{hint}")
        if value is None:
            continue
        parameter = known[name]
        if method not in parameter.defaults:
            users: Sequence[str] = list(parameter.defaults)
            raise InputError(
                f"{option(name)} has no effect on the method {method}. "
                f"Use it with --method {listing(users, last='or')}."
            )
        try:
            number = math.nan if isinstance(value, bool) else float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        fits = math.isfinite(number) and parameter.minimum <= number <= parameter.maximum
        if not fits or (parameter.kind is int and not number.is_integer()):
            kind = "a whole number" if parameter.kind is int else "a number"
            raise InputError(
                f"{option(name)} must be {kind} from {show(parameter.minimum)} to "
                f"{show(parameter.maximum)}, not {quoted(value)}."
            )
        checked[name] = number
    return checked
