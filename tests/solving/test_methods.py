"""The papers' methods and the textbook rules, through `solve`."""

import random
from functools import cache

import pytest

from albp_rs import InputError, Instance, solve
from albp_rs.parameters import METHODS, PARAMETERS
from support.lines import hard_line, workshop

PUBLISHED = [method for method in METHODS if method != "auto"]
USES = [(method, parameter) for parameter in PARAMETERS for method in parameter.defaults]


def line(result):
    return [sorted(station.tasks) for station in result.stations]


@pytest.mark.parametrize("layout", ["straight", "u"])
@pytest.mark.parametrize("method", PUBLISHED)
def test_each_method_serves_each_objective(method, layout):
    instance = workshop(spaces={"cut": 2, "weld": 1, "grind": 1, "paint": 2, "pack": 1})
    options = {"method": method, "layout": layout, "space_limit": 4, "iterations": 40}
    result = solve(instance, cycle_time=71, threads=1, **options)
    assert (result.method, result.status, result.num_stations) == (method, "optimal", 3)
    result = solve(instance, stations=2, threads=1, **options)
    assert result.num_stations == 2 and 73 <= result.lower_bound <= result.cycle_time <= 101


@cache
def run(method, **parameters):
    """Return the lines of a few short runs, which together show a parameter's default."""
    parameters = ({"warm_up": 0.001} if method == "beam-aco" else {}) | parameters
    options = {"method": method, "iterations": 12, "threads": 1, **parameters}
    return [line(solve(hard_line(40, seed), **options)) for seed in range(3)]


@pytest.mark.parametrize("method", sorted({method for method, _ in USES}))
def test_the_stated_defaults_are_the_cores(method):
    stated = {p.name: p.defaults[method] for user, p in USES if user == method}
    assert run(method, **stated) == run(
        method, **({"warm_up": None} if "warm_up" in stated else {})
    )


@pytest.mark.parametrize(
    ("method", "parameter"), USES, ids=[f"{method}-{each.name}" for method, each in USES]
)
def test_both_ends_of_a_range_give_a_line_or_name_the_clash(method, parameter):
    for value in (parameter.minimum, parameter.maximum):
        options = {"method": method, "time_limit": 0.01, "threads": 1, parameter.name: value}
        try:
            assert solve(hard_line(20), **options).stations
        except InputError as error:
            assert parameter.name in str(error) and "must be from" not in str(error)


def test_parameters_reach_the_search():
    assert run("aco-bs", beam_width=1, extensions=1) != run("aco-bs")
    assert run("acs", beta=5) != run("acs")
    assert solve(hard_line(40), method="adaptive-aco", tours=3, threads=1).iterations == 3


def test_a_combination_that_a_method_cannot_serve_points_to_auto():
    with pytest.raises(InputError, match=r"rpw cannot serve parallel stations.*auto"):
        solve(workshop(), cycle_time=35, max_parallel=2, method="rpw")


def by_the_book(method, times, arcs, cycle):
    """Apply a rule as on paper, to a graph whose arcs run from lower to higher numbers."""
    tasks = range(len(times))
    after, column = [{task} for task in tasks], [0] * len(times)
    for first, second in sorted(arcs, reverse=True):
        after[first] |= after[second]
    for first, second in sorted(arcs):
        column[second] = max(column[second], column[first] + 1)
    key = {
        "rpw": lambda task: -sum(times[each] for each in after[task]),
        "largest-candidate": lambda task: -times[task],
        "kilbridge-wester": lambda task: (column[task], -times[task]),
    }[method]
    left, stations = sorted(tasks, key=key), [[]]
    while left:
        room = cycle - sum(times[task] for task in stations[-1])
        blocked = {second for first, second in arcs if first in left}
        if fitting := [task for task in left if task not in blocked and times[task] <= room]:
            stations[-1].append(fitting[0])
            left.remove(fitting[0])
        else:
            stations.append([])
    return [sorted(map(str, station)) for station in stations]


@pytest.mark.parametrize("method", ["rpw", "largest-candidate", "kilbridge-wester"])
def test_the_textbook_rules_give_the_line_worked_on_paper(method):
    rng = random.Random(0)
    for count in [*range(2, 30), 150]:
        times = rng.choices(range(21), k=count)
        arcs = [(a, b) for b in range(count) for a in range(b) if rng.random() < 2 / count]
        result = solve(Instance(dict(enumerate(times)), arcs), cycle_time=25, method=method)
        assert line(result) == by_the_book(method, times, arcs, 25)
