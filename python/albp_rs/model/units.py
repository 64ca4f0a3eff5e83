"""Units of time, and durations such as ``7.5h``."""

import re
from datetime import timedelta
from fractions import Fraction

from albp_rs.errors import InputError
from albp_rs.model.numbers import Exact, exact, ratio
from albp_rs.model.words import listing, quoted

SECONDS: dict[str, Exact] = {
    "ms": Fraction(1, 1000),
    "tmu": Fraction(36, 1000),
    "dmh": Fraction(36, 100),
    "cmin": Fraction(6, 10),
    "s": 1,
    "min": 60,
    "h": 3600,
}
_SPELLINGS = {
    **dict.fromkeys(["millisecond", "milliseconds"], "ms"),
    **dict.fromkeys(["sec", "secs", "second", "seconds"], "s"),
    **dict.fromkeys(["m", "mins", "minute", "minutes"], "min"),
    **dict.fromkeys(["hr", "hrs", "hour", "hours"], "h"),
    **{unit: unit for unit in SECONDS},
}
_PART = r"(\d+(?:\.\d+)?|\.\d+) ?([a-z]+) ?"
_CLOCK = re.compile(r"(\d+):(?:([0-5]\d):)?([0-5]\d(?:\.\d+)?)", re.ASCII)
_LONGEST_DURATION = 60


def unit_name(unit: object, what: str) -> str:
    """Return the short name of a unit of time."""
    name = _SPELLINGS.get(unit.strip().lower()) if isinstance(unit, str) else None
    if name is None:
        raise InputError(f"{what} is {quoted(unit)}. Use {listing(SECONDS, last='or')}.")
    return name


def seconds_in(value: object, what: str, before_colon: str = "min") -> Exact | None:
    """Return the seconds in ``7.5h``, ``7h 30min``, ``7:30`` or a timedelta; None without a unit.

    `before_colon` is the unit of the 7 in ``7:30``.
    """
    if isinstance(value, timedelta):
        return exact(Fraction(value // timedelta(microseconds=1), 10**6), what)
    if not isinstance(value, str) or len(value) > _LONGEST_DURATION:
        return None
    text = value.strip().lower()
    if clock := _CLOCK.fullmatch(text):
        larger = SECONDS["h" if clock[2] else before_colon]
        smaller = 60 * int(clock[2] or 0) + exact(clock[3], what) * (
            1 if clock[2] else larger // 60
        )
        return ratio(int(clock[1]) * larger + smaller, 1)
    if not re.fullmatch(f"(?:{_PART})+", text, re.ASCII):
        return None
    parts = re.findall(_PART, text, re.ASCII)
    total = sum(exact(n, what) * SECONDS[unit_name(u, f"The unit of {what}")] for n, u in parts)
    return ratio(total, 1)
