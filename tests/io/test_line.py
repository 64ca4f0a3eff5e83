"""An existing line, from a result or from a station column."""

import io
import json

import pytest

from albp_rs.io import read_line
from support.tables import refusal


def stations(text, **options):
    document = read_line(io.StringIO(text), **options)
    return [(s["tasks"], s["return_tasks"], s["copies"]) for s in document["stations"]]


@pytest.mark.parametrize(
    "text",
    [
        "task,time,station\na,4,1\nb,5,3\nc,6,1\nTotal,15,",
        "task,station\na,1\nb,3\nc,1",
        "Tâche;Durée;Poste\na;4;P1\nb;5;P3\nc;6;P1",
        "task,time,current_station\na,4,1\nb,5,3\nc,6,1",
        "task,time,current_station,workstation,station\na,4,2,2,1\nb,5,2,2,3\nc,6,2,2,1",
        "task,time,duration,station\na,4,1,1\nb,5,1,3\nc,6,1,1\nd,1,1,",
    ],
)
def test_a_station_column(text):
    assert stations(text) == [(["a", "c"], [], 1), ([], [], 1), (["b"], [], 1)]


def test_legs_and_copies():
    text = "task,time,station,leg,copies\na,4,1,out,2\nb,5,2,out,1\nc,6,1,back,2"
    assert stations(text) == [(["a"], ["c"], 2), (["b"], [], 1)]


def test_a_task_on_two_stations_is_left_for_the_check_to_report():
    assert stations("task,station\na,1\na,2") == [(["a"], [], 1), (["a"], [], 1)]


def test_the_column_can_be_named():
    text = "task,time,plan\na,4,2"
    assert "--station-column" in refusal(stations, text)
    assert stations(text, station_column="plan") == [([], [], 1), (["a"], [], 1)]


def test_a_result_is_passed_on():
    document = {"format_version": 1, "stations": [{"tasks": ["a"]}]}
    assert read_line(io.StringIO(json.dumps(document))) == document


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("task,time,station\na,4,1\nb,5,1.5", "row 3"),
        ("task,time,station,leg\na,4,1,out\nb,5,1,up", "out or back"),
        ("task,time,station,copies\na,4,1,0", "copies"),
        ("task,time,station\na,4,", "no task a station"),
        ("1\n4", "holds no line"),
    ],
)
def test_faults(text, message):
    assert message in refusal(stations, text)


def line(text):
    return read_line(io.StringIO(text))["stations"]


def test_names_are_labels_and_the_rows_order_is_kept():
    found = line("task,time,station\nb,4,ST20\nc,5,ST10\na,6,ST10")
    assert [(s["name"], s["tasks"]) for s in found] == [("ST10", ["c", "a"]), ("ST20", ["b"])]


def test_the_order_of_work_is_meant_only_while_it_is_whole():
    text = "task,station,work_order\na,1,2\nb,1,1\nc,2,{}"
    whole, stale = (read_line(io.StringIO(text.format(order))) for order in (1, 3))
    assert (whole["ordered"], stale["ordered"]) == (True, False)
    assert whole["stations"][0]["tasks"] == ["b", "a"]


def test_operators_sides_and_starts():
    found = line("task,station,operator\na,1,Op 1\nb,1,\nc,2,Op 2")
    assert [station["operator"] for station in found] == ["Op 1", "Op 2"]
    assert line("task,station,side,start\na,1,L,0\nb,1,right,2.5")[0]["workplaces"] == [
        {"side": "left", "tasks": ["a"], "starts": [0]},
        {"side": "right", "tasks": ["b"], "starts": [2.5]},
    ]
    assert line('task,station,workplace\na,1,"1, 2"\nb,1,2')[0]["workplaces"] == [
        {"side": None, "tasks": ["a"]},
        {"side": None, "tasks": ["a", "b"]},
    ]
