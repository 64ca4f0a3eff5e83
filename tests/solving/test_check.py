import random
from itertools import product

import pytest

from albp_rs import InputError, Instance, check, solve
from support.cases import RULES, arguments, random_case
from support.lines import line, workshop
from support.oracle import score


def test_a_valid_line_is_scored_afresh():
    verdict = check(workshop(), line("weld", "cut grind", "paint pack"), cycle_time=62)
    assert verdict.valid and verdict and verdict.violations == ()
    assert [station.load for station in verdict.result.stations] == [41, 60, 45]
    assert (verdict.result.status, verdict.result.idle_time) == ("optimal", 40)


def test_every_violation_is_listed():
    instance = workshop(
        spaces={"weld": 3, "grind": 3},
        together=[("paint", "weld")],
        apart=[("weld", "grind")],
        allowed_stations={"paint": "3-"},
        current_stations={"weld": 2},
    )
    verdict = check(
        instance,
        line("grind weld", "paint cut cut pakc"),
        cycle_time=62,
        stations=1,
        space_limit=5,
        max_moves=0,
    )
    assert verdict.violations == (
        "Station 2 holds the unknown task pakc. Did you mean 'pack'?",
        "Task cut is on the line 2 times.",
        "Task pack is at no station.",
        "Task weld (station 1) must come before grind (station 1).",
        "Station 1 is overloaded: its load of 71 s is over the takt of 62 s.",
        "Station 2 is overloaded: its load of 85 s is over the takt of 62 s.",
        "Station 1 uses 6 of space, over the limit of 5.",
        "Tasks paint and weld must be together, but are at stations 2 and 1.",
        "Tasks weld and grind must be apart, but share station 1.",
        "Task paint is at station 2, but is allowed only at stations 3 onwards.",
        "The line moves 1 task, but the most allowed is 0.",
        "The line has 2 stations, but the most allowed is 1.",
    )
    assert not verdict and verdict.result.status == "unknown"


def test_a_table_has_no_order_within_a_station():
    assert check(workshop(), line("weld", "grind cut", "pack paint", ordered=False)).valid
    assert not check(workshop(), line("weld", "grind cut", "pack paint")).valid


def test_without_a_cycle_time_the_line_sets_its_own():
    assert check(workshop(), line("weld", "cut grind", "paint pack")).result.cycle_time == 60


def test_options_come_from_the_call_then_the_line_then_the_instance():
    instance, stations = workshop(cycle_time=50), ("weld", "cut grind", "paint pack")
    assert not check(instance, line(*stations)).valid
    assert check(instance, line(*stations, cycle_time=60)).valid
    assert not check(instance, line(*stations, cycle_time=60), cycle_time=59).valid


def test_a_saved_result_brings_its_rules():
    instance = workshop(attributes={"ergo": {"cut": 4, "grind": 4}})
    old = line("weld", "cut grind", "paint pack")
    saved = solve(instance, cycle_time=62, limit={"ergo": 7}, from_result=old, max_moves=3)
    assert check(instance, saved.to_dict()).result.moves == saved.moves != ()
    assert check(instance, saved.to_dict() | old).violations == (
        "Station 2 uses 8 of ergo, over the limit of 7.",
    )


def test_no_line_and_no_document():
    assert "no line" in check(workshop(), line(), cycle_time=62).violations[0]
    with pytest.raises(InputError, match="not a result"):
        check(workshop(), {"tasks": []})


def test_ids_cannot_steer_the_terminal():
    verdict = check(Instance({"a\x1b[2J": 1}), line("b\x1b[31m"), cycle_time=1)
    assert len(verdict.violations) == 2
    assert "\x1b" not in "".join(verdict.violations)


@pytest.mark.parametrize("rule", RULES)
def test_the_checker_agrees_with_the_oracle_on_random_lines(rule):
    rng, seen = random.Random(rule), set()
    for seed, layout in product(range(25), ["straight", "u"]):
        case = random_case(seed, (rule,), layout, most_tasks=4)
        instance, options = arguments(case)
        for _ in range(10):
            stations = [([], [], rng.choice([1, 1, 1, 1, 1, 2])) for _ in range(rng.randint(1, 4))]
            for task in rng.sample(range(len(case.times)), len(case.times)):
                rng.choice(stations)[rng.random() < 0.1].append(task)
            keys = ("tasks", "return_tasks", "copies")
            document = {"stations": [dict(zip(keys, each, strict=True)) for each in stations]}
            valid = check(instance, document, **options).valid
            assert valid == (score(case, stations) is not None), (case, stations)
            seen.add(valid)
    assert seen == {True, False}
