"""The result as a JSON document. ``schemas/result.schema.json`` describes it."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from itertools import chain
from operator import attrgetter
from typing import Any

from albp_rs.errors import InputError
from albp_rs.limits import MAX_PARALLEL, MAX_STATIONS, MAX_TASKS
from albp_rs.model import choices
from albp_rs.model.documents import FORMAT_VERSION, opened
from albp_rs.model.intake import task_id
from albp_rs.model.result import Result, StoredDetails
from albp_rs.model.station import Move, Progress, Station, Workplace
from albp_rs.model.words import listing, quoted

_FIGURES = (
    *("status", "objective", "layout", "num_stations", "num_copies", "cycle_time", "lower_bound"),
    *("seconds", "efficiency", "idle_time", "smoothness_index", "smoothness", "time_unit"),
    *("method", "seed", "iterations", "max_parallel", "reason"),
)
_figures = attrgetter(*_FIGURES)
_LARGEST = 2**64
Reader = Callable[[Any, str], Any]
_BOUNDS = ("operators_lower_bound", "stations_lower_bound", "machines_lower_bound")
_STATION_KEYS = (
    ("name",),
    ("operator", "times"),
    ("machines",),
    ("setup_time", "setups", "walks"),
    ("deviation", "margin", "on_time"),
    ("workplaces", "finish"),
)
"""If one station has a value for a key, every station gets all the keys of that group."""
_further_values = attrgetter(*chain(*_STATION_KEYS))
_NO_FURTHER_VALUES = _further_values(Station())


def result_document(result: Result) -> dict[str, Any]:
    """Return the document. The keys of a rule appear only where the rule applied."""
    document: dict[str, Any] = {"format_version": FORMAT_VERSION}
    document.update(zip(_FIGURES, _figures(result), strict=True))
    # Making `Station`s only to take them apart would be a third of a small line's cost.
    if "stations" not in vars(result) and hasattr(result._details, "station_documents"):
        document["stations"] = result._details.station_documents()
    else:
        keys = _further_keys(result.stations)
        document["stations"] = [_station_document(station, keys) for station in result.stations]
        if keys:
            document |= _totals(result, keys)
    if result.station_range:
        document["station_range"] = list(result.station_range)
    if result.limits:
        document["limits"] = dict(result.limits)
    if result.mix:
        document |= {"mix": dict(result.mix), "mix_rule": result.mix_rule}
    if result.settings:
        document["settings"] = deepcopy(dict(result.settings))
    if result.rules:
        document["rules"] = list(result.rules)
    if result.takt is not None:
        document |= {"takt": result.takt, "output": result.output}
    if result.status == "unknown" and result.stations:
        document["pace"] = result.pace
    if result.before is not None:
        keys = _further_keys(result.before)
        document["before"] = [_station_document(station, keys) for station in result.before]
        document |= {"max_moves": result.max_moves, "moves_lower_bound": result.moves_lower_bound}
    if result.moves is not None:
        document["moves"] = [{"task": t, "from": old, "to": new} for t, old, new in result.moves]
    document["history"] = [entry._asdict() for entry in result.history]
    document["conflicts"], document["notes"] = list(result.conflicts), list(result.notes)
    if result.conflict_tasks:
        document["conflict_tasks"] = list(result.conflict_tasks)
    document["warnings"] = list(result.warnings)
    return document


def _further_keys(stations: Sequence[Station]) -> list[str]:
    if all([_further_values(station) == _NO_FURTHER_VALUES for station in stations]):  # noqa: C419
        return []
    blank = Station()
    return [
        key
        for group in _STATION_KEYS
        if any(getattr(each, key) != getattr(blank, key) for each in stations for key in group)
        for key in group
    ]


def _totals(result: Result, keys: Sequence[str]) -> dict[str, Any]:
    """Return the whole line's figures for the further keys that its stations have."""
    totals = {k: getattr(result, k) for k in ("machines", "setup_time", "on_time") if k in keys}
    if "operator" in keys:
        totals["spare_operators"] = list(result.spare_operators)
    if "operator" in keys or "workplaces" in keys:
        totals["num_operators"] = result.num_operators
    if bounds := {key: getattr(result, key) for key in _BOUNDS if getattr(result, key) is not None}:
        totals |= bounds | {"proof": result.proof}
    return totals


def _station_document(station: Station, further_keys: Sequence[str]) -> dict[str, Any]:
    document: dict[str, Any] = {
        "tasks": list(station.tasks),
        "return_tasks": list(station.return_tasks),
        "load": station.load,
        "copies": station.copies,
    }
    if station.usage:
        document["usage"] = dict(station.usage)
    if station.model_loads:
        document["model_loads"] = dict(station.model_loads)
        document["overloaded_models"] = list(station.overloaded_models)
    for key in further_keys:
        document[key] = _listed(getattr(station, key))
    return document


def _listed(value: Any) -> Any:
    if isinstance(value, Workplace):
        return {key: _listed(each) for key, each in value._asdict().items()}
    return list(map(_listed, value)) if isinstance(value, tuple) else value


