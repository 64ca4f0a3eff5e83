"""What `solve` returns."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, Protocol

from albp_rs import upward
from albp_rs.model.instance import Instance
from albp_rs.model.lazy import lazy
from albp_rs.model.numbers import Column, Exact, plain, recovered
from albp_rs.model.station import Move, Progress, Station


class Details(Protocol):
    """The parts of a result that are built only if someone reads them."""

    def stations(self) -> tuple[Station, ...]: ...
    def before(self) -> tuple[Station, ...] | None: ...
    def moves(self) -> tuple[Move, ...] | None: ...
    def history(self) -> tuple[Progress, ...]: ...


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
        ``straight`` or ``u``.
    num_stations, num_copies
        Positions on the line, empty ones included, and the same counting parallel copies.
    cycle_time
        The one given, or else the shortest that the line allows.
    lower_bound
        On station copies; on the cycle time; or, for efficiency, on their product.
    seconds, method, seed, iterations
        How the run went.
    station_range
        The fewest and most stations asked for, if any were.
    limits, mix, mix_rule, max_parallel, max_moves
        The rules that applied. `mix` holds the shares as given.
    moves_lower_bound
        When rebalancing, no line that is as good moves fewer tasks.
    reason, conflicts
        Why there is no line, and the rules that cannot all hold.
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
    def efficiency(self) -> float:
        """Work content over station copies times cycle time, from 0 to 1."""
        if not self._capacity:
            return 1.0 if self.stations else 0.0
        return float(self._loads.total() / self._capacity)

    @lazy
    def idle_time(self) -> int | float:
        """Station copies times cycle time, less the work content."""
        return plain(self._capacity - self._loads.total())

    @lazy
    def smoothness_index(self) -> float:
        """The root of the summed squares of (largest load - load), over station copies."""
        (loads, denominator), copies = self._loads, [station.copies for station in self.stations]
        common = math.lcm(*copies)
        each = [load * common // k for load, k in zip(loads, copies, strict=True)]
        top = max(each, default=0)
        squares = sum([k * (top - load) ** 2 for load, k in zip(each, copies, strict=True)])
        return math.sqrt(squares / (common * denominator) ** 2)

    @lazy
    def smoothness(self) -> float:
        """Deng et al.'s measure: as the index, but divided by the stations under the root."""
        return self.smoothness_index / math.sqrt(self.num_copies or 1)

    @lazy
    def _loads(self) -> Column:
        return Column.of([recovered(station.load) for station in self.stations])

    @lazy
    def _capacity(self) -> Exact:
        return self.num_copies * recovered(self.cycle_time or 0)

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
        details = StoredDetails(self.stations, self.before, self.moves, self.history)
        return self.__dict__ | {"_details": details}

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

    def stations(self) -> tuple[Station, ...]:
        return self._stations

    def before(self) -> tuple[Station, ...] | None:
        return self._before

    def moves(self) -> tuple[Move, ...] | None:
        return self._moves

    def history(self) -> tuple[Progress, ...]:
        return self._history
