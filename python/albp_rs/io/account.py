"""`read_account`: a reading cell by cell, for a page on which the user corrects it."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Mapping
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.options import COLUMN_ROLES, Reading
from albp_rs.io.reader import read_opened
from albp_rs.io.source import MAX_ROWS, is_path, name_of, open_source
from albp_rs.io.table.cells import Sheet, filled, letter, text_of
from albp_rs.io.table.context import Context, Doubt
from albp_rs.io.table.sheets import named_sheet
from albp_rs.model.instance import Instance
from albp_rs.model.words import quoted

_CELL = re.compile(r"([A-Z]{1,2})([0-9]{1,6})")
_OTHER_SOURCES = ("precedences", "skills", "setups", "return_setups")


def read_account(
    data: bytes | str,
    name: str = "The data",
    edits: Mapping[str, str] | None = None,
    **options: Any,
) -> tuple[Instance | None, dict[str, Any]]:
    """Read a file's content or pasted text, and return the instance and how it was read.

    A refusal gives no instance, but still the grid and whatever was settled before it. `edits`
    replace cells of the sheet of tasks, as in ``{"C7": "12"}``. `options` are those of `read`;
    none of them can name a file here.
    """
    context, sheets = Context(name, Reading()), list[Sheet]()
    instance, error = None, None
    try:
        content = io.BytesIO(data.encode("utf-8", "replace") if isinstance(data, str) else data)
        context.reading = Reading.of(
            options | {"encoding": "utf-8"} if isinstance(data, str) else options
        )
        context.edits = {_place(cell): str(text) for cell, text in (edits or {}).items()}
        context.opens_files = False
        notes: list[str] = []
        opened = open_source(content, context.reading, notes)
        sheets = opened.sheets or []
        for keyword in _OTHER_SOURCES:
            given = options.get(keyword)
            if is_path(given) and not (isinstance(given, str) and named_sheet(sheets, given)):
                raise context.refusal(f"--{keyword} {quoted(given)} names no sheet.")
        instance = read_opened(opened, notes, context, os.path.splitext(name)[0])
    except InputError as refusal:
        error = str(refusal).replace(name_of(None), name, 1)
    warnings = instance.warnings if instance else context.warnings
    return instance, _grid(sheets, context) | {
        "error": error,
        "notes": list(instance.notes if instance else context.notes),
        "sheets": [sheet.name for sheet in sheets if sheet.name],
        "warnings": [_warning(text, context.warnings.get(text)) for text in warnings],
    }


def _place(cell: str) -> tuple[int, int]:
    """Return the row's number and the column's index of a cell such as C7."""
    match = _CELL.fullmatch(str(cell).upper())
    if not match or int(match[2]) > MAX_ROWS:
        raise InputError(f"{quoted(cell)} is not a cell, such as C7.")
    return int(match[2]), next(index for index in range(26 * 27) if letter(index) == match[1])


def _grid(sheets: list[Sheet], context: Context) -> dict[str, Any]:
    table = context.table
    named = None if context.reading.sheet is None else named_sheet(sheets, context.reading.sheet)
    sheet = context.sheet or named or next((s for s in sheets if not s.hidden), Sheet([]))
    sheet = table.sheet if table and table.sheet.noun != sheet.noun else sheet
    header, rows = table.header if table else None, []
    first = table.sheet.first if table else sheet.first
    body = table.rows[0] if table and table.rows else (header or 0) + 1
    for number, row in enumerate(sheet.rows, sheet.first):
        at = number - first
        kind = "left_out" if at in context.left_out else "task" if at in context.tasks else "unread"
        if filled(row):
            rows.append(
                {
                    "row": number,
                    "cells": [text_of(cell) for cell in row],
                    "kind": "header" if header is not None and header <= at < body else kind,
                    "task": context.tasks.get(at) or None if kind == "task" else None,
                    "reason": context.left_out.get(at),
                }
            )
    columns = [
        {
            "letter": letter(column.index),
            "header": column.heading.text,
            "role": next(
                role
                for role in (column.heading.told, context.uses.get(column.index), "ignore")
                if role in COLUMN_ROLES
            ),
        }
        for column in (table.columns if table else ())
    ]
    return {
        "sheet": sheet.name or None,
        "rows": rows,
        "header_row": None if header is None else header + first,
        "columns": columns,
        "faults": [
            {"text": text, "row": row + own.first if own.name == sheet.name else None}
            for own, row, text in context.faulty_rows
        ],
    }


def _warning(text: str, doubt: Doubt | None) -> dict[str, Any]:
    row, column, fixes = doubt or Doubt(None, None, {})
    return {
        "text": text,
        "row": row,
        "column": None if column is None else letter(column),
        "fixes": [{"label": label, "options": dict(options)} for label, options in fixes.items()],
    }