def result_options(result: Result) -> dict[str, Any]:
    """Return the keywords that state a result's problem, but for the old line and the skills."""
    options = {
        "cycle_time": result.cycle_time or None,
        "stations": (result.station_range or (None,))[-1],
        "layout": result.layout,
        "max_parallel": result.max_parallel,
        "limit": dict(result.limits) or None,
        "mix": dict(result.mix) or None,
        "mix_rule": result.mix_rule,
        "max_moves": result.max_moves,
        "time_unit": result.time_unit,
    } | deepcopy({key: value for key, value in result.settings.items() if key != "skills"})
    if result.objective != "feasibility" and "stations" not in result.settings:
        del options["stations"]
    if "demand" in options:
        # The cycle time overrules the demand if it was edited since, or was found by a sweep.
        edited = result.takt is not None and result.cycle_time not in (None, result.takt)
        for key in ("demand", "available", "oee") if edited else ("cycle_time",):
            options.pop(key, None)
    return {key: value for key, value in options.items() if value is not None}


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
    history, rules = found.pop("history", ()), found.pop("rules", ())
    defaults = {
        "_details": StoredDetails(stations, before, moves, history, rules),
        "status": "feasible" if stations else "unknown",
        "objective": "feasibility",
        "layout": _layout(stations),
        "num_stations": len(stations),
        "num_copies": sum(station.copies for station in stations),
        "max_parallel": max((station.copies for station in stations), default=1),
        "cycle_time": None,
        "lower_bound": None,
    }
    return defaults | found


def _layout(stations: Sequence[Station]) -> str:
    # Sides alone may only say where one operator stands.
    if any(each.side and each.starts for station in stations for each in station.workplaces):
        return "two-sided"
    return "u" if any(station.return_tasks for station in stations) else "straight"


def _wrong(value: object, where: str, expected: str) -> InputError:
    return InputError(f"{where[0].upper()}{where[1:]} is {quoted(value)}, but must be {expected}.")


def _record(value: Any, where: str, readers: Mapping[str, Reader], *needed: str) -> dict[str, Any]:
    if not isinstance(value, dict | Mapping) or None in map(value.get, needed):
        keys = f" with {listing(map(repr, needed))}" if needed else ""
        raise _wrong(value, where, f"an object{keys}")
    return {
        key: read(value[key], f"{key!r} of {where}")
        for key, read in readers.items()
        if key in value and value[key] is not None
    }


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
        return tuple([each(entry, f"entry {at} in {where}") for at, entry in enumerate(value, 1)])

    return read


def _settings(value: Any, where: str) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise _wrong(value, where, "an object")
    return dict(value)


def _workplace(value: Any, where: str) -> Workplace:
    workplace = Workplace(None, ())._replace(**_record(value, where, _WORKPLACE))
    if len(workplace.starts) not in (0, len(workplace.tasks)):
        raise _wrong(value["starts"], f"'starts' of {where}", "one for each task, or left out")
    return workplace


def _station(value: Any, where: str) -> Station:
    return Station._holding({"usage": {}, "model_loads": {}} | _record(value, where, _STATION))


def _move(value: Any, where: str) -> Move:
    readers = {"task": _id, "from": _whole(1), "to": _whole(1)}
    return Move(*_record(value, where, readers, *readers).values())


def _progress(value: Any, where: str) -> Progress:
    found = _record(value, where, dict.fromkeys(Progress._fields, _number), "seconds")
    return Progress(found["seconds"], found.get("best"), found.get("lower_bound", 0))


_WORKPLACE: dict[str, Reader] = {
    "side": _one_of("left", "right"),
    "tasks": _list_of(_id, MAX_TASKS),
    "starts": _list_of(_number, MAX_TASKS),
    "load": _number,
}
_STATION: dict[str, Reader] = {
    **dict.fromkeys(["tasks", "return_tasks"], _list_of(_id, MAX_TASKS)),
    **dict.fromkeys(["usage", "model_loads"], _numbers),
    **dict.fromkeys(["name", "operator"], _text),
    **dict.fromkeys(["load", "setup_time", "deviation", "margin", "on_time", "finish"], _number),
    **dict.fromkeys(["times", "setups", "walks"], _list_of(_number, MAX_TASKS)),
    **dict.fromkeys(["overloaded_models", "machines"], _list_of(_text)),
    "workplaces": _list_of(_workplace, MAX_TASKS),
    "copies": _whole(1, MAX_PARALLEL),
}
_RESULT: dict[str, Reader] = {
    **dict.fromkeys(["stations", "before"], _list_of(_station, MAX_STATIONS)),
    **dict.fromkeys(["cycle_time", "lower_bound", "seconds", "takt"], _number),
    **dict.fromkeys(_BOUNDS, _whole(0)),
    **dict.fromkeys(["seed", "iterations", "max_moves", "moves_lower_bound"], _whole(0)),
    **dict.fromkeys(["method", "reason", "time_unit"], _text),
    **dict.fromkeys(["limits", "mix"], _numbers),
    **dict.fromkeys(["conflicts", "notes", "warnings", "rules"], _list_of(_text)),
    **dict.fromkeys(["conflict_tasks", "spare_operators"], _list_of(_text)),
    "settings": _settings,
    "status": _one_of("optimal", "feasible", "infeasible", "unknown"),
    "objective": _one_of("stations", "cycle_time", "feasibility", "efficiency"),
    "layout": _one_of(*choices.LAYOUTS),
    "mix_rule": _one_of("average", "each"),
    "max_parallel": _whole(1, MAX_PARALLEL),
    "station_range": _list_of(_whole(1, MAX_STATIONS)),
    "moves": _list_of(_move),
    "history": _list_of(_progress),
}
