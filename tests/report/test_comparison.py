import io
import json

import openpyxl
import pytest

from albp_rs import InputError, Instance, Result, report, solve
from albp_rs.report.comparison import Comparison
from albp_rs.report.terminal import Screen
from albp_rs.report.terminal.comparison import print_comparison
from support.reports import Page, awkward_line, four_tasks, named_line, scored


def lines():
    return {
        "today": named_line(),
        "new": scored(four_tasks(), ["a", "b"], ["c", "d"], cycle_time=50),
    }


def on_terminal(compared):
    out = io.StringIO()
    print_comparison(Screen(out, 80), compared)
    return out.getvalue().splitlines()


def test_the_terminal_shows_loads_moves_and_figures():
    rows = [" ".join(row.split()) for row in on_terminal(lines())]
    expected = ["1 30 50", "3 40 -", "b ST20 1", "c ST30 2", "Efficiency 66.7% 100.0%"]
    assert [row for row in expected if row not in rows] == []
    assert rows[-1] == "Against today, new moves 2 tasks."


def test_long_names_become_keys_so_that_columns_fit():
    many = {f"a scenario with a long name {at}": named_line() for at in range(4)}
    assert max(map(len, on_terminal(many))) <= 80


def test_named_stations_are_matched_by_name_when_one_is_closed():
    stations = [{"name": "ST10", "tasks": ["a", "b"]}, {"name": "ST30", "tasks": ["d", "c"]}]
    closed = scored(four_tasks(), *stations, cycle_time=50)
    assert [move.id for move in Comparison({"old": named_line(), "new": closed}).moves] == [
        "d",
        "b",
    ]


def test_added_and_missing_tasks_are_no_moves():
    other = scored(Instance({"a": 1, "z": 2}), ["a", "z"], cycle_time=5)
    assert Comparison({"A": named_line(), "B": other}).changes == [
        "Against A, B moves no task, adds 1 and lacks 3."
    ]


def test_the_workbook_and_the_document_hold_the_loads_and_moves():
    book = openpyxl.load_workbook(io.BytesIO(report.render_comparison(lines(), "xlsx")))
    assert list(book["Loads"].values)[1:] == [("1", 30, 50), ("2", 30, 50), ("3", 40, None)]
    assert [row[0] for row in book["Moves"].values] == ["Task", "b", "c"] and book["Loads"]._charts
    moves = json.loads(report.render_comparison(lines(), "json"))["lines"][1]["moves"]
    assert moves == [{"task": "b", "from": 2, "to": 1}, {"task": "c", "from": 3, "to": 2}]


def test_any_results_can_be_compared_and_names_stay_text():
    compared = {
        "<script>": awkward_line(),
        "=1+1": solve(four_tasks(), cycle_time=5),
        "$x$": Result.from_dict(named_line().to_dict()),
    }
    assert not Page(report.render_comparison(compared, "html").decode()).find("script")
    book = openpyxl.load_workbook(io.BytesIO(report.render_comparison(compared, "xlsx")))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert Comparison(compared).figures["Tasks moved"][1] == "-"
    assert b"$x$" in report.render_comparison(compared, "svg")
    assert any(row.startswith("=1+1: Infeasible") for row in on_terminal(compared))


def test_lines_in_different_units_are_refused():
    minutes = scored(Instance({"a": 1}, time_unit="min"), ["a"], cycle_time=1)
    with pytest.raises(InputError, match="min and s"):
        Comparison({"A": named_line(), "B": minutes})
