"""The columns of plant rules, capacities and models."""

import datetime as dt

import pytest

from support.tables import from_sheets, from_text, refusal

RULES = """\
task;time;predecessors;Space (m²);Together;apart;Allowed Stations;current_station;Weight (kg)
a;4;;1,5;b;;2-4;1;0,5
b;5;a;;;"c; d";"1;5";S2;1
c;6;a;2;-;;any;;
d;6;a;2;;;3;Station 3;2
"""


def test_every_rule_is_read():
    instance = from_text(RULES, capacities=["weight"])
    assert instance.spaces == {"a": 1.5, "b": 0, "c": 2, "d": 2}
    assert (instance.together, instance.apart) == ((("a", "b"),), (("b", "c"), ("b", "d")))
    assert instance.allowed_stations == {"a": "2-4", "b": "1;5", "d": "3"}
    assert instance.current_stations == {"a": 1, "b": 2, "d": 3}
    assert instance.attributes["weight"] == {"a": 0.5, "b": 1, "c": 0, "d": 2}


def test_any_numeric_column_stays_available_to_a_limit():
    assert from_text(RULES).columns["Weight (kg)"] == (0.5, 1, None, 2)


def test_a_plain_station_column_does_not_ask_for_rebalancing():
    assert not from_text("task,time,station\na,4,1\nb,5,2").current_stations


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("together", "z"),
        ("apart", "b"),
        ("allowed_stations", "0"),
        ("allowed_stations", "4-2"),
        ("allowed_stations", 1.5),
        ("allowed_stations", dt.date(2024, 2, 4)),
        ("current_station", 0),
        ("current_station", "2, 3"),
        ("space", "big"),
        ("space", -1),
    ],
)
def test_a_broken_rule_names_its_row(header, cell):
    assert "row 3" in refusal(from_sheets, [["task", "time", header], ["a", 4], ["b", 5, cell]])


def test_a_limit_needs_its_column():
    assert "--limit 'ergo' names no column" in refusal(from_text, RULES, capacities=["ergo"])


@pytest.mark.parametrize(
    "headers",
    [
        "A,B",
        "time_A,time_B",
        "Model A (s),Model B (s)",
        "A time,B time",
        "timeA,timeB",
        "Zeit A,Zeit B",
    ],
)
@pytest.mark.parametrize("models", [None, ["A", "B"]])
def test_one_column_a_model(headers, models):
    instance = from_text(f"task,{headers},pred\n1,4,,\n2,5,6,1\n3,-,7,1", models=models)
    assert instance.model_times == {"A": {"1": 4, "2": 5}, "B": {"2": 6, "3": 7}}
    assert set(instance.precedences) == {("1", "2"), ("1", "3")}


def test_models_under_a_merged_header():
    rows = [["task", "Time (min)", None, "pred"], [None, "A", "B"], [1, 4, 5], [2, 6, 7, 1]]
    instance = from_sheets(rows, models=["A", "B"])
    assert instance.model_times == {"A": {"1": 4, "2": 6}, "B": {"1": 5, "2": 7}}
    assert instance.time_unit == "min"


def test_models_with_names_of_their_own_must_be_named():
    text = "task,Sedan,Van\na,4,5\nb,6,7"
    assert "--mix" in refusal(from_text, text)
    assert from_text(text, models=["van", "sedan"]).model_times["van"] == {"a": 5, "b": 7}
    assert "'Truck'" in refusal(from_text, text, models=["Van", "Truck"])


def test_without_a_mix_the_command_line_does_not_guess_models():
    assert "--time-column" in refusal(from_text, "task,time A,time B\na,4,5", models=[])


def test_a_task_that_every_model_skips_is_a_fault():
    assert "row 3" in refusal(from_text, "task,A,B,pred\n1,4,5,\n2,,,1", models=["A", "B"])


def test_machines_sides_crews_and_operators_are_read():
    instance = from_text(
        "task,time,machine,tool,side,crew,current station,operator,allowed stations\n"
        "a,4,Overlock,x,L,1,ST10,Ann,ST10-ST20\n"
        "b,5,overlock,y,rechts,2,ST20,Bob,\n"
        "c,6,manual,,E,,ST30,Cy,st30"
    )
    assert instance.machines == {"a": "Overlock", "b": "Overlock"}
    assert [instance.sides.get(task, "either") for task in "abc"] == ["left", "right", "either"]
    assert instance.crews["b"] == 2
    assert instance.current_operators == {"Ann": 1, "Bob": 2, "Cy": 3}
    assert instance.station_names == ("ST10", "ST20", "ST30")
    assert instance.allowed_stations == {"a": "1-2", "c": "3"}
    assert (instance.columns["tool"], instance.warnings) == (("x", "y", None), ())


def test_a_column_that_means_something_else_is_only_carried_along():
    instance = from_text("task,time,side,crew\na,4,front,A\nb,5,back,B")
    assert not (instance.sides or instance.crews or instance.warnings)


def test_a_side_that_is_not_known_is_not_passed_over():
    text = "task,time,side\na,4,L\nb,5,both"
    assert "'both'" in from_text(text).warnings[0]
    assert "row 3" in refusal(from_text, text, roles={"side": "side"})
