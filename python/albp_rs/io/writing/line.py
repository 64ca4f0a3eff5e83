"""A result as the user's own table with the line added, in a form that `read_line` gives back."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from albp_rs.io.companions.saved import (
    SETTINGS_COLUMN,
    SETTINGS_HEADER,
    SETTINGS_SHEET,
    TAKT_OF_DEMAND,
)
from albp_rs.io.line_rows import ORDER_COLUMN
from albp_rs.io.writing.sheets import within_cells
from albp_rs.io.writing.table import Table, instance_settings, instance_table
from albp_rs.model.intake import Cell
from albp_rs.model.numbers import recovered
from albp_rs.model.result import Result
from albp_rs.model.station import Station

_LINE_COLUMNS = ("station", "leg", "copies", ORDER_COLUMN, "operator", "workplace", "start")


def line_table(result: Result) -> Table:
    """Return cells by header, with the settings in one. Without a line, the stations are blank."""
    table = _tasks(result)
    if settings := _settings(result):
        table = _vacate(table, SETTINGS_COLUMN)
        blanks = [None] * (len(table["station"]) - 1)
        table[SETTINGS_COLUMN] = [json.dumps(settings, ensure_ascii=False), *blanks]
    return table


def result_sheets(result: Result) -> dict[str, Table]:
    """Return the sheets of a workbook that are read back: the tasks, and the settings."""
    settings = _settings(result)
    values = [
        json.dumps(value, ensure_ascii=False) if isinstance(value, (dict, list, bool)) else value
        for value in settings.values()
    ]
    stored = dict(zip(SETTINGS_HEADER, [list(settings), values], strict=True))
    sheets = {"Tasks": _tasks(result), SETTINGS_SHEET: stored}
    return {
        name: {header: list(cells) for header, cells in within_cells(table).items()}
        for name, table in sheets.items()
    }


def _settings(result: Result) -> dict[str, Any]:
    """Return the options that are not the defaults, and what else the table has no column for."""
    instance, options = result.instance, result.options
    own = instance_settings(instance) if instance else {}
    if options.keys() & {"service_level", "z"}:
        own = {key: value for key, value in own.items() if key not in ("service_level", "z")}
    usual = {"layout": own.get("layout", "straight"), "max_parallel": 1}
    usual["time_unit"] = instance.time_unit if instance else None
    found = {
        "cycle_time": result.cycle_time or None,
        **own,
        **{key: value for key, value in options.items() if value != usual.get(key)},
        TAKT_OF_DEMAND: result.takt if "demand" in options else None,
    }
    if any(station.name for station in result.stations):
        found["station_names"] = [station.name for station in result.stations]
    return {key: value for key, value in found.items() if value is not None}


def _tasks(result: Result) -> Table:
    instance = result.instance
    if instance and (instance.cycle_time or instance.stations) and result.cycle_time:
        # The table states the file's cycle time, which must be one that this line keeps.
        cycle = recovered(result.cycle_time)
        instance = instance if cycle == instance.cycle_time else instance.replace(cycle_time=cycle)
    places = {
        task: place
        for number, station in enumerate(result.stations, 1)
        for task, place in _places(station, number).items()
    }
    ids = instance.ids if instance else tuple(places)
    table: Table = instance_table(instance) if instance else {"task": list(ids)}
    if instance and SETTINGS_COLUMN not in instance.columns:
        table.pop(SETTINGS_COLUMN, None)
    row = {task: at for at, task in enumerate(ids)}
    legs = [leg for station in result.stations for leg in (station.tasks, station.return_tasks)]
    wanted = {
        "station": True,
        "leg": result.layout == "u",
        "copies": result.max_parallel > 1,
        ORDER_COLUMN: any(list(leg) != sorted(leg, key=lambda t: row.get(t, 0)) for leg in legs),
    }
    columns = {
        name: [places.get(task, {}).get(name) for task in ids]
        for name in _LINE_COLUMNS
        if wanted.get(name, any(place.get(name) is not None for place in places.values()))
    }
    table = _without_old_line(table, ids, list(columns))
    for name in columns:
        table = _vacate(table, name)
    return table | columns


def _places(station: Station, number: int) -> dict[str, dict[str, Cell]]:
    """Return the cells that the line adds to the row of each of a station's tasks."""
    places: dict[str, dict[str, Cell]] = {
        task: {
            "station": station.name or number,
            "leg": "out" if order <= len(station.tasks) else "back",
            "copies": station.copies,
            ORDER_COLUMN: order,
            "operator": station.operator,
        }
        for order, task in enumerate((*station.tasks, *station.return_tasks), 1)
    }
    for at, workplace in enumerate(station.workplaces, 1):
        for task, start in zip(workplace.tasks, workplace.starts, strict=False):
            place, own = places.get(task, {}), workplace.side or at
            # A task for a crew is at several workplaces.
            place["workplace"] = f"{place['workplace']}, {own}" if "workplace" in place else own
            place["start"] = start
    return places


def _without_old_line(table: Table, ids: Sequence[str], new: Sequence[str]) -> Table:
    """Drop the columns of a line that was written here earlier, which a new one makes stale."""
    old = table.get("station")
    if old is None or [str(cell) for cell in old] == list(ids):
        return table
    stale = {"station", "leg", "copies", ORDER_COLUMN, *new}
    # Without workplaces, a column of starts or operators may well be the user's own.
    stale |= {"workplace", "start"} if {"workplace", "start"} <= table.keys() else set()
    return {name: cells for name, cells in table.items() if name not in stale}


def _vacate(table: Table, wanted: str) -> Table:
    """Rename any column of the user's that would be taken for one of ours."""
    renamed: Table = {}
    for name, cells in table.items():
        while name.strip().lower() == wanted or name in renamed:
            name = f"input {name}"
        renamed[name] = cells
    return renamed
