"""A workbook to fill in: a small line to overwrite, every column that is read, and a guide."""

from __future__ import annotations

import io
import os
from typing import Any, NamedTuple

from albp_rs.errors import InputError
from albp_rs.io.atomic import FilePath, write_atomically
from albp_rs.io.companions import GUIDE_TITLE
from albp_rs.io.writing.sheets import table_to_csv, table_to_ods
from albp_rs.limits import MAX_TASKS
from albp_rs.model.intake import Cell


class _Column(NamedTuple):
    header: str
    example: str
    meaning: str
    is_text: bool = False
    """Whether to keep a spreadsheet from taking `1,3` for a number or `2-4` for a date."""
    choices: tuple[str, ...] = ()


_GROUPS = {
    "The tasks": (
        _Column("task", "A", "A short id, different in every row. Needed.", True),
        _Column("description", "Seat the base", "What is done, for the charts and work sheets."),
        _Column(
            "time (s)",
            "24",
            "The standard time. Needed, unless a time study gives it. For minutes, change the "
            "header to time (min).",
        ),
        _Column("predecessors", "A, B", "The tasks that must be finished first.", True),
    ),
    "A time study, in place of the time": (
        _Column("obs 1 (s)", "23.5", "A stopwatch reading. Clear the time column to use these."),
        _Column("obs 2 (s)", "25.1", "Another reading. Add obs 3, obs 4 and so on as needed."),
        _Column("rating", "110%", "The pace observed, against 100% for normal pace."),
        _Column("allowance", "12%", "Added for rest, personal needs and delays."),
        _Column(
            "frequency",
            "2",
            "How often the task is done for one unit. Standard time = mean of the readings × "
            "rating × (1 + allowance) × frequency.",
        ),
    ),
    "Variable times": (
        _Column(
            "std dev",
            "2.5",
            "The standard deviation of the time. With --service-level 95%, each station "
            "finishes on time that often.",
        ),
    ),
    "Plant rules": (
        _Column("together", "C", "Tasks that must be at the same station as this one.", True),
        _Column("apart", "D, E", "Tasks that must not be at its station.", True),
        _Column("allowed stations", "2-4", "Where it may go: 3, 2-4, 1;5 or 3- for 3 on.", True),
        _Column("space", "1.5", "The room that its parts take. Capped with --space-limit 6."),
        _Column(
            "machine",
            "overlock",
            "The kind of machine or tool that it needs. Used by --max-machines 2, "
            "--machine-stock overlock=3, --fewest-machines and --changeover machine=4s.",
        ),
        _Column("position", "3.5", "Where it is done, in metres, for --walk position=1.2s."),
    ),
    "Several people at a station": (
        _Column(
            "side",
            "left",
            "The side of the product, for --layout two-sided. Blank means either.",
            choices=("left", "right", "either"),
        ),
        _Column("crew", "2", "How many people it takes at once, for --max-operators 3."),
    ),
    "Today's line": (
        _Column(
            "current station",
            "ST10",
            "Where the task is today, by number or name. `check` scores that line, and `solve` "
            "rebalances it with the fewest moves.",
        ),
    ),
}
_COLUMNS = [column for columns in _GROUPS.values() for column in columns]
_SAMPLE: list[list[Cell]] = [
    ["A", "Seat the base", 24, None],
    ["B", "Thread the cable", 31, None],
    ["C", "Mount the arm", 27, "A, B"],
    ["D", "Fit the shade", 18, "C"],
    ["E", "Test and pack", 36, "D"],
]
_STEPS = (
    "Overwrite the sample rows of the sheet Tasks with your own, one row for each task.",
    "The dark columns are enough. Leave the others empty, or delete them.",
    "Then run:  albp-rs solve {name} --cycle-time 60 -o line.html",
)
_BEYOND = {
    "Columns that you add": (
        ("time A, time B", "24", "For mixed models, a time for each. Solve with --mix A=60,B=40."),
        ("any numbers", "3", "Such as ergo. --limit ergo=9 caps their sum at each station."),
        ("anything else", "", "Carried along to the reports."),
    ),
    "The other sheets": (
        (
            "Skills",
            "90%",
            "A row for each task, or for each kind of machine, and a column for each operator. A "
            "cell is the operator's own time, a percentage of standard pace, or x for able; blank "
            "means unable. Solve with --skills Skills.",
        ),
        (
            "Setups",
            "4",
            "A row for each pair of tasks with time lost between them. The same time is lost from "
            "a station's last task back to its first. Solve with --setups Setups.",
        ),
    ),
}
_OTHER_SHEETS = {"Skills": ("task", "Op 1", "Op 2", "Op 3"), "Setups": ("from", "to", "time (s)")}
_DARK, _LIGHT = "#1F3A5F", "#DCE6F1"
_NEEDED = 4


