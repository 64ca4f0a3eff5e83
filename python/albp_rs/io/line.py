"""`read_line`: the stations of an existing line, from a result or from a station column."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.companions import Companions, saved
from albp_rs.io.line_rows import LineRows, Place
from albp_rs.io.options import Reading
from albp_rs.io.reader import read_table
from albp_rs.io.source import name_of, open_source
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, names
from albp_rs.io.table.headings import ID_ROLES
from albp_rs.io.table.id_columns import task_ids
from albp_rs.io.table.row_signs import likely_tasks
from albp_rs.io.table.sheets import choose_table
from albp_rs.model.documents import FORMAT_VERSION
from albp_rs.model.instance import Instance

# The settings that a result document states under keys of its own, and those keys.
_DOCUMENT_KEYS = {
    **{key: key for key in ("cycle_time", "layout", "mix", "mix_rule", "max_parallel")},
    "limit": "limits",
    saved.TAKT_OF_DEMAND: "takt",
}


def read_line(source: Any, **options: Any) -> dict[str, Any]:
    """Return a result document for the line in a result file or in a table's station column.

    Takes the keywords of `read`, and ``station_column``.
    """
    reading, name = Reading.of(options), name_of(source)
    opened = open_source(source, reading, [])
    if opened.kind == "a result" and opened.document is not None:
        return dict(opened.document)
    if opened.sheets is None:
        instance = Instance.from_dict(opened.document) if opened.document else None
        if instance is None or not instance.current_stations:
            raise InputError(
                f"{name} is {opened.kind} and holds no line. Give a result that `solve -o` wrote, "
                "or a table with a `station` column."
            )
        return _document(_todays_places(instance), instance.station_names)
    companions = Companions.pick(opened.sheets, reading, name)
    context = Context(name, companions.reading)
    table, column, ids = _line_table(companions, context)
    rows = LineRows(table, ids, context)
    places, station_names = rows.places(column, companions.settings.get("station_names"))
    context.faults.raise_if_any()
    if not places:
        raise context.refusal(f"column {column.name} gives no task a station.")
    document = _document(places, station_names) | _settings(companions.settings)
    if rows.is_two_sided:
        document.setdefault("layout", "two-sided")
    columns = {each.heading.text: each.cells for each in table.columns}
    if skills := saved.listed_times(columns, ids, name).get("operator_times"):
        document.setdefault("settings", {})["skills"] = skills[1]
    return document


def _line_table(companions: Companions, context: Context) -> tuple[Table, Column, list[str]]:
    """Return the rows of tasks, their column of stations and their ids."""
    table = likely_tasks(choose_table(companions.sheets, context)[0])
    column = _station_column(table, context)
    try:
        built = read_table(companions.sheets, context.reading, context.source)[0]
    except InputError:
        # The line needs only ids and stations; the tasks and their times may be in another file.
        return table, column, task_ids(_id_column(table, column, context), len(table.rows))
    return built.table, built.table.same(column), built.ids


def _station_column(table: Table, context: Context) -> Column:
    if context.reading.station_column is not None:
        return table.named(context.reading.station_column, "--station-column", context)
    headed = [column for column in table.with_role("station") if column.values]
    found = (
        [column for column in headed if column.heading.told]
        or table.headed("station")
        or [column for column in headed if column.heading.exact]
        or headed
        or table.with_role("current_station")
    )
    if len(found) != 1:
        problem = f"columns {names(found)} could each" if found else "no column seems to"
        raise context.refusal(f"{problem} hold the stations. Name one with --station-column.")
    return found[0]


def _id_column(table: Table, stations: Column, context: Context) -> Column | None:
    if context.reading.says_no_ids:
        return None
    if context.reading.id_column is not None:
        return table.named(context.reading.id_column, "--id-column", context)
    found = [c for role in (*ID_ROLES, None) for c in table.with_role(role) if c is not stations]
    if not found:
        raise context.refusal("no column of task ids was found. Name it with --id-column.")
    return found[0]


def _todays_places(instance: Instance) -> list[Place]:
    current, sides = instance.current_stations, instance.current_sides
    staff = {station: operator for operator, station in instance.current_operators.items()}
    return [
        Place(task, current[task], operator=staff.get(current[task]), workplaces=side)
        for task in dict.fromkeys([*instance.current_order, *current])
        if task in current
        for side in [(sides[task],) if task in sides else ()]
    ]


def _settings(settings: dict[str, Any]) -> dict[str, Any]:
    own = {key: settings[name] for name, key in _DOCUMENT_KEYS.items() if name in settings}
    apart = {*_DOCUMENT_KEYS, *saved.OF_INSTANCE} - {"service_level", "z"}
    options = {name: value for name, value in settings.items() if name not in apart}
    return own | {"settings": options} if options else own


def _document(places: list[Place], station_names: Sequence[str]) -> dict[str, Any]:
    count = max(len(station_names), *(place.station for place in places))
    by_station: list[list[Place]] = [[] for _ in range(count)]
    for place in places:
        by_station[place.station - 1].append(place)
    stations = [_station(sorted(own, key=lambda p: p.order or math.inf)) for own in by_station]
    for station, name in zip(stations, station_names, strict=False):
        station["name"] = name
    # A task that was moved by hand keeps its old place in the order, which is then not meant.
    is_meant = all({p.order for p in own} == {*range(1, len(own) + 1)} for own in by_station)
    return {"format_version": FORMAT_VERSION, "ordered": is_meant, "stations": stations}


def _station(places: list[Place]) -> dict[str, Any]:
    station: dict[str, Any] = {
        "tasks": [place.task for place in places if not place.is_back],
        "return_tasks": [place.task for place in places if place.is_back],
        "copies": max((place.copies for place in places), default=1),
    }
    # Likewise a moved task still names its old operator, whom the station's others outvote.
    if staff := Counter(place.operator for place in places if place.operator):
        station["operator"] = staff.most_common(1)[0][0]
    workplaces: dict[str, list[Place]] = {}
    for place in places:
        for workplace in place.workplaces:
            workplaces.setdefault(workplace, []).append(place)
    is_timed = all(place.start is not None for place in places)
    if workplaces:
        station["workplaces"] = [
            {"side": None if key.isdecimal() else key, "tasks": [place.task for place in own]}
            | ({"starts": [place.start for place in own]} if is_timed else {})
            for key, own in sorted(workplaces.items())
        ]
    return station
