import warnings

import pytest
from matplotlib.figure import Figure

import albp_rs
from albp_rs import Instance, plot
from support.lines import workshop
from support.reports import plant_line, scored


@pytest.fixture
def ax():
    return Figure(figsize=(9, 4)).subplots()


def bars(ax):
    boxes = [path.get_extents() for path in ax.collections[0].get_paths()]
    return sorted((round((box.x0 + box.x1) / 2), box.y0, box.y1) for box in boxes)


def test_yamazumi_stacks_tasks_under_the_takt_line(ax):
    assert plot.yamazumi(plant_line(), ax) is ax
    assert bars(ax) == [(1, 0, 30), (1, 30, 50), (1, 50, 55), (3, 0, 50)]
    assert list(ax.lines[0].get_ydata()) == [60, 60]


def test_yamazumi_draws_the_old_line_on_request(ax):
    assert bars(plot.yamazumi(plant_line(), ax, before=True)) == [
        (1, 0, 30),
        (2, 0, 20),
        (3, 0, 50),
    ]


def test_precedence_names_each_task_and_its_station_from_left_to_right(ax):
    texts = sorted(plot.precedence(plant_line(), ax).texts, key=lambda text: text.get_position())
    assert [text.get_text() for text in texts] == [
        *("cut", "30 · S1", "weld", "20 · S1", "cure", "100 · S3", "pack", "5 · S1 back")
    ]


def test_sweep_joins_the_cycle_times(ax):
    results = albp_rs.sweep(Instance(dict.fromkeys("abcd", 5)), (1, 4))
    assert plot.sweep(results, ax).lines[0].get_xydata().tolist() == [
        [1, 20],
        [2, 10],
        [3, 10],
        [4, 5],
    ]


def test_without_a_line_the_reason_is_drawn(ax):
    (text,) = plot.yamazumi(albp_rs.solve(workshop(), cycle_time=40), ax).texts
    assert "weld" in text.get_text()


def test_without_axes_a_figure_is_made():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    figure = plot.yamazumi(plant_line()).figure
    assert figure is pyplot.gcf()
    pyplot.close(figure)


def test_missing_glyphs_give_one_warning_that_says_what_to_do(tmp_path):
    result = scored(Instance({"\U0010fffd\U0010fffc": 1}), ["\U0010fffd\U0010fffc"], cycle_time=1)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result.save(tmp_path / "line.png")
    assert ["write .svg or .html" in str(each.message) for each in caught] == [True]
