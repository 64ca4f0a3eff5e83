"""Exact numbers: what users write becomes an int or a Fraction, and goes back as int or float."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from albp_rs.errors import InputError
from albp_rs.limits import MAX_TOTAL
from albp_rs.model.words import quoted, safe

Exact: TypeAlias = int | Fraction
Numeric: TypeAlias = int | float | Decimal | Fraction | str

_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+) ?/ ?(0*[1-9]\d*)", re.ASCII)
_MOST_DIGITS = 1000
_MOST_DENOMINATOR_BITS = 32_768

# A double holds 15 to 17 digits. A number of that length which lies within one part in 10^14 of
# a short decimal or a simple fraction is that number, blurred by binary arithmetic.
_NOISY_DIGITS = range(15, 18)
_NOISE = 10**14
_SHORT_DIGITS = 12
_SIMPLE_DENOMINATOR = 10_000

_USUAL = 10**6
"""A float below this, with as many decimals, has at most 12 digits: it is read as it stands."""


class Column(NamedTuple):
    """Exact numbers over one denominator, so that their sums are sums of ints."""

    numerators: Sequence[int]
    denominator: int

    @classmethod
    def of(cls, values: Sequence[Exact]) -> "Column":
        denominator = 1
        for each in {value.denominator for value in values}:
            denominator = math.lcm(denominator, each)
            if denominator.bit_length() > _MOST_DENOMINATOR_BITS:
                raise InputError("The fractions have too many different denominators. Round them.")
        return cls([v.numerator * (denominator // v.denominator) for v in values], denominator)

    @classmethod
    def of_usual(cls, values: list[Any]) -> "Column | None":
        """Read ints, or floats of a few decimals, all at once. None leaves them to `exact`."""
        kinds = set(map(type, values))
        if kinds == {int}:
            return cls(values, 1) if min(values) >= 0 and sum(values) <= MAX_TOTAL else None
        if not kinds <= {int, float} or not all(0 <= value < _USUAL for value in values):
            return None
        numerators = [round(value * _USUAL) for value in values]
        return cls(numerators, _USUAL) if [n / _USUAL for n in numerators] == values else None

    def over(self, denominator: int) -> Sequence[int]:
        """Return the numerators over a multiple of the denominator."""
        factor = denominator // self.denominator
        return self.numerators if factor == 1 else [value * factor for value in self.numerators]

    def at(self, task: int) -> Exact:
        return ratio(self.numerators[task], self.denominator)

    def largest(self) -> Exact:
        return ratio(max(self.numerators), self.denominator)

    def total(self, tasks: Sequence[int] | None = None) -> Exact:
        """Return the sum over some tasks, or over all."""
        values = self.numerators
        summed = sum(values) if tasks is None else sum([values[task] for task in tasks])
        return ratio(summed, self.denominator)


def ratio(above: Exact, below: Exact) -> Exact:
    """Divide exactly. Whole quotients are ints."""
    top, bottom = above.numerator * below.denominator, above.denominator * below.numerator
    return Fraction(top, bottom) if top % bottom else top // bottom


def exact(value: object, what: str, snapped: list[str] | None = None) -> Exact:
    """Return a number from 0 to `MAX_TOTAL` exactly as it was written.

    `what` opens the error message. Float noise is removed, and recorded in `snapped`.
    """
    number = value if type(value) is int else _parse(value, snapped)
    if number is None:
        raise InputError(f"{what} is {quoted(value)}, which is not a usable number.")
    if number.numerator < 0:
        raise InputError(f"{what} is {quoted(value)}, but cannot be negative.")
    if number.numerator > MAX_TOTAL * number.denominator:
        raise InputError(
            f"{what} is {quoted(value)}, over the limit of {MAX_TOTAL:,}. Use a larger unit."
        )
    return number


def _parse(value: object, snapped: list[str] | None) -> Exact | None:
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        if value.is_integer():
            return int(value)
        if 0 < value < _USUAL and (numerator := round(value * _USUAL)) / _USUAL == value:
            return Fraction(numerator, _USUAL)
        return _decimal(Decimal(repr(float(value))), snapped)
    if isinstance(value, Decimal):
        return _decimal(value, snapped)
    if isinstance(value, Fraction):
        return int(value.numerator) if value.denominator == 1 else value
    if isinstance(value, bool | np.timedelta64):
        return None
    if isinstance(value, int | np.integer):
        return int(value)
    if isinstance(value, str | np.floating) and len(text := str(value).strip()) <= _MOST_DIGITS:
        if _DECIMAL.fullmatch(text):
            return _decimal(Decimal(text), snapped)
        if parts := _RATIO.fullmatch(text):
            return ratio(int(parts[1]), int(parts[2]))
    return None


def _decimal(value: Decimal, snapped: list[str] | None) -> Exact | None:
    digits = len(value.as_tuple().digits)
    if not value.is_finite() or max(digits, abs(value.adjusted())) > _MOST_DIGITS:
        return None
    number = ratio(*value.as_integer_ratio())
    if digits in _NOISY_DIGITS and number > 0:
        near = _without_noise(value, Fraction(number))
        if near != number and snapped is not None:
            snapped.append(f"{value} to {near if float(near) == float(value) else show(near)}")
        return near
    return number


def _without_noise(value: Decimal, number: Fraction) -> Exact:
    near = Fraction(Decimal(f"{value:.{_SHORT_DIGITS - 1}e}"))
    if abs(near - number) * _NOISE > number:
        near = number.limit_denominator(_SIMPLE_DENOMINATOR)
        if abs(near - number) * _NOISE > number:
            near = number
    return ratio(near.numerator, near.denominator)


def rounding_note(snapped: Sequence[str]) -> str:
    """State what `exact` recorded. Results repeat the notes that open with ``Rounded``."""
    more = f", and {len(snapped) - 1} more like it" if len(snapped) > 1 else ""
    return f"Rounded away floating-point noise: {snapped[0]}{more}."


def recovered(value: int | float) -> Exact:
    """Return the exact number that a figure of a result stands for."""
    return value if type(value) is int else _parse(value, None) or 0


def recovered_over(value: int | float, denominator: int) -> Exact:
    """Return `recovered` times a denominator, quickly where that is a whole number."""
    numerator = round(value * denominator) if denominator <= _USUAL else 0
    return numerator if numerator / denominator == value else recovered(value) * denominator


def plain(value: Exact) -> int | float:
    """Return an int, or else the nearest float."""
    return value.numerator if value.denominator == 1 else value.numerator / value.denominator


def plain_capacity(value: Exact) -> int | float:
    """Like `plain`, but never read back as less, so that a saved line still passes its check."""
    number = plain(value)
    if value.denominator > 1 and (value.denominator > 1000 or value.numerator > 10**7):
        while recovered(number) < value:
            number = math.nextafter(number, math.inf)
    return number


def to_json(value: Exact) -> int | float | str:
    """Return a JSON value that `exact` reads back unchanged: a number, or else ``"p/q"``."""
    number = plain(value)
    return number if recovered(number) == value else str(value)


def to_decimal_json(value: Exact) -> int | float | str:
    """Like `to_json`, but ``"p/q"`` also where the number would be read back with a note."""
    number, snapped = plain(value), list[str]()
    return number if _parse(number, snapped) == value and not snapped else str(value)


def show(value: Exact | float, unit: str | None = None, digits: int = 10) -> str:
    """Write a number for people, with its unit if there is one."""
    text = str(value) if isinstance(value, int) else f"{float(value):.{digits}g}"
    return f"{text} {safe(unit)}" if unit else text


def show_apart(more: Exact, less: Exact, unit: str | None = None) -> tuple[str, str]:
    """Write two numbers with enough digits to tell them apart."""
    digits = 10 if show(more) != show(less) else 17
    return show(more, unit, digits), show(less, unit, digits)


def whole(value: object, what: str, least: int, most: int) -> int:
    """Return a whole number within a range. `what` opens the error message."""
    number = value if type(value) is int else _parse(value, None)
    if not isinstance(number, int) or not least <= number <= most:
        raise InputError(
            f"{what} must be a whole number from {least} to {most:,}, not {quoted(value)}."
        )
    return number


def typed(value: object, what: str) -> object:
    """Return an option's value with a decimal comma, as in ``56,5``, turned into a point."""
    if not isinstance(value, str) or value.count(",") != 1 or "." in value:
        return value
    if re.match(r"\s*[1-9]\d{0,2},\d{3}(?!\d)", value):
        either = f"{safe(value.replace(',', ''))} or {safe(value.replace(',', '.'))}"
        raise InputError(f"{what} is {quoted(value)}, which could mean two things. Write {either}.")
    return value.replace(",", ".")


def share(value: object, what: str) -> Exact:
    """Read ``0.85`` or ``"85%"``."""
    if isinstance(value, str) and value.strip().endswith("%"):
        return ratio(exact(typed(value.strip()[:-1], what), what), 100)
    return exact(typed(value, what), what)


def positive(value: object, what: str, snapped: list[str] | None = None) -> Exact:
    """Like `exact`, and refuse zero."""
    number = exact(value, what, snapped)
    if not number:
        raise InputError(f"{what} must be more than 0.")
    return number
