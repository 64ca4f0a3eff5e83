"""What the oracle's small whole numbers do not reach: decimals, rounding and yesterday's line."""

import random
from fractions import Fraction

import pytest

from albp_rs import Instance, check, solve
from support.cases import arguments, random_case
from support.lines import workshop

TASKS = range(7)


def drawn(model, number):
    """Return the data and the options of a model, with every time drawn by `number`."""
    times = {task: 2 + number() for task in TASKS}
    columns = {"x": [number() / 10 for _ in TASKS], "tool": [task % 2 for task in TASKS]}
    data, options = {
        "variable": ({"variances": {task: number() / 9 for task in TASKS}}, {"z": 1.2816}),
        "operators": ({"operator_times": {n: {t: number() for t in TASKS} for n in "ABCD"}}, {}),
        "setups": (
            {"setups": {(0, 1): number()}, "columns": columns},
            {"walk": {"x": 1.5}, "changeover": {"tool": 0.25}},
        ),
        "two-sided": ({"sides": {0: "left", 1: "left"}}, {"layout": "two-sided"}),
        "crews": ({"crews": {0: 2}}, {"max_operators": 2}),
    }[model]
    return Instance(times, [(0, 2), (1, 2), (2, 5)], **data), options | {"threads": 1}


MODELS = ["variable", "operators", "setups", "two-sided", "crews"]


@pytest.mark.parametrize("model", MODELS)
def test_decimals_are_exact(model):
    rng = random.Random(model)
    instance, options = drawn(model, lambda: Fraction(rng.randint(1, 500), 100))
    best = solve(instance, stations=3, **options)
    assert best.status == "optimal" and check(instance, best.to_dict()).valid
    assert solve(instance, stations=3, cycle_time=best.cycle_time, **options).status == "optimal"
    less = best.cycle_time - 0.001
    assert solve(instance, stations=3, cycle_time=less, **options).status == "infeasible"


@pytest.mark.parametrize("model", MODELS)
def test_numbers_of_full_precision_give_a_line_that_passes_its_check(model):
    rng = random.Random(model)
    instance, options = drawn(model, lambda: 5 * rng.random())
    best = solve(instance, stations=3, **options)
    assert best.cycle_time == pytest.approx(best.lower_bound, rel=1e-4)
    for result in (best, solve(instance, cycle_time=best.cycle_time * 1.01, **options)):
        assert result.stations and check(instance, result.to_dict()).violations == ()


def test_operators_stay_where_they_stood_if_that_costs_nothing():
    alike = workshop(operator_times=dict.fromkeys(["Ana", "Bo", "Cy", "Di"], workshop().times))
    old = solve(alike, cycle_time=62).to_dict()
    for station, name in zip(old["stations"], ["Di", "Ana", "Bo"], strict=True):
        station["operator"] = name
    today = solve(alike, cycle_time=62, from_result=old, absent=["Ana"])
    assert ([station.operator for station in today.stations], today.moves) == (
        ["Di", "Cy", "Bo"],
        (),
    )


@pytest.mark.parametrize("model", ["setups", "two-sided", "crews"])
def test_a_locked_station_keeps_its_order_and_its_people(model):
    locked = 0
    for seed in range(25):
        instance, options = arguments(random_case(seed, (model,)))
        old = solve(instance, **options, time_limit=0)
        if old.stations:
            roomier = options | {"cycle_time": 2 * old.cycle_time, "lock": [1]}
            result = solve(instance, **roomier, from_result=old, threads=1)
            assert (result.status, result.stations[0]) == ("optimal", old.stations[0]), seed
            locked += 1
    assert locked > 15


@pytest.mark.parametrize(
    ("goal", "bound"), [({"cycle_time": 10}, 3), ({"stations": 2}, 3), ({"stations": (2, 3)}, 2)]
)
def test_spare_people_at_a_locked_station_raise_a_bound_only_where_that_is_proved(goal, bound):
    instance = Instance({"a": 5, "b": 5, "c": 10}, [("a", "c"), ("b", "c")])
    instance = instance.replace(allowed_stations={"c": 2})
    old = {"stations": [{"workplaces": [{"tasks": ["a"]}, {"tasks": ["b"]}]}, {"tasks": ["c"]}]}
    result = solve(instance, **goal, max_operators=2, from_result=old, lock=1, threads=1)
    (aim,) = (aim for aim in result.aims if aim.name == "operators")
    assert (aim.value, aim.lower_bound, result.status == "optimal") == (3, bound, bound == 3)


def test_a_locked_schedule_yields_to_a_new_precedence():
    old = {"stations": [{"workplaces": [{"tasks": ["b", "a"], "starts": [0, 5]}]}]}
    instance = Instance({"a": 5, "b": 5}, [("a", "b")])
    result = solve(instance, cycle_time=10, max_operators=2, from_result=old, lock=1)
    assert result.stations[0].workplaces[0].tasks == ("a", "b")
