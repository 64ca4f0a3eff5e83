"""What `solve` returns."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, Protocol

from albp_rs import upward
from albp_rs.model.instance import Instance
from albp_rs.model.lazy import lazy
from albp_rs.model.numbers import Column, Exact, exact, plain, ratio, recovered
from albp_rs.model.station import Aim, Move, Progress, Station, Workplace
from albp_rs.model.units import SECONDS


class Details(Protocol):
    """The parts of a result that are built only if someone reads them."""

    def stations(self) -> tuple[Station, ...]: ...
    def before(self) -> tuple[Station, ...] | None: ...
    def moves(self) -> tuple[Move, ...] | None: ...
    def history(self) -> tuple[Progress, ...]: ...
    def rules(self) -> tuple[str, ...]: ...


@dataclass(eq=False, repr=False)
class Result:
    """A checked line and what is proved about it, or the reason that there is none.

    Without a line, `stations` is empty and the counts and figures are 0.

    Attributes
    ----------
    status
        ``optimal`` (proved), ``feasible``, ``infeasible`` (proved) or ``unknown``.
    objective
        ``stations``, ``cycle_time``, ``feasibility`` or ``efficiency``.
    layout
        ``straight``, ``u`` or ``two-sided``.
    num_stations, num_copies
        Positions on the line, empty ones included, and the same counting parallel copies.
    cycle_time
        The one given, or else the shortest that the line allows.
    lower_bound
        On station copies; on the cycle time; or, for efficiency, on their product. With
        several operators at a station and a given cycle time, it is on the operators.
    seconds, method, seed, iterations
        How the run went.
    station_range
        The fewest and most stations asked for, if any were.
    limits, mix, mix_rule, max_parallel, max_moves
        The rules that applied. `mix` holds the shares as given.
    settings
        The further keywords of `solve` that applied, such as ``service_level``.
    takt
        The cycle time that demand asks for; in a sweep, also one that was given.
    operators_lower_bound, stations_lower_bound, machines_lower_bound, moves_lower_bound
        The bounds of the further `aims`, or None for what was no aim.
    spare_operators
        Those present who have no station.
    reason, conflicts, conflict_tasks
        Why there is no line, the rules that cannot all hold, and the tasks that they name.
        For a line that fails `check`, the conflicts are its violations.
    notes
        The takt arithmetic, any rounding, and assumptions.
    warnings
        Doubts about the input: the line may not be the one that was meant.
    time_unit, instance
        The unit of all times, if it is known, and what was solved.
    """

    _details: Details
    status: str
    objective: str
    layout: str
    num_stations: int
    num_copies: int
    cycle_time: int | float | None
    lower_bound: int | float | None
    seconds: float = 0.0
    method: str | None = None
    seed: int | None = None
    iterations: int = 0
    station_range: tuple[int, int] | None = None
    limits: Mapping[str, int | float] = field(default_factory=dict)
    mix: Mapping[str, int | float] = field(default_factory=dict)
    mix_rule: str | None = None
    max_parallel: int = 1
    max_moves: int | None = None
    moves_lower_bound: int | None = None
    reason: str | None = None
    conflicts: Sequence[str] = ()
    notes: Sequence[str] = ()
    time_unit: str | None = None
    instance: Instance | None = None
    warnings: Sequence[str] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    takt: int | float | None = None
    operators_lower_bound: int | None = None
    stations_lower_bound: int | None = None
    machines_lower_bound: int | None = None
    spare_operators: Sequence[str] = ()
    conflict_tasks: Sequence[str] = ()

    @lazy
    def stations(self) -> tuple[Station, ...]:
        """The line, from its first station."""
        return self._details.stations()

    @lazy
    def before(self) -> tuple[Station, ...] | None:
        """When rebalancing, the old line at today's times."""
        return self._details.before()

    @lazy
    def moves(self) -> tuple[Move, ...] | None:
        """When rebalancing, (task, from_station, to_station) for each task that moves."""
        return self._details.moves()

    @lazy
    def history(self) -> tuple[Progress, ...]:
        """(seconds, best, lower_bound) each time that the line or the bound improved."""
        return self._details.history()

    @lazy
    def rules(self) -> tuple[str, ...]:
        """A sentence for each of the plant's rules that applied."""
        return self._details.rules()

    @property
    def aims(self) -> tuple[Aim, ...]:
        """What was minimised, in order of priority. ``optimal`` means that each is proved."""
        from albp_rs.model.aims import aims

        return aims(self)

    @property
    def proof(self) -> str:
        """Exactly what is proved, in words."""
        from albp_rs.model.aims import proof

        return proof(self)

    @property
    def options(self) -> dict[str, Any]:
        """The keywords with which `check` judges a line as this one was. JSON can hold them."""
        from albp_rs.model.result_document import result_options

        return result_options(self)

    @lazy
    def num_operators(self) -> int:
        """The named operators, or the workplaces in use, or else the station copies."""
        named = sum([station.operator is not None for station in self.stations])
        return named or self._positions

    @property
    def machines(self) -> dict[str, int]:
        """How many machines of each kind the line needs. Each parallel copy has its own."""
        return dict(Counter(kind for s in self.stations for kind in s.machines * s.copies))

    @property
    def on_time(self) -> float | None:
        """With variances, the chance that every station finishes within the cycle."""
        chances = [station.on_time for station in self.stations if station.on_time is not None]
        return math.prod(chances) if chances else None

    @property
    def setup_time(self) -> int | float:
        """The time spent on setting up and walking."""
        return plain(self._setup_time)

    @property
    def pace(self) -> int | float | None:
        """The time between two units: the cycle time, or an overloaded station's longer time."""
        return plain(self._pace) if self.stations else None

    @property
    def units_per_hour(self) -> float | None:
        """At the line's pace and without losses, if the unit of time is known."""
        known = self.stations and self._pace and self.time_unit in SECONDS
        return float(3600 / (self._pace * SECONDS[str(self.time_unit)])) if known else None

    @property
    def output(self) -> int | None:
        """The whole units made in the available time, if the takt came from demand."""
        if not (self.stations and self._pace and "available" in self.settings):
            return None
        available, oee = (exact(self.settings.get(key, 1), key) for key in ("available", "oee"))
        # A pace of many digits was saved rounded up.
        return math.floor(available * oee / self._pace * (1 + 1e-12))

    @lazy
    def efficiency(self) -> float:
        """Work content, without setups, over the station copies or workplaces times the pace."""
        if not self._capacity:
            return 1.0 if self.stations else 0.0
        return float((self._loads.total() - self._setup_time) / self._capacity)

    @lazy
    def idle_time(self) -> int | float:
        """The station copies or workplaces times the pace, less the loads."""
        return plain(self._capacity - self._loads.total())

    @lazy
    def smoothness_index(self) -> float:
        """The root of the summed squares of (largest load - load), over copies or workplaces."""
        loads, denominator = self._loads
        copies = [1] * len(self._workplaces) or [station.copies for station in self.stations]
        common = math.lcm(*copies)
        each = [load * common // k for load, k in zip(loads, copies, strict=True)]
        top = max(each, default=0)
        squares = sum([k * (top - load) ** 2 for load, k in zip(each, copies, strict=True)])
        return math.sqrt(squares / (common * denominator) ** 2)

    @lazy
    def smoothness(self) -> float:
        """Deng et al.'s measure: as the index, but divided by their count under the root."""
        return self.smoothness_index / math.sqrt(self._positions or 1)

    @lazy
    def _workplaces(self) -> list[Workplace]:
        return [each for station in self.stations for each in station.workplaces if each.tasks]

    @property
    def _positions(self) -> int:
        return len(self._workplaces) or self.num_copies

    @lazy
    def _loads(self) -> Column:
        loaded: Sequence[Workplace | Station] = self._workplaces or self.stations
        return Column.of([recovered(each.load) for each in loaded])

    @property
    def _setup_time(self) -> Exact:
        return sum([recovered(each.setup_time) for each in self.stations if each.setup_time])

    @lazy
    def _pace(self) -> Exact:
        cycle = self.cycle_time or 0
        if self.status != "optimal" and self.stations:
            slowest = max(self.stations, key=lambda station: station.duration)
            if slowest.duration > cycle * (1 + 1e-12):
                return ratio(recovered(slowest.finish or slowest.load), slowest.copies)
        return recovered(cycle)

    @lazy
    def _capacity(self) -> Exact:
        return self._positions * self._pace

    def station_name(self, number: int) -> str:
        """Return the label of a station of this line or the old one, or else its number."""
        for line in (self.stations, self.before or ()):
            if 1 <= number <= len(line) and (name := line[number - 1].name):
                return name
        return str(number)

    def to_dict(self) -> dict[str, Any]:
        """Return the document that ``--json`` prints."""
        from albp_rs.model.result_document import result_document

        return result_document(self)

    @classmethod
    def from_dict(cls, document: Mapping[str, Any], instance: Instance | None = None) -> Result:
        """Open a result document as it stands. `check` verifies one."""
        from albp_rs.model.result_document import result_arguments

        return cls(**result_arguments(document), instance=instance)

    def save(self, path: str | PathLike[str]) -> None:
        """Write a report or a table, of the kind that the file's extension names."""
        upward.save(self, path)

    def _repr_html_(self) -> str:
        return upward.notebook_html(self)

    def __getstate__(self) -> dict[str, Any]:
        """Send the line alone, and not the problem that it would be built from."""
        details = StoredDetails(self.stations, self.before, self.moves, self.history, self.rules)
        return self.__dict__ | {"_details": details}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of an earlier release has no settings."""
        self.__dict__.update({"settings": {}} | state)

    def __eq__(self, other: object) -> bool:
        return self.to_dict() == other.to_dict() if isinstance(other, Result) else NotImplemented

    def __str__(self) -> str:
        from albp_rs.model.summary import summary

        return summary(self)

    def __repr__(self) -> str:
        from albp_rs.model.summary import headline

        return f"<Result {headline(self)}>"


@dataclass
class StoredDetails:
    """`Details` that are already built."""

    _stations: tuple[Station, ...] = ()
    _before: tuple[Station, ...] | None = None
    _moves: tuple[Move, ...] | None = None
    _history: tuple[Progress, ...] = ()
    _rules: tuple[str, ...] = ()

    def stations(self) -> tuple[Station, ...]:
        return self._stations

    def before(self) -> tuple[Station, ...] | None:
        return self._before

    def moves(self) -> tuple[Move, ...] | None:
        return self._moves

    def history(self) -> tuple[Progress, ...]:
        return self._history

    def rules(self) -> tuple[str, ...]:
        return self._rules
