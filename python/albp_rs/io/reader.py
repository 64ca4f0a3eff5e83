"""`read`: any file or table as an instance."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from albp_rs.errors import InputError
from albp_rs.io.options import Reading
from albp_rs.io.source import Opened, is_path, name_of, open_source
from albp_rs.limits import MAX_ARCS
from albp_rs.model.instance import Instance
from albp_rs.model.words import counted, option

if TYPE_CHECKING:
    from albp_rs.io.table.build import Built
    from albp_rs.io.table.cells import Sheet
    from albp_rs.io.table.context import Context

_TABLES_ONLY = (
    *("sheet", "id_column", "time_column", "predecessor_column", "successor_column"),
    "precedences",
)


def read(
    source: Any,
    *,
    sheet: str | int | None = None,
    id_column: str | int | None = None,
    time_column: str | int | None = None,
    predecessor_column: str | int | None = None,
    successor_column: str | int | None = None,
    precedences: Any = None,
    time_unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    models: Iterable[str] | None = None,
    capacities: Iterable[str] | None = None,
) -> Instance:
    """Read an instance. Its ``notes`` say how it was read.

    Parameters
    ----------
    source
        A path or an open file (CSV, TSV, XLSX, XLS, ODS, JSON, .alb or .IN2, recognised by
        content), a list of records or rows, or a data frame.
    sheet
        The sheet that holds the tasks, by name or by number from 1.
    id_column, time_column, predecessor_column, successor_column
        A column's header, letter or number from 1. ``predecessor_column="none"`` states that
        no column holds precedences.
    precedences
        Arcs kept apart from the tasks: a path, a sheet's name, pairs, records or a data frame.
    time_unit
        The unit of the times, such as ``s`` or ``min``.
    decimal
        ``point`` or ``comma``: what separates the decimals in a number such as 1,250.
    encoding
        The encoding of a text file, such as ``cp1252``.
    models
        The models of a mixed line, each of which has a column of times.
    capacities
        Columns that `solve` will limit, which must then hold numbers.

    Raises
    ------
    InputError
        Listing every fault with its row, or naming the option that settles two readings.
    """
    options = dict(locals())
    reading, name = (
        Reading.of({key: options[key] for key in options if key != "source"}),
        name_of(source),
    )
    notes: list[str] = []
    opened = open_source(source, reading, notes)
    if opened.sheets is None:
        fields = _whole_instance(opened, reading, name)
    else:
        given = {name.casefold() for name in map(str, opened.fields.get("attributes", ()))}
        columns = [name for name in reading.capacities or () if name.casefold() not in given]
        reading = dataclasses.replace(reading, capacities=columns)
        built, context = read_table(opened.sheets, reading, name)
        fields = built.fields | _merged(opened.fields, built.fields, reading)
        notes = context.notes + notes
    if is_path(source) and opened.document is None:
        fields.setdefault("name", os.path.splitext(os.path.basename(name))[0])
    try:
        instance = Instance(**fields, notes=notes)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    # The first note gives the checked counts, and nobody else holds the instance yet.
    instance._contents.notes = (_headline(opened.kind, instance), *instance.notes)
    return instance


def _merged(given: dict[str, Any], found: dict[str, Any], reading: Reading) -> dict[str, Any]:
    """Return a document's own keys, joined with what its table of tasks holds."""
    both = [key for key in given if isinstance(given[key], dict) and found.get(key)]
    merged = given | {key: found[key] | given[key] for key in both}
    return merged | {"time_unit": found["time_unit"]} if found["time_unit"] else merged


def _whole_instance(opened: Opened, reading: Reading, name: str) -> dict[str, Any]:
    for keyword in _TABLES_ONLY:
        if getattr(reading, keyword) is not None:
            raise InputError(f"{name} is {opened.kind}, not a table, so drop {option(keyword)}.")
    fields = opened.fields
    if opened.kind == "a result":
        raise InputError(
            f"{name} is a result, which holds no task times. Give the file of tasks; a result "
            "goes second in `albp-rs check`, or after --from."
        )
    if opened.document is not None:
        from albp_rs.model.instance_document import instance_arguments

        try:
            fields = instance_arguments(opened.document)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        fields.pop("notes", None)
    return fields | {"time_unit": reading.time_unit} if reading.time_unit else fields


def read_table(sheets: list[Sheet], reading: Reading, name: str) -> tuple[Built, Context]:
    """Take sheets along the one path to an instance's keywords."""
    from albp_rs.io.table.build import build
    from albp_rs.io.table.context import Context
    from albp_rs.io.table.sheets import named_sheet

    context, arcs, given = Context(name, reading), None, reading.precedences
    if isinstance(given, str) and not os.path.isfile(given) and (own := named_sheet(sheets, given)):
        arcs, sheets = [own], [sheet for sheet in sheets if sheet is not own]
    elif given is not None:
        arcs = _arc_sheets(given, reading, context.notes)
    return build(sheets, arcs, context), context


def _arc_sheets(source: Any, reading: Reading, notes: list[str]) -> list[Sheet]:
    from albp_rs.io.formats.records import to_sheet

    name = name_of(source) if is_path(source) else "precedences"
    if not is_path(source):
        return [to_sheet(source, name, MAX_ARCS + 1, name)]
    opened = open_source(source, Reading(encoding=reading.encoding), notes, MAX_ARCS + 1000)
    if opened.sheets is None:
        pairs = (opened.document or opened.fields).get("precedences", ())
        return [dataclasses.replace(to_sheet(pairs, name, MAX_ARCS + 1), where=name)]
    visible: list[Sheet] = [sheet for sheet in opened.sheets if not sheet.hidden]
    return [dataclasses.replace(s, where=f"{name} {s.where}".strip()) for s in visible]


def _headline(kind: str, instance: Instance) -> str:
    arcs, unit = len(instance._contents.arcs), instance.time_unit
    return (
        f"Read as {kind}: {counted(instance.num_tasks, 'task')}, "
        f"{counted(arcs, 'precedence') if arcs else 'no precedences (any order is allowed)'}, "
        f"{f'times in {unit}' if unit else 'no time unit stated'}."
    )
