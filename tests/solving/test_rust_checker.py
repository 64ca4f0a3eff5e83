"""The Python checker holds the Rust checker to account."""

from collections import Counter
from random import Random

import pytest

from albp_rs import Instance, _core, check
from albp_rs.solving.core_input import PlainLine


def random_case(rng):
    """Return a line that is valid, or nearly so, with its problem."""
    size, count = rng.randint(1, 7), rng.randint(1, 4)
    order = rng.sample(range(size), size)
    arcs = [(a, b) for at, a in enumerate(order) for b in order[at + 1 :] if rng.random() < 0.3]
    instance = Instance.from_arrays([rng.randint(0, 9) for _ in order], arcs)
    fault = rng.randrange(8)
    if fault < 2:
        one, other = rng.randrange(size), rng.randrange(size)
        order[one], order[other] = order[other], order[one if fault else other]
    u_line = rng.random() < 0.5
    stops = sorted(rng.randrange(2 * count if u_line or fault == 2 else count) for _ in order)
    stations = [{"tasks": [], "return_tasks": []} for _ in range(count)]
    station, returning = [0] * size, [False] * size
    for task, stop in zip(order, stops, strict=True):
        station[task], returning[task] = min(stop, 2 * count - 1 - stop), stop >= count
        stations[station[task]]["return_tasks" if returning[task] else "tasks"].append(str(task))
    return instance, u_line, stations, (count, order, station, returning)


def plain(instance, u_line=False, cycle_time=None, stations=None):
    arcs = instance._contents.arcs
    times = list(instance.times.values())
    return PlainLine(times, arcs, arcs[:, ::-1], u_line, cycle_time, stations)


def test_both_checkers_give_the_same_verdict_and_loads():
    rng, verdicts = Random(0), Counter()
    for _ in range(1500):
        instance, u_line, stations, line = random_case(rng)
        goal = {"cycle_time": rng.randint(8, 25), "stations": rng.choice([None, 3])}
        verdict = check(
            instance, {"stations": stations}, layout="u" if u_line else "straight", **goal
        )
        loads = _core.check_plain(plain(instance, u_line, **goal), *line)
        assert loads == ([s.load for s in verdict.result.stations] if verdict.valid else None)
        verdicts[verdict.valid] += 1
    assert min(verdicts[True], verdicts[False]) > 400


@pytest.mark.parametrize(
    ("order", "station"),
    [([0, 1], [1, 0]), ([0, 1], [0, 2]), ([0, 2], [0, 1]), ([0], [0, 1]), ([0, 1], [0])],
)
def test_arrays_that_describe_no_line_are_invalid(order, station):
    problem = plain(Instance.from_arrays([1, 2]), cycle_time=9)
    assert _core.check_plain(problem, 2, [0, 1], [0, 1], [False] * 2) == [1, 2]
    assert _core.check_plain(problem, 2, order, station, [False] * 2) is None
