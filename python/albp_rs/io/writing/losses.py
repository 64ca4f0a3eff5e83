"""Compare an instance with what reads back from a file, and name what differs."""

from __future__ import annotations

import contextlib
import io
from collections.abc import Callable, Mapping
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.reader import read
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import exact


def _unordered(pairs: tuple[tuple[str, str], ...]) -> set[frozenset[str]]:
    return set(map(frozenset, pairs))


def _without(values: Mapping[Any, Any], usual: object) -> dict[Any, Any]:
    return {key: value for key, value in values.items() if value != usual}


_PARTS: dict[str, Callable[[Instance], Any]] = {
    "ids": lambda instance: set(instance.ids),
    "times": lambda instance: instance.times if instance.has_times else None,
    "models": lambda instance: instance.model_times,
    "precedences": lambda instance: set(instance.precedences),
    "together": lambda instance: _unordered(instance.together),
    "apart": lambda instance: _unordered(instance.apart),
    "allowed-stations": lambda instance: instance.allowed_stations,
    "current-stations": lambda instance: instance.current_stations,
    "limits": lambda instance: instance.limits,
    "cycle-time": lambda instance: instance.cycle_time,
    "stations": lambda instance: instance.stations,
    "time-unit": lambda instance: instance.time_unit,
    "descriptions": lambda instance: instance.labels,
    "variances": lambda instance: _without(instance.variances, 0),
    "service-level": lambda instance: (instance.service_level, instance.z),
    "operators": lambda instance: instance.operator_times,
    "operators-stations": lambda instance: (instance.pinned_operators, instance.current_operators),
    "machines": lambda instance: instance.machines,
    "setups": lambda instance: (_without(instance.setups, 0), _without(instance.return_setups, 0)),
    "sides": lambda instance: _without(instance.sides, "either"),
    "crews": lambda instance: _without(instance.crews, 1),
    "layout": lambda instance: instance.layout,
    "station-names": lambda instance: instance.station_names,
    "current-order": lambda instance: (instance.current_order, instance.current_sides),
}
LOSSES = (*_PARTS, "capacities", "columns")
"""The names of what a format may be unable to hold."""

_MAY_BE_GAINED = ("models", "descriptions", "time-unit")


def on_reading_back(instance: Instance, written: bytes | list[Any]) -> list[str]:
    """Return the names of the parts that a file or a grid does not give back as they are."""

    def copy(**options: Any) -> Instance:
        return read(io.BytesIO(written) if isinstance(written, bytes) else written, **options)

    if instance.model_times and instance.columns:
        # The user's own columns of models are read with `--mix`, which also makes the times.
        with contextlib.suppress(InputError):
            if set(_differences(instance, copy(models=instance.model_times))) <= {"times"}:
                return []
    return _differences(instance, copy())


def _differences(original: Instance, copy: Instance) -> list[str]:
    found = [
        name
        for name, part in _PARTS.items()
        if part(original) != part(copy) and (part(original) or name not in _MAY_BE_GAINED)
    ]
    if original.operator_times and not original.has_times and "times" in found:
        found.remove("times")  # A table needs a column of times, which no operator then uses.
    if any(_capacity(copy, name) != values for name, values in original.attributes.items()):
        found.append("capacities")
    return found


def _capacity(instance: Instance, name: str) -> Mapping[str, Any] | None:
    """A capacity without a limit reads back as a plain column, which `--limit` can still name."""
    if name in instance.attributes or name not in instance.columns:
        return instance.attributes.get(name)
    cells = zip(instance.ids, instance.columns[name], strict=True)
    try:
        return {task: exact(cell or 0, name) for task, cell in cells}
    except InputError:
        return None
