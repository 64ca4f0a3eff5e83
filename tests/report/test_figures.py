"""The figures, names and warnings that every medium must agree on."""

import re
from datetime import date

import pytest

import albp_rs
from albp_rs import InputError, Instance, report
from albp_rs.report.tradeoff import Sweep
from albp_rs.report.view import View
from support.reports import MEDIA, Page, four_tasks, named_line, plant_line, scored, words_of


def figures(result):
    return {figure.name: figure.value for figure in View(result).figures}


@pytest.mark.parametrize("medium", MEDIA)
def test_warnings_follow_the_verdict(medium, tmp_path):
    result = scored(four_tasks(warnings=["Row 9 may be a total."]), list("abcd"), cycle_time=100)
    assert "takt of 100 s. Warning: Row 9 may be a total." in words_of(result, medium, tmp_path)


@pytest.mark.parametrize("medium", MEDIA)
def test_stations_keep_their_names_and_the_takt_has_one(medium, tmp_path):
    said = words_of(named_line(), medium, tmp_path)
    assert all(name in said for name in ("ST10", "ST20", "ST30"))
    assert "Takt" in said and not re.search(r"[Cc]ycle time|Station [123]\b|· S[123]\b", said)


def test_an_overloaded_line_has_its_real_pace_and_output():
    shown = figures(scored(four_tasks(), ["a", "b", "d"], ["c"], cycle_time=50))
    assert (shown["Real pace"], shown["Output"], shown["Efficiency"]) == ("60 s", "60", "83.3%")


def test_parallel_copies_count_alike_in_the_tile_the_verdict_and_the_table():
    view = View(scored(four_tasks(), {"tasks": list("abcd"), "copies": 2}, cycle_time=55))
    assert view.figures[0].value == "2" and "fewer than 2 stations" in view.verdict.detail
    page = " ".join(Page(report.render(view.result, "html").decode()).pieces)
    assert re.search(r"1 ×2\s+50 s", page) and re.search(r"1\s+2\s+50\s+5\s+90.9%", page)


@pytest.mark.parametrize("medium", ["html", "xlsx"])
def test_work_sheets_keep_the_order_and_carry_own_columns_a_date_and_the_output(medium, tmp_path):
    said = words_of(named_line(), medium, tmp_path)
    assert re.search(r"ST20:? 30 s of 50 s.* tool .* 1 d jig 10 10 2 b 20 30", said)
    assert f"72 units an hour · {date.today().isoformat()}" in said


@pytest.mark.parametrize("medium", MEDIA)
def test_no_float_noise_is_shown(medium, tmp_path):
    instance = Instance({"a": 0.1, "b": 0.2, "c": 0.7, "d": 1.1})
    said = words_of(scored(instance, ["a", "b", "c"], ["d"], cycle_time=1.3), medium, tmp_path)
    assert not re.search(r"\.\d{7}", said)


@pytest.mark.parametrize("medium", ["html", "xlsx"])
def test_a_time_study_shows_its_arithmetic(medium, tmp_path):
    row = {"observations": 5, "observed": 10, "rating": 1.1, "allowance": 0.15, "frequency": 2}
    result = scored(Instance({"a": 25.3}, time_study={"a": row}), ["a"], cycle_time=30)
    assert "a 5 10 110% 15% 2 25.3" in words_of(result, medium, tmp_path)


def test_colouring_gives_each_value_its_share_of_the_work():
    shares = View(named_line(), "TOOL").colouring.shares
    assert [(each.name, each.share) for each in shares] == [
        ("gun", 0.7),
        ("jig", 0.1),
        ("(blank)", 0.2),
    ]
    with pytest.raises(InputError, match=r"no column 'tol'.*Did you mean 'tool'"):
        report.render(named_line(), "html", "tol")


def test_values_beyond_the_palette_share_one_colour():
    ids = [f"t{task}" for task in range(12)]
    line = scored(Instance(dict.fromkeys(ids, 1), columns={"part": ids}), ids, cycle_time=12)
    *named, others = View(line, "part").colouring.shares
    assert (len(named), others.name, others.share) == (9, "(others)", 0.25)


def test_without_a_line_the_conflict_is_highlighted():
    result = albp_rs.solve(four_tasks(together=[("b", "c")]), cycle_time=50)
    boxes = Page(report.render(result, "html").decode()).find("g")
    assert [box["data-task"] for box in boxes if "broken" in box.get("class", "")] == ["1", "2"]


def test_model_markers_never_share_a_place():
    marks = re.findall(
        r'<g class="model[^>]*><title>[^<]*</title><path d="M([\d.]+)',
        report.render(plant_line(), "html").decode(),
    )
    assert len(set(marks[:6])) == 6


@pytest.mark.parametrize(
    ("counts", "takt", "sentence"),
    [
        ((1, 3), 50, "First to meet the takt of 50 s: 2 stations at 50 s."),
        (
            (2, 3),
            100,
            "First to meet the takt of 100 s: 2 stations at 50 s. "
            "Fewer stations are not ruled out.",
        ),
        ((1, 2), 45, "No line here meets the takt of 45 s; the fastest is 2 stations at 50 s."),
    ],
)
def test_a_sweep_marks_the_first_count_that_meets_the_takt(counts, takt, sentence, tmp_path):
    results = albp_rs.sweep(four_tasks(), counts, cycle_time=takt)
    assert Sweep(results).conclusions[0] == sentence
    for extension in ("html", "svg"):
        report.save_sweep(results, tmp_path / f"sweep.{extension}")
        assert sentence in (tmp_path / f"sweep.{extension}").read_text("utf-8")
