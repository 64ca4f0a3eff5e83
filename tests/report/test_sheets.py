import csv
import zipfile

import openpyxl
import pytest

import albp_rs
from albp_rs import InputError, Instance, check
from support.lines import workshop
from support.reports import (
    AWKWARD,
    EXAMPLES,
    awkward_line,
    bar_heights,
    plant_line,
    scored,
    series_values,
)

FORMATS = pytest.mark.parametrize("extension", ["csv", "xlsx"])


def placing(result):
    return [(set(s.tasks), set(s.return_tasks), s.copies, s.load) for s in result.stations]


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@FORMATS
@pytest.mark.parametrize("line", [plant_line, awkward_line])
def test_the_tasks_rules_and_line_read_back(line, extension, tmp_path):
    result, path = line(), tmp_path / f"line.{extension}"
    result.save(path)
    instance = albp_rs.read(path)
    for part in ("ids", "precedences", "together", "apart", "allowed_stations", "model_times"):
        assert getattr(instance, part) == getattr(result.instance, part)
    verdict = check(instance, path, cycle_time=result.cycle_time, mix=result.mix)
    assert verdict.violations == ()
    assert placing(verdict.result) == placing(result)


@FORMATS
def test_a_line_at_another_cycle_time_than_the_files_passes_its_check(extension, tmp_path):
    path = tmp_path / f"line.{extension}"
    albp_rs.solve(workshop(cycle_time=45), cycle_time=80).save(path)
    assert check(albp_rs.read(path), path).valid


def test_the_users_columns_are_kept_and_a_second_line_replaces_the_first(tmp_path):
    first, second = tmp_path / "first.csv", tmp_path / "second.csv"
    albp_rs.solve(albp_rs.read(EXAMPLES / "kettle.xlsx"), cycle_time=60, layout="u").save(first)
    albp_rs.solve(albp_rs.read(first), cycle_time=300).save(second)
    own = ["Op No", "Description", "Standard time (s)", "Predecessors", "Tool"]
    assert table(first)[0][:7] == [*own, "station", "leg"]
    assert table(second)[0][:7] == [*own, "cycle_time", "station"]
    assert table(second)[0][7:] == table(first)[0][6:]
    row = ["30", "Strip and crimp cord", "18.4", "-", "Crimping press", "", "1"]
    assert table(second)[3][:7] == row


def test_a_users_own_station_column_is_kept_under_another_name(tmp_path):
    path = tmp_path / "line.csv"
    rows = [{"task": "a", "time": 1, "Station": 7}, {"task": "b", "time": 2, "Station": 8}]
    scored(albp_rs.read(rows), ["a", "b"], cycle_time=5).save(path)
    assert [row[:4] for row in table(path)[:2]] == [
        ["task", "time", "input Station", "station"],
        ["a", "1", "7", "1"],
    ]
    assert check(albp_rs.read(path), path).result.num_stations == 1


def test_users_text_is_never_a_formula_nor_part_of_one(tmp_path):
    for extension in ("xlsx", "csv"):
        awkward_line().save(tmp_path / f"line.{extension}")
    book = openpyxl.load_workbook(tmp_path / "line.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    formulas = [cell.value for cell in cells if cell.data_type == "f"]
    assert formulas and "=1+1" not in formulas
    assert not any(text in formula for formula in formulas for text in (*AWKWARD, "2+2", "img"))
    assert not any(cell.data_type == "f" for row in book["Tasks"] for cell in row)
    assert not any(cell.startswith("=") for row in table(tmp_path / "line.csv") for cell in row)
    chart = zipfile.ZipFile(tmp_path / "line.xlsx").read("xl/charts/chart1.xml").decode()
    assert f"<c:v>{AWKWARD[1]}</c:v>" in chart
    assert chart.count("<c:f>") == chart.count("<c:f>'Chart data'!")


def test_the_chart_is_native_stacked_and_adds_up_to_the_loads(tmp_path):
    plant_line().save(tmp_path / "line.xlsx")
    book = openpyxl.load_workbook(tmp_path / "line.xlsx", data_only=True)
    after, before = book["Summary"]._charts
    assert after.grouping == before.grouping == "stacked"
    assert bar_heights(book, after) == [55, 0, 50, 0]  # The last station is a spare.
    assert bar_heights(book, before) == [30, 20, 50]
    assert [series_values(book, line) for line in after._charts[1].series] == [
        [60, 60, 60, 60],
        [40, 0, 45, 0],
        [70, 0, 55, 0],
    ]
    assert book["Chart data"].sheet_state == "hidden"


def test_a_station_of_300_tasks_stays_within_excels_255_series(tmp_path):
    ids = [f"t{task}" for task in range(300)]
    scored(Instance(dict.fromkeys(ids, 1)), ids, cycle_time=300).save(tmp_path / "line.xlsx")
    (chart,) = openpyxl.load_workbook(tmp_path / "line.xlsx")["Summary"]._charts
    assert len(chart.series) < 255
    assert sum(float(series.val.numRef.numCache.pt[0].v) for series in chart.series) == 300


def test_a_cell_too_long_for_excel_is_refused_and_not_cut(tmp_path):
    instance = Instance({"a": 1}, columns={"task": ["a"], "time": [1], "note": ["x" * 40_000]})
    with pytest.raises(InputError, match="40,000 characters"):
        scored(instance, ["a"], cycle_time=1).save(tmp_path / "line.xlsx")
