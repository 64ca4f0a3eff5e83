import pytest
from rich.cells import cell_len

from albp_rs import Instance
from albp_rs.report.terminal import bar
from support.reports import awkward_line, on_terminal, plant_line, scored


@pytest.mark.parametrize("width", [72, 80, 120])
@pytest.mark.parametrize("line", [plant_line, awkward_line])
def test_nothing_is_wider_than_the_terminal(line, width):
    assert max(map(cell_len, on_terminal(line(), width).splitlines())) <= width


def test_a_station_shows_its_figures_legs_capacities_and_models():
    rows = [" ".join(row.split()) for row in on_terminal(plant_line()).splitlines()]
    first = rows.index("After") + 2
    assert rows[first : first + 6] == [
        "1 1 55 5 ▇▇▇▇▇▇▇▇▇▇· out: cut, weld (from 2)",
        "back: pack (new)",
        "[ergo 6/7]",
        "[Van 40, Bus 70 OVER]",
        "2 1 0 60 ··········· (empty)",
        "3 2 50 10 ▇▇▇▇▇▇▇▇▇·· out: cure",
    ]


def test_500_stations_take_a_row_each_and_the_verdict_comes_last():
    ids = [str(task) for task in range(500)]
    result = scored(Instance(dict.fromkeys(ids, 9)), *([task] for task in ids), cycle_time=9)
    rows = on_terminal(result).splitlines()
    assert [row.split()[-1] for row in rows if "▇" in row] == ids
    assert "proved optimal" in " ".join(rows[-2:])


def test_long_and_wide_names_are_wrapped_whole():
    ids = ["溶接" * 30, "fit the left door", "fit the right door", "x" * 100]
    shown = on_terminal(scored(Instance(dict.fromkeys(ids, 1)), ids, cycle_time=9))
    assert max(map(cell_len, shown.splitlines())) <= 80
    assert "fit the right door" in shown
    assert shown.count("溶") == 30 and "x" * 100 in "".join(shown.split())


def test_a_bar_is_empty_or_full_only_when_the_station_is():
    shares = (0, 0.001, 0.5, 0.999, 1, 2)
    assert [bar(share, 4, True) for share in shares] == [
        "....",
        "#...",
        "##..",
        "###.",
        "####",
        "####",
    ]


def test_a_word_longer_than_its_column_is_not_broken():
    ids = ["a", "Hinterachstraegerverschraubungsdrehmomentkontrolle_links", "fit " * 15 + "door"]
    shown = on_terminal(scored(Instance(dict.fromkeys(ids, 1)), ids, cycle_time=9))
    assert {f"{ids[1]},", "door"} <= set(shown.split()) and shown.split().count("fit") == 15
    assert max(map(cell_len, shown.splitlines())) <= 80
