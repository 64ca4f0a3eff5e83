"""What is written reads back as the same instance, or the loss is named."""

import csv
from fractions import Fraction

import pytest

import albp_rs
from albp_rs import Instance
from albp_rs.io import instance_table, write_instance
from support.tables import from_sheets, from_text, refusal

RULED = Instance(
    {2: 4, 1: Fraction(1, 3), 3: 0, 4: 1.125},
    [(2, 1), (1, 3), (2, 3)],
    {1: 1, 2: 2.5},
    cycle_time=9.5,
    stations=3,
    time_unit="min",
    together=[(1, 2)],
    apart=[(1, 3), (3, 4)],
    allowed_stations={1: "2-4", 2: "1;5", 3: "3-", 4: 1},
    attributes={"ergo": {1: 3, 4: 2}},
    limits={"ergo": 4, "space": 6},
)
RULES = (
    *("times", "cycle_time", "stations", "time_unit", "allowed_stations", "attributes", "limits"),
    *("model_times", "current_stations", "labels"),
    *("variances", "service_level", "z", "operator_times", "pinned_operators", "machines"),
    *("current_operators", "setups", "return_setups", "sides", "crews", "layout", "station_names"),
    *("current_order", "current_sides"),
)
AWKWARD = [
    "=1+1",
    "-2",
    "a,b",
    "a",
    "b",
    "Total",
    "none",
    "0",
    "007",
    "1.10",
    "<r><b>&</r>",
    "'=x",
    'q"',
    "é 油",
]
TABLES = [".csv", ".tsv", ".xlsx", ".ods"]


def again(instance, path, **options):
    write_instance(instance, path, **options)
    return albp_rs.read(path)


def assert_same(copy, instance):
    for name in RULES:
        assert getattr(copy, name) == getattr(instance, name), name
    for name in ("precedences", "together", "apart"):
        assert set(getattr(copy, name)) == set(getattr(instance, name)), name


@pytest.mark.parametrize("extension", [*TABLES, ".json", ".alb"])
def test_every_rule_is_kept(tmp_path, extension):
    assert_same(again(RULED, tmp_path / f"line{extension}"), RULED)


@pytest.mark.parametrize("extension", [*TABLES, ".json"])
def test_models_descriptions_and_awkward_ids_are_kept(tmp_path, extension):
    instance = Instance(
        model_times={"Van XL": dict.fromkeys(AWKWARD, 2), "S": {"a": 1.5}},
        precedences=[(earlier, "é 油") for earlier in AWKWARD[:-1]],
        labels={"a": "@SUM(A1)", "b": "two\nlines  here"},
        current_stations={"a": 2},
    )
    assert_same(again(instance, tmp_path / f"line{extension}"), instance)


def test_formulas_stay_text(tmp_path):
    import openpyxl

    instance = Instance({"=1+1": 4, "@x": 5})
    write_instance(instance, tmp_path / "a.csv")
    write_instance(instance, tmp_path / "a.xlsx")
    with open(tmp_path / "a.csv", newline="") as file:
        assert [row["task"] for row in csv.DictReader(file)] == ["'=1+1", "'@x"]
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").active["A2"].data_type == "s"


def test_the_users_columns_come_first_and_unchanged():
    tasks = [["Nr", "Zeit", "Tool"], [1, 4, "saw"], [2, 5, None]]
    table = instance_table(from_sheets({"a": tasks, "b": [["from", "to"], [1, 2]]}))
    assert table == {
        "Nr": [1, 2],
        "Zeit": [4, 5],
        "Tool": ["saw", None],
        "predecessors": [None, "1"],
    }


def test_a_choice_made_by_a_flag_is_kept(tmp_path):
    instance = from_text("task,time,duration\na,4,7", time_column="duration", time_unit="s")
    copy = again(instance, tmp_path / "a.csv")
    assert_same(copy, instance)
    assert copy.columns["time"] == (4,)


def test_changed_data_outranks_the_stale_columns(tmp_path):
    instance = from_text("task,time,succ\na,4,b\nb,5,").replace(
        times={"a": 1, "b": 2}, precedences=[("b", "a")]
    )
    assert_same(again(instance, tmp_path / "a.csv"), instance)


