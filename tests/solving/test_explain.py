from dataclasses import replace
from itertools import product

import pytest

from albp_rs import Instance, solve
from support.cases import arguments, random_case
from support.lines import workshop
from support.oracle import optimum


def reason(instance, **options):
    result = solve(instance, threads=1, **options)
    assert (result.status, result.stations, result.lower_bound) == ("infeasible", (), None)
    return result.reason


def test_an_overlong_task():
    assert reason(workshop(), cycle_time=40) == (
        "Task weld takes 41 s, which is longer than the takt of 40 s. The least cycle time "
        "that would work is 41 s. Or split the task, or allow parallel stations with "
        "--max-parallel 2."
    )
    text = reason(workshop(), cycle_time=14, max_parallel=2)
    assert "2 times the cycle time of 14 s, and so are cut and grind" in text
    assert "would work is 20.5 s" in text and "--max-parallel 3" in text


def test_an_overlong_task_of_one_model():
    instance = Instance(model_times={"A": {"x": 2}, "B": {"x": 12}})
    assert "x takes 12 for model B" in reason(instance, cycle_time=10, mix_rule="each")


def test_a_task_over_a_limit():
    text = reason(workshop(spaces={"paint": 7.5}), cycle_time=62, space_limit=6)
    assert text.startswith("Task paint needs 7.5 of space, over the limit of 6.")


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        (
            {"together": [("weld", "grind")]},
            "Tasks weld and grind must share a station, but take 71 s against a takt of 62 s.",
        ),
        (
            {"together": [("weld", "pack")]},
            "Tasks weld and pack must share a station with grind and paint, which precedence puts "
            "between them, but take 116 s against a takt of 62 s.",
        ),
        (
            {"together": [("cut", "pack")], "apart": [("pack", "cut")]},
            "Tasks cut and pack must share a station, but must also be apart.",
        ),
        (
            {"allowed_stations": {"weld": 3, "paint": "1-2"}},
            "Task weld is allowed only at station 3 and paint is allowed only at stations 1 to 2, "
            "but precedence runs weld -> grind -> paint.",
        ),
        (
            {"together": [("cut", "pack")], "allowed_stations": {"cut": 1, "pack": 4}},
            "Tasks cut and pack must share a station, but cut is allowed only at station 1 and "
            "pack is allowed only at station 4.",
        ),
    ],
)
def test_rules_that_plainly_conflict(rules, expected):
    assert reason(workshop(**rules), cycle_time=62) == expected


def test_a_u_line_draws_in_nothing():
    assert solve(workshop(together=[("weld", "pack")]), cycle_time=62, layout="u").stations


def test_too_few_stations():
    assert "146 s in all, which needs at least 3" in reason(workshop(), cycle_time=62, stations=2)
    assert "at most 2 stations" in reason(workshop(allowed_stations={"pack": 3}), stations=2)


def test_too_few_moves():
    instance = workshop(current_stations=dict.fromkeys(["cut", "weld", "grind", "paint"], 1))
    text = reason(instance, cycle_time=62, max_moves=1)
    assert "Station 1 is overloaded" in text and "at least 2 tasks must move" in text


def test_bystanders_are_left_out_of_the_conflict():
    triangle = [("a", "b"), ("b", "c"), ("a", "c")]
    instance = Instance(
        dict.fromkeys("abcdefg", 1),
        apart=[("d", "e"), *triangle, ("f", "g")],
        together=[("d", "f")],
        allowed_stations={"g": 2},
    )
    result = solve(instance, cycle_time=10, stations=2, threads=1)
    assert result.conflicts == (
        *(f"{a} and {b} must be apart" for a, b in triangle),
        "the line has at most 2 stations",
    )


def test_the_rules_named_are_enough_to_leave_no_line():
    explained = 0
    for seed, layout in product(range(60), ["straight", "u"]):
        case = random_case(seed, ("together", "apart", "allowed"), layout)
        instance, options = arguments(case)
        if named := solve(instance, **options, threads=1).conflicts:
            explained += 1
            kept = replace(
                case,
                together=[
                    p for p in case.together if "{} and {} must share a station".format(*p) in named
                ],
                apart=[p for p in case.apart if "{} and {} must be apart".format(*p) in named],
                allowed={t: s for t, s in case.allowed.items() if f"{t} is allowed" in str(named)},
                cycle_time=case.cycle_time if "takt" in str(named) else 1000,
            )
            assert optimum(kept) is None, (case, named)
    assert explained > 20
