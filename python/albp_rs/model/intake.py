"""Turns the arguments of `Instance` into checked values, collecting faults to report together."""

import math
from collections.abc import Callable, Iterable, Sized
from itertools import islice
from typing import Any, TypeAlias, TypeVar

import numpy as np

from albp_rs.errors import InputError
from albp_rs.limits import MAX_ARCS, MAX_TASKS, MAX_TOTAL
from albp_rs.model.graph import Pairs
from albp_rs.model.numbers import Column, Exact, exact, plain
from albp_rs.model.words import quoted, refusal, safe, suggestion

Cell: TypeAlias = str | int | float | None
T = TypeVar("T")

_MOST_FAULTS = 21
_MOST_SUGGESTIONS = 3
NO_PAIRS: Pairs = np.empty((0, 2), np.int64)
NO_PAIRS.flags.writeable = False


def task_id(value: object) -> str:
    """Return an id as text. The number 3.0 is the task ``3``."""
    if type(value) is str:
        return value
    if isinstance(value, float | np.floating):
        return "" if math.isnan(value) else str(int(value) if value.is_integer() else value)
    try:
        return "" if value is None else str(value)
    except ValueError:  # an int of thousands of digits
        return ""


def items(mapping: Any, what: str) -> list[tuple[Any, Any]]:
    """Return the pairs of a dict, or of anything else with ``items``, such as a pandas Series."""
    if mapping is None:
        return []
    if not hasattr(mapping, "items"):
        raise InputError(f"{what} must be a dict, not a {type(mapping).__name__}.")
    if type(mapping) is dict and len(mapping) <= MAX_TASKS:
        return list(mapping.items())
    return bounded(mapping.items(), MAX_TASKS, f"entries in {what}")


def bounded(values: Any, most: int, what: str) -> list[Any]:
    """Return a list of the values, without reading far past the limit."""
    try:
        too_many = isinstance(values, Sized) and len(values) > most
        listed = [] if too_many else list(islice(values, most + 1))
    except TypeError:
        raise InputError(f"Expected a list of {what}, not {quoted(values)}.") from None
    if too_many or len(listed) > most:
        raise InputError(f"There are more than {most:,} {what}, which is the limit.")
    return listed