def test_alb_refuses_each_loss_by_name(tmp_path):
    instance = from_text("task,name,time,pred,bin\nb,Sew it,5,a,x\na,Cut it,4,,y")
    path = tmp_path / "line.alb"
    assert "--allow-loss ids,descriptions,columns" in refusal(write_instance, instance, path)
    assert "'bin'" in refusal(write_instance, instance, path, ["ids", "descriptions"])
    assert not path.exists()
    copy = again(instance, path, allow_loss=["ids", "descriptions", "columns"])
    assert (dict(copy.times), copy.precedences) == ({"1": 4, "2": 5}, (("1", "2"),))


def test_alb_loses_nothing_of_a_plain_numbered_table(tmp_path):
    instance = from_text("Nr;Dauer [min];Vorgänger\n1;0,5;keine\n2;0,25;1")
    assert_same(again(instance, tmp_path / "line.alb"), instance)


def test_an_id_that_a_table_would_trim_is_a_loss(tmp_path):
    assert "ids" in refusal(write_instance, Instance({" a ": 1, "b": 2}), tmp_path / "a.csv")


def test_a_solved_mix_adds_no_columns_of_times():
    instance = from_text("task,Sedan,Van\na,4,5\nb,6,", models=["Sedan", "Van"])
    assert list(instance_table(instance.replace(times={"a": 4.5, "b": 3}))) == list(
        instance.columns
    )


PLAIN = Instance({1: 4, 2: 5, 3: 6}, [(1, 2)], cycle_time=12)
IN_ALB = {
    "variable": {"variances": {1: 0.25, 2: Fraction(1, 3), 3: 0}, "z": 1.645},
    "setups": {"setups": {(1, 2): 1.5, (1, 3): 2}, "return_setups": {(2, 1): 3, (3, 3): 1}},
    "two-sided": {"sides": {1: "left", 2: "right", 3: "either"}, "layout": "two-sided"},
}
BEYOND_ALB = {
    "service-level": {"variances": {1: 1, 2: 2, 3: 3}, "service_level": 0.95},
    "operators": {
        "operator_times": {"=A;": {2: Fraction(1, 3)}, "Op 2": {1: 4, 3: 2.5}, "Idle": {}},
        "pinned_operators": {"Op 2": 1},
        "current_operators": {"Op 2": 2},
    },
    "machines": {"machines": {1: "overlock", 3: "iron"}},
    "crews": {"crews": {1: 2, 2: 1, 3: 3}},
    "layout": {"layout": "u"},
    "station-names": {
        "current_stations": {1: 1, 2: 3, 3: 1},
        "station_names": ["Weld", "Glue", "Bolt"],
        "current_order": [3, 1, 2],
    },
}


@pytest.mark.parametrize("extension", [*TABLES, ".json", ".alb"])
@pytest.mark.parametrize("name", [*IN_ALB, *BEYOND_ALB])
def test_each_station_model_is_kept_or_named_as_a_loss(tmp_path, name, extension):
    changes, path = (IN_ALB | BEYOND_ALB)[name], tmp_path / f"line{extension}"
    for plain in (PLAIN, from_text("Nr,Zeit,pred\n1,4,\n2,5,1\n3,6,")):
        instance = plain.replace(**changes)
        if extension == ".alb" and name in BEYOND_ALB:
            assert f"  {name}: " in refusal(write_instance, instance, path)
        else:
            assert_same(copy := again(instance, path), instance)
            assert copy.warnings == ()


@pytest.mark.parametrize("name", [*IN_ALB, *BEYOND_ALB])
def test_an_lp_file_holds_no_station_model(tmp_path, name):
    instance = PLAIN.replace(**(IN_ALB | BEYOND_ALB)[name])
    if name == "machines":
        assert list(write_instance(instance, tmp_path / "a.lp")) == [name]
    else:
        assert "only times and precedences" in refusal(write_instance, instance, tmp_path / "a.lp")


def test_operators_without_standard_times(tmp_path):
    instance = from_text("2\n4 Inf\n7 5\n1 2")
    assert again(instance, tmp_path / "a.csv").operator_times == instance.operator_times


def test_text_past_the_size_of_a_cell(tmp_path):
    ids = [f"{'part ' * 14}{n}" for n in range(500)]
    instance = Instance(dict.fromkeys(ids, 1), [(task, ids[-1]) for task in ids[:-1]])
    assert_same(again(instance, tmp_path / "a.xlsx"), instance)
    wordy = Instance({"a": 1}, labels={"a": "x" * 40_000})
    assert "holds 32,767" in refusal(write_instance, wordy, tmp_path / "a.xlsx")
