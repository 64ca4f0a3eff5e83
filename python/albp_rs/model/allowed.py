"""The stations that a task may use, as ranges and as text such as ``2-4;7-``."""

import re
from collections.abc import Callable, Iterable
from itertools import islice
from typing import TypeAlias

from albp_rs.errors import InputError
from albp_rs.limits import MAX_STATIONS
from albp_rs.model.numbers import whole
from albp_rs.model.words import quoted

Ranges: TypeAlias = tuple[tuple[int, int], ...]
"""Sorted, disjoint (first, last) stations, from 1. An open range ends at `MAX_STATIONS`."""
ANYWHERE: Ranges = ((1, MAX_STATIONS),)

_DASH = re.compile(r" ?(?:-|\.\.|\u2013|\u2014|~) ?")
_SEPARATOR = re.compile(r"[;,|/ ]+")
_RANGE = re.compile(r"(\d{1,9})(?:\.0+)?(-(\d{1,9})?)?", re.ASCII)


def parse_ranges(value: object, what: str) -> Ranges:
    """Read ``3``, ``"2-4"``, ``"1;5"``, ``"3-"`` or several ints. Blank means any: no ranges."""
    if value is None:
        return ()
    if isinstance(value, str):
        parts = _SEPARATOR.split(_DASH.sub("-", " ".join(value.split())))
        return _merged([_range(part, value, what) for part in parts if part])
    if not isinstance(value, Iterable):
        value = [value]
    stations = [whole(each, what, 1, MAX_STATIONS) for each in islice(value, MAX_STATIONS + 1)]
    if not 0 < len(stations) <= MAX_STATIONS:
        raise InputError(f"{what} must list 1 to {MAX_STATIONS:,} stations, or be None for any.")
    return _merged([(station, station) for station in stations])


def _range(part: str, text: str, what: str) -> tuple[int, int]:
    if found := _RANGE.fullmatch(part):
        first = int(found[1])
        last = int(found[3] or MAX_STATIONS) if found[2] else first
        if 1 <= first <= last <= MAX_STATIONS:
            return first, last
    raise InputError(
        f"{what} is {quoted(text)}. Write 3, 2-4, 1;5 or 3-, with stations from 1 to "
        f"{MAX_STATIONS:,}."
    )


def _merged(ranges: list[tuple[int, int]]) -> Ranges:
    merged: list[tuple[int, int]] = []
    for first, last in sorted(ranges):
        if merged and first <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(last, merged[-1][1])
        else:
            merged.append((first, last))
    return tuple(merged)


def without(ranges: Ranges, stations: Iterable[int]) -> Ranges:
    """Return the ranges less some stations."""
    for station in stations:
        parts = (((a, min(b, station - 1)), (max(a, station + 1), b)) for a, b in ranges)
        ranges = tuple((a, b) for halves in parts for a, b in halves if a <= b)
    return ranges


def admits(ranges: Ranges, station: int) -> bool:
    return any(first <= station <= last for first, last in ranges)


def ranges_text(ranges: Ranges) -> str:
    """Write ranges so that `parse_ranges` reads them back."""
    return ";".join(
        str(first) if first == last else f"{first}-{'' if last == MAX_STATIONS else last}"
        for first, last in ranges
    )


def ranges_phrase(ranges: Ranges, name: Callable[[int], str] = str) -> str:
    """Return ``station 3`` or ``stations 2 to 4 or 7 onwards``."""
    if len(ranges) == 1 and ranges[0][0] == ranges[0][1]:
        return f"station {name(ranges[0][0])}"
    return "stations " + " or ".join(
        name(first)
        if first == last
        else f"{name(first)} {'onwards' if last == MAX_STATIONS else f'to {name(last)}'}"
        for first, last in ranges
    )
