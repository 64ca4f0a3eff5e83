"""The user's own table with each task's station added, in a form that reads back in."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from albp_rs.io import instance_table, table_to_csv
from albp_rs.model.numbers import recovered
from albp_rs.model.result import Result
from albp_rs.report import tradeoff
from albp_rs.report.comparison import Comparison
from albp_rs.report.view import View

Table = dict[str, list[Any]]

_OURS = ("station", "leg", "copies")


def line_table(result: Result) -> Table:
    """Return header -> cells. Without a line the station column is blank."""
    places = {
        task: (at, leg, station.copies)
        for at, station in enumerate(result.stations, 1)
        for leg, tasks in (("out", station.tasks), ("back", station.return_tasks))
        for task in tasks
    }
    instance = result.instance
    if instance and (instance.cycle_time or instance.stations) and result.cycle_time:
        # The table states the file's cycle time, which must be one that this line keeps.
        cycle = recovered(result.cycle_time)
        instance = instance if cycle == instance.cycle_time else instance.replace(cycle_time=cycle)
    ids = instance.ids if instance else tuple(places)
    own = instance_table(instance) if instance else {"task": ids}
    table = _without_old_line({name: list(cells) for name, cells in own.items()}, ids)
    wanted = (True, result.layout == "u", result.max_parallel > 1)
    for index, name in enumerate(_OURS):
        if wanted[index]:
            table = _vacate(table, name)
            table[name] = [places[task][index] if task in places else None for task in ids]
    return table


def result_sheets(result: Result) -> dict[str, Table]:
    return {"Tasks": line_table(result)}


def _without_old_line(table: Table, ids: Sequence[str]) -> Table:
    """Drop the columns of a line that was written here earlier, which a new one makes stale."""
    old = table.get("station")
    if old is None or [str(cell) for cell in old] == list(ids):
        return table
    return {name: cells for name, cells in table.items() if name not in _OURS}


def _vacate(table: Table, wanted: str) -> Table:
    """Rename any column of the user's that would be taken for one of ours."""
    renamed: Table = {}
    for name, cells in table.items():
        while name.strip().lower() == wanted or name in renamed:
            name = f"input {name}"
        renamed[name] = cells
    return renamed


def line_bytes(view: View, extension: str) -> bytes:
    return table_to_csv(line_table(view.result))


def sweep_bytes(results: Sequence[Result], extension: str) -> bytes:
    return table_to_csv(tradeoff.Sweep(results).table())


def comparison_bytes(comparison: Comparison, extension: str) -> bytes:
    return table_to_csv(comparison.table())
