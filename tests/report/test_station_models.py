"""What each medium says of variable times, operators, machines, setups, two sides and crews."""

import pytest

from albp_rs import Result, report
from albp_rs.report.drawings.timeline import timelines
from albp_rs.report.stacks import stack
from albp_rs.report.tables import WorkSheets
from albp_rs.report.view import View
from support.reports import MEDIA, MODELS, four_tasks, on_terminal, scored, words_of

SAID = {
    # Phi(10 / 5) = 97.7%
    "variable": ["97.7%", "normal and independent", "on time in 95% of cycles"],
    "staffed": ["Ana", "Ben", "spare: Cy", "2 press, 1 saw", "at most 2 kinds a station"],
    # 100 s of work in 2 x 60 s: setups and walking are no work.
    "setups": ["Setup", "11 s", "Walking", "4 s when tool changes", "83.3%"],
    "two-sided": ["two-sided line", "Operators", "2 left, 1 right", "Waiting", "66.7%"],
    "crew": ["Operators", "up to 2 operators a station", "Waiting", "80.0%"],
}


@pytest.mark.parametrize("medium", MEDIA)
@pytest.mark.parametrize("model", MODELS)
def test_every_medium_shows_the_model(model, medium, tmp_path):
    said = words_of(MODELS[model](), medium, tmp_path)
    assert [phrase for phrase in SAID[model] if phrase not in said] == []


@pytest.mark.parametrize("model", MODELS)
def test_a_result_without_its_tasks_still_makes_every_report(model):
    result = Result.from_dict(MODELS[model]().to_dict())
    assert all(report.render(result, extension) for extension in ("html", "xlsx", "svg"))
    assert max(map(len, on_terminal(result).splitlines())) <= 80


def blocks(model, station=0, workplace=0):
    at = View(MODELS[model]()).stations[station]
    steps = stack(at, at.workplaces[workplace])
    return [(step.task.id if step.task else step.kind, round(step.time, 1)) for step in steps]


def test_bars_hold_the_margin_own_times_setups_and_waiting():
    assert blocks("variable") == [("a", 30), ("b", 20), ("margin", 8.2)]
    assert blocks("staffed") == [("a", 25), ("b", 20)]
    assert blocks("setups") == [("a", 30), ("walk", 2), ("setup", 3), ("b", 20), ("walk", 2)]
    assert blocks("two-sided", 0, 1) == [("d", 10), ("b", 20), ("wait", 20)]


def test_a_timeline_has_a_lane_for_each_side_with_the_waiting_in_its_place():
    (drawing,) = timelines(View(MODELS["two-sided"]()))
    lanes = [(at.station.number, at.workplace.side) for at in drawing.places]
    assert lanes == [(1, "left"), (1, "right"), (2, "left"), (2, "right")]
    (a,), (_, wait, b) = ([box.area for box in at.boxes] for at in drawing.places[:2])
    assert wait.x + wait.width == pytest.approx(b.x) == a.x + a.width


def test_each_operator_has_a_work_sheet():
    sheets = WorkSheets(View(MODELS["crew"]())).sheets
    assert [sheet.title for sheet in sheets] == [
        *("Station 1, operator 1", "Station 1, operator 2", "Station 2, operator 1")
    ]
    assert [row.name for row in sheets[1].rows] == ["d", "Wait to start b", "b"]
    assert sheets[1].rows[2].remarks == ["together with operator 1"]


def test_a_work_sheet_says_what_each_setup_leads_to():
    rows = WorkSheets(View(MODELS["setups"]())).sheets[1].rows
    assert [(row.name, row.step.end) for row in rows] == [
        *(("c", 40), ("Set up for d", 44), ("d", 54), ("Set up for c on the next unit", 58))
    ]


@pytest.mark.parametrize("medium", MEDIA)
def test_locks_are_shown(medium, tmp_path):
    instance = four_tasks(current_stations={"a": 1, "b": 1, "c": 2, "d": 2})
    result = scored(instance, ["a", "b"], ["c", "d"], cycle_time=50, lock=[2])
    said = words_of(result, medium, tmp_path)
    assert "Locked stations" in said and "No line with these locked stations has fewer" in said
