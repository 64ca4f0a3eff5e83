"""The data of the station models and of machines: checked, and kept whole by every copy."""

import json
import pickle
from fractions import Fraction
from importlib.resources import files

import jsonschema
import pytest

from albp_rs import InputError, Instance

EVERYTHING = {
    "variances": {"a": Fraction(7, 300)},
    "service_level": "95%",
    "z": 1.28,
    "operator_times": {"Ana": {"b": 2.5}, "=Bo": {"a": 1, "b": 3}},
    "pinned_operators": {"Ana": "ST20"},
    "current_operators": {"=Bo": 1},
    "current_stations": {"a": "ST10", "b": "ST20"},
    "current_order": ["b", "a"],
    "machines": {"a": " saw ", "b": ""},
    "setups": {("a", "b"): 0.5},
    "return_setups": {("a", "a"): 1},
    "layout": "Two sided",
    "sides": {"a": "L"},
    "current_sides": {"b": "right"},
    "crews": {"b": 2},
    "time_study": {"a": {"observations": 5, "observed": 0.8, "rating": 1.25}},
    "warnings": ["Row 3 may be a total."],
}


@pytest.mark.parametrize("times", [{"a": 1, "b": 2}, None])
def test_every_copy_is_whole(times):
    instance = Instance(times, **EVERYTHING)
    document = json.loads(json.dumps(instance.to_dict()))
    schema = files("albp_rs") / "schemas/instance.schema.json"
    jsonschema.validate(document, json.loads(schema.read_text()))
    for copy in (
        Instance.from_dict(document),
        instance.replace(),
        pickle.loads(pickle.dumps(instance)),
    ):
        assert copy == instance and copy.to_dict() == document
    assert (instance.machines, instance.sides) == ({"a": "saw"}, {"a": "left"})
    assert (instance.layout, instance.pinned_operators) == ("two-sided", {"Ana": 2})


def test_without_times_a_task_takes_its_fastest_operators():
    assert Instance(operator_times=EVERYTHING["operator_times"]).times == {"b": 2.5, "a": 1}


def test_a_copy_keeps_the_order_of_tasks_that_the_first_model_skips():
    instance = Instance(model_times={"A": {"x": None, "y": 1}, "B": {"x": 2}})
    assert instance.replace().ids == ("x", "y")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"variances": {"a": -1}}, "variance of task a"),
        ({"service_level": 95}, "0.95 or 95%"),
        ({"operator_times": {"Ana": {"z": 1}}}, "Unknown task 'z'"),
        ({"operator_times": {"Ana": {}, "Ana ": {}}}, "a name that no other has"),
        ({"setups": {"ab": 1}}, "not a pair"),
        ({"setups": [("a", "b", 1)]}, "must be a dict"),
        ({"return_setups": {("a", "b"): "x"}}, "from a to b"),
        ({"sides": {"a": "top"}}, "left, right or either"),
        ({"crews": {"a": 0}}, "crew of task a"),
        ({"station_names": ["A", "A"]}, "differ"),
        ({"station_names": ["A"], "current_stations": {"a": "B"}}, "the stations are A"),
    ],
)
def test_bad_data_is_named(data, words):
    with pytest.raises(InputError, match=words):
        Instance({"a": 1, "b": 2}, **data)
