"""XLSX, XLS and ODS."""

import datetime as dt
import io
import os
import sys

import pytest

import albp_rs
from albp_rs.io import source
from albp_rs.io.formats.files import HelperError
from support.tables import ods, outline, refusal, xls, xlsx


def read(data, **options):
    return albp_rs.read(io.BytesIO(data), **options)


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_each_format_gives_the_same_line(save):
    times = [dt.timedelta(seconds=seconds) for seconds in (24, 9, 91)]
    rows = [["Lamp"], [None], [None, "task", "time", "pred"]]
    rows += [[None, *row] for row in zip([1, 2, 3], times, [None, 1, 1.2], strict=True)]
    assert outline(read(save(rows))) == "1=24 2=9 3=91 | 1>2 1>3 2>3"


ROWS = [["task", "time", "pred"], ["a", 4], ["b", 5]]


def test_an_error_cell_is_not_taken_for_a_blank():
    broken = xlsx(ROWS, finish=lambda _, sheet: sheet.write_formula("C3", "=#REF!", None, "#REF!"))
    assert "row 3: column 'pred' of task b names '#REF!'" in refusal(read, broken)
    assert "row 3" in refusal(read, xls([*ROWS[:2], ["b", 5, "#REF!"]]))


def test_a_formula_that_was_never_calculated_is_not_taken_for_a_blank():
    import openpyxl

    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in [*ROWS[:2], ["b", 5, "=A2"]]:
        book.active.append(row)
    book.save(out)
    assert "NOT CALCULATED" in refusal(read, out.getvalue())


def test_a_merged_station_holds_for_every_row_that_it_spans():
    rows = [["task", "time", "current station"], ["a", 4], ["b", 5], ["c", 6, 2]]
    data = xlsx(rows, finish=lambda _, sheet: sheet.merge_range("C2:C3", 1))
    assert read(data).current_stations == {"a": 1, "b": 1, "c": 2}


def test_a_csv_file_that_was_opened_into_one_column():
    assert outline(read(xlsx([["task,time,pred"], ["a,4,"], ["b,5,a"]]))) == "a=4 b=5 | a>b"


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_cut_off_workbook(save):
    assert "damaged" in refusal(read, save(ROWS)[:700])


def test_a_large_sheet_does_not_block_the_tasks():
    log = [[n] for n in range(source.MAX_ROWS + 1)]
    data = xlsx({"Log": log, "Line": ROWS})
    named = read(data, sheet="Line")
    assert (outline(named), named.warnings) == ("a=4 b=5 |", ())
    assert "'Log' was not read" in read(data).warnings[0]
    assert "too large" in refusal(read, data, sheet="Log")


@pytest.mark.skipif(sys.platform != "linux", reason="needs the helper's memory cap")
def test_a_far_cell_in_another_sheet_does_not_block_the_named_one():
    data = xlsx({"Line": ROWS, "Log": [[1]]}, finish=lambda _, log: log.write("XFD1048576", 1))
    assert outline(read(data, sheet="Line")) == "a=4 b=5 |"


@pytest.mark.skipif(os.name != "posix", reason="stands a shell script in for the helper")
@pytest.mark.parametrize(
    ("script", "message"),
    [
        (None, "could not be started"),
        ("kill -9 $$", "killed by signal 9"),
        ("echo 'ImportError: broken' >&2; exit 1", "ImportError: broken"),
        ("exit 0", "failed"),
    ],
)
def test_a_helper_that_fails_is_not_blamed_on_the_file(tmp_path, monkeypatch, script, message):
    helper = tmp_path / "python"
    if script:
        helper.write_text(f"#!/bin/sh\n{script}\n")
        helper.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(helper))
    with pytest.raises(HelperError, match=message):
        read(ods(ROWS))
