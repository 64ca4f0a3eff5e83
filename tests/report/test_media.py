"""What every medium must say, and must not do."""

import re

import pytest

from albp_rs import InputError, Instance, Result, solve
from support.lines import workshop
from support.reports import AWKWARD, MEDIA, Page, awkward_line, plant_line, scored, words_of


@pytest.mark.parametrize("medium", MEDIA)
def test_every_rule_is_shown(medium, tmp_path):
    said = words_of(plant_line(), medium, tmp_path)
    expected = [
        *("U-shaped", "back", "empty", "ergo 7", "cut and weld", "weld and cure", "cure at 3"),
        *(
            "Van 50.0%, Bus 50.0%",
            "Model Bus overloads station 1.",
            "counting parallel copies, at 3 positions",
        ),
        *("Before", "It moves 1 task", "27000 s available (7.5h) / 450 units = 60 s"),
        "64.6%",  # (55 + 100) / (4 * 60)
    ]
    assert [phrase for phrase in expected if phrase not in said] == []
    assert re.search(r"2 (to|→) (station )?1|weld 20 s 2 1|weld from 2", said)


@pytest.mark.parametrize("medium", MEDIA)
def test_the_reason_for_no_line_is_shown(medium, tmp_path):
    result = solve(workshop(together=[("weld", "grind")]), cycle_time=62)
    said = words_of(result, medium, tmp_path)
    assert "Infeasible" in said
    assert result.reason in said


@pytest.mark.parametrize("medium", MEDIA)
def test_awkward_names_stay_text(medium, tmp_path):
    said = words_of(awkward_line(), medium, tmp_path)
    assert [name for name in AWKWARD if name.isprintable() and name not in said] == []
    assert "\\x1b[2J" in said
    if medium != "xlsx":  # Its table of tasks keeps the ids exactly, to be read back.
        assert not re.search("[\x00-\x1f\x7f-\x9f\u202e]", said)


def test_awkward_names_add_no_markup(tmp_path):
    awkward_line().save(tmp_path / "line.html")
    page = Page((tmp_path / "line.html").read_text("utf-8"))
    assert len(page.find("script")) == 1
    assert not page.find("img") and not page.find("r")
    assert not Page(awkward_line()._repr_html_()).find("script")


@pytest.mark.parametrize(
    "result",
    [
        lambda: Result.from_dict(plant_line().to_dict()),
        lambda: Result.from_dict({"stations": []}),
        lambda: scored(Instance({"only": 0}), ["only"], stations=1),
        lambda: scored(workshop(), ["cut", "cut"], ["ghost"], cycle_time=10),
    ],
    ids=["no instance", "nothing", "no work", "invalid"],
)
def test_sparse_results_make_every_file(result, tmp_path):
    for extension in ("html", "xlsx", "csv", "json", "svg"):
        result().save(tmp_path / f"line.{extension}")
        assert (tmp_path / f"line.{extension}").stat().st_size


@pytest.mark.parametrize(("extension", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF")])
def test_the_extension_chooses_the_format(extension, start, tmp_path):
    awkward_line().save(tmp_path / f"line.{extension}")
    assert (tmp_path / f"line.{extension}").read_bytes().startswith(start)


def test_an_unknown_extension_is_refused_and_writes_nothing(tmp_path):
    with pytest.raises(InputError, match=r"line\.docx.*\.html"):
        plant_line().save(tmp_path / "line.docx")
    assert not list(tmp_path.iterdir())
