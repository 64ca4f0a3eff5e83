"""Folds into the instance the options that name its columns or an old line."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike, fspath
from typing import Any

from albp_rs import upward
from albp_rs.errors import InputError
from albp_rs.model.contents import Contents
from albp_rs.model.instance import Instance
from albp_rs.model.intake import Intake
from albp_rs.model.numbers import Column, Exact, ratio, rounding_note
from albp_rs.model.result import Result
from albp_rs.model.station import Station
from albp_rs.model.words import listing, option, safe
from albp_rs.solving import values
from albp_rs.solving.options import LineSource


def with_limits(contents: Contents, given: Mapping[str, Exact]) -> Contents:
    """Add limits to the instance's own. Each limited column becomes an attribute."""
    attributes, limits, notes = dict(contents.attributes), {}, list(contents.notes)
    for wanted, limit in (*contents.limits.items(), *given.items()):
        name, found = _column(contents, attributes, wanted, "to limit", notes)
        attributes[name] = {task: found.get(task, 0) for task in contents.ids}
        limits[name] = limit
    return replace(contents, attributes=attributes, limits=limits, notes=tuple(notes))


def with_mix(contents: Contents, given: Mapping[str, Exact]) -> tuple[Contents, dict[str, Exact]]:
    """Weight the times by demand. Also return the shares, under the instance's own spelling."""
    models, shares, notes = dict(contents.model_times), {}, list(contents.notes)
    for wanted, share in given.items():
        name, times = _column(contents, models, wanted, f"for {option('mix')}", notes)
        if name in shares:
            raise InputError(f"{option('mix')} names the model {safe(name)} twice.")
        models[name], shares[name] = times, share
    demand = sum(shares.values())
    weighted = Column.of(
        [
            ratio(sum(share * models[name].get(task, 0) for name, share in shares.items()), demand)
            for task in contents.ids
        ]
    )
    mixed = replace(
        contents, times=weighted, has_times=True, model_times=models, notes=tuple(notes), cache={}
    )
    return mixed, shares


def _column(
    contents: Contents,
    declared: Mapping[str, dict[str, Exact]],
    wanted: str,
    purpose: str,
    notes: list[str],
) -> tuple[str, dict[str, Exact]]:
    """Find a column by name in any case: a declared one, or else one of the user's table."""
    if (name := values.named(wanted, declared)) is not None:
        return name, declared[name]
    missing = f"The tasks have no column {{}} {purpose}."
    name = values.known_name(wanted, [*declared, *contents.columns], missing)
    cells = [None if str(cell).strip() in ("", "-") else cell for cell in contents.columns[name]]
    intake = Intake(contents.ids)
    found = intake.numbers(dict(zip(contents.ids, cells, strict=True)), safe(name))
    intake.finish()
    if intake.snapped:
        notes.append(rounding_note(intake.snapped))
    return name, found


def open_line(source: LineSource) -> tuple[Result, bool | None]:
    """Open a result, a document or a file. Also return whether it says that its order is meant.

    A table's rows are in no working order, which its document says with ``"ordered": false``.
    """
    if isinstance(source, Result):
        return source, True
    if isinstance(source, str | PathLike):
        document = upward.read_line(source)
        try:
            return open_line(document)
        except InputError as error:
            raise InputError(f"{safe(fspath(source))}: {error}") from None
    return Result.from_dict(source), source.get("ordered")


def with_old_line(contents: Contents, stations: Sequence[Station], notes: list[str]) -> Contents:
    """Take today's stations, order and operators from an old line, which may have other tasks."""
    old: dict[str, int] = {}
    for number, station in enumerate(stations, 1):
        for task in (*listed_tasks(station), *station.return_tasks):
            if old.setdefault(task, number) != number:
                raise InputError(
                    f"The old line has task {safe(task)} at stations {old[task]} and {number}."
                )
    current = {task: old[task] for task in contents.ids if task in old}
    if not current:
        raise InputError(f"The line given as {option('from_result')} holds none of these tasks.")
    if gone := [task for task in old if task not in current]:
        notes.append(f"On the old line but no longer among the tasks: {listing(gone)}.")
    workplaces = [workplace for station in stations for workplace in station.workplaces]
    return replace(
        with_names(contents, stations),
        current_stations=current,
        current_order=tuple(task for task in old if task in current),
        current_operators={s.operator: at for at, s in enumerate(stations, 1) if s.operator},
        current_sides={t: w.side for w in workplaces if w.side for t in w.tasks if t in current},
    )


def with_skills(contents: Contents, source: Any) -> Contents:
    """Take the operators' times from a file, or as they are given."""
    instance = Instance._holding(contents)
    if isinstance(source, Mapping):
        return instance.replace(operator_times=source)._contents
    return upward.read_skills(source, instance)._contents


def listed_tasks(station: Station) -> Sequence[str]:
    """Return the tasks on a station's way out, of which it may list some only by workplace."""
    listed = set(station.tasks)
    further = (task for each in station.workplaces for task in each.tasks if task not in listed)
    return (*station.tasks, *dict.fromkeys(further))


def with_names(contents: Contents, stations: Sequence[Station]) -> Contents:
    """Take the stations' names from a line, if it has any."""
    if not any(station.name for station in stations):
        return contents
    names = tuple(station.name or str(at) for at, station in enumerate(stations, 1))
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"Several stations are named {listing(twice)}. Give each its own name.")
    return replace(contents, station_names=names)
