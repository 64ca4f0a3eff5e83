"""`check` under each station model and restriction. No test here needs the search."""

import json
import pickle
import random
from importlib.resources import files

import jsonschema
import numpy as np
import pytest

from albp_rs import InputError, Instance, Result, check
from albp_rs.solving.check import Judge
from support.cases import MACHINE_RULES, MODELS, arguments, random_case
from support.lines import line, workshop
from support.oracle import score
from support.station_models.workplaces import Workplaces

THREE = line("weld", "cut grind", "paint pack")
SKILLS = {
    "Ana": {"cut": 28, "weld": 38, "grind": 33},
    "Bo": {"cut": 30, "grind": 29, "paint": 25, "pack": 20},
    "Cy": {"paint": 30, "pack": 24},
}
FRAME = {"times": {"a": 4, "b": 3, "c": 2, "d": 5}, "precedences": [("a", "c"), ("b", "c")]}
SIDES = Instance(**FRAME, sides={"a": "left", "b": "R", "c": "right"})


def station(**workplaces):
    """Return a one-station line from ``left="a@0 d@4"``, or without the starts."""
    listed = []
    for side, text in workplaces.items():
        parts = [word.split("@") for word in text.split()]
        starts = [int(part[1]) for part in parts if part[1:]]
        side = side if side in ("left", "right") else None
        listed.append({"side": side, "tasks": [part[0] for part in parts], "starts": starts})
    return {"stations": [{"workplaces": listed}], "layout": "two-sided" if side else None}


def random_station(rng, case, tasks):
    document = {"tasks": [*map(str, tasks)], "operator": rng.choice(["Ana", "Bo", "Cy"])}
    if isinstance(case.model, Workplaces):
        offered = case.model.offered
        places = [{"side": side, "tasks": [], "starts": []} for side in offered]
        for task in tasks:
            start = rng.choice([0, *(case.times[other] for other in tasks)])
            for place in rng.sample(places, case.model.crews[task] if rng.random() < 0.9 else 1):
                place["tasks"].append(str(task))
                place["starts"].append(start)
        document["workplaces"] = places
    return document if tasks else {"tasks": []}


@pytest.mark.parametrize("rule", [*MODELS, *MACHINE_RULES, "lock"])
def test_the_checker_agrees_with_the_oracle_on_random_lines(rule):
    rng, seen = random.Random(rule), []
    for seed in range(40):
        case = random_case(seed, (rule,), most_tasks=4)
        instance, options = arguments(case)
        judge = Judge(instance, line(), **options)
        for _ in range(20):
            stations = [[] for _ in range(rng.randint(1, 3))]
            for task in rng.sample(range(len(case.times)), len(case.times)):
                rng.choice(stations).append(task)
            documents = [{"operator": None} | random_station(rng, case, s) for s in stations]
            if isinstance(case.model, Workplaces):  # The starts give the order.
                depth = [0] * len(case.times)
                for a, b in case.arcs * len(depth):
                    depth[b] = max(depth[b], depth[a] + 1)
                stations = [sorted(tasks, key=depth.__getitem__) for tasks in stations]
            expected = score(case, [(tasks, [], 1) for tasks in stations], documents) is not None
            seen.append(not judge.findings({"stations": documents}))
            assert seen[-1] == expected, (case, documents)
    assert 10 < sum(seen) < 700


@pytest.mark.parametrize("model", ["two-sided", "crews"])
def test_a_station_without_starts_gets_a_schedule_if_any_fits(model):
    for seed in range(60):
        case = random_case(seed, (model,), most_tasks=5)
        instance, options = arguments(case)
        ways = case.model.ways(case, frozenset(range(len(case.times))), 1)
        everything = line(" ".join(instance.ids), ordered=False)
        shortest = min(way.time for way in ways)
        free = check(instance, everything, **options | {"cycle_time": None})
        assert (free.violations, free.result.cycle_time) == ((), shortest), case
        timed = check(instance, everything, **options)
        assert timed.valid == (shortest <= case.cycle_time), case
        if timed.valid:
            fewest = min(way.people for way in ways if way.time <= case.cycle_time)
            assert timed.result.num_operators == fewest, case


def test_the_chances_agree_with_a_simulation():
    deviations = {"cut": 3, "weld": 12, "grind": 2, "paint": 6, "pack": 8}
    instance = workshop(variances={task: d * d for task, d in deviations.items()})
    result = check(instance, THREE, cycle_time=62).result
    draw = np.random.default_rng(1).normal
    times = {task: draw(instance.times[task], d, 200_000) for task, d in deviations.items()}
    in_time = [sum(times[task] for task in each.tasks) <= 62 for each in result.stations]
    assert [s.on_time for s in result.stations] == pytest.approx(np.mean(in_time, 1), abs=0.004)
    assert result.on_time == pytest.approx(np.all(in_time, 0).mean(), abs=0.004)
    assert "normal and independent" in result.notes[0]


