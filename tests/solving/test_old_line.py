"""What a rebalanced line keeps: the stations' names, the user's order, and locked stations."""

import random
from itertools import combinations, product

import pytest

from albp_rs import InputError, Instance, check, solve
from albp_rs.model.station_names import extended, number_stations
from albp_rs.solving.check import Judge
from support.lines import line, workshop

NAMED = {"cut": "ST10", "weld": "ST10", "grind": "ST20", "paint": "ST30", "pack": "ST30"}


@pytest.mark.parametrize(
    ("texts", "positions", "names"),
    [
        ("3 1 7", [3, 1, 7], ""),
        ("S1 S4 S2", [1, 4, 2], "S1 S2 S3 S4"),
        ("ST20 ST10 ST100", [2, 1, 3], "ST10 ST20 ST100"),
        ("10 30 20", [1, 3, 2], "10 20 30"),
        ("OP5 OP10", [1, 2], "OP5 OP10"),
        ("0 1 2", [1, 2, 3], "0 1 2"),
        ("2B 1 2A", [3, 1, 2], "1 2A 2B"),
        ("A1 A2 B1", [1, 2, 3], "A1 A2 B1"),
        ("Weld Paint Weld", [1, 2, 1], "Weld Paint"),
    ],
)
def test_labels_become_positions(texts, positions, names):
    found, kept = number_stations(texts.split())
    assert ([found[text] for text in texts.split()], kept) == (positions, tuple(names.split()))


def test_further_stations_are_named_alike():
    assert extended(["ST010", "ST020"], 4)[2:] == ("ST030", "ST040")
    assert extended(["Weld", "New 1"], 3)[2:] == ("New 2",)


def test_names_reach_the_result_its_document_and_its_messages():
    result = solve(workshop(current_stations=NAMED), cycle_time=45)
    assert [station.name for station in result.stations] == ["ST10", "ST20", "ST30", "ST40"]
    assert [station["name"] for station in result.to_dict()["before"]] == ["ST10", "ST20", "ST30"]
    assert check(workshop(), result.to_dict(), cycle_time=44).violations[0].startswith("Station ST")


def test_an_untouched_station_keeps_the_users_order():
    instance = Instance(dict(zip("abcdef", [1, 2, 3, 4, 4, 4], strict=True)), [("a", "f")])
    result = solve(instance, cycle_time=12, from_result=line("c a b", "e f d"))
    assert result.before[0].tasks == result.stations[0].tasks == ("c", "a", "b")
    assert result.before[1].tasks == result.stations[1].tasks == ("e", "f", "d")


def test_an_order_that_breaks_a_precedence_changes_no_more_than_it_must():
    result = solve(workshop(), cycle_time=200, from_result=line("cut grind weld paint pack"))
    assert result.stations[0].tasks == ("cut", "weld", "grind", "paint", "pack")


def test_a_locked_station_of_a_u_keeps_its_legs():
    old = {"stations": [{"tasks": ["b"], "return_tasks": ["a"]}, {"tasks": ["c"]}]}
    result = solve(
        Instance(dict.fromkeys("abc", 1)), cycle_time=3, layout="u", from_result=old, lock=1
    )
    assert result.stations == result.before


def test_the_rest_of_a_u_makes_way_for_the_legs_of_a_locked_station():
    instance = Instance({"a": 5, "b": 5, "c": 5}, [("a", "b")], together=[("a", "c")])
    options = {"cycle_time": 10, "layout": "u", "from_result": line("a", "b", "c"), "lock": 2}
    pushed = instance.replace(allowed_stations={"c": "3-"})
    assert solve(instance, **options).stations[1].tasks == ("b",)
    assert "locked station 2 for that to keep its legs" in solve(pushed, **options).reason
    turned = {"stations": [{"tasks": []}, {"return_tasks": ["b"], "tasks": []}, {"tasks": [*"ac"]}]}
    assert check(pushed, turned, **options).violations == (
        "Task b has changed its leg at station 2, which is locked.",
    )


@pytest.mark.parametrize("seed", range(60))
def test_locked_legs_cost_no_more_stations_than_they_must(seed):
    rng = random.Random(seed)
    times = {task: rng.randint(1, 6) for task in "abcde"}
    instance = Instance(times, [arc for arc in combinations(times, 2) if rng.random() < 0.5])
    old = solve(instance, cycle_time=6, layout="u", threads=1)
    locked = rng.randrange(old.num_stations)
    kept = old.stations[locked]
    stops = dict.fromkeys(kept.tasks, locked) | dict.fromkeys(kept.return_tasks, 9 - locked)
    free = [task for task in times if task not in stops]
    fewest = 5
    for chosen in product(set(range(10)) - {locked, 9 - locked}, repeat=len(free)):
        stop = stops | dict(zip(free, chosen, strict=True))
        if all(stop[a] <= stop[b] for a, b in instance.precedences):
            at = {task: min(each, 9 - each) for task, each in stop.items()}
            if all(sum(times[t] for t in at if at[t] == k) <= 11 for k in range(5)):
                fewest = min(fewest, max(at.values()) + 1)
    result = solve(instance, cycle_time=11, layout="u", from_result=old, lock=locked + 1, threads=1)
    assert (result.status, result.num_stations) == ("optimal", fewest)
    assert result.stations[locked] == kept


def test_a_lock_keeps_its_tasks_and_lets_nothing_in():
    instance = workshop(current_stations=NAMED)
    result = solve(instance, cycle_time=75, lock="ST20")
    assert (result.status, result.num_stations, result.stations[1].tasks) == (
        "optimal",
        3,
        ("grind",),
    )
    assert check(instance, line("weld cut", "grind paint", "pack"), lock=[2]).violations == (
        "Task paint has joined station ST20, which is locked.",
    )


def test_a_lock_needs_only_its_own_tasks_and_may_close_a_station():
    result = solve(workshop(), cycle_time=75, from_result=line("", "cut", ""), lock=[2, 3])
    assert [station.tasks for station in result.stations[1:3]] == [("cut",), ()]


def test_an_overloaded_lock_is_the_reason():
    assert solve(workshop(current_stations=NAMED), cycle_time=62, lock=[1]).reason == (
        "Tasks cut and weld are locked in station ST10, but take 71 s against a takt of 62 s."
    )


@pytest.mark.parametrize(
    ("lock", "words"), [(4, "has 3 stations"), ("ST15", "ST10, ST20 and"), (0, "from 1")]
)
def test_a_lock_names_a_station_of_the_old_line(lock, words):
    with pytest.raises(InputError, match=words):
        solve(workshop(current_stations=NAMED), cycle_time=75, lock=lock)


def test_a_line_made_by_hand_is_optimal_at_the_solvers_bounds_only():
    instance = workshop(current_stations=NAMED)
    solved, judge = solve(instance, cycle_time=62), Judge(instance, line(), cycle_time=62)
    same, more_moves = (
        line("weld", "grind cut", "paint pack"),
        line("weld", "grind paint", "cut pack"),
    )
    assert judge.verdict(same).result.status == "feasible"
    assert judge.verdict(same, solved).result.status == "optimal"
    assert judge.verdict(more_moves, solved).result.proof == (
        "Proved: the fewest stations (3). Not proved: the fewest moves among lines that are as "
        "good (2, against a lower bound of 1)."
    )
