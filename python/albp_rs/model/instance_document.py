"""The instance as a JSON document. ``schemas/instance.schema.json`` describes it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from albp_rs.errors import InputError
from albp_rs.limits import MAX_TASKS
from albp_rs.model.documents import FORMAT_VERSION, opened
from albp_rs.model.intake import Intake, bounded, items
from albp_rs.model.numbers import to_json
from albp_rs.model.words import quoted, suggestion

if TYPE_CHECKING:
    from albp_rs.model.instance import Instance

_SETTINGS = ("name", "time_unit", "cycle_time", "stations")
_PAIRS = ("precedences", "together", "apart")
_LISTS = ("station_names", "current_order", "notes", "warnings")
_LINE_KEYS = (*_SETTINGS, *_PAIRS, "limits", "columns", *_LISTS)
_TASK_VALUES = {
    "time": "times",
    "label": "labels",
    "allowed_stations": "allowed_stations",
    "current_station": "current_stations",
}
_TASK_GROUPS = ("attributes", "model_times")


def instance_document(instance: Instance) -> dict[str, Any]:
    """Return the document, without the keys that would be empty."""
    cycle_time = instance.cycle_time
    document = {
        "format_version": FORMAT_VERSION,
        "name": instance.name,
        "time_unit": instance.time_unit,
        "cycle_time": None if cycle_time is None else to_json(cycle_time),
        "stations": instance.stations,
        "tasks": _tasks(instance),
        "precedences": [list(pair) for pair in instance.precedences],
        "together": [list(pair) for pair in instance.together] or None,
        "apart": [list(pair) for pair in instance.apart] or None,
        "limits": {name: to_json(limit) for name, limit in instance.limits.items()} or None,
        "columns": {header: list(cells) for header, cells in instance.columns.items()} or None,
        **{key: list(getattr(instance, key)) or None for key in _LISTS},
    }
    return {key: value for key, value in document.items() if value is not None}


def _tasks(instance: Instance) -> list[dict[str, Any]]:
    tasks: dict[str, dict[str, Any]] = {task: {"id": task} for task in instance.ids}
    for key, name in _TASK_VALUES.items():
        if key != "time" or instance.has_times:
            for task, value in getattr(instance, name).items():
                tasks[task][key] = to_json(value) if key == "time" else value
    for group in _TASK_GROUPS:
        for name, values in getattr(instance, group).items():
            for task, entry in tasks.items():
                entry.setdefault(group, {})[name] = (
                    to_json(values[task]) if task in values else None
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
    for key, name in _TASK_VALUES.items():
        arguments[name] = {task: entry.get(key) for task, entry in by_id.items()}
    for group in _TASK_GROUPS:
        columns = arguments[group] = {}
        for task, entry in by_id.items():
            for name, value in items(entry.get(group), f"The {group} of task {quoted(task)}"):
                columns.setdefault(name, {})[task] = value
    if arguments["model_times"] and not any("time" in task for task in tasks):
        arguments["times"] = None
        # The first model then fixes the tasks and their order, skipped ones included.
        model, times = next(iter(arguments["model_times"].items()))
        arguments["model_times"][model] = dict.fromkeys(by_id) | times
    return arguments


def _refuse_unknown(fields: Mapping[Any, Any], known: tuple[str, ...], owner: str) -> None:
    for key in fields:
        if key not in known:
            hint = suggestion(str(key), known)
            raise InputError(f"{owner} has the unknown key {quoted(key)}.{hint}")
