import copy
import itertools
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import albp_rs
from albp_rs import InputError, Instance
from support.lines import workshop


def test_ids_become_text_and_numbers_stay_exact():
    instance = Instance({1: 0.1, 2.0: Decimal("2.0"), "c": np.float32(0.7)}, [(1.0, "2"), ("1", 2)])
    assert instance.times == {"1": Fraction(1, 10), "2": 2, "c": Fraction(7, 10)}
    assert type(instance.times["2"]) is int
    assert (instance.precedences, instance.total_time) == ((("1", "2"),), Fraction(14, 5))


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        (0.40109999999999996, Fraction("0.4011")),
        ("0.30000000000000004", Fraction("0.3")),
        (0.000358796296296296 * 86400, 31),
        (20 / 60, Fraction(1, 3)),
    ],
)
def test_float_noise_is_removed_with_a_note(given, kept):
    instance = Instance({"a": given})
    assert instance.times["a"] == kept
    assert instance.notes[0].startswith("Rounded")


@pytest.mark.parametrize("text", ["1.0000000000001", "0.1234567890123456", "1e-30"])
def test_digits_that_are_not_noise_are_kept(text):
    instance = Instance({"a": float(text)})
    assert (instance.times["a"], instance.notes) == (Fraction(text), ())


@pytest.mark.parametrize(
    ("given", "text"),
    [(3, "3"), ("2 - 4", "2-4"), ("5; 1", "1;5"), ("3-", "3-"), ([4, 2, 3], "2-4"), (" ", None)],
)
def test_allowed_stations(given, text):
    assert workshop(allowed_stations={"cut": given}).allowed_stations.get("cut") == text


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"times": {}}, "from 1 to 20,000 tasks"),
        ({"times": None}, "needs times"),
        ({"times": [1, 2]}, "must be a dict"),
        ({"times": {1: 1, "1": 2}}, "Task 1 is repeated"),
        ({"times": {None: 1}}, "no id"),
        ({"times": {"cut": -2}}, "time of task cut is -2"),
        ({"times": {"cut": None}}, "time of task cut is None"),
        ({"times": {"cut": float("inf")}}, "time of task cut is inf"),
        ({"times": {"cut": Decimal("1e999999999")}}, "not a usable number"),
        ({"times": {"cut": 2**63}}, "over the limit"),
        ({"times": {"a": 10**13, "b": 1}}, "add up to over the limit"),
        ({"precedences": [("cut", "wedl")]}, "Unknown task 'wedl'.*Did you mean 'weld'"),
        ({"precedences": ["ab"]}, "not a pair"),
        ({"precedences": [("cut",)]}, "not a pair"),
        ({"precedences": 3}, "list of precedences"),
        ({"precedences": [("cut", "cut")]}, "loop: cut -> cut"),
        ({"apart": [("cut", "cut")]}, "apart from itself"),
        ({"allowed_stations": {"cut": "4-2"}}, "task cut is '4-2'"),
        ({"allowed_stations": {"cut": 0}}, "from 1"),
        ({"allowed_stations": {"cut": []}}, "must list"),
        ({"current_stations": {"cut": 1.5}}, "whole number"),
        ({"spaces": {"cut": -1}}, "space of task cut"),
        ({"limits": {"ergo": 1}}, "no attribute"),
        ({"columns": {"x": [1]}}, "1 cells for 5 tasks"),
        ({"cycle_time": 0}, "more than 0"),
        ({"time_unit": "weeks"}, "time unit"),
    ],
)
def test_bad_data_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        workshop(**changes)


def test_faults_are_reported_together():
    with pytest.raises(InputError) as caught:
        Instance({"a": -1, "b": "x", "c": 1}, [("c", "z")])
    assert len(str(caught.value).splitlines()) == 3
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_loop_is_shown_without_the_tasks_around_it():
    arcs = [("d", "a"), ("b", "c"), ("c", "d"), ("d", "b"), ("e", "b")]
    with pytest.raises(InputError, match=r"loop: d -> b -> c -> d\."):
        Instance(dict.fromkeys("abcde", 1), arcs)


def test_a_loop_through_every_task_is_shown_briefly():
    with pytest.raises(InputError, match=r"0 -> 1 .* \(19971 more\) .* 19999 -> 0\."):
        Instance.from_arrays([1] * 20_000, [(t, (t + 1) % 20_000) for t in range(20_000)])


def test_limits_are_met_without_reading_everything():
    with pytest.raises(InputError, match="20,000"):
        Instance(dict.fromkeys(range(20_001), 1))
    with pytest.raises(InputError, match="more than 1,000,000 precedences"):
        workshop(precedences=itertools.repeat(("cut", "weld")))


def test_it_is_immutable_and_shares_nothing_with_its_arguments():
    times = {"a": 1}
    instance = Instance(times)
    times["a"] = 2
    assert instance.times == {"a": 1}
    with pytest.raises(AttributeError, match="replace"):
        instance.cycle_time = 5
    with pytest.raises(TypeError):
        instance.times["a"] = 2


def test_replace_changes_only_what_it_is_given():
    instance = workshop(spaces={"cut": 1}, allowed_stations={"cut": "2-"})
    changed = instance.replace(spaces={"cut": 2}, name="B")
    assert changed == workshop(spaces={"cut": 2}, allowed_stations={"cut": "2-"}, name="B")
    assert changed != instance


def test_models_alone_give_their_mean_as_the_times():
    instance = Instance(model_times={"A": {"x": 4}, "B": {"x": 1, "y": 2}})
    assert instance.times == {"x": 2.5, "y": 1}
    assert not instance.replace(name="kept").has_times


def test_it_pickles_and_copies_after_use():
    instance = workshop(spaces={"cut": 0.5}, labels={"cut": "Saw"})
    assert instance.times and instance.attributes
    assert pickle.loads(pickle.dumps(instance)) == instance == copy.deepcopy(instance)
    assert hash(copy.deepcopy(instance)) == hash(instance)


def test_every_public_name_exists_and_importing_stays_light():
    assert all(getattr(albp_rs, name) for name in albp_rs.__all__)
    script = "import sys; from albp_rs import solve; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"rich", "click", "jinja2", "python_calamine", "matplotlib", "dask"} & set(loaded)
