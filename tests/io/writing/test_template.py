"""The template reads cleanly, and each column does what its guide says."""

import openpyxl
import pytest

import albp_rs
from albp_rs.io.writing.template import write_template
from support.tables import refusal


@pytest.mark.parametrize("name", ["line.xlsx", "line.csv", "line.ods"])
def test_it_reads_without_a_warning_and_is_never_overwritten(tmp_path, name):
    write_template(tmp_path / name)
    instance = albp_rs.read(tmp_path / name)
    assert (instance.total_time, len(instance.precedences), instance.warnings) == (136, 4, ())
    result = albp_rs.solve(instance, cycle_time=60)
    assert (result.num_stations, result.warnings, result.moves) == (3, (), None)
    assert "exists" in refusal(write_template, tmp_path / name)


@pytest.fixture
def filled_in(tmp_path):
    def read(cells, able=(), pairs=(), **options):
        write_template(path := tmp_path / "line.xlsx")
        book = openpyxl.load_workbook(path)
        headers = [cell.value for cell in book["Tasks"][1]]
        assert set(headers) <= {cell.value for cell in book["Guide"]["A"]}
        for header, values in cells.items():
            for row, value in enumerate(values, 2):
                book["Tasks"].cell(row, headers.index(header) + 1).value = value
        for name, rows in (("Skills", able), ("Setups", pairs)):
            for row in rows:
                book[name].append(row)
        book.save(path)
        instance = albp_rs.read(path, **options)
        assert instance.warnings == ()
        return instance

    return read


def test_the_rules(filled_in):
    cells = {"together": ["B"], "apart": ["D, E"], "allowed stations": ["1-2"], "space": [2]}
    cells |= {"std dev": [3] * 5, "machine": ["press"], "side": ["left"], "crew": [2]}
    instance = filled_in(cells | {"current station": ["ST10", "ST20"]})
    assert (instance.together, len(instance.apart)) == ((("A", "B"),), 2)
    assert (instance.allowed_stations, instance.station_names) == ({"A": "1-2"}, ("ST10", "ST20"))
    parts = (instance.spaces, instance.variances, instance.machines, instance.sides, instance.crews)
    assert [part["A"] for part in parts] == [2, 9, "press", "left", 2]


def test_a_time_study(filled_in):
    study = {"obs 1 (s)": [9] * 5, "obs 2 (s)": [11] * 5, "rating": ["110%"] * 5}
    study |= {"allowance": ["25%"] * 5, "frequency": [2, 1, 1, 1, 1], "time (s)": [None] * 5}
    assert filled_in(study).times["A"] == 27.5


def test_the_other_sheets(filled_in):
    skills = [[task, "x", "x"] for task in "ABCDE"]
    instance = filled_in({}, skills, [["A", "B", 4]], skills="Skills", setups="Setups")
    assert (instance.operator_times["Op 2"]["E"], instance.setups) == (36, {("A", "B"): 4})
