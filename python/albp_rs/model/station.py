"""The small records that a `Result` is made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(frozen=True)
class Station:
    """One position on the line.

    Attributes
    ----------
    tasks
        Ids, in an order in which the tasks can be done.
    return_tasks
        On a U-line, the tasks done on the way back.
    load
        The time of all its tasks; with mixed models, weighted by demand.
    copies
        Parallel copies. The station has this many cycles for its load.
    usage
        Its use of each limited capacity.
    model_loads
        With mixed models, each model's load.
    overloaded_models
        The models whose own load does not fit.
    name
        Its label, such as ``ST10``, if the stations have names.
    """

    tasks: tuple[str, ...] = ()
    return_tasks: tuple[str, ...] = ()
    load: int | float = 0
    copies: int = 1
    usage: Mapping[str, int | float] = field(default_factory=dict, hash=False)
    model_loads: Mapping[str, int | float] = field(default_factory=dict, hash=False)
    overloaded_models: tuple[str, ...] = ()
    name: str | None = None


class Move(NamedTuple):
    """A task whose station differs from the old line's. Stations count from 1."""

    task: str
    from_station: int
    to_station: int


class Progress(NamedTuple):
    """The best objective value, if there is a line, and the lower bound, after some seconds."""

    seconds: float
    best: int | float | None
    lower_bound: int | float
