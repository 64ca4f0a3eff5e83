"""The workbook's formulas, edited with openpyxl and recalculated by LibreOffice."""

import shutil
import subprocess

import openpyxl
import pytest

import albp_rs
from albp_rs import Instance, check, report
from albp_rs.report.sheets import workbook
from support.reports import MODELS, awkward_line, bar_heights, named_line, plant_line, scored

SOFFICE = shutil.which("soffice") or shutil.which("libreoffice")
needs_office = pytest.mark.skipif(SOFFICE is None, reason="needs LibreOffice on the PATH")


def chain():
    """Loads 0.3, 0.25 and 0.2. The ids are wildcards, or differ only in case or leading zeros."""
    times = {"a*": 0.1, "ab": 0.2, "AB": 0.15, "10": 0.1, "010": 0.2}
    instance = Instance(times, [("a*", "ab"), ("ab", "AB"), ("AB", "010")], time_unit="min")
    return scored(instance, ["a*", "ab"], ["AB", "10"], ["010"], cycle_time=0.3)


LINES = {"chain": chain, "plant": plant_line, "awkward": awkward_line, "named": named_line} | MODELS
EDITS = {
    "valid": ("chain", {"10": 3}),
    "overload": ("chain", {"AB": 1}),
    "precedence": ("chain", {"a*": 3}),
    "spare": ("chain", {"010": 4}),
    "nowhere": ("chain", {"10": "x"}),
    "sorted": ("chain", {"10": 3}),
    "rules": ("plant", {"weld": 3}),
    "renamed": ("named", {"c": "ST10"}),
}


def edit(path, moves, *, reverse=False):
    book = openpyxl.load_workbook(path)
    header, *rows = book["Tasks"].iter_rows()
    station = [cell.value for cell in header].index("station")
    for row in rows:
        row[station].value = moves.get(row[0].value, row[station].value)
    if reverse:
        for row, values in zip(rows, [[c.value for c in row] for row in rows[::-1]], strict=True):
            for cell, value in zip(row, values, strict=True):
                cell.value = value
    return book


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Hold each workbook as written, and in `done` as LibreOffice works it out afresh."""
    folder = tmp_path_factory.mktemp("live")
    (folder / "edited").mkdir()
    for name, line in LINES.items():
        report.save(line(), folder / f"{name}.xlsx", "tool" if name == "named" else None)
    for name, (line, moves) in ({name: (name, {}) for name in LINES} | EDITS).items():
        # openpyxl drops every stored value.
        book = edit(folder / f"{line}.xlsx", moves, reverse=name == "sorted")
        book.save(folder / "edited" / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "done"]
    subprocess.run([*command, *(folder / "edited").iterdir()], check=True, timeout=200)
    return folder


def values(path):
    book = openpyxl.load_workbook(path, data_only=True)
    cells = ((sheet.title, cell) for sheet in book for row in sheet for cell in row)
    return {(name, c.coordinate): c.value for name, c in cells if c.value not in (None, "")}


def summary(folder, name):
    """Return the rows of the recalculated summary by their first cell, and all of its text."""
    sheet = openpyxl.load_workbook(folder / "done" / f"{name}.xlsx", data_only=True)["Summary"]
    rows = {row[0]: row[1:] for row in reversed(list(sheet.values))}
    return rows, " ".join(str(cell) for row in sheet.values for cell in row if cell)


@needs_office
@pytest.mark.parametrize("name", LINES)
def test_stored_values_are_what_the_formulas_give(name, folder):
    stored, worked = values(folder / f"{name}.xlsx"), values(folder / "done" / f"{name}.xlsx")
    book = openpyxl.load_workbook(folder / f"{name}.xlsx")
    formulas = [(s.title, c.coordinate) for s in book for r in s for c in r if c.data_type == "f"]
    assert len(formulas) > 50
    assert {at: worked.get(at) for at in formulas} == pytest.approx(
        {at: stored.get(at) for at in formulas}
    )
    rows, text = summary(folder, name)
    assert rows["Efficiency"][0] == pytest.approx(LINES[name]().efficiency, abs=1e-6)
    assert "Broken rules: 0" in text and "Edited" not in text


@needs_office
@pytest.mark.parametrize("name", ["valid", "sorted"])
def test_a_move_updates_loads_idle_time_and_the_chart(name, folder):
    rows, text = summary(folder, name)
    assert [rows[station][:2] for station in "123"] == [(0.3, 0), (0.15, 0.15), (0.3, 0)]
    assert "the verdict no longer applies" in text and "OVERLOADED" not in text
    (chart,) = openpyxl.load_workbook(folder / "chain.xlsx")["Summary"]._charts
    done = openpyxl.load_workbook(folder / "done" / f"{name}.xlsx", data_only=True)
    assert bar_heights(done, chart) == [0.3, 0.15, 0.3, 0]


@needs_office
def test_an_overload_is_flagged_and_sets_the_pace(folder):
    rows, text = summary(folder, "overload")
    assert rows["1"][:4] == (0.45, -0.15, 1.5, "OVERLOADED")
    assert "Station 1 is over the takt." in text
    assert rows["Efficiency"][0] == pytest.approx(0.75 / (3 * 0.45), abs=1e-6)
    assert rows["Units an hour"][0] == 133.33


@needs_office
def test_the_spare_station_counts_once_it_has_a_task(folder):
    rows, _ = summary(folder, "spare")
    assert (rows["Stations"][0], rows["Efficiency"][0], rows["4 (spare)"][0]) == (4, 0.625, 0.2)


@needs_office
@pytest.mark.parametrize(
    ("name", "faults"),
    [
        ("precedence", ["Task a* must come before ab."]),
        ("nowhere", ["Task 10 is at no station that this workbook knows."]),
        (
            "rules",
            ["Task cut must share a station with weld.", "Task weld must be apart from cure."],
        ),
        ("renamed", ["Station ST10 is over the takt.", "Task b must come before c."]),
    ],
)
def test_broken_rules_are_listed(name, faults, folder):
    _, text = summary(folder, name)
    assert f"Edited. Broken rules: {len(faults)}," in text
    assert [fault for fault in faults if fault not in text] == []


@needs_office
@pytest.mark.parametrize("saved_by", ["edited", "done"])
@pytest.mark.parametrize("name", ["valid", "sorted", "overload", "precedence", "rules", "renamed"])
def test_an_edited_workbook_reads_back_and_check_agrees(name, saved_by, folder):
    path = folder / saved_by / f"{name}.xlsx"
    verdict, (rows, text) = check(albp_rs.read(path), path), summary(folder, name)
    assert f"Broken rules: {len(verdict.violations)}" in text
    assert verdict.result.efficiency == pytest.approx(rows["Efficiency"][0], abs=1e-6)


def test_a_very_long_line_gets_values_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_LIVE_TASKS", 4)
    chain().save(tmp_path / "line.xlsx")
    book = openpyxl.load_workbook(tmp_path / "line.xlsx")
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert any("do not follow edits" in str(row[0]) for row in book["Summary"].values)
    assert bar_heights(book, book["Summary"]._charts[0]) == [0.3, 0.25, 0.2]
