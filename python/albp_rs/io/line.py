"""`read_line`: the stations of an existing line, from a result or from a station column."""

from __future__ import annotations

from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.options import Reading
from albp_rs.io.reader import read_table
from albp_rs.io.source import name_of, open_source
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, names, says_none
from albp_rs.io.table.headings import ID_ROLES
from albp_rs.io.table.id_columns import task_ids
from albp_rs.io.table.ids import whole_number
from albp_rs.io.table.row_signs import likely_tasks
from albp_rs.io.table.rules import merged_down, read_stations
from albp_rs.io.table.sheets import choose_table
from albp_rs.limits import MAX_PARALLEL
from albp_rs.model.documents import FORMAT_VERSION
from albp_rs.model.instance import Instance
from albp_rs.model.words import quoted, safe

_LEGS = {"": "tasks", "out": "tasks", "back": "return_tasks"}


def read_line(source: Any, **options: Any) -> dict[str, Any]:
    """Return a result document for the line in a result file or in a table's station column.

    Takes the keywords of `read`, and ``station_column``.
    """
    reading, name = Reading.of(options), name_of(source)
    opened = open_source(source, reading, [])
    if opened.kind == "a result" and opened.document is not None:
        return dict(opened.document)
    if opened.sheets is None:
        current = Instance.from_dict(opened.document).current_stations if opened.document else {}
        if not current:
            raise InputError(
                f"{name} is {opened.kind} and holds no line. Give a result that `solve -o` wrote, "
                "or a table with a `station` column."
            )
        return _document([(task, station, "tasks", 1) for task, station in current.items()])
    context = Context(name, reading)
    table = likely_tasks(choose_table(opened.sheets, context)[0])
    column = _station_column(table, context)
    try:
        built = read_table(opened.sheets, reading, name)[0]
    except InputError:
        # The line needs only ids and stations; the tasks and their times may be in another file.
        ids = task_ids(_id_column(table, column, context), len(table.rows))
    else:
        table, column, ids = built.table, built.table.same(column), built.ids
    stations = read_stations(table, column, ids, context)
    legs, copies = _legs(table, ids, context), _copies(table, ids, context)
    context.faults.raise_if_any()
    placed = [(ids[at], station, legs[at], copies[at]) for at, station in stations.items()]
    if not placed:
        raise context.refusal(f"column {column.name} gives no task a station.")
    return _document(placed)


def _station_column(table: Table, context: Context) -> Column:
    if context.reading.station_column is not None:
        return table.named(context.reading.station_column, "--station-column", context)
    headed = [column for column in table.with_role("station") if column.values]
    found = (
        table.headed("station")
        or [column for column in headed if column.heading.exact]
        or headed
        or table.with_role("current_station")
    )
    if len(found) != 1:
        problem = f"columns {names(found)} could each" if found else "no column seems to"
        raise context.refusal(f"{problem} hold the stations. Name one with --station-column.")
    return found[0]


def _id_column(table: Table, stations: Column, context: Context) -> Column:
    if context.reading.id_column is not None:
        return table.named(context.reading.id_column, "--id-column", context)
    found = [c for role in (*ID_ROLES, None) for c in table.with_role(role) if c is not stations]
    if not found:
        raise context.refusal("no column of task ids was found. Name it with --id-column.")
    return found[0]


def _legs(table: Table, ids: list[str], context: Context) -> list[str]:
    legs = ["tasks"] * len(ids)
    # A "Leg" column of a table maker's own is not about U-lines.
    for column in table.with_role("leg"):
        texts = [text.lower() for text in column.texts]
        for at, text in enumerate(texts if {"out", "back"} & set(texts) else ()):
            legs[at] = _LEGS.get(text, "")
            if not legs[at]:
                message = f"the leg of task {safe(ids[at])} is {quoted(text)}. Write out or back."
                context.fault(table.sheet, table.rows[at], message)
    return legs


def _copies(table: Table, ids: list[str], context: Context) -> list[int]:
    copies = [1] * len(ids)
    for column in table.with_role("copies"):
        for at, cell in enumerate(merged_down(table, column)):
            copies[at] = 1 if says_none(cell) else int(whole_number(str(cell)) or 0)
            if not 1 <= copies[at] <= MAX_PARALLEL:
                context.fault(
                    table.sheet,
                    table.rows[at],
                    f"the copies of task {safe(ids[at])} are {quoted(cell)}. Write a whole number "
                    f"from 1 to {MAX_PARALLEL}.",
                )
    return copies


def _document(placed: list[tuple[str, int, str, int]]) -> dict[str, Any]:
    count = max(station for _, station, _, _ in placed)
    stations: list[dict[str, Any]] = [
        {"tasks": [], "return_tasks": [], "copies": 1} for _ in range(count)
    ]
    for task, number, leg, copies in placed:
        station = stations[number - 1]
        station[leg].append(task)
        station["copies"] = max(station["copies"], copies)
    return {"format_version": FORMAT_VERSION, "ordered": False, "stations": stations}
