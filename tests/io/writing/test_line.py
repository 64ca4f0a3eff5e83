"""A line that is saved as a table reads back with every setting."""

from pathlib import Path

import pytest

import albp_rs
from albp_rs import Instance, check
from albp_rs.io import read_line, table_to_csv
from albp_rs.io.writing.line import line_table, result_sheets
from support.tables import xlsx

RELEASE = Path(__file__).parents[2] / "release" / "0.1.0"
PLAIN = Instance({"a": 20, "b": 25, "c": 30, "d": 10}, [("a", "c")], time_unit="s")
STATIONS = [{"tasks": ["b", "a"]}, {"tasks": ["d", "c"]}]
CASES = {
    "demand": ({}, {"demand": 470, "available": "7.5h", "oee": "90%"}),
    "stations": ({}, {"stations": 3, "layout": "u", "max_parallel": 2}),
    "mix": (
        {"times": None, "model_times": {"Sedan": PLAIN.times, "Van": {"a": 21}}},
        {"mix": {"Sedan": 2, "Van": 1}, "mix_rule": "each"},
    ),
    "limit": ({"columns": {"ergo": [1, 2, 2, 1]}}, {"limit": {"ergo": 3}}),
    "moves": ({"current_stations": {"a": 1, "b": 2}}, {"max_moves": 1, "cycle_time": 50}),
    "variable": ({}, {"cv": 0.05, "service_level": "95%", "cycle_time": 50}),
    "operators": ({}, {"skills": dict.fromkeys(("X", "Y", "Z"), PLAIN.times), "absent": ["X"]}),
    "machines": ({"machines": {"a": "saw"}}, {"machine_stock": {"saw": 1}, "max_machines": 1}),
    "setups": (
        {"setups": {("a", "b"): 9}, "columns": {"bit": ["x", "y", "x", "y"]}},
        {"changeover": {"bit": 2}, "cycle_time": 50},
    ),
    "two-sided": ({"sides": {"a": "left", "b": "right"}}, {"layout": "two-sided"}),
    "crews": ({"crews": {"d": 2}}, {"max_operators": 3, "cycle_time": 40}),
}


def saved(result, path, edit=lambda sheets: None):
    if path.suffix == ".csv":
        path.write_bytes(table_to_csv(line_table(result)))
    else:
        edit(sheets := result_sheets(result))
        rows = {name: [list(t), *zip(*t.values(), strict=True)] for name, t in sheets.items()}
        path.write_bytes(xlsx({"Summary": [["Stations", 2]], **rows}))
    instance = albp_rs.read(path)
    assert instance.warnings == ()
    return check(instance, path)


@pytest.mark.parametrize("name", ["line.csv", "line.xlsx"])
@pytest.mark.parametrize("case", CASES)
def test_every_setting_is_kept(tmp_path, case, name):
    changes, options = CASES[case]
    first = check(PLAIN.replace(**changes), {"stations": STATIONS}, **options)
    second = saved(first.result, tmp_path / name)
    third = saved(second.result, tmp_path / name)
    assert first.valid and second.valid
    assert second.result.stations == first.result.stations == third.result.stations
    assert second.result.cycle_time == first.result.cycle_time
    assert second.result.options.items() >= first.result.options.items()


def test_a_task_moved_by_hand_is_judged_against_the_takt_and_an_edited_takt_counts(tmp_path):
    result = check(PLAIN, {"stations": STATIONS}, demand=480, available="7.5h").result

    def move(sheets):
        sheets["Tasks"]["station"][2] = 1

    def move_and_relax(sheets):
        move(sheets)
        sheets["Settings"]["value"][0] = 75

    assert "56.25" in saved(result, tmp_path / "a.xlsx", move).violations[0]
    assert saved(result, tmp_path / "a.xlsx", move_and_relax).valid


def test_names_keep_their_order_and_their_empty_stations(tmp_path):
    stations = [STATIONS[0] | {"name": "ST30"}, {"name": "Spare"}, STATIONS[1] | {"name": "ST10"}]
    result = check(PLAIN, {"stations": stations}, cycle_time=50).result
    assert saved(result, tmp_path / "a.csv").result.stations == result.stations


def test_a_line_takes_its_skills_to_a_file_of_tasks(tmp_path):
    slow = {name: {task: time + 1 for task, time in PLAIN.times.items()} for name in "XY"}
    saved(check(PLAIN, {"stations": STATIONS}, skills=slow).result, tmp_path / "a.csv")
    assert [station.load for station in check(PLAIN, tmp_path / "a.csv").result.stations] == [
        47,
        42,
    ]


@pytest.mark.parametrize("name", ["takt", "mixed", "moved", "u"])
def test_the_first_releases_workbooks_give_their_settings(name):
    path = RELEASE / f"{name}.xlsx"
    stated, stored = (
        albp_rs.Result.from_dict(read_line(p)) for p in (path, path.with_suffix(".json"))
    )
    assert stated.cycle_time == pytest.approx(stored.cycle_time)
    for key in ("layout", "mix_rule", "max_parallel", "max_moves"):
        assert stated.options.get(key) == stored.options.get(key)
    assert stated.mix.keys() == stored.mix.keys()
    assert check(albp_rs.read(path), path).valid
