"""The kinds of value that flags take. Whether a value makes sense is for `solve` to say."""

from __future__ import annotations

import re
from decimal import Decimal, InvalidOperation
from typing import Any

import click

from albp_rs.model.numbers import typed
from albp_rs.report.text import printable


def _number(text: str) -> int | Decimal:
    """Read a number exactly, so that a cycle time of 0.3 holds 0.1 + 0.2."""
    try:
        value = Decimal(str(typed(text, "The number")))
    except InvalidOperation:
        raise ValueError(f"'{text}' is not a number") from None
    if not value.is_finite() or abs(value.adjusted()) > 100:
        raise ValueError(f"'{text}' is not a number of a usable size")
    return int(value) if value == value.to_integral_value() else value


class _Value(click.ParamType):  # type: ignore[type-arg,unused-ignore]
    def parse(self, text: str) -> object:
        raise NotImplementedError

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if not isinstance(value, str):
            return value
        try:
            return self.parse(value.strip())
        except ValueError as error:
            self.fail(printable(str(error)), param, ctx)


class Number(_Value):
    """An exact decimal number."""

    name = "number"

    def parse(self, text: str) -> int | Decimal:
        return _number(text)


class Real(_Value):
    """A number that need not be exact, and may be `inf`."""

    name = "number"

    def parse(self, text: str) -> float:
        try:
            return float(text)
        except ValueError:
            return float(_number(text))


class Names(_Value):
    """A list, as `Ana,Bo`. Where a name holds a comma, semicolons separate: `Silva, Ana;`."""

    name = "names"

    def parse(self, text: str) -> list[str]:
        names = [name.strip() for name in text.split(";" if ";" in text else ",")]
        if not any(names):
            raise ValueError("it is empty")
        return list(filter(None, names))


class Rows(Names):
    """Row numbers and ranges, as `7,9-12`, or one row's name, which may hold commas."""

    name = "rows"

    def parse(self, text: str) -> list[str]:
        return super().parse(text) if re.fullmatch(r"[-\d\s,;]*", text) else [text]


class Pairs(_Value):
    """Named values, as `A=60,B=40`."""

    name = "pairs"

    def __init__(self, example: str) -> None:
        self.example = example

    def parse(self, text: str) -> list[tuple[str, str]]:
        pairs = []
        # A comma separates pairs only after a value, so a column's name may hold one. The last
        # value has no pair to be separated from, so a comma within it is a decimal one.
        for part in re.findall(r"[^=]*=\d+,\d[^=,]*$|[^=]*=[^,]*,?|[^=]+", text) or [""]:
            name, equals, value = part.rstrip(",").partition("=")
            if not (name.strip() and equals):
                raise ValueError(f"'{text}' is not of the form {self.example}")
            pairs.append((name.strip(), value.strip()))
        return pairs


def settings(kind: Any, metavar: str | None) -> dict[str, Any]:
    """Return the settings of an option of this kind, whose value is None unless it is given."""
    if kind is bool:
        return {"is_flag": True, "callback": lambda _, __, given: given or None}
    join = (
        _merge_names
        if isinstance(kind, Names)
        else _merge_pairs
        if isinstance(kind, Pairs)
        else None
    )
    return {"type": kind, "metavar": metavar, "multiple": join is not None, "callback": join}


def _merge_names(
    ctx: click.Context, param: click.Parameter, given: tuple[list[str], ...]
) -> list[str] | None:
    return [name for names in given for name in names] or None


def _merge_pairs(
    ctx: click.Context, param: click.Parameter, given: tuple[list[tuple[str, object]], ...]
) -> dict[str, object] | None:
    """Join the repeats of a `Pairs` flag into one mapping."""
    merged: dict[str, object] = {}
    for name, value in (pair for pairs in given for pair in pairs):
        if name in merged:
            raise click.BadParameter(f"'{printable(name)}' is given twice", ctx, param)
        merged[name] = value
    return merged or None