def test_the_chance_of_a_schedule_counts_the_waiting():
    instance = SIDES.replace(variances={"a": 1, "c": 1})
    result = check(instance, station(left="a", right="b c"), cycle_time=7).result
    a, c = np.random.default_rng(1).normal([[4], [2]], 1, (2, 200_000))
    assert result.on_time == pytest.approx(np.mean(np.maximum(a, 3) + c <= 7), abs=0.015)


def test_the_service_level_is_tested_exactly():
    instance, both = Instance({"a": 5, "b": 5}, variances={"a": 9, "b": 16}), line("a b")
    assert check(instance, both, cycle_time="18.2245", service_level="95%").valid
    verdict = check(instance, both, cycle_time="18.22449999", service_level=0.95)
    assert "service level of 95% (z = 1.6449)" in verdict.violations[0]
    assert verdict.result.stations[0].margin == pytest.approx(8.2245)
    assert check(instance, both, z=1).result.cycle_time == 15


def test_one_coefficient_for_all_tasks():
    result = check(Instance({"a": 30, "b": 40}), line("a b"), cv="10%", z=2).result
    assert (result.stations[0].deviation, result.cycle_time) == (5, 80)
    with pytest.raises(InputError, match="--cv"):
        check(workshop(), THREE, service_level=0.9)


def test_a_line_that_names_nobody_is_staffed_for_the_shortest_cycle():
    result = check(workshop(operator_times=SKILLS), THREE).result
    assert [(s.operator, s.load) for s in result.stations] == [("Ana", 38), ("Bo", 59), ("Cy", 54)]
    assert result.stations[1].times == (30, 29)


def test_a_saved_line_brings_its_operators_times():
    saved = check(workshop(operator_times=SKILLS), THREE).result
    again = check(workshop(), saved.to_dict()).result
    assert again.stations == saved.stations and "saved with the line" in again.notes[-1]


def test_what_is_wrong_with_the_staffing():
    staffed = [
        s | {"operator": n} for s, n in zip(THREE["stations"], ["Bo", "Bo", "cy"], strict=True)
    ]
    verdict = check(
        workshop(), {"stations": staffed}, skills=SKILLS, absent="Cy", pin_operator={"Bo": 1}
    )
    assert verdict.violations == (
        "Bo, at station 1, cannot do task weld.",
        "Bo stands at both station 1 and station 2.",
        "Bo stands at station 2, but Bo is pinned to station 1.",
        "Cy stands at station 3, but is absent.",
    )
    assert verdict.findings[0][1:] == ("skills", ("weld",), 1)
    assert "standard times" in check(workshop(), {"stations": staffed}).result.warnings[0]


def test_setups_and_walks_add_up_and_count_as_waste():
    columns = {"Tool": ["saw", "Saw ", None], "Position (m)": [-1, "0,5", 2]}
    instance = Instance(
        dict.fromkeys("abc", 10),
        setups={("a", "b"): 1},
        return_setups={("c", "a"): 2},
        columns=columns,
        time_unit="s",
    )
    result = check(instance, line("a b c"), changeover={"tool": "4s"}, walk={"position": 2}).result
    (only,) = result.stations
    assert (only.setups, only.walks) == ((1, 4, 6), (3, 3, 6))
    assert (only.load, only.setup_time, result.efficiency) == (53, 23, 30 / 53)


def test_overlaps_and_early_starts_are_found():
    verdict = check(SIDES, station(left="a@0 d@3", right="b@0 c@3"), cycle_time=7)
    assert verdict.violations == (
        "At station 1, tasks a and d overlap on the left side: d starts at 3, before 4.",
        "At station 1, c starts at 3, but must wait until a ends at 4.",
        "Station 1 is overloaded: its schedule of 8 is over the takt of 7.",
    )
    assert [each.rule for each in check(SIDES, station(left="a b d", right="c")).findings] == [
        "side"
    ]


def test_sides_without_starts_keep_their_order_only_if_it_is_meant():
    sides = station(left="d a", right="b c")
    assert check(SIDES, sides | {"ordered": True}).result.cycle_time == 11
    result = check(SIDES, sides).result
    assert [each[:3] for each in result.stations[0].workplaces] == [
        ("left", ("a", "d"), (0, 4)),
        ("right", ("b", "c"), (0, 4)),
    ]
    assert (result.cycle_time, result.num_operators, result.efficiency) == (9, 2, 14 / 18)
    assert not check(SIDES, station(left="a d", right="c b") | {"ordered": True}).valid


