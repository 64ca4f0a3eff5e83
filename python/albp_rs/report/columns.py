"""The user's own columns, as reports show them."""

from __future__ import annotations

from albp_rs.errors import InputError
from albp_rs.io.table.headings import ID_ROLES, LIST_ROLES, MARK, understand
from albp_rs.model.instance import Instance
from albp_rs.model.intake import Cell
from albp_rs.model.numbers import Exact
from albp_rs.model.words import listing, quoted, suggestion
from albp_rs.report.text import number, printable

# A work sheet shows these in its own way, or they describe another line than this one.
_SHOWN_OTHERWISE = {
    *(*ID_ROLES, *LIST_ROLES, "time", "model", "cycle", "station_count", "unit", "study"),
    *("station", "current_station", "allowed_stations", "leg", "copies"),
}


def all_columns(instance: Instance | None) -> dict[str, list[str]]:
    """Return the text of each task under each header, with the rules that no column states."""
    if instance is None:
        return {}
    found = {header: [_text(cell) for cell in cells] for header, cells in instance.columns.items()}
    stated = {
        "machine": instance.machines,
        "side": instance.sides,
        **instance.attributes,
    }
    for header, values in stated.items():
        if values and header.casefold() not in map(str.casefold, found):
            found[header] = [_text(values.get(task)) for task in instance.ids]
    return {header: texts for header, texts in found.items() if any(texts)}


def own_columns(instance: Instance | None) -> dict[str, list[str]]:
    """Return the columns that tell an operator something more than a task's name and time."""
    if instance is None:
        return {}
    shown = [
        [_text(values.get(task)) for task in instance.ids]
        for values in (instance.labels, instance.times, *instance.model_times.values())
    ]
    shown.append([printable(task) for task in instance.ids])
    found = {}
    for header, texts in all_columns(instance).items():
        heading = understand(header)
        known = heading.role in _SHOWN_OTHERWISE and (heading.exact or heading.role == "time")
        known = known or heading.topic not in (None, "machine", "tool", "frequency")
        if not (known or texts in shown or MARK in header or header.endswith(" limit")):
            found[printable(header)] = texts
            shown.append(texts)
    return found


def find_column(instance: Instance | None, name: str) -> tuple[str, list[str]]:
    """Return the column to colour by, whatever its case, or raise `InputError`."""
    columns = all_columns(instance)
    alike = [header for header in columns if header.casefold() == name.strip().casefold()]
    if not alike:
        known = f" The columns are {listing(columns, 30)}." if columns else ""
        raise InputError(
            f"There is no column {quoted(name)} with values to colour by."
            f"{suggestion(name, columns)}{known}"
        )
    header = name if name in alike else alike[0]
    return printable(header), columns[header]


def _text(cell: Cell | Exact) -> str:
    if cell is None or isinstance(cell, str):
        return printable(cell or "").strip()
    return number(float(cell))
