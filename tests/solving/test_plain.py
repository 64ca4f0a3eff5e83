"""The quick way for plain lines must give what the general way gives."""

import pickle
from fractions import Fraction
from random import Random

import numpy as np
import pytest

from albp_rs import InputError, Instance, _core, solve, solve_many
from albp_rs.model.graph import topological_order
from albp_rs.solving import core_input, plain
from albp_rs.solving.options import Options, core_options


def random_arrays(rng, unit):
    tasks = rng.sample(range(size := rng.randint(1, 14)), size)
    arcs = [(a, b) for at, a in enumerate(tasks) for b in tasks[at + 1 :] if rng.random() < 0.2]
    return [unit(rng.randint(0, 20)) for _ in tasks], np.array(arcs, int).reshape(-1, 2)


def timeless(result):
    document = result.to_dict() | {"seconds": 0}
    return repr(document | {"history": [step[1:] for step in result.history]})


@pytest.mark.parametrize("layout", ["straight", "u"])
@pytest.mark.parametrize(
    ("unit", "own", "goal"),
    [
        (int, {}, {"cycle_time": 30}),
        (int, {}, {"cycle_time": 30.5}),
        (int, {}, {"cycle_time": 1000}),
        (int, {"cycle_time": Fraction(100, 3), "stations": 2, "time_unit": "s"}, {}),
        (int, {"stations": 4}, {}),
        (lambda n: 0, {}, {"stations": 2}),
        (lambda n: 6 * n, {"cycle_time": 200}, {"stations": 3}),
        (lambda n: n / 10, {}, {"cycle_time": 2.7}),
        (lambda n: n / 10, {}, {"stations": 3, "smooth": "off", "direction": "reverse"}),
        (lambda n: Fraction(n, 3), {}, {"stations": 5}),
    ],
)
def test_both_ways_give_the_same_documents(monkeypatch, layout, unit, own, goal):
    rng, options = Random(0), goal | {"layout": layout, "threads": 1}
    instances = [Instance.from_arrays(*random_arrays(rng, unit), **own) for _ in range(25)]
    with monkeypatch.context() as patch:
        patch.delattr(_core, "solve")
        singly = [solve(instance, **options) for instance in instances]
        in_groups = list(solve_many(instances, **options))
    monkeypatch.setattr(plain, "serves", lambda _: False)
    for instance, *quick in zip(instances, singly, in_groups, strict=True):
        general = solve(instance, **options)
        for result in (*quick, pickle.loads(pickle.dumps(quick[0]))):
            assert (timeless(result), result.stations) == (timeless(general), general.stations)


def test_other_instances_keep_their_places_in_a_group():
    usual = Instance({"a": 4, "b": 5})
    apart, too_long = usual.replace(apart=[("a", "b")]), Instance({"a": 11})
    results = solve_many([usual] * 9 + [apart, usual, too_long] * 20, cycle_time=10, workers=1)
    assert [result.num_stations for result in results] == [1] * 9 + [2, 1, 0] * 20


def test_quick_arrays_make_the_same_instance():
    rng = Random(1)
    for _ in range(200):
        times, arcs = random_arrays(rng, rng.choice([int, lambda n: n / 4]))
        quick = Instance.from_arrays(times, arcs, cycle_time=9)
        assert quick == Instance.from_arrays(times, arcs.tolist(), cycle_time=9)
        assert _core.task_order(len(times), arcs) == topological_order(len(times), arcs)
    assert Instance.from_arrays([1, 2], np.array([(0, 1)] * 2)).precedences == (("0", "1"),)


@pytest.mark.parametrize("arcs", [[(0, 0)], [(0, 1), (1, 0)], [(0, 2)], [(-1, 0)], [0, 1]])
def test_quick_arrays_refuse_what_is_wrong(arcs):
    with pytest.raises(InputError):
        Instance.from_arrays([1, 2], np.array(arcs))


def test_the_shipped_extension_has_no_ablation_switches():
    none = np.empty((0, 2), np.int64)
    options = core_options(Options(), 1)._replace(parameters={"without_beam": 1})
    with pytest.raises(ValueError, match="without_beam"):
        _core.solve(core_input.Problem([[1]], none, none), core_input.Objective(1), options)