def cell(value: object) -> Cell:
    """Return a cell of the user's table as something that JSON holds."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    if value is None or (isinstance(value, str | int | float) and not isinstance(value, bool)):
        return value
    try:
        return plain(exact(value, "A cell"))
    except InputError:
        return str(value)


class Intake:
    """Reads values keyed by task id into lists by task position."""

    def __init__(self, keys: Iterable[object]) -> None:
        self.faults: list[str] = []
        self.snapped: list[str] = []
        self.ids = tuple([key if type(key) is str else task_id(key) for key in keys])
        count = len(self.ids)
        if not 0 < count <= MAX_TASKS:
            raise InputError(f"A line needs from 1 to {MAX_TASKS:,} tasks, not {count:,}.")
        self.index = dict(zip(self.ids, range(count), strict=True))
        if "" in self.index:
            raise InputError("A task has no id. Give every task one.")
        if len(self.index) < count:
            twice = dict.fromkeys(t for at, t in enumerate(self.ids) if self.index[t] != at)
            raise refusal([f"Task {safe(t)} is repeated. Give each its own id." for t in twice])

    @property
    def full(self) -> bool:
        """Whether there are more faults than one message shows."""
        return len(self.faults) >= _MOST_FAULTS

    def fault(self, message: str) -> None:
        self.faults.append(message)
        if self.full:
            self.finish()

    def finish(self) -> None:
        """Raise all the faults so far as one error."""
        if self.faults:
            raise refusal(self.faults)

    def position(self, key: object, where: str) -> int | None:
        name = task_id(key)
        found = self.index.get(name)
        if found is None:
            hint = suggestion(name, self.ids) if len(self.faults) < _MOST_SUGGESTIONS else ""
            self.fault(f"Unknown task {quoted(name)} in {where}.{hint}")
        return found

    def by_task(self, mapping: object, what: str, read: Callable[[Any, str], T]) -> dict[str, T]:
        """Read each value with ``read(value, its description)``, in task order. None is absent."""
        found: dict[int, T] = {}
        for key, value in items(mapping, what):
            at = self.position(key, what)
            if at is None or value is None:
                continue
            if at in found:
                self.fault(f"Task {safe(self.ids[at])} is repeated in {what}.")
            try:
                found[at] = read(value, f"The {what} of task {safe(self.ids[at])}")
            except InputError as error:
                self.fault(str(error))
        return {self.ids[at]: found[at] for at in sorted(found)}

    def number(self, value: object, what: str) -> Exact:
        return exact(value, what, self.snapped)

    def numbers(self, mapping: object, what: str) -> dict[str, Exact]:
        found = self.by_task(mapping, what, self.number)
        self.total(Column.of(list(found.values())), f"{what} values")
        return found

    def by_pair(self, mapping: Any, what: str) -> dict[tuple[str, str], Exact]:
        """Read a time for each of some ordered pairs of tasks."""
        if not hasattr(mapping, "items"):
            raise InputError(f"{what} must be a dict from pairs of task ids to times.")
        found: dict[tuple[str, str], Exact] = {}
        for pair, value in bounded(mapping.items(), MAX_ARCS, what):
            if value is None or not (tasks := self._pair(pair, what)):
                continue
            first, second = self.ids[tasks[0]], self.ids[tasks[1]]
            if type(value) is not int or not 0 <= value <= MAX_TOTAL:
                value = self.number(
                    value, f"The time from {safe(first)} to {safe(second)} in {what}"
                )
            found[first, second] = value
        return found

    def times(self, values: list[Any]) -> Column:
        """Read one time for each task."""
        if usual := Column.of_usual(values):
            return usual
        times: list[Exact] = []
        for name, value in zip(self.ids, values, strict=True):
            try:
                times.append(exact(value, f"The time of task {safe(name)}", self.snapped))
            except InputError as error:
                self.fault(str(error))
        return self.total(Column.of(times), "task times")

    def total(self, column: Column, what: str) -> Column:
        if sum(column.numerators) > MAX_TOTAL * column.denominator:
            self.fault(f"The {what} add up to over the limit of {MAX_TOTAL:,}. Use a larger unit.")
        return column

    def pairs(self, given: object, what: str) -> Pairs:
        """Read pairs of ids as distinct pairs of positions, in the order given."""
        if given is None or (type(given) is tuple and not given):
            return NO_PAIRS
        listed, index = bounded(given, MAX_ARCS, what), self.index
        try:
            if not set(map(type, listed)) <= {tuple, list}:
                raise TypeError  # a two-letter string would unpack as a pair
            flat = [at for a, b in listed for at in (index[a], index[b])]
        except (KeyError, TypeError, ValueError):
            flat = [at for pair in listed for at in self._pair(pair, what)]
        return distinct(np.array(flat, np.int64).reshape(-1, 2))

    def _pair(self, pair: Any, what: str) -> tuple[int, ...]:
        try:
            first, second = list[Any]() if isinstance(pair, str | bytes | dict) else pair
        except (TypeError, ValueError):
            self.fault(f"{quoted(pair)} in {what} is not a pair of task ids.")
            return ()
        one, other = self.position(first, what), self.position(second, what)
        return () if one is None or other is None else (one, other)


def distinct(pairs: Pairs) -> Pairs:
    """Drop repeated pairs, keeping the order, and make the array read-only."""
    keys = pairs[:, 0] * MAX_TASKS + pairs[:, 1]
    if len(keys) > 1000 or len(set(keys.tolist())) < len(keys):
        pairs = pairs[np.sort(np.unique(keys, return_index=True)[1])]
    pairs.flags.writeable = False
    return pairs


class Positions:
    """Arcs that `Instance.from_arrays` has checked, so that they need no look-up by id."""

    def __init__(self, arcs: Pairs) -> None:
        self.arcs = arcs
