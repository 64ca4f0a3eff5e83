"""Values that an instance and the options of `solve` can both state."""

import math
from collections.abc import Mapping

from albp_rs.errors import InputError
from albp_rs.model.numbers import Exact, exact, ratio, share, typed
from albp_rs.model.words import listing, quoted

LAYOUTS = ("straight", "u", "two-sided")
SIDES = ("left", "right", "either")
_LAYOUT_SPELLINGS = {"u-line": "u", "u-shaped": "u", "2-sided": "two-sided"}
_SIDE_SPELLINGS = {side[0]: side for side in SIDES}
_LARGEST_Z = 10
_Z_STEPS = 10_000


def layout(value: object, what: str) -> str:
    return _spelt(value, what, LAYOUTS, _LAYOUT_SPELLINGS)


def side(value: object, what: str) -> str:
    return _spelt(value, what, SIDES, _SIDE_SPELLINGS)


def _spelt(value: object, what: str, choices: tuple[str, ...], others: Mapping[str, str]) -> str:
    word = "-".join(value.lower().replace("_", " ").split()) if isinstance(value, str) else ""
    if (word := others.get(word, word)) not in choices:
        raise InputError(f"{what} must be {listing(choices, last='or')}, not {quoted(value)}.")
    return word


def service_level(value: object, what: str) -> Exact:
    """Read the chance with which a station must finish on time."""
    level = share(value, what)
    if not 0.5 <= float(level) < 1:
        raise InputError(
            f"{what} is {quoted(value)}, but must be at least 50% and under 100%. "
            "Write 0.95 or 95%."
        )
    return level


def z(value: object, what: str) -> Exact:
    """Read a number of standard deviations, rounded up to four decimals."""
    number = exact(typed(value, what), what)
    if number > _LARGEST_Z:
        raise InputError(f"{what} is {quoted(value)}, but must be from 0 to {_LARGEST_Z}.")
    return ratio(math.ceil(number * _Z_STEPS), _Z_STEPS)
