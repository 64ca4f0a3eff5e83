"""An instance as a table that reads back as the same instance."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.companions.saved import OF_INSTANCE, SETTINGS_COLUMN, list_cell
from albp_rs.io.table.headings import MARK, understand
from albp_rs.io.writing.losses import on_reading_back
from albp_rs.model.instance import Instance
from albp_rs.model.intake import Cell
from albp_rs.model.numbers import Exact, to_json

Table = dict[str, list[Cell]]

_IN_SETTINGS = ("service-level", "operators-stations", "layout", "station-names", "current-order")


def instance_table(instance: Instance) -> Table:
    """Return one cell a task under each header.

    The user's own columns come first and unchanged. What they do not state, such as arcs from
    another sheet, follows in columns of its own. Where that would leave two readings, the added
    header ends in "(as read)", which settles it.
    """
    parts = _standard_columns(instance)
    own = {header: list(cells) for header, cells in instance.columns.items()}
    standard = {header: cells for part in parts.values() for header, cells in part.items()}
    if not own and _wrong_parts(instance, standard) == []:
        return standard
    table, added = own, set[str]()
    for _ in range(6):
        wrong = _wrong_parts(instance, table) if table else None
        if wrong == []:
            break
        # A table that cannot be read at all mostly has two candidates for its times, or its ids.
        suspects = wrong or (["ids"] if "times" in added else ["times", "models"])
        # With the wrong ids all else differs too, and the arcs may be enough to point them out.
        if wrong and "ids" in wrong:
            suspects = ["precedences" if "precedences" in set(wrong) - added else "ids"]
        elif wrong and "time-unit" in set(wrong) - added:
            suspects = ["time-unit"]
        fresh = set(suspects) - added if own else set()
        added |= fresh or set(parts)
        table = _extended(own, (parts[part] for part in parts if part in added), not fresh)
    return table


def _wrong_parts(instance: Instance, table: Table) -> list[str] | None:
    """Return what does not read back as it is, or None if the table cannot be read."""
    try:
        return on_reading_back(instance, [list(table), *zip(*table.values(), strict=True)])
    except InputError:
        return None


def _extended(own: Table, parts: Iterable[Table], always_mark: bool) -> Table:
    table = dict(own)
    roles = {_rivalry(header) for header in own}
    for header, cells in (column for part in parts for column in part.items()):
        role = _rivalry(header)
        contested = always_mark or role in (*roles, "time", "task") or header in own
        if own.get(header) == cells and role not in ("time", "task", "label"):
            continue
        is_unrivalled = header.endswith(" limit") or header == SETTINGS_COLUMN
        table[f"{header} {MARK}" if contested and not is_unrivalled else header] = cells
    return table


def _rivalry(header: str) -> str:
    role = understand(header).role
    return "predecessors" if role == "successors" else role or header


def _standard_columns(instance: Instance) -> dict[str, Table]:
    """Return the columns that state each part, under the part's name in `LOSSES`."""
    ids = instance.ids
    unit = f" ({instance.time_unit})" if instance.time_unit else ""

    def column(header: str, values: Mapping[str, Cell]) -> Table:
        return {header: [values.get(task) for task in ids]} if values else {}

    def numbers(header: str, values: Mapping[str, Any]) -> Table:
        return {header: [to_json(values[task]) if task in values else None for task in ids]}

    def once(header: str, value: Any) -> Table:
        cell = value if value is None or isinstance(value, str) else to_json(value)
        return {} if value is None else {header: [cell, *[None] * (len(ids) - 1)]}

    def several(tables: Iterable[Table]) -> Table:
        return {header: cells for table in tables for header, cells in table.items()}

    before = _lists(ids, ((later, earlier) for earlier, later in instance.precedences))
    models = instance.model_times.items()
    is_timed = instance.has_times or not models
    stored = instance_settings(instance)
    settings = once(SETTINGS_COLUMN, json.dumps(stored, ensure_ascii=False) if stored else None)
    parts = {
        "ids": {"task": list[Cell](ids)},
        "descriptions": column("description", instance.labels),
        "times": numbers(f"time{unit}", instance.times) if is_timed else {},
        "models": several(numbers(f"time model {name}{unit}", times) for name, times in models),
        "precedences": {"predecessors": [before.get(task) for task in ids]},
        "together": column("together", _lists(ids, instance.together)),
        "apart": column("apart", _lists(ids, instance.apart)),
        "allowed-stations": column("allowed_stations", instance.allowed_stations),
        "current-stations": column("current_station", instance.current_stations),
        "capacities": several(numbers(*entry) for entry in instance.attributes.items()),
        "limits": several(once(f"{name} limit", cap) for name, cap in instance.limits.items()),
        "cycle-time": once("cycle_time", instance.cycle_time),
        "stations": once("number_of_stations", instance.stations),
        "variances": numbers("variance", instance.variances) if instance.variances else {},
        "machines": column("machine", instance.machines),
        "sides": column("side", instance.sides),
        "crews": column("crew", instance.crews),
        "operators": column("skills", _skills(instance)),
        "setups": column("setups", _setups(instance.setups))
        | column("return_setups", _setups(instance.return_setups)),
        **dict.fromkeys(_IN_SETTINGS, settings),
    }
    # The standard headers of times carry the unit; the user's own may need it said.
    return parts | {"time-unit": once("time_unit", instance.time_unit) if instance.columns else {}}


def instance_settings(instance: Instance) -> dict[str, Any]:
    """Return what an instance states about the whole line and has no column for, as JSON."""
    document = instance.to_dict()
    stated = {key: document[key] for key in OF_INSTANCE if document.get(key) is not None}
    return (
        stated | {"current_sides": dict(instance.current_sides)}
        if instance.current_sides
        else stated
    )


def _skills(instance: Instance) -> dict[str, Cell]:
    """The first row names every operator, which keeps their order and those with no skill."""
    operators = instance.operator_times
    return {
        task: list_cell({name: t.get(task) for name, t in operators.items() if task in t or not at})
        for at, task in enumerate(instance.ids if operators else ())
    }


def _setups(setups: Mapping[tuple[str, str], Exact]) -> dict[str, Cell]:
    after: dict[str, dict[str, Exact]] = {}
    for (first, second), time in setups.items():
        after.setdefault(first, {})[second] = time
    return {task: list_cell(times) for task, times in after.items()}


def _lists(ids: tuple[str, ...], pairs: Iterable[tuple[str, str]]) -> dict[str, Cell]:
    listed: dict[str, list[str]] = {}
    for own, other in pairs:
        listed.setdefault(own, []).append(other)
    # Ids that hold separators, or that read as something else, are written as a JSON list.
    plain = not any(re.search(r'[,;|\n，、；"]', task) for task in ids)
    return {
        own: ", ".join(others) if plain else json.dumps(others, ensure_ascii=False)
        for own, others in listed.items()
    }
