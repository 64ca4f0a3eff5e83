"""XLSX, XLS and ODS."""

import datetime as dt
import io

import pytest

import albp_rs
from support.tables import ods, outline, refusal, xls, xlsx


def read(data):
    return albp_rs.read(io.BytesIO(data))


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
