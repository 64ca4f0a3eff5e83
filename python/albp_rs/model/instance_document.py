"""The instance as a JSON document. ``schemas/instance.schema.json`` describes it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from albp_rs.errors import InputError
from albp_rs.limits import MAX_ARCS, MAX_TASKS
from albp_rs.model.contents import leave_times_out
from albp_rs.model.documents import FORMAT_VERSION, opened
from albp_rs.model.intake import Intake, bounded, items, task_id
from albp_rs.model.numbers import Exact, to_decimal_json, to_json
from albp_rs.model.words import quoted, suggestion

if TYPE_CHECKING:
    from albp_rs.model.instance import Instance

_SETTINGS = ("name", "time_unit", "cycle_time", "stations", "layout", "service_level", "z")
_PAIRS = ("precedences", "together", "apart")
_SETUPS = ("setups", "return_setups")
_NAMED = ("limits", "pinned_operators", "current_operators")
_LISTS = ("station_names", "current_order", "notes", "warnings")
_LINE_KEYS = (*_SETTINGS, *_PAIRS, *_SETUPS, *_NAMED, "columns", *_LISTS)
_TASK_VALUES = {
    "time": "times",
    "label": "labels",
    "allowed_stations": "allowed_stations",
    "current_station": "current_stations",
    "variance": "variances",
    "machine": "machines",
    "side": "sides",
    "current_side": "current_sides",
    "crew": "crews",
    "time_study": "time_study",
}
_TASK_GROUPS = ("attributes", "model_times", "operator_times")
_FLOAT_KEYS = ("cycle_time", "limits", "time", "attributes", "model_times")
"""Programs have always found a third here as a float. Other keys hold it as ``"1/3"``."""


def instance_document(instance: Instance) -> dict[str, Any]:
    """Return the document, without the keys that would be empty."""
    document: dict[str, Any] = {"format_version": FORMAT_VERSION}
    for key in _SETTINGS:
        if (value := getattr(instance, key)) is not None:
            document[key] = _written(key, value)
    document["tasks"], document["precedences"] = _tasks(instance), []
    parts = {
        **{key: [list(pair) for pair in getattr(instance, key)] for key in _PAIRS},
        **{
            k: [[*pair, _written(k, t)] for pair, t in getattr(instance, k).items()]
            for k in _SETUPS
        },
        **{k: _written(k, getattr(instance, k)) for k in _NAMED},
        "columns": {header: list(cells) for header, cells in instance.columns.items()},
        **{key: list(getattr(instance, key)) for key in _LISTS},
    }
    return document | {key: part for key, part in parts.items() if part}


def _written(key: str, value: str | Exact | Mapping[str, Exact]) -> object:
    if isinstance(value, Mapping):
        return {name: _written(key, each) for name, each in value.items()}
    if isinstance(value, str):
        return value
    return to_json(value) if key in _FLOAT_KEYS else to_decimal_json(value)


def _tasks(instance: Instance) -> list[dict[str, Any]]:
    tasks: dict[str, dict[str, Any]] = {task: {"id": task} for task in instance.ids}
    for key, name in _TASK_VALUES.items():
        if key != "time" or instance.has_times:
            for task, value in getattr(instance, name).items():
                tasks[task][key] = _written(key, value)
    for group in _TASK_GROUPS:
        for name, values in getattr(instance, group).items():
            for task, entry in tasks.items():
                entry.setdefault(group, {})[name] = (
                    _written(group, values[task]) if task in values else None
                )
    return list(tasks.values())


def instance_arguments(document: object) -> dict[str, Any]:
    """Return the arguments of `Instance`. A key that is not known could be a rule, so it fails."""
    fields = opened(document, "instance")
    _refuse_unknown(fields, ("format_version", "$schema", "tasks", *_LINE_KEYS), "The instance")
    tasks = bounded(fields.get("tasks"), MAX_TASKS, "tasks")
    for number, task in enumerate(tasks, 1):
        if not isinstance(task, Mapping) or not isinstance(task.get("id"), str | int):
            raise InputError(f"Entry {number} of 'tasks' must be an object with an 'id'.")
        _refuse_unknown(task, ("id", *_TASK_VALUES, *_TASK_GROUPS), f"Task {quoted(task['id'])}")
    by_id = dict(zip(Intake(task["id"] for task in tasks).ids, tasks, strict=True))

    arguments = {key: fields[key] for key in _LINE_KEYS if key in fields}
    stated = set[str]().union(*tasks)
    for key, name in _TASK_VALUES.items():
        if key in stated or key == "time":
            arguments[name] = {task: entry.get(key) for task, entry in by_id.items()}
    for group in _TASK_GROUPS:
        columns = arguments[group] = {}
        for task, entry in by_id.items() if group in stated else ():
            for name, value in items(entry.get(group), f"The {group} of task {quoted(task)}"):
                columns.setdefault(name, {})[task] = value
    for key in _SETUPS:
        if fields.get(key) is not None:
            arguments[key] = dict(_setup(row, key) for row in bounded(fields[key], MAX_ARCS, key))
    timed_otherwise = arguments["model_times"] or arguments["operator_times"]
    if timed_otherwise and "time" not in stated:
        leave_times_out(arguments, by_id)
    return arguments


def _setup(row: Any, key: str) -> tuple[tuple[str, str], Any]:
    if not isinstance(row, list | tuple) or len(row) != 3:
        raise InputError(f"{quoted(row)} in {key!r} must be a task, another task and a time.")
    return (task_id(row[0]), task_id(row[1])), row[2]


def _refuse_unknown(fields: Mapping[Any, Any], known: tuple[str, ...], owner: str) -> None:
    for key in fields:
        if key not in known:
            hint = suggestion(str(key), known)
            raise InputError(f"{owner} has the unknown key {quoted(key)}.{hint}")