def test_sides_on_a_straight_line_are_one_operators_work():
    sides = station(left="a d", right="b c") | {"layout": None}
    assert check(SIDES, sides).result.cycle_time == 14


def test_a_crew_works_at_once():
    instance = Instance(**FRAME, crews={"c": 2})
    assert check(instance, station(one="a c", two="b c d")).result.stations[0].load == 16
    verdict = check(instance, station(one="a@0 c@4", two="b@0 c@5", three="d@0"), max_operators=2)
    assert [each.rule for each in verdict.findings] == ["workplaces", "crew"]


def test_sides_and_crews_are_not_passed_over_in_silence():
    assert "--layout two-sided" in check(SIDES, line("a b c d")).result.warnings[0]
    with pytest.raises(InputError, match="--max-operators 2"):
        check(Instance(**FRAME, crews={"c": 2}), line("a b c d"), strict=True)


def test_machines_count_each_copy():
    instance = workshop(machines={"cut": "saw", "grind": "wheel", "paint": "wheel"})
    doubled = {
        "stations": [
            THREE["stations"][0],
            THREE["stations"][1] | {"copies": 2},
            THREE["stations"][2],
        ]
    }
    verdict = check(instance, doubled, max_machines=1, machine_stock={"Wheel": 2})
    assert verdict.result.machines == {"saw": 2, "wheel": 3}
    assert verdict.violations == (
        "Station 2 needs 2 kinds of machine (saw and wheel), but the most allowed is 1.",
        "The line needs 3 of the machine wheel, at stations 2 and 3, but the stock is 2.",
    )


def test_an_overloaded_line_shows_its_real_pace():
    slow = line("weld grind", "cut", "paint pack")
    result = check(workshop(), slow, demand=480, available="7:30").result
    assert (result.takt, result.pace, result.output) == (56.25, 71, 380)
    assert (result.efficiency, result.idle_time) == (146 / 213, 67)
    assert result.units_per_hour == pytest.approx(3600 / 71)


@pytest.mark.parametrize(
    ("changes", "options"),
    [
        ({}, {"cv": 0.2, "service_level": 0.9, "demand": 480, "available": "7.5h", "oee": 0.9}),
        ({}, {"skills": SKILLS, "absent": ["Cy"], "pin_operator": {"Ana": 1}}),
        ({"columns": {"x": range(5)}}, {"walk": {"x": 1.5}, "changeover": {"x": "2s"}}),
        ({"sides": {"cut": "left"}}, {"layout": "two-sided"}),
        ({"crews": {"cut": 2}}, {"max_operators": 3}),
        ({"machines": {"cut": "saw"}}, {"machine_stock": {"saw": 0}, "fewest_machines": True}),
        ({}, {"from_result": line("weld cut", "grind", "paint pack"), "lock": "1", "max_moves": 0}),
    ],
)
def test_a_document_holds_everything_to_check_it_again(changes, options):
    instance = workshop(**changes)
    goal = {} if "demand" in options else {"cycle_time": 58}
    first = check(instance, THREE, **options, **goal)
    document = json.loads(json.dumps(first.result.to_dict()))
    jsonschema.validate(
        document, json.loads((files("albp_rs") / "schemas/result.schema.json").read_text())
    )
    assert Result.from_dict(document).to_dict() == document
    assert pickle.loads(pickle.dumps(first.result)) == first.result
    again = check(instance, document)
    assert (again.violations, again.result.stations) == (first.violations, first.result.stations)
    assert again.result.options == first.result.options


@pytest.mark.parametrize("setting", ["from_result", "progress", "shifts"])
def test_a_document_cannot_bring_a_path_or_an_unknown_setting(setting):
    with pytest.raises(InputError, match="unknown setting"):
        check(workshop(), THREE | {"settings": {setting: "line.json"}})
    assert check(workshop(), THREE | {"settings": {"skills": "no such file.csv"}}).valid


def test_the_bound_of_an_invalid_line_of_crews_counts_operators():
    instance = Instance(dict.fromkeys("abcd", 5), [("a", "b")])
    crowded = {"stations": [{"tasks": [*"abcd"]}]}
    verdict = check(instance, crowded, cycle_time=5, max_operators=2)
    assert not verdict.valid
    assert verdict.result.aims == (("operators", 2, 4), ("stations", 1, 2))


def test_a_line_checked_without_its_setups_gets_a_warning():
    plain = Instance({"a": 1, "b": 1}, [("a", "b")])
    with_setups = plain.replace(setups={("a", "b"): 3})
    saved = {"stations": [{"tasks": ["a", "b"], "load": 5, "setup_time": 3}]}
    assert check(with_setups, saved).result.warnings == ()
    assert "without --setups" in check(plain, saved).result.warnings[0]
