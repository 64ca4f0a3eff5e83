from pathlib import Path

import pytest

import albp_rs
from support.command import invoke


@pytest.fixture(autouse=True)
def line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("line.csv").write_text("task,time,pred,ergo\na,4,,1\nb,5,a,2\n")


def convert(arguments):
    return invoke("convert", *arguments.split())


def test_settings_survive_a_chain_of_formats():
    assert convert("line.csv a.xlsx --cycle-time 9 --limit ergo=2").exit_code == 0
    assert convert("a.xlsx -o b.json").exit_code == 0
    assert "Lost ids" in convert("b.json c.alb --allow-loss ids").stdout
    instance = albp_rs.read("c.alb")
    assert (instance.cycle_time, instance.limits) == (9, {"ergo": 2})
    assert instance.attributes == {"ergo": {"1": 1, "2": 2}}


def test_models_are_carried_over_without_a_flag():
    Path("mixed.csv").write_text("task,time A,time B\nx,4,5\ny,1,\n")
    assert convert("mixed.csv a.json").exit_code == 0
    assert albp_rs.read("a.json").model_times == {"A": {"x": 4, "y": 1}, "B": {"x": 5}}


def test_the_milp_is_written():
    assert convert("line.csv a.lp --cycle-time 9").exit_code == 0
    assert "minimize" in Path("a.lp").read_text().lower()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("line.csv a.alb", "--allow-loss ids,columns"),
        ("line.csv a.alb --allow-loss idz", "not one of"),
        ("line.csv a.lp", "--cycle-time"),
        ("line.csv a.json --pin-operator Ana=1", "no operator 'Ana'"),
        ("line.csv a.xls", ".xlsx"),
        ("line.csv line.csv", "is an input"),
        ("line.csv a.json --space-limit 3", "'space'"),
        ("line.csv", "Name one file"),
    ],
)
def test_a_refusal_writes_nothing(arguments, message):
    done = convert(arguments)
    assert (done.exit_code, [path.name for path in Path().iterdir()]) == (2, ["line.csv"])
    assert message in done.stderr


def test_settings_are_stored_as_people_type_them():
    Path("line.csv").write_text("task,time (s),std dev (s),pred\na,30,2,\nb,40,3,a\n")
    done = convert("line.csv a.json --takt 56,5 --layout U --service-level 95%")
    assert done.exit_code == 0, done.output
    line = albp_rs.read("a.json")
    assert (line.cycle_time, line.layout, float(line.service_level)) == (56.5, "u", 0.95)
