"""`read`: any file or table as an instance."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from albp_rs.errors import InputError
from albp_rs.io.options import Reading
from albp_rs.io.source import Opened, is_path, name_of, open_source
from albp_rs.io.table.context import Context
from albp_rs.limits import MAX_ARCS
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Numeric
from albp_rs.model.words import counted, option

if TYPE_CHECKING:
    from albp_rs.io.table.build import Built
    from albp_rs.io.table.cells import Sheet

_TABLES_ONLY = (
    *("sheet", "id_column", "time_column", "predecessor_column", "successor_column"),
    *("precedences", "header_row", "rating", "allowance"),
)
_COMPANIONS = ("skills", "skills_as", "setups", "return_setups")
_FLAGS_OF_LISTS = {"roles": "--column", "skip_rows": "--skip-row", "keep_rows": "--keep-row"}


def read(
    source: Any,
    *,
    sheet: str | int | None = None,
    header_row: int | str | None = None,
    id_column: str | int | None = None,
    time_column: str | int | None = None,
    predecessor_column: str | int | None = None,
    successor_column: str | int | None = None,
    roles: Mapping[Any, str] | Iterable[str] | None = None,
    skip_rows: Iterable[str | int] | str | int | None = None,
    keep_rows: Iterable[str | int] | str | int | None = None,
    rating: Numeric | None = None,
    allowance: Numeric | None = None,
    precedences: Any = None,
    skills: Any = None,
    skills_as: str | None = None,
    setups: Any = None,
    return_setups: Any = None,
    time_unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    models: Iterable[str] | None = None,
    capacities: Iterable[str] | None = None,
    used_columns: Iterable[str] | None = None,
) -> Instance:
    """Read an instance. Its ``notes`` say how it was read, and its ``warnings`` what is in doubt.

    Parameters
    ----------
    source
        A path or an open file (CSV, TSV, XLSX, XLS, ODS, JSON, .alb or .IN2, recognised by
        content), a list of records or rows, or a data frame.
    sheet
        The sheet that holds the tasks, by name or by number from 1.
    header_row
        The number of the row that holds the headers, or ``"none"``.
    id_column, time_column, predecessor_column, successor_column
        A column's header, letter or number from 1. ``predecessor_column="none"`` states that
        no column holds precedences, and ``id_column="none"`` numbers the rows.
    roles
        What some columns hold, as in ``{"Qty": "frequency", "C:F": "observed", "G": "ignore"}``.
    skip_rows, keep_rows
        Rows that are not, or are, tasks: by number in the sheet, as ``"9-12"``, or by id or name.
    rating, allowance
        For the observed times of a time study, such as ``"110%"`` and ``"12%"``.
    precedences
        Arcs kept apart from the tasks: a path, a sheet's name, pairs, records or a data frame.
    skills, setups, return_setups
        Who can do what, and the times between tasks: each a path, a sheet's name or a table.
    skills_as
        What the cells of `skills` are: ``times``, ``percent``, ``factor``, ``marks``, the levels
        that count, as in ``3+``, or each level's pace, as in ``1=50%,2=100%``.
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
    used_columns
        Other columns that the caller will use, and that need no warning.

    Raises
    ------
    InputError
        Listing every fault with its row, or naming the option that settles two readings.
    """
    options = dict(locals())
    reading = Reading.of({key: options[key] for key in options if key != "source"})
    context, notes = Context(name_of(source), reading), list[str]()
    opened = open_source(source, reading, notes)
    stem = os.path.splitext(os.path.basename(context.source))[0] if is_path(source) else None
    return read_opened(opened, notes, context, stem)


def read_opened(opened: Opened, notes: list[str], context: Context, name: str | None) -> Instance:
    """Return the instance in an opened source. `name` is its name, unless it states one."""
    reading = context.reading
    # A file that is no table loads none of the code for tables, unless an option asks for one.
    if opened.sheets is None and all(getattr(reading, key) is None for key in _COMPANIONS):
        return _instance(opened, notes, context, name)
    from albp_rs.io.companions import Companions

    companions = Companions.pick(opened.sheets or (), reading, context.source, context.opens_files)
    context.reading = companions.reading
    if skills := companions.named.get("skills"):
        context.skills = skills.sheet
    if opened.sheets is not None:
        opened = opened._replace(sheets=companions.sheets)
    return companions.applied(_instance(opened, notes, context, name))


def _instance(opened: Opened, notes: list[str], context: Context, name: str | None) -> Instance:
    reading = context.reading
    if opened.sheets is None:
        fields = _whole_instance(opened, reading, context.source)
    else:
        given = {name.casefold() for name in map(str, opened.fields.get("attributes", ()))}
        columns = [name for name in reading.capacities or () if name.casefold() not in given]
        context.reading = dataclasses.replace(reading, capacities=columns)
        built = _build(opened.sheets, context)
        fields = built.fields | _merged(opened.fields, built.fields)
    if opened.document is None:
        fields.setdefault("name", name)
    warnings = [*fields.get("warnings", ()), *opened.warnings, *context.warnings]
    fields |= {"notes": context.notes + notes, "warnings": warnings}
    try:
        instance = Instance(**fields)
    except InputError as error:
        raise context.refusal(str(error)) from None
    # The first note gives the checked counts, and nobody else holds the instance yet.
    instance._contents.notes = (_headline(opened.kind, instance), *instance.notes)
    return instance


def _merged(given: dict[str, Any], found: dict[str, Any]) -> dict[str, Any]:
    """Return a document's own keys, joined with what its table of tasks holds."""
    both = [key for key in given if isinstance(given[key], dict) and found.get(key)]
    merged = given | {key: found[key] | given[key] for key in both}
    return merged | {"time_unit": found["time_unit"]} if found["time_unit"] else merged


def _whole_instance(opened: Opened, reading: Reading, name: str) -> dict[str, Any]:
    given = [option(keyword) for keyword in _TABLES_ONLY if getattr(reading, keyword) is not None]
    given += [f"{key} ({flag})" for key, flag in _FLAGS_OF_LISTS.items() if getattr(reading, key)]
    if given:
        raise InputError(f"{name} is {opened.kind}, not a table, so drop {given[0]}.")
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
    context = Context(name, reading)
    return _build(sheets, context), context


def _build(sheets: list[Sheet], context: Context) -> Built:
    from albp_rs.io.table.build import build
    from albp_rs.io.table.sheets import named_sheet

    arcs, given = None, context.reading.precedences
    is_file = context.opens_files and isinstance(given, str) and os.path.isfile(given)
    if isinstance(given, str) and not is_file and (own := named_sheet(sheets, given)):
        arcs, sheets = [own], [sheet for sheet in sheets if sheet is not own]
    elif given is not None:
        arcs = _arc_sheets(given, context)
    return build(sheets, arcs, context)


def _arc_sheets(source: Any, context: Context) -> list[Sheet]:
    from albp_rs.io.formats.records import to_sheet

    name = name_of(source) if is_path(source) else "precedences"
    if not is_path(source):
        return [to_sheet(source, name, MAX_ARCS + 1, name)]
    reading = Reading(encoding=context.reading.encoding)
    opened = open_source(source, reading, context.notes, MAX_ARCS + 1000)
    for warning in opened.warnings:
        context.warn(warning)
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
