import json

import pytest

from albp_rs import Instance
from support.cases import arguments, random_case
from support.lines import workshop
from support.oracle import optimum


def test_the_indicators_of_huo_et_al():
    info = json.loads(json.dumps(workshop().info(50)))
    assert (info["num_tasks"], info["total_time"], info["num_precedences"]) == (5, 146, 3)
    # A chain of four orders 6 of the 10 pairs.
    assert info["order_strength"] == 0.6
    assert (info["time_variability"], info["time_interval"]) == (41 / 20, [0.4, 0.82])
    assert info["bounds"] == {"total_time": 3, "halves": 4, "thirds": 3}
    assert (info["lower_bound"], info["longest_task"]) == (4, "weld")


def test_what_is_undefined_is_none():
    info = Instance({"a": 0}).info()
    assert (info["bounds"], info["time_interval"], info["time_variability"]) == (None, None, None)
    assert info["order_strength"] == 0
    info = workshop().info(40)
    assert (info["lower_bound"], info["overlong_tasks"]) == (None, ["weld"])


@pytest.mark.parametrize(("time", "sixths"), [(1, 0), (2, 2), (3, 3), (4, 4), (5, 6)])
def test_the_weights_of_the_thirds_bound(time, sixths):
    assert Instance(dict.fromkeys(range(6), time)).info(6)["bounds"]["thirds"] == sixths


def test_bounds_and_order_strength_against_exhaustive_search():
    for seed in range(200):
        case = random_case(seed)
        info, count = arguments(case)[0].info(case.cycle_time), len(case.times)
        closed = set(case.arcs)
        for _ in range(count):
            closed |= {(a, d) for a, b in closed for c, d in closed if b == c}
        assert info["order_strength"] == len(closed) / (count * (count - 1) / 2)
        assert info["lower_bound"] <= optimum(case)[0]


def test_the_longest_chain_orders_every_pair():
    arcs = [(task + 1, task) for task in range(19_999)]
    assert Instance.from_arrays([1] * 20_000, arcs).info()["order_strength"] == 1
