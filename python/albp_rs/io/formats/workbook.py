"""XLSX, XLS, XLSB and ODS workbooks as sheets."""

from __future__ import annotations

import os
import sys
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.faults import too_large
from albp_rs.io.formats import workbook_cells
from albp_rs.io.formats.delimited import parse_delimited
from albp_rs.io.formats.workbook_parts import XLS_ERROR, Prepared, damaged, prepare
from albp_rs.io.table.cells import MAX_CELLS, Sheet, clean, filled, letter, text_of
from albp_rs.io.table.layout import header_score
from albp_rs.limits import MAX_FILE_BYTES
from albp_rs.model.words import quoted

_MOST_SECONDS = 60


def parse_workbook(data: bytes, source: str, most_rows: int) -> list[Sheet]:
    """Return every sheet of a workbook."""
    prepared = prepare(data, source, most_rows)
    if prepared.is_small:
        kind, found = workbook_cells.extract(prepared.data, MAX_CELLS, MAX_FILE_BYTES)
    else:
        kind, found = _extract_apart(prepared.data)
    if kind == "password":
        raise InputError(f"{source} is protected by a password. Save a copy without one.")
    if kind == "damaged" and not prepared.repeats_widely:
        raise damaged(source, found)
    if kind != "sheets":
        what = "a cell far from the others, too much text or a damaged size"
        if kind == "range":
            what = f"cells as far as {letter(found[2])}{found[1] + 1} in sheet {quoted(found[0])}"
        raise too_large(source, what, f"{MAX_CELLS:,} cells. Copy the table to a new workbook")
    if any(len(rows) > most_rows for _, _, rows, _ in found):
        raise too_large(source, f"a sheet of over {most_rows:,} rows", f"{most_rows:,}")
    return [_sheet(each, prepared, source) for each in found]


def _extract_apart(data: bytes) -> tuple[str, Any]:
    """Run calamine in a process of its own, which may run out of memory without harm."""
    import importlib.util
    import pickle
    import subprocess

    spec = importlib.util.find_spec("python_calamine")
    if not sys.executable or getattr(sys, "frozen", False) or spec is None or not spec.origin:
        return workbook_cells.extract(data, MAX_CELLS, MAX_FILE_BYTES)
    packages = os.path.dirname(os.path.dirname(spec.origin))
    script = [workbook_cells.__file__, packages, str(MAX_CELLS), str(MAX_FILE_BYTES)]
    try:
        run = subprocess.run(
            [sys.executable, "-I", "-S", *script],
            input=data,
            capture_output=True,
            timeout=_MOST_SECONDS,
            env=os.environ | {"RUST_BACKTRACE": "0"},
        )
    except subprocess.TimeoutExpired:
        return "damaged", f"it does not open within {_MOST_SECONDS} s"
    outcome: tuple[str, Any] = ("memory", None) if run.returncode else pickle.loads(run.stdout)
    return outcome


def _sheet(extracted: Any, prepared: Prepared, source: str) -> Sheet:
    name, hidden, raw, merged = extracted
    if prepared.true_means_error:
        raw = [[XLS_ERROR if cell is True else cell for cell in row] for row in raw]
    rows = [list(map(clean, row)) if row.count("") < len(row) else [] for row in raw]
    sheet = Sheet(rows, hides_seconds=prepared.hides_seconds)
    sheet.merged = [(left, top, bottom) for (top, left), (bottom, _) in merged if bottom > top]
    if rows and all(len(filled(row)) < 2 for row in rows):
        # A CSV file opened under the wrong regional settings has each line in one cell.
        text = "\n".join(text_of(next(iter(filled(row)), None)) for row in rows)
        if any(separator in text[:200] for separator in ",;\t") and text.count('"') % 2 == 0:
            split = parse_delimited(text, source, len(rows) + text.count("\n"))
            sheet = split if any(header_score(row) >= 6 for row in split.rows[:20]) else sheet
    sheet.name, sheet.where, sheet.hidden = name, f"sheet {quoted(name)}", hidden
    return sheet
