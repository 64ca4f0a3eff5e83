"""Readers for the values of single options."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from albp_rs.errors import InputError
from albp_rs.limits import MAX_STATIONS
from albp_rs.model.intake import items
from albp_rs.model.numbers import Exact, exact, positive, ratio, show, whole
from albp_rs.model.units import seconds_in
from albp_rs.model.words import listing, option, quoted, safe, suggestion
from albp_rs.parameters import PARAMETERS

_LONGEST_RUN = 1e9
_MEGABYTE = 2**20
_BYTES = {"k": 2**10, "m": _MEGABYTE, "g": 2**30, "t": 2**40}
_STATIONS = option("stations")


def duration(value: object, what: str, snapped: list[str] | None = None) -> tuple[Exact, bool]:
    """Return a positive time, and whether it is in seconds rather than the instance's unit."""
    stated = None if type(value) in (int, float) else seconds_in(value, what)
    return positive(value if stated is None else stated, what, snapped), stated is not None


def station_count(value: object) -> int | tuple[int, int]:
    """Read ``M``, ``(A, B)`` or ``"A..B"``."""
    if isinstance(value, str) and ".." in value:
        value = value.split("..")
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
        str(name): exact(value, f"The {option('limit')} on {safe(str(name))}", snapped)
        for name, value in items(limit, option("limit"))
    }
    if space_limit is not None:
        if "space" in map(str.casefold, limits):
            raise InputError(f"Limit space once: by {option('space_limit')} or {option('limit')}.")
        limits["space"] = positive(space_limit, option("space_limit"), snapped)
    return limits


def shares(mix: object) -> dict[str, Exact]:
    """Return each model's share of demand, in any unit."""
    found = {
        str(name): exact(share, f"The share of {safe(str(name))} in {option('mix')}")
        for name, share in items(mix, option("mix"))
    }
    if not any(found.values()):
        raise InputError(f"{option('mix')} needs a share above 0, as in --mix A=60,B=40.")
    return found


def demand(value: object) -> Exact:
    return positive(value, option("demand"))


def oee(value: object) -> Exact:
    """Read ``0.85`` or ``"85%"``. Absent, it is 1."""
    if value is None:
        return 1
    if isinstance(value, str) and value.strip().endswith("%"):
        share = ratio(positive(value.strip()[:-1], option("oee")), 100)
    else:
        share = positive(value, option("oee"))
    if share > 1:
        raise InputError(f"{option('oee')} is {quoted(value)}, over 100%. Write 0.85 or 85%.")
    return share


def seconds(value: Any) -> float:
    """Read the time limit. Infinity stands for some thirty years."""
    try:
        number = math.nan if type(value) is bool else float(value)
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
