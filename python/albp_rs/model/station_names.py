"""Stations' names, such as ``ST10``. A name is a label; a station's number is its position."""

import re
from collections.abc import Iterable, Sequence
from itertools import count, islice

from albp_rs.errors import InputError
from albp_rs.limits import MAX_STATIONS
from albp_rs.model.numbers import whole
from albp_rs.model.words import listing, quoted, safe

_NUMBERED = re.compile(r"(\D*)([0-9]{1,9})(\D*)")


def number_stations(texts: Iterable[str]) -> tuple[dict[str, int], tuple[str, ...]]:
    """Return the position that each text stands for, and the stations' names if they have any.

    Numbers that count from the start are positions, so ``S1, S2, S4`` leaves a station empty.
    Others, such as ``ST10, ST20``, only give the order. Words come in order of first mention.
    """
    labels = list(dict.fromkeys(texts))
    parts = {label: found for label in labels if (found := _NUMBERED.fullmatch(label))}
    if not labels or len(parts) < len(labels):
        return _ranked(labels)
    numbers = {label: int(found[2]) for label, found in parts.items()}
    prefixes = {found[1].strip(" ._#-").casefold() for found in parts.values()}
    spelt = {number: label for label, number in reversed(numbers.items())}
    suffixed = any(found[3] for found in parts.values())
    if not suffixed and _are_positions(sorted(spelt), worded=prefixes != {""}):
        if len(prefixes) > 1 and not all("station".startswith(prefix) for prefix in prefixes):
            return _ranked(labels)
        if "" in prefixes:
            return numbers, ()
        prefix = parts[labels[0]][1]
        return numbers, tuple(spelt.get(n, f"{prefix}{n}") for n in range(1, max(spelt) + 1))
    if len(prefixes) > 1:
        return _ranked(labels)
    if suffixed:
        return _ranked(sorted(labels, key=lambda label: (numbers[label], parts[label][3])))
    position = {number: at for at, number in enumerate(sorted(spelt), 1)}
    return {t: position[n] for t, n in numbers.items()}, tuple(spelt[n] for n in position)


def _ranked(labels: Sequence[str]) -> tuple[dict[str, int], tuple[str, ...]]:
    return {label: at for at, label in enumerate(labels, 1)}, tuple(labels)


def _are_positions(numbers: Sequence[int], worded: bool) -> bool:
    in_steps = len(numbers) > 1 and not any(number % 5 for number in numbers)
    sparse = numbers[-1] > (3 * len(numbers) + 6 if worded else MAX_STATIONS)
    return 1 <= numbers[0] < 10 and not in_steps and not sparse


def extended(names: Sequence[str], stations: int) -> Sequence[str]:
    """Return names for so many stations, going on from ``ST10, ST20`` with ``ST30``."""
    if not names or len(names) >= stations:
        return names
    last, earlier = _NUMBERED.fullmatch(names[-1]), _NUMBERED.fullmatch(names[-2:][0])
    if last and earlier:
        step = max(int(last[2]) - int(earlier[2]), 1)
        more = (f"{last[1]}{n:0{len(last[2])}}" for n in count(int(last[2]) + step, step))
    else:
        more = (f"New {n}" for n in count(1))
    taken = set(names)
    return (*names, *islice((name for name in more if name not in taken), stations - len(names)))


def station_number(value: object, names: Sequence[str], what: str) -> int:
    """Read a station given by name or by position. An int is always a position."""
    if names and isinstance(value, str):
        text = value.strip()
        for fold in (str, str.casefold):
            if fold(text) in (folded := list(map(fold, names))):
                return folded.index(fold(text)) + 1
        if not text.isdecimal():
            raise InputError(f"{what} is {quoted(value)}, but the stations are {listing(names)}.")
    return whole(value, what, 1, MAX_STATIONS)


def station_name(names: Sequence[str], number: int) -> str:
    """Return what a message calls a station."""
    return safe(extended(names, number)[number - 1]) if names else str(number)
