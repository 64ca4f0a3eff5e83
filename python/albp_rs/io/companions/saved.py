"""What a saved table holds beyond columns of plain values: its settings, skills and setups.

A workbook keeps the settings on a sheet, and any other table as JSON in one cell. Skills and setups
are lists such as ``Op 1=12; Op 2=14`` in each task's row.
"""

from __future__ import annotations

import dataclasses
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.formats.remarks import Remarks
from albp_rs.io.options import Reading
from albp_rs.io.table.cells import Cell, Sheet, filled, text_of
from albp_rs.io.table.headings import MARK
from albp_rs.io.table.sheets import named_sheet
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Exact, to_json
from albp_rs.model.words import listing, quoted

SETTINGS_COLUMN = "settings"
SETTINGS_SHEET = "Settings"
SETTINGS_HEADER = ["setting", "value"]
TAKT_OF_DEMAND = "takt_of_demand"
"""Shows whether the cycle time was edited since, in which case it overrules the demand."""
_LIST_COLUMNS = {"skills": "operator_times", "setups": "setups", "return_setups": "return_setups"}
OF_INSTANCE = (
    *("layout", "service_level", "z", "station_names", "pinned_operators"),
    *("current_operators", "current_sides", "current_order"),
)
"""The settings that are keywords of `Instance`. The others are options of `check`."""

_ENTRY = r"([^=;]+?)\s*=\s*(\d[\d./]*(?:e[-+]?\d+)?|-)"


def list_cell(times: Mapping[str, Exact | None]) -> str | None:
    """Return times by name as one cell. None, written as a dash, names an operator who cannot."""
    shown = {name: "-" if time is None else to_json(time) for name, time in times.items()}
    if any(re.search(r"[=;\n]|^[{'+@-]", name) or name != name.strip() for name in times):
        return json.dumps(shown, ensure_ascii=False)
    return "; ".join(f"{name}={time}" for name, time in shown.items()) or None


def _entries(cell: object) -> dict[str, Any] | None:
    text = "" if cell is None else str(cell)
    if text.startswith("{"):
        return _json_object(text)
    parts = [re.fullmatch(_ENTRY, part.strip()) for part in text.split(";") if part.strip()]
    return {part[1]: part[2] for part in parts if part} if all(parts) else None


def _json_object(text: str) -> dict[str, Any] | None:
    try:
        found = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return found if isinstance(found, dict) else None


def take_settings(
    sheets: Sequence[Sheet], reading: Reading, source: str, remarks: Remarks
) -> tuple[list[Sheet], dict[str, Any]]:
    """Return the sheets without the settings and a report's other pages, and the settings."""
    by_name = {sheet.name: sheet for sheet in sheets}
    stored = by_name.get(SETTINGS_SHEET)
    wanted = by_name.get("Tasks") if reading.sheet is None else named_sheet(sheets, reading.sheet)
    if wanted is not None and wanted.name == "Tasks" and "Summary" in by_name:
        kept = [
            sheet for sheet in sheets if sheet is wanted or sheet.name == str(reading.precedences)
        ]
        if stored and stored.rows and stored.rows[0][:2] == SETTINGS_HEADER:
            rows = (row for row in stored.rows[1:] if len(filled(row[:2])) == 2)
            return kept, {text_of(row[0]): _value(row, source) for row in rows}
        if "Chart data" in by_name:
            return kept, _from_summary(by_name["Summary"], remarks)
    for sheet in sheets:
        if (reading.sheet is None or sheet is wanted) and (found := _from_column(sheet, source)):
            return [found[0] if each is sheet else each for each in sheets], found[1]
    return list(sheets), {}


def _value(row: Sequence[Cell], source: str) -> Any:
    cell = row[1]
    if not isinstance(cell, str) or not re.match(r"[\[{]|(true|false)$", cell.lower()):
        return cell
    try:
        return json.loads(cell if cell[0] in "[{" else cell.lower())
    except (ValueError, RecursionError):
        what = f"the setting {quoted(row[0])} is {quoted(cell)}, which is not valid JSON."
        raise InputError(f"{source}: {what}") from None


