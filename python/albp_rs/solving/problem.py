"""An instance and the options together: everything that decides whether a line is valid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from albp_rs.errors import InputError
from albp_rs.model.allowed import Ranges
from albp_rs.model.contents import Contents
from albp_rs.model.graph import Pairs
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Column, Exact, rounding_note
from albp_rs.model.words import listing, option, refuse_warnings
from albp_rs.solving import resolve, takt, values
from albp_rs.solving.options import Options


class Capacity(NamedTuple):
    sizes: Column
    limit: Exact


@dataclass
class Problem:
    """Exact numbers, in the user's units. Tasks are positions; stations count from 1."""

    instance: Instance
    """With the mix, the limits and the old line folded in."""
    contents: Contents
    objective: str
    cycle_time: Exact | None
    stations: tuple[int, int] | None
    layout: str
    max_parallel: int
    mix: Mapping[str, Exact]
    mix_rule: str | None
    models: Mapping[str, Column]
    capacities: Mapping[str, Capacity]
    together: Pairs
    apart: Pairs
    allowed: Mapping[int, Ranges]
    current: Mapping[int, int]
    max_moves: int | None
    time_unit: str | None
    notes: Sequence[str]

    def timed(self) -> list[tuple[str | None, Column]]:
        """Return the times that must fit the cycle: the weighted ones, then any models'."""
        rows: list[tuple[str | None, Column]] = [(None, self.contents.times)]
        return [*rows, *self.models.items()] if self.mix_rule == "each" else rows


def pose(instance: Instance, options: Options) -> Problem:
    """Combine an instance with the options, or say why they do not go together."""
    require_instance(instance)
    contents = instance._contents
    notes: list[str] = []
    unit = takt.time_unit(contents.time_unit, options)
    objective, cycle_time, stations = _goal(contents, options, unit, notes)

    mix: dict[str, Exact] = {}
    if shares := _shares(contents, options, notes):
        contents, mix = resolve.with_mix(contents, shares)
    if contents.limits or options.limit or options.space_limit is not None:
        snapped: list[str] = []
        limits = values.capacity_limits(options.space_limit, options.limit, snapped)
        contents = resolve.with_limits(contents, limits)
        notes += [rounding_note(snapped)] if snapped else []
    if options.from_result is not None:
        contents = resolve.with_old_line(contents, options.from_result, notes)
    if options.max_moves is not None and not contents.current_stations:
        raise InputError(
            f"{option('max_moves')} needs the old line: a current_station column, or "
            f"{option('from_result')}."
        )
    if contents.notes:
        notes += [note for note in contents.notes if note.startswith("Rounded")]
    if options.strict:
        refuse_warnings(contents.warnings)

    index, allowed, current = contents.index, contents.allowed, contents.current_stations
    return Problem(
        instance if contents is instance._contents else Instance._holding(contents),
        contents,
        objective,
        cycle_time,
        stations,
        options.layout,
        options.max_parallel,
        mix,
        options.mix_rule if mix else None,
        {name: _column(contents, contents.model_times[name]) for name in mix} if mix else {},
        _capacities(contents) if contents.limits else {},
        contents.together,
        contents.apart,
        {index[task]: ranges for task, ranges in allowed.items()} if allowed else {},
        {index[task]: station for task, station in current.items()} if current else {},
        options.max_moves,
        unit,
        notes,
    )


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(
            f"Expected an Instance, not a {type(instance).__name__}. "
            "Make one with albp_rs.read(path) or albp_rs.Instance(times, precedences)."
        )


def _goal(
    contents: Contents, options: Options, unit: str | None, notes: list[str]
) -> tuple[str, Exact | None, tuple[int, int] | None]:
    cycle_time, stations = takt.cycle_time(options, unit, notes), options.stations
    if cycle_time is None and stations is None:
        cycle_time = contents.cycle_time
        stations = contents.stations if cycle_time is None else None
    if isinstance(stations, tuple):
        return "efficiency", None, stations
    if isinstance(stations, int):
        objective = "cycle_time" if cycle_time is None else "feasibility"
        return objective, cycle_time, (stations, stations)
    if cycle_time is None:
        raise InputError(
            f"There is no cycle time. Give {option('cycle_time')}, or --demand and --available, "
            f"or {option('stations')} to find the shortest one."
        )
    return "stations", cycle_time, None


def _shares(contents: Contents, options: Options, notes: list[str]) -> dict[str, Exact]:
    if options.mix is not None:
        return values.shares(options.mix)
    if contents.has_times and options.mix_rule != "each":
        return {}
    if not contents.model_times:
        raise InputError(f"{option('mix_rule')} needs {option('mix')}, as in --mix A=60,B=40.")
    notes.append(f"No mix was given, so {listing(contents.model_times)} have equal shares.")
    return dict.fromkeys(contents.model_times, 1)


def _column(contents: Contents, by_id: Mapping[str, Exact]) -> Column:
    return Column.of([by_id.get(task, 0) for task in contents.ids])


def _capacities(contents: Contents) -> dict[str, Capacity]:
    return {
        name: Capacity(_column(contents, contents.attributes[name]), limit)
        for name, limit in contents.limits.items()
    }
