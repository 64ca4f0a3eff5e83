"""Recognise a source by its content, and open it as sheets or as an instance's keywords.

Each format's module is imported when it is met, so that an .alb file pays for no other.
"""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from albp_rs.errors import InputError
from albp_rs.io.formats.decoding import decode
from albp_rs.io.formats.files import load
from albp_rs.io.formats.remarks import Remarks
from albp_rs.io.options import Reading
from albp_rs.limits import MAX_TASKS

if TYPE_CHECKING:
    from albp_rs.io.table.cells import Sheet

MAX_ROWS = 3 * MAX_TASKS
"""Rows of a table of tasks, with the blank rows, notes and arcs that may share it."""

_START = 4096
"""The characters within which a format shows itself."""
_WORKBOOK_MARKS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}


class Opened(NamedTuple):
    """What a source holds. Without `sheets`, `fields` or `document` is the whole of it."""

    kind: str
    fields: dict[str, Any]
    sheets: list[Sheet] | None = None
    document: Mapping[str, Any] | None = None
    """One of the package's own JSON documents."""
    warnings: Sequence[str] = ()


def is_path(source: object) -> bool:
    """Whether a source names a file."""
    return isinstance(source, (str, bytes, os.PathLike))


def name_of(source: Any) -> str:
    """Return what messages call a source."""
    if not is_path(source):
        return "The data"
    return os.fsdecode(source)


def open_source(
    source: Any, reading: Reading, notes: list[str], most_rows: int = MAX_ROWS
) -> Opened:
    """Open a path, an open file or a Python value."""
    remarks = Remarks(notes)
    return _open(source, reading, remarks, most_rows)._replace(warnings=remarks.warnings)


def _open(source: Any, reading: Reading, remarks: Remarks, most_rows: int) -> Opened:
    name = name_of(source)
    if is_path(source):
        data = load(name)
    elif hasattr(source, "read") and not hasattr(source, "columns"):
        data = load(name, source)
    else:
        return _open_value(source, "records", name, remarks, most_rows)
    if data.startswith(_WORKBOOK_MARKS):
        from albp_rs.io.formats.workbook import parse_workbook

        return Opened(
            "a workbook", {}, parse_workbook(data, name, most_rows, reading.sheet, remarks)
        )
    text = decode(data, name, reading.encoding, remarks)
    return _open_benchmark(text, name) or _open_text(text, name, reading, remarks, most_rows)


def _open_benchmark(text: str, name: str) -> Opened | None:
    if "<" in text[:_START]:
        from albp_rs.io.formats import alb

        if alb.is_alb(text):
            return Opened("an .alb file", alb.parse_alb(text, name))
    if re.match(r"\s*\d+[ \t]*(\n|$)", text):
        from albp_rs.io.formats import in2, operator_times

        if operator_times.is_operator_times(text):
            fields = operator_times.parse_operator_times(text, name)
            return Opened("a file of operators' times", fields)
        if in2.is_in2(text):
            return Opened("an .IN2 file", in2.parse_in2(text, name))
    return None


def _open_text(text: str, name: str, reading: Reading, remarks: Remarks, most_rows: int) -> Opened:
    start = text.lstrip()[:_START]
    if start[0] in "{[/":
        from albp_rs.io.formats import documents

        if documents.is_json(text):
            return _open_value(documents.parse_json(text, name), "JSON", name, remarks, most_rows)
    if any(mark in start for mark in ("{", "->", "→")):
        from albp_rs.io.formats import dot

        if dot.is_dot(text):
            return Opened("a graph", {}, dot.parse_dot(text, name))
    from albp_rs.io.formats import delimited, foreign

    foreign.refuse_foreign(text, name)
    sheet = delimited.parse_delimited(text, name, most_rows, remarks, reading.named_columns)
    return Opened(f"a table with {_SEPARATORS.get(sheet.separator, 'separators')}", {}, [sheet])


def _open_value(value: Any, kind: str, name: str, remarks: Remarks, most_rows: int) -> Opened:
    from albp_rs.io.formats.documents import document_sheets

    if isinstance(value, Mapping):
        is_result = isinstance(value.get("stations"), list) and "tasks" not in value
        if "format_version" in value or is_result:
            return Opened("a result" if is_result else "an instance document", {}, None, value)
    try:
        sheets, fields = document_sheets(value, name, most_rows, remarks)
    except RecursionError:
        raise InputError(f"{name} is nested too deeply to be a table.") from None
    return Opened(kind, fields, sheets)
