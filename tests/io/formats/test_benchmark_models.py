"""The benchmark formats for variable times, operators, setups and two sides."""

import csv
from fractions import Fraction

import pytest

import albp_rs
from support.shared import shared_path
from support.tables import from_text, refusal


def alb(sections, times="1 4\n2 5"):
    return f"<number of tasks>\n2\n<task times>\n{times}\n{sections}\n<end>"


def test_variable_times():
    instance = from_text(alb("<z_alpha>\n1.280", "1 4 0.25\n2 5 0"))
    assert (instance.z, instance.variances["1"], instance.total_time) == (Fraction("1.28"), 0.25, 9)


def test_setups_and_not_the_optimum_after_the_end():
    text = alb("<setup times forward>\n1,2:3\n<setup times backward>\n2,1:4\n1,1:2")
    instance = from_text(text)
    assert instance.setups == {("1", "2"): 3}
    assert instance.return_setups == {("2", "1"): 4, ("1", "1"): 2}
    assert from_text(text + "\n<optimal SALBP-1 value>\n1\n<number of stations>\n1") == instance


def test_two_sides():
    instance = from_text(alb("<task directions>\n1 L\n2 E\n<mated-station number>\n3"))
    assert (instance.layout, instance.stations, instance.sides["1"]) == ("two-sided", 3, "left")


@pytest.mark.parametrize("end", ["", "\n-1 -1"])
def test_operators(end):
    instance = from_text("3\nInf 5\n4 6\n7 Inf\n1 2\n2 3" + end)
    assert instance.operator_times == {"1": {"2": 4, "3": 7}, "2": {"1": 5, "2": 6}}
    assert (instance.ids, instance.stations, len(instance.precedences)) == (("1", "2", "3"), 2, 2)
    assert from_text("2\n4 5\n7 6\n1 2" + end).operator_times["2"] == {"1": 5, "2": 6}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (alb("<z_alpha>\n1.28"), "its variance"),
        (alb("", "1 4 2\n2 5 1"), "not a task and its time"),
        (alb("<setup times forward>\n1,3:2"), "no task '3'"),
        (alb("<setup times forward>\n1,2"), "1,2:5"),
        (alb("<setup times forward>\n1,2:3\n1,2:4"), "twice"),
        (alb("<task directions>\n1 U"), "L, R or E"),
        ("3\n4 Inf 5\n4 6 1", "cut off"),
        ("2\n4 Inf 5\n4 6", "2 times for 3 operators"),
        ("2\n1 5\n2 6\n1 2", "albp-rs template"),
    ],
)
def test_faults(text, message):
    assert message in refusal(from_text, text)


@pytest.mark.parametrize(
    ("table", "field"),
    [
        ("variable", "variances"),
        ("operators", "operator_times"),
        ("setups", "return_setups"),
        ("two_sided", "sides"),
    ],
)
def test_the_shared_benchmarks_agree_with_their_tables(table, field):
    folder = shared_path("benchmarks")
    with open(folder / f"{table}.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows[::7]:
        instance = albp_rs.read(folder / row["file"])
        assert getattr(instance, field) and not instance.warnings
        for key in row.keys() & {"cycle_time", "stations", "z"}:
            assert getattr(instance, key) == Fraction(row[key])