def _from_column(sheet: Sheet, source: str) -> tuple[Sheet, dict[str, Any]] | None:
    header = next((row for row in sheet.rows[:20] if SETTINGS_COLUMN in row), None)
    if header is None:
        return None
    at = header.index(SETTINGS_COLUMN)
    cells = [cell for row in sheet.rows if row is not header for cell in filled(row[at : at + 1])]
    if len(set(cells)) != 1 or not text_of(cells[0]).startswith('{"'):
        return None
    rows = [[None if column == at else c for column, c in enumerate(row)] for row in sheet.rows]
    return dataclasses.replace(sheet, rows=rows), _value([SETTINGS_COLUMN, cells[0]], source)


def _from_summary(summary: Sheet, remarks: Remarks) -> dict[str, Any]:
    """Recover the settings of a workbook from version 0.1.0, which states them only in words."""
    rows = [list(map(text_of, filled(row))) for row in summary.rows[:200]]
    text = "\n".join("\t".join(row) for row in rows)
    found: dict[str, Any] = {}
    for name, pattern in (
        ("cycle_time", r"^Cycle time\t(\d{1,18}(?:\.\d+)?)"),
        ("cycle_time", r"^Takt = .* = (\d{1,18}(?:\.\d+)?)"),
        ("max_parallel", r"^Parallel copies\tup to (\d{1,9})"),
        ("max_moves", r"^Cap on moves\tat most (\d{1,9})"),
    ):
        if match := re.search(pattern, text, re.MULTILINE):
            found[name] = float(match[1]) if "." in match[1] else int(match[1])
    if re.search(r"^\d+ tasks?, .*U-shaped line$", text, re.MULTILINE):
        found["layout"] = "u"
    if mix := re.search(r"^Model mix\t(.*); (every|the)", text, re.MULTILINE):
        shares = re.findall(r"(.+?) (\d+\.\d)%(?:, |$)", mix[1])
        found["mix"] = {name: float(share) for name, share in shares}
        found["mix_rule"] = "each" if mix[2] == "every" else "average"
    if found:
        remarks.notes.append("The line's settings were taken from its summary, as rounded there.")
    return found


def instance_changes(
    instance: Instance, settings: Mapping[str, Any], source: str, remarks: Remarks
) -> dict[str, Any]:
    """Return the keywords of `Instance` that the settings and the columns of lists give."""
    changes = {key: settings[key] for key in (*OF_INSTANCE, "cycle_time") if key in settings}
    if settings:
        shown = [key for key in changes if not isinstance(settings[key], (list, dict))]
        stated = (f"{key} {quoted(value)}" for key, value in settings.items() if key in shown)
        others = [key for key in settings if key not in (*shown, TAKT_OF_DEMAND)]
        remarks.notes.append(
            f"Saved with the table: {listing(stated) or 'its settings'}."
            + f" It also holds {listing(others, 20)}." * bool(others)
        )
    columns = dict(instance.columns)
    for keyword, (header, times) in listed_times(instance.columns, instance.ids, source).items():
        del columns[header]
        changes |= {keyword: times, "columns": columns}
        remarks.notes.append(f"Column {quoted(header)} gives the {keyword.replace('_', ' ')}.")
    return changes


def listed_times(
    columns: Mapping[str, Sequence[object]], ids: Sequence[str], source: str
) -> dict[str, tuple[str, dict[Any, Any]]]:
    """Return, by keyword of `Instance`, the header of each column of lists and what it states."""
    found = {}
    for name, keyword in _LIST_COLUMNS.items():
        header = f"{name} {MARK}" if f"{name} {MARK}" in columns else name
        lists = list(zip(ids, map(_entries, columns.get(header, ())), strict=False))
        if not any(entries for _, entries in lists):
            continue
        if odd := [task for task, entries in lists if entries is None]:
            raise InputError(
                f"{source}: column {quoted(header)} of task {listing(odd)} is not a list such as "
                "`A=12; B=14.5`."
            )
        times: dict[Any, Any] = {}
        for task, entries in lists:
            for other, time in (entries or {}).items():
                if name == "skills":
                    times.setdefault(other, {}).update({} if time == "-" else {task: time})
                else:
                    times[task, other] = time
        found[keyword] = header, times
    return found
