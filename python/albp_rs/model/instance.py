"""The tasks of a line and the plant's rules about them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NoReturn

from numpy.typing import ArrayLike

from albp_rs import upward
from albp_rs.errors import InputError
from albp_rs.model.allowed import Ranges, ranges_text
from albp_rs.model.arrays import plain_contents, position_ids, read_arcs, read_column
from albp_rs.model.contents import Contents, gather, leave_times_out
from albp_rs.model.graph import Pairs
from albp_rs.model.intake import Cell, Positions
from albp_rs.model.lazy import held, lazy
from albp_rs.model.numbers import Exact, Numeric, ratio
from albp_rs.model.words import counted

_ARGUMENTS = (
    *("times", "precedences", "cycle_time", "stations", "name", "time_unit", "labels", "together"),
    *("apart", "allowed_stations", "attributes", "limits", "model_times", "current_stations"),
    *("columns", "station_names", "current_order", "layout", "variances", "service_level", "z"),
    *("operator_times", "pinned_operators", "current_operators", "machines", "setups"),
    *("return_setups", "sides", "current_sides", "crews", "time_study", "notes", "warnings"),
)


class Instance:
    """Tasks, their times and their rules. Immutable.

    Every argument reads back as an attribute, with ids as strings and numbers as int or Fraction.

    Parameters
    ----------
    times
        Each task's time, by id. Decimals are exact. May be left out if `model_times` or
        `operator_times` is given.
    precedences
        Pairs (earlier, later).
    spaces
        Each task's space. The same as ``attributes={"space": ...}``.
    cycle_time, stations
        What `solve` uses if it is given neither.
    name, time_unit, labels
        For reports: the line's name, ``s``, ``min`` or ``h``, and each task's description.
    together, apart
        Pairs of tasks that must, or must not, share a station.
    allowed_stations
        By id: ``3``, ``"2-4"``, ``"1;5"``, ``"3-"`` or several ints. Stations count from 1.
    attributes, limits
        Further capacities: by column, each task's use (0 if absent) and a station's limit.
    model_times
        By model, each task's time. A model skips the tasks that it does not list.
    current_stations
        Each task's station on today's line. Asks `solve` to rebalance it with few moves.
        Stations are positions from 1, or names such as ``ST10``; they read back as positions.
    station_names, current_order
        The stations' names from the first on, and the tasks in today's working order, where
        that is not the order of `times`.
    variances, service_level, z
        Each task's variance (0 if absent); and the service level, or the standard deviations of
        margin, that `solve` uses if it is given neither.
    operator_times
        By operator, the time of each task that they can do.
    pinned_operators, current_operators
        By operator, the station at which they must stand, and the one at which they stand today.
    machines
        The kind of machine or tool that a task needs.
    setups, return_setups
        By pair of tasks, the time from one to the next, and from a station's last to its first.
    layout, sides, current_sides
        The layout, if `solve` is given none; each task's side (``left``, ``right``,
        or ``either`` if absent); and the side on which it is done today.
    crews
        How many people a task needs at once (1 if absent).
    columns
        The user's own table, as one cell a task under each header, kept for output.
    time_study
        For reports, by task: the count of ``observations``, and the ``observed`` mean, ``rating``,
        ``allowance`` and ``frequency`` that its time came from.
    notes, warnings
        Sentences on how the data was read: what is certain, and what is in doubt.

    Raises
    ------
    InputError
        Listing the faults, such as an unknown task, a negative time or a precedence loop.
    """

    _contents: Contents
    cycle_time: held[Exact | None] = held()
    stations: held[int | None] = held()
    name: held[str | None] = held()
    time_unit: held[str | None] = held()
    layout: held[str | None] = held()
    labels: held[Mapping[str, str]] = held()
    limits: held[Mapping[str, Exact]] = held()
    variances: held[Mapping[str, Exact]] = held()
    service_level: held[Exact | None] = held()
    z: held[Exact | None] = held()
    pinned_operators: held[Mapping[str, int]] = held()
    machines: held[Mapping[str, str]] = held()
    setups: held[Mapping[tuple[str, str], Exact]] = held()
    return_setups: held[Mapping[tuple[str, str], Exact]] = held()
    sides: held[Mapping[str, str]] = held()
    crews: held[Mapping[str, int]] = held()
    station_names: held[tuple[str, ...]] = held()
    current_stations: held[Mapping[str, int]] = held()
    current_order: held[tuple[str, ...]] = held()
    current_operators: held[Mapping[str, int]] = held()
    current_sides: held[Mapping[str, str]] = held()
    columns: held[Mapping[str, tuple[Cell, ...]]] = held()
    notes: held[tuple[str, ...]] = held()
    warnings: held[tuple[str, ...]] = held()

    def __init__(
        self,
        times: Mapping[Any, Numeric] | None = None,
        precedences: Iterable[Sequence[Any]] = (),
        spaces: Mapping[Any, Numeric | None] | None = None,
        *,
        cycle_time: Numeric | None = None,
        stations: int | None = None,
        name: str | None = None,
        time_unit: str | None = None,
        labels: Mapping[Any, str | None] | None = None,
        together: Iterable[Sequence[Any]] = (),
        apart: Iterable[Sequence[Any]] = (),
        allowed_stations: Mapping[Any, str | int | Iterable[int] | None] | None = None,
        attributes: Mapping[str, Mapping[Any, Numeric | None]] | None = None,
        limits: Mapping[str, Numeric] | None = None,
        model_times: Mapping[str, Mapping[Any, Numeric | None]] | None = None,
        current_stations: Mapping[Any, int | str | None] | None = None,
        columns: Mapping[str, Sequence[object]] | None = None,
        notes: Iterable[str] = (),
        warnings: Iterable[str] = (),
        station_names: Iterable[str] | None = None,
        current_order: Iterable[Any] | None = None,
        layout: str | None = None,
        variances: Mapping[Any, Numeric | None] | None = None,
        service_level: Numeric | None = None,
        z: Numeric | None = None,
        operator_times: Mapping[str, Mapping[Any, Numeric | None]] | None = None,
        pinned_operators: Mapping[str, int | str] | None = None,
        current_operators: Mapping[str, int | str] | None = None,
        machines: Mapping[Any, str | None] | None = None,
        setups: Mapping[Any, Numeric | None] | None = None,
        return_setups: Mapping[Any, Numeric | None] | None = None,
        sides: Mapping[Any, str | None] | None = None,
        current_sides: Mapping[Any, str | None] | None = None,
        crews: Mapping[Any, int | None] | None = None,
        time_study: Mapping[Any, Mapping[str, Numeric] | None] | None = None,
    ) -> None:
        self.__dict__["_contents"] = gather(locals())

    @classmethod
    def from_arrays(
        cls,
        times: ArrayLike,
        arcs: ArrayLike | None = None,
        spaces: ArrayLike | None = None,
        **keywords: Any,
    ) -> Instance:
        """Build an instance from arrays. Task ids are the positions, ``"0"`` to ``"n-1"``.

        Parameters
        ----------
        times, spaces
            One number for each task.
        arcs
            Shape (arcs, 2): the 0-based positions of an earlier and a later task.
        **keywords
            As for `Instance`.
        """
        values = read_column(times, "times")
        if spaces is None and cls is Instance and (quick := plain_contents(values, arcs, keywords)):
            return cls._holding(quick)
        if spaces is not None:
            sizes = read_column(spaces, "spaces")
            if len(sizes) != len(values):
                raise InputError(f"There are {len(values)} times but {len(sizes)} spaces.")
            keywords["spaces"] = dict(enumerate(sizes))
        checked: Any = Positions(read_arcs(arcs, len(values)))
        return cls(dict(zip(position_ids(len(values)), values, strict=True)), checked, **keywords)

    @classmethod
    def from_records(cls, records: Any, **reading: Any) -> Instance:
        """Build an instance from a list of dicts or a data frame, with the keywords of `read`."""
        return upward.read(records, **reading)

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Instance:
        """Build an instance from the document that `to_dict` returns."""
        from albp_rs.model.instance_document import instance_arguments

        return cls(**instance_arguments(document))

    def to_dict(self) -> dict[str, Any]:
        """Return everything as a document that JSON can hold without loss."""
        from albp_rs.model.instance_document import instance_document

        return instance_document(self)

    def replace(self, **changes: Any) -> Instance:
        """Return a copy with some of the constructor's arguments changed."""
        arguments = {name: getattr(self, name) for name in _ARGUMENTS}
        if not self.has_times:
            leave_times_out(arguments, self.ids)
        if "times" in changes:
            arguments["time_study"] = None
        if "current_stations" in changes:
            arguments["current_order"] = None
        if "spaces" in changes:
            arguments["attributes"] = {k: v for k, v in self.attributes.items() if k != "space"}
        return Instance(**(arguments | changes))

    def info(self, cycle_time: Numeric | None = None) -> dict[str, Any]:
        """Return the size, work content, complexity indicators and, at a cycle time, bounds."""
        from albp_rs.model.info import describe

        return describe(self, cycle_time)

    @property
    def ids(self) -> tuple[str, ...]:
        return self._contents.ids

    @property
    def num_tasks(self) -> int:
        return len(self._contents.ids)

    @property
    def has_times(self) -> bool:
        """False if `times` holds the models' mean, or else the operators' least times."""
        return self._contents.has_times

    @lazy
    def times(self) -> Mapping[str, Exact]:
        numerators, denominator = self._contents.times
        values = [ratio(numerator, denominator) for numerator in numerators]
        return MappingProxyType(dict(zip(self.ids, values, strict=True)))

    @lazy
    def total_time(self) -> Exact:
        return self._contents.times.total()

    @lazy
    def precedences(self) -> tuple[tuple[str, str], ...]:
        return self._named(self._contents.arcs)

    @lazy
    def together(self) -> tuple[tuple[str, str], ...]:
        return self._named(self._contents.together)

    @lazy
    def apart(self) -> tuple[tuple[str, str], ...]:
        return self._named(self._contents.apart)

    @property
    def spaces(self) -> Mapping[str, Exact] | None:
        return self.attributes.get("space")

    @lazy
    def allowed_stations(self) -> Mapping[str, str]:
        """The restricted tasks' stations, as text such as ``2-4;7-``."""
        return MappingProxyType({t: ranges_text(r) for t, r in self._contents.allowed.items()})

    @property
    def allowed_ranges(self) -> Mapping[str, Ranges]:
        """The same as (first, last) pairs. An open range ends at the largest station count."""
        return MappingProxyType(self._contents.allowed)

    @lazy
    def attributes(self) -> Mapping[str, Mapping[str, Exact]]:
        return _read_only(self._contents.attributes)

    @lazy
    def model_times(self) -> Mapping[str, Mapping[str, Exact]]:
        return _read_only(self._contents.model_times)

    @lazy
    def operator_times(self) -> Mapping[str, Mapping[str, Exact]]:
        return _read_only(self._contents.operator_times)

    @lazy
    def time_study(self) -> Mapping[str, Mapping[str, Exact]]:
        return _read_only(self._contents.time_study)

    @classmethod
    def _holding(cls, contents: Contents) -> Instance:
        instance = cls.__new__(cls)
        instance.__dict__["_contents"] = contents
        return instance

    def _named(self, pairs: Pairs) -> tuple[tuple[str, str], ...]:
        ids = self.ids
        return tuple([(ids[a], ids[b]) for a, b in zip(*pairs.T.tolist(), strict=True)])

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"An Instance is immutable. Use instance.replace({name}=...).")

    def __getstate__(self) -> dict[str, Contents]:
        return {"_contents": self._contents}

    def __eq__(self, other: object) -> bool:
        """Instances are equal if all but their time study, notes and warnings are."""
        if not isinstance(other, Instance):
            return NotImplemented
        names = ("ids", "has_times", *_ARGUMENTS[:-3])
        return all(getattr(self, name) == getattr(other, name) for name in names)

    def __hash__(self) -> int:
        return hash((self.ids, self.total_time))

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        arcs = counted(len(self._contents.arcs), "precedence")
        return f"<Instance{name}: {counted(self.num_tasks, 'task')}, {arcs}>"


def _read_only(columns: dict[str, dict[str, Exact]]) -> Mapping[str, Mapping[str, Exact]]:
    return MappingProxyType({name: MappingProxyType(values) for name, values in columns.items()})
