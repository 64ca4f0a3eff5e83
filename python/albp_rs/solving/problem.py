"""An instance and the options together: everything that decides whether a line is valid."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from albp_rs.model.allowed import ANYWHERE, Ranges, without
from albp_rs.model.contents import Contents
from albp_rs.model.graph import Pairs
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Column, Exact, show
from albp_rs.model.station import Station
from albp_rs.model.station_names import station_name
from albp_rs.model.words import safe

if TYPE_CHECKING:
    from albp_rs.solving.line import Line
    from albp_rs.solving.rules.base import Rule
    from albp_rs.solving.rules.station_model import StationModel


class Capacity(NamedTuple):
    sizes: Column
    limit: Exact


class Legs(NamedTuple):
    """What a station of a U needs to keep its tasks on their legs."""

    back: frozenset[int]
    """Its tasks on the way back."""
    enclosed: frozenset[int]
    """What comes before its way out, or after its way back, and so at no later station."""


@dataclass(eq=False, repr=False)
class Problem:
    """Exact numbers, in the user's units. Tasks are positions; stations count from 1.

    `posing.pose` makes one, and each rule fills in its own fields.
    """

    instance: Instance
    """As it was given."""
    contents: Contents
    """With the mix, the limits, the skills and the old line folded in."""
    model: StationModel
    layout: str
    max_parallel: int
    time_unit: str | None
    together: Pairs
    apart: Pairs
    rules: Sequence[Rule] = ()
    """The restrictions that apply."""
    objective: str = "stations"
    cycle_time: Exact | None = None
    stations: tuple[int, int] | None = None
    takt: Exact | None = None
    mix: Mapping[str, Exact] = field(default_factory=dict)
    mix_rule: str | None = None
    models: Mapping[str, Column] = field(default_factory=dict)
    capacities: Mapping[str, Capacity] = field(default_factory=dict)
    allowed: Mapping[int, Ranges] = field(default_factory=dict)
    max_machines: int | None = None
    machine_stock: Mapping[str, int] = field(default_factory=dict)
    fewest_machines: bool = False
    current: Mapping[int, int] = field(default_factory=dict)
    old_stations: Sequence[Station] = ()
    """The old line as it was given, where that was not a column."""
    old_line: Line | None = None
    max_moves: int | None = None
    locked: Sequence[int] = ()
    legs: Mapping[int, Legs] = field(default_factory=dict)
    """By locked station of a U, where it can keep them."""
    settings: dict[str, Any] = field(default_factory=dict)
    """What becomes `Result.settings`."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def operators_come_first(self) -> bool:
        """Whether the first aim, and so the lower bound, counts operators and not stations."""
        return self.objective == "stations" and None in self.model.sides

    def locked_legs(self) -> dict[int, Legs]:
        """Return `legs` for the stations that are still locked."""
        return {station: self.legs[station] for station in self.locked if station in self.legs}

    def timed(self) -> list[tuple[str | None, Column]]:
        """Return the times that must fit the cycle: the weighted ones, then any models'."""
        rows: list[tuple[str | None, Column]] = [(None, self.model.times(self))]
        return [*rows, *self.models.items()] if self.mix_rule == "each" else rows

    def places(self) -> Mapping[int, Ranges]:
        """Return the stations left to each restricted task by allowed stations and locks."""
        if not self.locked:
            return self.allowed
        locked, places = set(self.locked), {}
        elsewhere = without(ANYWHERE, locked)
        for task in range(len(self.contents.ids)):
            if (old := self.current.get(task)) in locked:
                ranges = self.allowed.get(task, ANYWHERE)
                places[task] = tuple((old, old) for a, b in ranges if a <= old <= b)
            else:
                places[task] = (
                    without(self.allowed[task], locked) if task in self.allowed else elsewhere
                )
        for station, legs in self.locked_legs().items():
            for task in legs.enclosed:
                places[task] = tuple((a, min(b, station)) for a, b in places[task] if a <= station)
        return places

    def task_name(self, task: int) -> str:
        return safe(self.contents.ids[task])

    def station_name(self, number: int) -> str:
        return station_name(self.contents.station_names, number)

    def shown(self, time: Exact) -> str:
        return show(time, self.time_unit)
