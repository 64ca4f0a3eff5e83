"""XLSX, XLS, XLSB and ODS workbooks as sheets."""

from __future__ import annotations

import contextlib
import dataclasses
import os
import sys
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.faults import too_large
from albp_rs.io.formats import workbook_cells
from albp_rs.io.formats.delimited import parse_delimited
from albp_rs.io.formats.files import FILE_LIMIT, HelperError
from albp_rs.io.formats.remarks import Remarks
from albp_rs.io.formats.workbook_parts import TOO_LARGE, XLS_ERROR, Prepared, damaged, prepare
from albp_rs.io.table.arc_tables import relation_named
from albp_rs.io.table.cells import MAX_CELLS, Sheet, clean, filled, letter, text_of
from albp_rs.io.table.layout import header_score
from albp_rs.io.table.sheets import named_sheet
from albp_rs.limits import MAX_FILE_BYTES
from albp_rs.model.words import quoted, safe

_MOST_SECONDS = 60


@dataclasses.dataclass
class WorkbookSheet(Sheet):
    """A sheet, with what is known of its workbook's number formats."""

    percents: frozenset[float] = frozenset()
    """The numbers that the workbook shows as percentages somewhere: 0.8 for 80%."""


def parse_workbook(
    data: bytes, source: str, most_rows: int, wanted: str | int | None, remarks: Remarks
) -> list[Sheet]:
    """Return every sheet of a workbook. One that is too large is empty, unless it is needed."""
    prepared = prepare(data, source, most_rows)
    kind, found = _extract(prepared, source, "")
    if kind == "memory" and wanted is not None:
        kind, found = _extract(prepared, source, str(wanted))
    if kind == "password":
        raise InputError(f"{source} is protected by a password. Save a copy without one.")
    if kind == "damaged" and not prepared.repeats_widely:
        raise damaged(source, found)
    if kind != "sheets":
        what = "a cell far from the others, too much text or a damaged size"
        raise too_large(source, what, f"{MAX_CELLS:,} cells. Copy the table to a new workbook")
    sheets, excess = [], {}
    for name, hidden, raw, merged in found:
        if what := _excess(raw, most_rows):
            excess[name], raw = what, []
        sheets.append(_sheet((name, hidden, raw, merged), prepared, source, remarks))
    if excess:
        _excuse(sheets, excess, wanted, source, most_rows, remarks)
    return sheets


def _excess(raw: Any, most_rows: int) -> str:
    """Say what makes a sheet too large, if anything does."""
    if isinstance(raw, tuple):
        return f"cells as far as {letter(raw[1])}{raw[0] + 1}"
    if raw is None or raw == [[TOO_LARGE]]:
        return "too many rows or too much text"
    return f"{len(raw):,} rows" if len(raw) > most_rows else ""


def _excuse(
    sheets: list[Sheet],
    excess: dict[str, str],
    wanted: str | int | None,
    source: str,
    most_rows: int,
    remarks: Remarks,
) -> None:
    """Refuse if a sheet that is too large may hold the tasks, and otherwise say that it is out."""
    chosen = None if wanted is None else named_sheet(sheets, wanted)
    shown = [sheet.name for sheet in sheets if sheet.name in excess and not sheet.hidden]
    if chosen is not None:
        needed = [chosen.name] * (chosen.name in excess)
    else:
        needed = [] if wanted is not None or any(map(_has_header, sheets)) else shown
    if needed:
        limit = f"{most_rows:,} rows and {MAX_CELLS:,} cells in {FILE_LIMIT}"
        other = ". If another sheet holds the tasks, name it with --sheet" * (len(sheets) > 1)
        raise too_large(source, f"{excess[needed[0]]} in sheet {quoted(needed[0])}", limit + other)
    for name in shown:
        said = f"Sheet {quoted(name)} was not read, as it has {excess[name]}."
        if relation_named(name):
            remarks.warnings.append(f"{said} Save it as CSV, and give that with --precedences.")
        elif wanted is None:
            remarks.warnings.append(f"{said} Name the sheet of tasks with --sheet.")
        else:
            remarks.notes.append(said)


def _has_header(sheet: Sheet) -> bool:
    return any(header_score(row) >= 6 for row in sheet.rows[:20])


def _extract(prepared: Prepared, source: str, only: str) -> tuple[str, Any]:
    """Run calamine, in a process of its own if it could run out of memory."""
    import importlib.util

    spec = importlib.util.find_spec("python_calamine")
    if spec is None:
        raise HelperError(f"Cannot open {source}: install python-calamine, which reads workbooks.")
    if prepared.is_small or not (sys.executable and spec.origin) or getattr(sys, "frozen", False):
        return workbook_cells.extract(prepared.data, MAX_CELLS, MAX_FILE_BYTES, only)
    return _extract_apart(
        prepared.data, source, os.path.dirname(os.path.dirname(spec.origin)), only
    )


def _extract_apart(data: bytes, source: str, packages: str, only: str) -> tuple[str, Any]:
    import pickle
    import subprocess

    script = [workbook_cells.__file__, packages, str(MAX_CELLS), str(MAX_FILE_BYTES), only]
    try:
        run = subprocess.run(
            [sys.executable, "-I", "-S", *script],
            input=data,
            capture_output=True,
            timeout=_MOST_SECONDS,
            env=os.environ | {"RUST_BACKTRACE": "0"},
        )
    except subprocess.TimeoutExpired:
        fate = f"did not finish within {_MOST_SECONDS} s"
    except OSError as error:
        fate = f"could not be started ({error})"
    else:
        said = run.stderr.decode("utf-8", "replace").strip()
        if run.returncode == 0:
            with contextlib.suppress(pickle.UnpicklingError, EOFError):
                outcome: tuple[str, Any] = pickle.loads(run.stdout)
                return outcome
        if "memory allocation of" in said or "MemoryError" in said:
            return "memory", None
        fate = f"failed ({safe(said.splitlines()[-1]) if said else f'exit code {run.returncode}'})"
        if run.returncode < 0:
            fate = f"was killed by signal {-run.returncode}"
    raise HelperError(
        f"Cannot open {source}: the helper process that reads workbooks {fate}. The file may be "
        "sound: try again, or save its sheet as CSV."
    )


def _sheet(extracted: Any, prepared: Prepared, source: str, remarks: Remarks) -> Sheet:
    name, hidden, raw, merged = extracted
    if prepared.true_means_error:
        raw = [[XLS_ERROR if cell is True else cell for cell in row] for row in raw]
    rows = [list(map(clean, row)) if row.count("") < len(row) else [] for row in raw]
    sheet: Sheet = WorkbookSheet(
        rows, hides_seconds=prepared.hides_seconds, percents=prepared.percents
    )
    sheet.merged = [(left, top, bottom) for (top, left), (bottom, _) in merged if bottom > top]
    if rows and all(len(filled(row)) < 2 for row in rows):
        # A CSV file opened under the wrong regional settings has each line in one cell.
        text = "\n".join(text_of(next(iter(filled(row)), None)) for row in rows)
        if any(separator in text[:200] for separator in ",;\t") and text.count('"') % 2 == 0:
            split = parse_delimited(text, source, len(rows) + text.count("\n"), remarks)
            sheet = split if _has_header(split) else sheet
    sheet.name, sheet.where, sheet.hidden = name, f"sheet {quoted(name)}", hidden
    return sheet
