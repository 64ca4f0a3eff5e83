import csv
from dataclasses import replace
from itertools import product

import pytest

from albp_rs import Instance, read, solve
from support.cases import arguments, random_case
from support.lines import workshop
from support.oracle import optimum
from support.shared import shared_path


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
    assert "2 times the takt of 14 s, and so are cut and grind" in text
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


def test_a_task_that_cannot_meet_the_service_level_alone():
    assert reason(workshop(variances={"weld": 100}), cycle_time=50, z=1.28) == (
        "Task weld needs 53.8 s with a margin of 1.28 standard deviations, so even alone it misses "
        "the takt of 50 s. The least cycle time that would work is 53.8 s. "
        "Or lower the service level."
    )


def test_the_skills_that_are_missing():
    skills = {
        "Ana": {"weld": 40, "cut": 30},
        "Bo": dict.fromkeys(["cut", "grind", "paint", "pack"], 20),
    }
    result = solve(workshop(operator_times=skills), absent=["ana"])
    assert result.reason == "Nobody present can do weld. Ana could, but is absent."
    assert result.conflict_tasks == ("weld",)
    result = solve(workshop(operator_times=skills), cycle_time=55)
    assert result.reason == (
        "Only Bo can do grind, paint and pack, which take at least 60 s against a takt of 55 s."
    )
    assert result.notes == ("Only Ana can do weld.", "Only Bo can do grind, paint and pack.")


def test_too_few_machines_and_too_few_people():
    instance = workshop(machines={"cut": "saw", "weld": "saw"}, crews={"weld": 3})
    assert reason(instance, cycle_time=62, machine_stock={"saw": 1}) == (
        "The tasks on the saw (cut and weld) need at least 2 of them at a takt of 62 s, but the "
        "stock of saw is 1."
    )
    assert reason(instance, cycle_time=62, max_operators=2) == (
        "Task weld needs 3 people at once, but a station has at most 2 operators. "
        "Give --max-operators 3."
    )


def test_pins_that_overfill_a_station():
    pinned = workshop(allowed_stations={"weld": 2, "paint": 2})
    result = solve(pinned, cycle_time=70)
    assert result.reason == (
        "Tasks weld and paint are pinned to station 2 with grind, which precedence puts between "
        "them, but take 96 s against a takt of 70 s."
    )
    assert set(result.conflict_tasks) == {"weld", "grind", "paint"}


def test_a_u_turns_only_once():
    pinned = workshop(allowed_stations={"weld": 2, "grind": 1, "pack": 2})
    assert "a U turns only once" in reason(pinned, cycle_time=200, layout="u")


def test_the_shared_conflicts_of_pins_need_no_search():
    folder = shared_path("faults/pins")
    with (folder / "expected.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["status"] == "infeasible"]
    for row in rows:
        options = {"layout": "u"} if "--layout u" in row["options"] else {}
        options |= {"limit": {"x": 5}} if "--limit" in row["options"] else {}
        found = reason(read(folder / row["file"]), cycle_time=100, time_limit=0, **options)
        assert found.startswith("Task"), row