def write_template(path: FilePath) -> None:
    """Write the template as .xlsx, or its bare table as .csv or .ods. No file is overwritten."""
    extension = os.path.splitext(path)[1].lower()
    if extension not in (".xlsx", ".csv", ".ods"):
        raise InputError(f"Cannot write {path}: a template is .xlsx, .csv or .ods.")
    if os.path.isfile(path):
        raise InputError(f"{path} exists, and may hold your work. Choose another name.")
    write_atomically(path, template_bytes(os.path.basename(path)))


def template_bytes(name: str = "line.xlsx") -> bytes:
    """Return the template for a file of this name."""
    if name.lower().endswith(".xlsx"):
        return _workbook(name)
    table = {
        column.header: [row[at] if at < len(row) else None for row in _SAMPLE]
        for at, column in enumerate(_COLUMNS)
    }
    return table_to_csv(table) if name.lower().endswith(".csv") else table_to_ods(table)


def _workbook(name: str) -> bytes:
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        dark = book.add_format({"bold": True, "font_color": "white", "bg_color": _DARK})
        light = book.add_format({"bold": True, "font_color": _DARK, "bg_color": _LIGHT})
        _tasks(book, dark, light)
        _guide(book, name, light)
        for title, header in _OTHER_SHEETS.items():
            sheet = book.add_worksheet(title)
            sheet.set_column(0, len(header) - 1, 12)
            sheet.write_row(0, 0, header, light)
    return out.getvalue()


def _tasks(book: Any, dark: Any, light: Any) -> None:
    sheet, text = book.add_worksheet("Tasks"), book.add_format({"num_format": "@"})
    for at, column in enumerate(_COLUMNS):
        width = 30 if column.header == "description" else max(9, len(column.header) + 2)
        sheet.set_column(at, at, width, text if column.is_text else None)
        sheet.write_string(0, at, column.header, dark if at < _NEEDED else light)
        hint = {"input_title": column.header, "input_message": column.meaning}
        sheet.data_validation(0, at, 0, at, {"validate": "any", **hint})
        if column.choices:
            choices = {"validate": "list", "source": list(column.choices)}
            sheet.data_validation(1, at, MAX_TASKS, at, choices)
    for row, cells in enumerate(_SAMPLE, 1):
        sheet.write_row(row, 0, cells)
    sheet.freeze_panes(1, 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _guide(book: Any, name: str, band: Any) -> None:
    sheet = book.add_worksheet("Guide")
    top, wrap = (book.add_format({"valign": "top", "text_wrap": each}) for each in (False, True))
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 1)
    for at, width in enumerate((32, 15, 80)):
        sheet.set_column(at, at, width)
    sheet.write_string(0, 0, GUIDE_TITLE, book.add_format({"bold": True, "font_size": 15}))
    for row, step in enumerate(_STEPS, 1):
        sheet.write_string(row, 0, f"{row}. {step.format(name=name)}")
    row = len(_STEPS) + 1
    for title, entries in (*_GROUPS.items(), *_BEYOND.items()):
        sheet.write_row(row := row + 1, 0, [title, "Example", "Meaning"], band)
        for header, example, meaning in (entry[:3] for entry in entries):
            sheet.write_row(row := row + 1, 0, [header, example], top)
            sheet.write_string(row, 2, meaning, wrap)
            sheet.set_row(row, 15 * (len(str(meaning)) // 88 + 1))
