"""The result as a JSON document. ``schemas/result.schema.json`` describes it."""

from collections.abc import Callable, Mapping
from typing import Any

from albp_rs.errors import InputError
from albp_rs.limits import MAX_PARALLEL, MAX_STATIONS, MAX_TASKS
from albp_rs.model.documents import FORMAT_VERSION, opened
from albp_rs.model.intake import task_id
from albp_rs.model.result import Result, StoredDetails
from albp_rs.model.station import Move, Progress, Station
from albp_rs.model.words import listing, quoted

_FIGURES = (
    *("status", "objective", "layout", "num_stations", "num_copies", "cycle_time", "lower_bound"),
    *("seconds", "efficiency", "idle_time", "smoothness_index", "smoothness", "time_unit"),
    *("method", "seed", "iterations", "max_parallel", "reason"),
)
_LARGEST = 2**64
Reader = Callable[[Any, str], Any]


def result_document(result: Result) -> dict[str, Any]:
    """Return the document. The keys of a rule appear only where the rule applied."""
    document = {"format_version": FORMAT_VERSION} | {key: getattr(result, key) for key in _FIGURES}
    document["stations"] = [_station_document(station) for station in result.stations]
    if result.station_range:
        document["station_range"] = list(result.station_range)
    if result.limits:
        document["limits"] = dict(result.limits)
    if result.mix:
        document |= {"mix": dict(result.mix), "mix_rule": result.mix_rule}
    if result.before is not None:
        document["before"] = [_station_document(station) for station in result.before]
        document |= {"max_moves": result.max_moves, "moves_lower_bound": result.moves_lower_bound}
    if result.moves is not None:
        document["moves"] = [{"task": t, "from": old, "to": new} for t, old, new in result.moves]
    document["history"] = [entry._asdict() for entry in result.history]
    document["conflicts"], document["notes"] = list(result.conflicts), list(result.notes)
    document["warnings"] = list(result.warnings)
    return document


def _station_document(station: Station) -> dict[str, Any]:
    document: dict[str, Any] = {
        "tasks": list(station.tasks),
        "return_tasks": list(station.return_tasks),
        "load": station.load,
        "copies": station.copies,
    }
    if station.name is not None:
        document["name"] = station.name
    if station.usage:
        document["usage"] = dict(station.usage)
    if station.model_loads:
        document["model_loads"] = dict(station.model_loads)
        document["overloaded_models"] = list(station.overloaded_models)
    return document


def result_arguments(document: object) -> dict[str, Any]:
    """Return the arguments of `Result`. Only ``stations`` is needed; unknown keys are ignored."""
    fields = opened(document, "result")
    if not isinstance(fields.get("stations"), list | tuple):
        raise InputError("This is not a result: it has no list of 'stations'.")
    found = _record(fields, "the result", _RESULT)
    stations = found.pop("stations")
    before, moves = found.pop("before", None), found.pop("moves", None)
    if len(found.get("station_range", (1, 1))) != 2:
        raise _wrong(fields["station_range"], "'station_range' of the result", "two numbers")
    defaults = {
        "_details": StoredDetails(stations, before, moves, found.pop("history", ())),
        "status": "feasible" if stations else "unknown",
        "objective": "feasibility",
        "layout": "u" if any(station.return_tasks for station in stations) else "straight",
        "num_stations": len(stations),
        "num_copies": sum(station.copies for station in stations),
        "max_parallel": max((station.copies for station in stations), default=1),
        "cycle_time": None,
        "lower_bound": None,
    }
    return defaults | found


def _wrong(value: object, where: str, expected: str) -> InputError:
    return InputError(f"{where[0].upper()}{where[1:]} is {quoted(value)}, but must be {expected}.")


def _record(value: Any, where: str, readers: Mapping[str, Reader], *needed: str) -> dict[str, Any]:
    if not isinstance(value, Mapping) or any(value.get(key) is None for key in needed):
        keys = f" with {listing(map(repr, needed))}" if needed else ""
        raise _wrong(value, where, f"an object{keys}")
    given = [key for key in readers if value.get(key) is not None]
    return {key: readers[key](value[key], f"{key!r} of {where}") for key in given}


def _text(value: Any, where: str) -> str:
    if not isinstance(value, str):
        raise _wrong(value, where, "text")
    return value


def _id(value: Any, where: str) -> str:
    if type(value) not in (str, int):
        raise _wrong(value, where, "a task id")
    return task_id(value)


def _number(value: Any, where: str) -> Any:
    if type(value) not in (int, float) or not 0 <= value <= _LARGEST:
        raise _wrong(value, where, "a number from 0")
    return value


def _numbers(value: Any, where: str) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise _wrong(value, where, "an object")
    return {str(key): _number(each, f"{quoted(key)} in {where}") for key, each in value.items()}


def _whole(least: int, most: int = _LARGEST) -> Reader:
    def read(value: Any, where: str) -> int:
        if type(value) is not int or not least <= value <= most:
            raise _wrong(value, where, f"a whole number from {least} to {most:,}")
        return value

    return read


def _one_of(*choices: str) -> Reader:
    def read(value: Any, where: str) -> Any:
        if value not in choices:
            raise _wrong(value, where, listing(choices, last="or"))
        return value

    return read


def _list_of(each: Reader, most: int = 10**6) -> Reader:
    def read(value: Any, where: str) -> tuple[Any, ...]:
        if not isinstance(value, list | tuple) or len(value) > most:
            raise _wrong(value, where, f"a list of at most {most:,} entries")
        return tuple(each(entry, f"entry {at} in {where}") for at, entry in enumerate(value, 1))

    return read


def _station(value: Any, where: str) -> Station:
    return Station(**_record(value, where, _STATION))


def _move(value: Any, where: str) -> Move:
    readers = {"task": _id, "from": _whole(1), "to": _whole(1)}
    return Move(*_record(value, where, readers, *readers).values())


def _progress(value: Any, where: str) -> Progress:
    found = _record(value, where, dict.fromkeys(Progress._fields, _number), "seconds")
    return Progress(found["seconds"], found.get("best"), found.get("lower_bound", 0))


_STATION: dict[str, Reader] = {
    **dict.fromkeys(["tasks", "return_tasks"], _list_of(_id, MAX_TASKS)),
    **dict.fromkeys(["usage", "model_loads"], _numbers),
    "name": _text,
    "load": _number,
    "copies": _whole(1, MAX_PARALLEL),
    "overloaded_models": _list_of(_text),
}
_RESULT: dict[str, Reader] = {
    **dict.fromkeys(["stations", "before"], _list_of(_station, MAX_STATIONS)),
    **dict.fromkeys(["cycle_time", "lower_bound", "seconds"], _number),
    **dict.fromkeys(["seed", "iterations", "max_moves", "moves_lower_bound"], _whole(0)),
    **dict.fromkeys(["method", "reason", "time_unit"], _text),
    **dict.fromkeys(["limits", "mix"], _numbers),
    **dict.fromkeys(["conflicts", "notes", "warnings"], _list_of(_text)),
    "status": _one_of("optimal", "feasible", "infeasible", "unknown"),
    "objective": _one_of("stations", "cycle_time", "feasibility", "efficiency"),
    "layout": _one_of("straight", "u"),
    "mix_rule": _one_of("average", "each"),
    "max_parallel": _whole(1, MAX_PARALLEL),
    "station_range": _list_of(_whole(1, MAX_STATIONS)),
    "moves": _list_of(_move),
    "history": _list_of(_progress),
}
