import math
import random
from decimal import Decimal
from fractions import Fraction

import pytest

from albp_rs import Instance, _core, check, limits, solve
from albp_rs.solving.options import Options
from albp_rs.solving.posing import pose
from albp_rs.solving.scaling import scale
from support.cases import arguments, stations_of
from support.oracle import Case, optimum, score

TINY = Fraction(1, 10**20)


def scaled(times, **options):
    result = scale(pose(Instance(dict(enumerate(times))), Options(**options)))
    return result.times, result.cycle_time


def test_python_and_the_core_state_the_same_limits():
    for name in ("MAX_TASKS", "MAX_ARCS", "MAX_STATIONS", "MAX_PARALLEL", "MAX_TOTAL"):
        assert getattr(limits, name) == getattr(_core, name)


def test_the_core_sees_small_integers():
    assert scaled([0.25, 0.5, 1.25], cycle_time=1.6) == ([[1, 2, 5]], 6)
    assert scaled([3000, 6000], cycle_time=10**12) == ([[1, 2]], 3)


def test_copies_keep_the_fraction_of_a_cycle_that_they_can_use():
    assert scaled([7, 3], cycle_time=3.6, max_parallel=2) == ([[14, 6]], 7)
    assert scaled([7, 3], stations=4, max_parallel=3) == ([[42, 18]], None)


def test_each_passes_the_weighted_row_and_then_the_models():
    instance = Instance(model_times={"A": {"x": 4, "y": 8}, "B": {"x": 8}})
    options = {"cycle_time": 9, "mix": {"A": 3, "B": 1}}
    assert scale(pose(instance, Options(**options))).times == [[5, 6]]
    each = scale(pose(instance, Options(**options, mix_rule="each")))
    assert each.times == [[5, 6], [4, 8], [8, 0]]


@pytest.mark.parametrize("kind", [float, Decimal, Fraction, str])
def test_a_tenth_and_a_fifth_fit_three_tenths(kind):
    result = solve(Instance({"a": kind("0.1"), "b": kind("0.2")}), cycle_time=kind("0.3"))
    assert (result.status, result.num_stations, result.idle_time) == ("optimal", 1, 0)
    assert result.stations[0].load == 0.3
    assert not result.notes


def test_float_noise_is_removed_and_stated():
    result = solve(Instance({"a": 0.40109999999999996, "b": 0.1 + 0.2}), cycle_time=0.7011)
    assert result.num_stations == 1
    assert "0.40109999999999996 to 0.4011" in result.notes[0]


@pytest.mark.parametrize("third", [1 / 3, Fraction(1, 3), "1/3"])
def test_a_takt_of_a_third(third):
    assert solve(Instance({"a": 0.1667, "b": 0.1666}), cycle_time=third).num_stations == 1
    assert solve(Instance({"a": 0.1667, "b": 0.1667}), cycle_time=third).num_stations == 2
    assert solve(Instance({"a": 1 / 6, "b": 1 / 6}), cycle_time=third).num_stations == 1


def test_no_task_takes_any_time():
    instance = Instance({"a": 0, "b": 0})
    assert solve(instance, cycle_time=0.001).num_stations == 1
    result = solve(instance, stations=2)
    assert (result.status, result.cycle_time, result.lower_bound) == ("optimal", 0, 0)
    assert check(instance, result.to_dict()).valid


def test_the_largest_total_does_not_overflow():
    half = limits.MAX_TOTAL // 2
    instance = Instance({"a": half + 1, "b": half - 1})
    assert solve(instance, stations=limits.MAX_STATIONS).cycle_time == half + 1
    assert solve(instance, cycle_time=half + 1, max_parallel=16).num_copies == 2


def test_a_hair_too_much_never_overloads_a_station():
    result = solve(Instance({"a": Fraction(1, 2) + TINY, "b": Fraction(1, 2)}), cycle_time=1)
    assert (result.num_stations, result.status, result.lower_bound) == (2, "feasible", 1)
    assert result.notes[0].startswith("Rounded")


def test_a_hair_too_much_space_never_overfills_a_station():
    instance = Instance({"a": 1, "b": 1}, spaces={"a": 1 + TINY, "b": 1})
    assert solve(instance, cycle_time=9, space_limit=2).num_stations == 2


def test_rounding_proves_nothing_false():
    rng = random.Random(0)
    for _ in range(150):
        times = [Fraction(rng.randint(1, 5), 6) + rng.randint(-1, 1) * TINY for _ in range(5)]
        goal = rng.choice([(1, None), (max(times), None), (1, 3), (None, 3), (None, (2, 3))])
        case = Case(times, [(0, 1), (1, 4)], *goal, max_parallel=rng.randint(1, 2))
        instance, options = arguments(case)
        result, best = solve(instance, **options, threads=1), optimum(case)
        assert best is None or result.status != "infeasible", case
        if result.stations:
            found = score(case, stations_of(result))
            assert found == best if result.status == "optimal" else found >= best, case
            assert result.objective == "feasibility" or result.lower_bound <= float(best[0]), case
        else:
            assert result.objective == "feasibility", case


def test_full_precision_floats_are_solved_and_their_saved_line_passes():
    rng = random.Random(1)
    instance = Instance({task: rng.random() for task in range(12)})
    assert solve(instance, cycle_time=math.sqrt(2), threads=1).status == "optimal"
    for stations in range(2, 6):
        result = solve(instance, stations=stations, threads=1, time_limit=0.2)
        assert check(instance, result.to_dict()).valid
        assert all(station.load <= result.cycle_time for station in result.stations)
