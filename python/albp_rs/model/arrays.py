"""Checks the arrays given to `Instance.from_arrays`."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from albp_rs import _core
from albp_rs.errors import InputError
from albp_rs.limits import MAX_ARCS, MAX_TASKS, MAX_TOTAL
from albp_rs.model.contents import Contents
from albp_rs.model.graph import Pairs
from albp_rs.model.intake import NO_PAIRS, distinct
from albp_rs.model.numbers import Column


def _array(values: Any, what: str, most: int) -> NDArray[Any]:
    try:
        too_many = len(values) > most
        array = np.asarray(() if too_many else values)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be a rectangular array of numbers.") from None
    if too_many:
        raise InputError(f"{what} has {len(values):,} rows, over the limit of {most:,}.")
    if type(values) is not np.ndarray and np.ma.is_masked(values):
        raise InputError(f"{what} has masked entries. Give every value.")
    return array


@lru_cache(maxsize=8)
def position_ids(count: int) -> tuple[str, ...]:
    return tuple(map(str, range(count)))


@lru_cache(maxsize=8)
def _position_index(count: int) -> dict[str, int]:
    return dict(zip(position_ids(count), range(count), strict=True))


def plain_contents(times: list[Any], arcs: object, keywords: Mapping[str, Any]) -> Contents | None:
    """Take faultless times and arcs, and perhaps a whole cycle time, the quick way.

    None leaves them to `Instance`, which reads anything and words the faults.
    """
    cycle_time, count = keywords.get("cycle_time"), len(times)
    if keywords and not (
        len(keywords) == 1 and type(cycle_time) is int and 0 < cycle_time <= MAX_TOTAL
    ):
        return None
    if type(arcs) is not np.ndarray or arcs.dtype.kind != "i" or arcs.size > 2 * MAX_ARCS:
        return None
    pairs = np.array(arcs, np.int64, order="C")
    pairs.flags.writeable = False
    order = _core.task_order(count, pairs)
    if not order or (column := Column.of_usual(times)) is None:
        return None
    ids, index = position_ids(count), _position_index(count)
    return Contents(ids, index, column, True, pairs, order, NO_PAIRS, NO_PAIRS, {}, cycle_time)


def read_column(values: ArrayLike, what: str) -> list[Any]:
    """Return one number for each task."""
    array = _array(values, what, MAX_TASKS)
    if array.ndim != 1:
        raise InputError(f"{what} must have one dimension, not the shape {array.shape}.")
    if array.dtype.kind not in "iufO":
        raise InputError(f"{what} must hold integers or floats, not {array.dtype}.")
    # As a Python float, the float32 0.1 would be 0.10000000149.
    narrow = array.dtype.kind == "f" and array.dtype.itemsize != 8
    listed: list[Any] = list(array) if narrow else array.tolist()
    return listed


def read_arcs(arcs: ArrayLike | None, count: int) -> Pairs:
    """Return the distinct arcs, as a copy."""
    array = NO_PAIRS if arcs is None else _array(arcs, "arcs", MAX_ARCS)
    if array.shape in ((0,), (0, 2)):
        return NO_PAIRS
    if array.ndim != 2 or array.shape[1] != 2:
        raise InputError(f"arcs must have the shape (arcs, 2), not {array.shape}.")
    if array.dtype.kind not in "iuf":
        raise InputError(f"arcs must hold integers, not {array.dtype}.")
    if array.dtype.kind == "f" or np.count_nonzero(array.astype(np.uint64) >= count):
        # Negative positions wrapped round to huge ones above.
        wide = array.astype(np.longdouble)
        wrong = ~((wide >= 0) & (wide < count) & (wide == np.floor(wide))).all(axis=1)
        if wrong.any():
            row = int(wrong.argmax())
            raise InputError(
                f"Row {row} of arcs is {array[row].tolist()}, but task positions are whole "
                f"numbers from 0 to {count - 1}."
            )
    return distinct(np.array(array, np.int64, order="C"))
