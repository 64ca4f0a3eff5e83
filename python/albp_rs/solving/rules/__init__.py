"""The plant's rules, one file each: its options, its check, its wording and its conflicts.

A problem has one station model, which says how long a station takes, and any restrictions,
which say where a task may go. The checks here share nothing with the scaling or the search.
A rule is loaded only once something calls for it, which keeps the start quick.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from albp_rs.solving.options import Options
    from albp_rs.solving.problem import Problem
    from albp_rs.solving.rules.base import Rule
    from albp_rs.solving.rules.station_model import StationModel

_RESTRICTIONS = {
    "capacities.Capacities": (),
    "zoning.Zoning": (),
    "allowed_stations.AllowedStations": (),
    "machines.Machines": ("max_machines", "machine_stock", "fewest_machines"),
    "rebalancing.Moves": (),
    "rebalancing.Locks": ("lock",),
}
"""Each class, with the keywords of its `Rule.options`."""
_STATION_MODELS = {
    "variable_times.VariableTimes": (
        ("service_level", "z", "cv"),
        ("variances", "service_level", "z"),
    ),
    "operators.Operators": (("absent", "pin_operator"), ("operator_times", "pinned_operators")),
    "setups.Setups": (("changeover", "walk"), ("setups", "return_setups")),
    "workplaces.TwoSided": ((), ("sides",)),
    "workplaces.Crews": (("max_operators",), ("crews",)),
}
"""Each class, with its keywords, and the fields of an instance that also call for it."""
_OWNERS = {
    **{keyword: path for path, (keywords, _) in _STATION_MODELS.items() for keyword in keywords},
    **{keyword: path for path, keywords in _RESTRICTIONS.items() for keyword in keywords},
}
RULE_KEYWORDS = tuple(_OWNERS)


@cache
def _load(path: str) -> Any:
    module, name = path.split(".")
    return getattr(import_module(f"{__name__}.{module}"), name)


def reader_of(keyword: str) -> Callable[[Any, str], Any]:
    """Return the function that checks a value of one of `RULE_KEYWORDS`."""
    reader: Callable[[Any, str], Any] = _load(_OWNERS[keyword]).options[keyword]
    return reader


@cache
def restrictions() -> tuple[Rule, ...]:
    return tuple(_load(path)() for path in _RESTRICTIONS)


def station_models(problem: Problem, options: Options) -> list[type[StationModel]]:
    """Return the models that may apply. Each one's `posed` decides."""
    return [
        _load(path)
        for path, (keywords, fields) in _STATION_MODELS.items()
        if any(getattr(options, keyword) is not None for keyword in keywords)
        or any(getattr(problem.contents, field) not in (None, {}) for field in fields)
        or (problem.layout == "two-sided" and "sides" in fields)
    ]
