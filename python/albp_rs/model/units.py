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
_LONGEST_DURATION = 60


def unit_name(unit: object, what: str) -> str:
    """Return the short name of a unit of time."""
    name = _SPELLINGS.get(unit.strip().lower()) if isinstance(unit, str) else None
    if name is None:
        raise InputError(f"{what} is {quoted(unit)}. Use {listing(SECONDS, last='or')}.")
    return name


def seconds_in(value: object, what: str) -> Exact | None:
    """Return the seconds in ``7.5h``, ``7h 30min`` or a timedelta; None if no unit is stated."""
    if isinstance(value, timedelta):
        return exact(Fraction(value // timedelta(microseconds=1), 10**6), what)
    if not isinstance(value, str) or len(value) > _LONGEST_DURATION:
        return None
    text = value.strip().lower()
    if not re.fullmatch(f"(?:{_PART})+", text, re.ASCII):
        return None
    parts = re.findall(_PART, text, re.ASCII)
    total = sum(exact(n, what) * SECONDS[unit_name(u, f"The unit of {what}")] for n, u in parts)
    return ratio(total, 1)
