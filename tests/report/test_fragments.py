"""The markup that the workbench builds on."""

from xml.etree import ElementTree

import pytest

from albp_rs.report.page import fragments
from albp_rs.report.view import View
from support.reports import MODELS, Page, awkward_line, four_tasks, named_line, plant_line, scored


def charts_of(result, compact=False):
    return fragments.charts(View(result), compact=compact)


def places(html):
    """Return the data of each place, and the keys of its tasks."""
    root = ElementTree.fromstring(f"<div>{html}</div>")
    return [
        (
            *(value for name, value in place.attrib.items() if name.startswith("data-")),
            [int(block.get("data-task")) for block in place if block.get("data-task")],
        )
        for place in root.iter("g")
        if place.get("data-station")
    ]


def test_stations_hold_their_tasks_in_working_order():
    charts = charts_of(named_line())
    assert places(charts["loads"]) == [("1", [0]), ("2", [3, 1]), ("3", [2])]
    assert charts["layout"] == charts["timelines"] == ""


def test_both_legs_and_both_sides_are_places_even_when_empty():
    legs = places(charts_of(plant_line())["layout"])
    assert legs[:4] == [
        ("1", "out", [0, 1]),
        ("1", "back", [3]),
        ("2", "out", []),
        ("2", "back", []),
    ]
    sides = places(charts_of(MODELS["two-sided"]())["timelines"])
    assert sides[2:] == [("2", "0", "left", [2]), ("2", "1", "right", [])]


def test_a_compact_chart_is_one_row():
    line = scored(four_tasks(), list("abcd"), *[[]] * 59, cycle_time=100)
    rows = [charts_of(line, compact=c)["loads"].count('class="chart"') for c in (False, True)]
    assert rows == [3, 1]


@pytest.mark.parametrize("line", [awkward_line, plant_line, *MODELS.values()])
def test_fragments_suit_a_strict_content_security_policy(line):
    result = line()
    parts = [fragments.comparison({"A": result}), *charts_of(result).values()]
    tags = Page("".join(parts)).tags
    assert not {tag for tag, _ in tags} & {"script", "style", "img"}
    assert not any("style" in attributes for _, attributes in tags)


def test_columns_whose_values_repeat_are_offered_for_colouring():
    assert fragments.colour_columns(named_line()) == ["tool"]
