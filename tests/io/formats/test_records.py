"""JSON, records and data frames."""

import collections
import json

import numpy as np
import pandas as pd
import pytest

import albp_rs
from support.tables import from_text, outline, refusal

LINE = "a=4 b=0.1 c=6 | a>b a>c b>c"
RECORDS = [
    {"id": "a", "time": 4},
    {"id": "b", "time": 0.1, "predecessors": "a"},
    {"id": "c", "time": 6, "predecessors": ["a", "b"]},
]
TIMES = {"a": 4, "b": 0.1, "c": 6}
PAIRS = [["a", "b"], ["a", "c"], ["b", "c"]]
TASKS = [{"name": task, "duration": time} for task, time in TIMES.items()]
SHAPES = [
    RECORDS,
    {"tasks": RECORDS, "author": "planning"},
    {"line": {"operations": RECORDS}},
    {"tasks": TASKS, "precedences": PAIRS},
    {"tasks": TASKS, "edges": [{"source": a, "target": b} for a, b in PAIRS]},
    {"times": TIMES, "arcs": PAIRS},
    {"times": TIMES, "graph": {"a": ["b", "c"], "b": ["c"]}},
    {"tasks": TIMES, "predecessors": {"b": ["a"], "c": ["a", "b"]}},
    {"tasks": TIMES, "successors": {"a": ["b", "c"], "b": ["c"]}},
    {"tasks": list(TIMES), "times": list(TIMES.values()), "precedences": PAIRS},
    {"tasks": {r["id"]: {k: v for k, v in r.items() if k != "id"} for r in RECORDS}},
    {r["id"]: {k: v for k, v in r.items() if k != "id"} for r in RECORDS},
    {"task": list(TIMES), "time": list(TIMES.values()), "pred": [[], ["a"], ["a", "b"]]},
    {"time": TIMES, "pred": {"a": None, "b": "a", "c": "a b"}},
    {
        "columns": ["task", "time", "pred"],
        "data": [["a", 4, None], ["b", 0.1, "a"], ["c", 6, "a b"]],
    },
    [["task", "time", "pred"], ["a", 4], ["b", 0.1, "a"], ["c", 6, ["a", "b"]]],
    [["a", 4, []], ["b", 0.1, ["a"]], ["c", 6, ["a", "b"]]],
    {"a": [4, []], "b": [0.1, ["a"]], "c": [6, ["a", "b"]]},
]


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes(shape):
    assert outline(albp_rs.read(shape)) == outline(from_text(json.dumps(shape))) == LINE


def test_json_lines():
    assert outline(from_text("\n".join(map(json.dumps, RECORDS)))) == LINE


def test_the_keys_beside_the_tasks():
    document = {"tasks": TIMES, "cycleTime": 9, "time_unit": "sec", "together": [["a", "b"]]}
    instance = albp_rs.read(document | {"allowed_stations": {"c": [1, 3]}, "name": "Lamp"})
    assert (instance.cycle_time, instance.time_unit, instance.name) == (9, "s", "Lamp")
    assert (instance.together, instance.allowed_stations) == ((("a", "b"),), {"c": "1;3"})


def test_times_by_model():
    instance = albp_rs.read(
        [{"id": "a", "times": {"X": 4, "Y": 5}}, {"id": "b", "times": {"X": 1}}]
    )
    assert instance.model_times == {"X": {"a": 4, "b": 1}, "Y": {"a": 5}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"times": {"a": 1, "a": 2}}', "'a' is repeated"),
        ('[{"id": "a", "time": 1},]', "no comma after the last"),
        ('[{"id": "a", "time": 1}', "cut off"),
        ('[{"id": "a", "time": 1}, {"id": "b", "time": NaN}]', "record 2"),
        ('[{"id": "a", "time": 1}, 7]', "record 2"),
        ('{"tasks": {"a": 1, "b": 2}, "precedences": [["a", "z"]]}', "'z'"),
        ('{"tasks": {"a": 1, "b": 2, "c": 3}, "precedences": [["a", "b", "c"]]}', "from"),
        ('{"tasks": {"a": 1, "b": 2}, "precedences": [["a", "b"], ["b"]]}', "one pair a row"),
        ('{"times": [4, 5, 6], "precedences": [[0, 1], [1, 2]]}', "count from 1"),
        ('{"format_version": 1, "stations": []}', "is a result"),
        ('{"format_version": 99, "tasks": [{"id": "a", "time": 1}]}', "99"),
        ("[" * 5000 + "]" * 5000, "nested"),
    ],
)
def test_faults(text, message):
    assert message in refusal(from_text, text)


def test_data_frames():
    frame = pd.DataFrame(RECORDS)
    narrow = frame.astype({"time": np.float32})
    for source in (
        frame,
        frame.set_index("id"),
        narrow,
        frame.convert_dtypes(),
        frame.to_records(),
    ):
        assert outline(albp_rs.Instance.from_records(source)) == LINE
    assert narrow is not frame and albp_rs.read(narrow).times == albp_rs.read(frame).times


def test_a_frame_of_floats_and_durations():
    times = pd.to_timedelta([4, 65], unit="s")
    frame = pd.DataFrame({"task": [1.0, 2.0], "time": times, "pred": [np.nan, 1.0]})
    assert outline(albp_rs.read(frame)) == "1=4 2=65 | 1>2"


def test_named_tuples_from_a_generator_with_pairs_of_arcs():
    task = collections.namedtuple("task", "name seconds")
    assert outline(albp_rs.read((task(*each) for each in TIMES.items()), precedences=PAIRS)) == LINE


@pytest.mark.parametrize("source", [None, 7, [], {}, [{}], [[]], np.array(3)])
def test_what_is_no_table(source):
    assert refusal(albp_rs.read, source)


@pytest.mark.parametrize(
    "beside",
    [
        {"config": {"cycle_time": 12, "shifts": 2}},
        {"settings": {"line": {"takt": 12}}},
        {"takt_min": 0.2, "meta": {"time_unit": "s", "author": "planning"}},
    ],
)
def test_settings_in_an_object_of_their_own(beside):
    instance = albp_rs.read(beside | {"tasks": RECORDS})
    assert (outline(instance), instance.cycle_time, instance.warnings) == (LINE, 12, ())


@pytest.mark.parametrize(
    ("beside", "key"),
    [
        ({"plant": {"shift": [400, 450], "orders": [30, 35]}}, "plant"),
        ({"workers": [{"badge": 71, "minutes": 450}, {"badge": 72, "minutes": 420}]}, "workers"),
        ({"config": {"cycle_time": 12, "max_tasks": 2}}, "config.max_tasks"),
        ({"cycle_time": 9, "config": {"cycle_time": 12}}, "config.cycle_time"),
    ],
)
def test_a_skipped_block_or_rule_warns(beside, key):
    instance = albp_rs.read(beside | {"tasks": RECORDS})
    assert outline(instance) == LINE
    assert repr(key) in instance.warnings[0]


@pytest.mark.parametrize("time", ["[3.0,5.0]", [3.5, 5.5]])
def test_no_other_block_stands_in_for_tasks_with_bad_times(time):
    tasks = [{"task": task, "time": time} for task in "ab"]
    message = refusal(albp_rs.read, {"tasks": tasks, "plant": {"x": [40, 45], "y": [30, 35]}})
    assert "3." in message
