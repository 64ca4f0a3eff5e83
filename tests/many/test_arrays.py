import _thread
import threading
from random import Random

import numpy as np
import pytest

from albp_rs import InputError, Instance, generate, solve, solve_arrays
from albp_rs.many import arrays

GOOD = ([4, 8, 5], [(0, 1)])


def packed(lines):
    times = np.array([time for line_times, _ in lines for time in line_times])
    arcs = np.array([arc for _, line_arcs in lines for arc in line_arcs]).reshape(-1, 2)
    offsets = (np.cumsum([0, *(len(line[part]) for line in lines)]) for part in (0, 1))
    return times, arcs, *offsets


def random_lines(count, unit):
    rng = Random(count)
    for _ in range(count):
        tasks = rng.sample(range(size := rng.randint(1, 12)), size)
        arcs = [(a, b) for at, a in enumerate(tasks) for b in tasks[at + 1 :] if rng.random() < 0.2]
        yield [unit(rng.randint(0, 20)) for _ in tasks], arcs


def hard_lines(count):
    instance = generate(1000, order_strength=0.2, distribution="middle")
    return packed([(list(instance.times.values()), instance._contents.arcs.tolist())] * count)


@pytest.mark.parametrize("layout", ["straight", "u"])
@pytest.mark.parametrize("goal", ["cycle_time", "stations", "cycle_time stations"])
@pytest.mark.parametrize(
    "unit", [int, lambda n: 6 * n, lambda n: n / 10, lambda n: n * 0.1, lambda n: n / 3]
)
def test_each_line_is_the_one_that_solve_gives(layout, goal, unit):
    lines = list(random_lines(40, unit))
    every = {"cycle_time": [unit(18 + at) for at in range(40)], "stations": [1, 2, 3, 5] * 10}
    goals = {keyword: every[keyword] for keyword in goal.split()}
    given = packed(lines)
    out = solve_arrays(*given, layout=layout, **goals)
    for at, line in enumerate(lines):
        own = {keyword: each[at] for keyword, each in goals.items()}
        result = solve(Instance.from_arrays(*line), layout=layout, threads=1, **own)
        assert (out.status[at], out.num_stations[at]) == (result.status, result.num_stations)
        assert out.lower_bound[at] == pytest.approx(result.lower_bound or 0)
        assert out.largest_load[at] == max((s.load for s in result.stations), default=0)
        tasks = slice(*given[2][at : at + 2])
        station, returning, order = out.station[tasks], out.returning[tasks], out.order[tasks]
        assert station.all() == station.any() == bool(result.stations)
        for number, expected in enumerate(result.stations, 1):
            for back, ids in enumerate((expected.tasks, expected.return_tasks)):
                there = order[(station[order] == number) & (returning[order] == back)]
                assert tuple(map(str, there)) == ids


@pytest.mark.parametrize(
    ("times", "cycle_time", "stations"),
    [
        (np.array([0.1, 0.2]), 0.3, 1),
        (np.array([0.1, 0.2], np.float32), np.array([0.3], np.float32), 1),
        (np.array([0.1, 0.2]), "0.299999", 2),
        (np.array([16.666667, 16.666667]), 100 / 3, 2),
        (np.array([16.666666, 16.666667]), [100 / 3], 1),
        (np.array([20, 14], np.uint8), 33.99, 2),
    ],
)
def test_ordinary_numbers_are_exact_and_stay_out_of_python(
    monkeypatch, times, cycle_time, stations
):
    monkeypatch.delattr(arrays, "solve_many")
    out = solve_arrays(times, [], [0, 2], [0, 0], cycle_time=cycle_time)
    assert out.num_stations.tolist() == out.lower_bound.tolist() == [stations]


def test_float_noise_in_a_cycle_time_is_read_as_solve_reads_it():
    out = solve_arrays([50, 7], [], [0, 2], [0, 0], cycle_time=[0.57 * 100])
    assert out.num_stations.tolist() == [1]


@pytest.mark.parametrize(
    ("bad", "cycle_time", "words"),
    [
        (([1, 2], [(0, 1), (1, 0)]), 10, "loop"),
        (([1, 2], [(1, 1)]), 10, "loop"),
        (([11, 2], [(1, 1)]), 10, "loop"),
        (([1, 2], [(0, 2)]), 10, "from 0 to 1"),
        (([1, 2], [(-1, 0)]), 10, "from 0 to 1"),
        (([1, 2], [(0, 2**32 + 1)]), 10, "from 0 to 1"),
        (([1, 2], [(0, 1.5)]), 10, "whole"),
        (([1, -2], []), 10, "negative"),
        (([1, np.nan], []), 10, "not a usable number"),
        (([1, 2**62], []), 10, "over the limit"),
        (([9 * 10**12] * 2, []), 10**13, "over the limit"),
        (([], []), 10, "from 1 to"),
        (GOOD, 0, "more than 0"),
        (GOOD, np.inf, "not a usable number"),
    ],
)
def test_a_bad_line_does_not_end_the_rest(bad, cycle_time, words):
    out = solve_arrays(*packed([GOOD, bad, GOOD]), cycle_time=[10, cycle_time, 7])
    assert out.status.tolist() == ["optimal", "invalid", "infeasible"]
    assert out.station.tolist() == [1, 2, 1] + [0] * (len(bad[0]) + 3)
    assert list(out.errors) == [1]
    assert words in out.errors[1]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"times": [[4, 8, 5]]}, "one dimension"),
        ({"times": ["4", "8", "5"]}, "integers or floats"),
        ({"arcs": [0, 1]}, "shape"),
        ({"task_offsets": [0, 2]}, "task_offsets must"),
        ({"task_offsets": [0, 4, 3], "arc_offsets": [0, 1, 1]}, "never fall"),
        ({"arc_offsets": [0, 0, 1]}, "one entry more"),
        ({"cycle_time": None}, "Give cycle_time"),
        ({"cycle_time": -1}, "negative"),
        ({"cycle_time": [10, 10]}, "each of the 1 lines"),
        ({"stations": 1.5}, "whole number"),
        ({"method": "best"}, "method"),
    ],
)
def test_a_wrong_call_is_refused(changes, words):
    names = ("times", "arcs", "task_offsets", "arc_offsets")
    with pytest.raises(InputError, match=words):
        solve_arrays(**dict(zip(names, packed([GOOD]), strict=True), cycle_time=10) | changes)


def test_no_lines():
    assert solve_arrays([], [], [0], [0], stations=2).status.size == 0


def test_ctrl_c_stops_it():
    given = hard_lines(3)
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        solve_arrays(*given, cycle_time=1000, time_limit=1000)


def test_cancel_keeps_the_lines_so_far():
    given, cancel = hard_lines(3), threading.Event()
    threading.Timer(0.5, cancel.set).start()
    out = solve_arrays(*given, cycle_time=1000, time_limit=1000, threads=1, cancel=cancel)
    assert out.status.tolist() == ["feasible", "unknown", "unknown"]
