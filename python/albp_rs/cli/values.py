"""The kinds of value that flags take. Whether a value makes sense is for `solve` to say."""

from __future__ import annotations

import re
from decimal import Decimal, InvalidOperation
from typing import Any

import click

from albp_rs.report.text import printable


def _number(text: str) -> int | Decimal:
    """Read a number exactly, so that a cycle time of 0.3 holds 0.1 + 0.2."""
    try:
        value = Decimal(text)
    except InvalidOperation:
        hint = "; write decimals with a point" if "," in text else ""
        raise ValueError(f"'{text}' is not a number{hint}") from None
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


class Pairs(_Value):
    """Named numbers, as `A=60,B=40`."""

    name = "pairs"

    def __init__(self, example: str) -> None:
        self.example = example

    def parse(self, text: str) -> list[tuple[str, str]]:
        pairs = []
        # A comma separates pairs only after a value, so a column's name may hold one.
        for part in re.findall(r"[^=]*=[^,]*,?|[^=]+", text) or [""]:
            name, equals, value = part.rstrip(",").partition("=")
            if not (name.strip() and equals):
                raise ValueError(f"'{text}' is not of the form {self.example}")
            pairs.append((name.strip(), value.strip()))
        return pairs


def merge_pairs(
    ctx: click.Context, param: click.Parameter, given: tuple[list[tuple[str, object]], ...]
) -> dict[str, object] | None:
    """Join the repeats of a `Pairs` flag into one mapping."""
    merged: dict[str, object] = {}
    for name, value in (pair for pairs in given for pair in pairs):
        if name in merged:
            raise click.BadParameter(f"'{printable(name)}' is given twice", ctx, param)
        merged[name] = value
    return merged or None
