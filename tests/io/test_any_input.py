"""Whatever it is given, `read` returns a sound instance or raises `InputError`."""

import contextlib
import datetime as dt
import io
import json

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import albp_rs
from albp_rs.io import read_line
from support.tables import delimited, ods, xls, xlsx

WORDS = [
    *("task", "id", "name", "time", "time (min)", "SAM", "time A", "time B", "cycle time", "unit"),
    *("pred", "succ", "from", "to", "together", "apart", "allowed_stations", "current_station"),
    *(
        "station",
        "leg",
        "copies",
        "space",
        "space limit",
        "tasks",
        "times",
        "precedences",
        "limits",
    ),
    *("Total", "none", "-", "a", "b", "c", "a,b", "1", "2", "3", "1.2", "1,250", "1-3", "1..3"),
    *("0:30", "5 s", "s", "-1", "1e99", "1/0", "²", "٣", '["a"', '"', "", " ", "\n"),
]
SCALARS = (
    st.sampled_from([*WORDS, None, 0, 1, 2, 3, 1.2])
    | st.integers()
    | st.floats()
    | st.text(max_size=4)
)
CELLS = SCALARS | st.sampled_from([True, dt.timedelta(seconds=60), dt.date(2024, 1, 2), ("a", 1)])
GRIDS = st.builds(
    lambda header, rows: [header, *rows],
    st.lists(st.sampled_from(WORDS[:20]), max_size=5),
    st.lists(st.lists(CELLS, max_size=6), max_size=6),
)
DOCUMENTS = st.recursive(
    SCALARS,
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from(WORDS), inner),
    max_leaves=15,
)
ROWS = [["task", "time", "pred"], ["a", 4, None], ["b", 5, "a"]]
SAMPLES = [
    b"<number of tasks>\n2\n<cycle time>\n9\n<task times>\n1 4\n2 5\n<precedence relations>\n1,2\n"
    b"<tasks excluded from station>\n1:2\n<number of task attributes>\n1\n"
    b"<task attribute values>\n1,1:3\n<attribute bounds per station>\n1:4\n<end>",
    b"3\n4\n5\n6\n1,2\n2,3\n-1,-1",
    delimited(ROWS).encode(),
    delimited(ROWS, ";").encode("utf-16"),
    json.dumps(albp_rs.Instance({"a": 4, "b": 5}, [("a", "b")]).to_dict()).encode(),
]


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def check(make_source):
    with contextlib.suppress(albp_rs.InputError):
        instance = albp_rs.read(make_source())
        assert instance.num_tasks > 0
        assert min(instance.times.values()) >= 0
        assert {task for arc in instance.precedences for task in arc} <= set(instance.ids)


def damaged(samples):
    edits = st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 3), st.binary(max_size=3)), max_size=4
    )

    def apply(data, edits):
        for place, removed, inserted in edits:
            at = int(place * len(data))
            data = data[:at] + inserted + data[at + removed :]
        return data

    return st.builds(apply, samples, edits)


@seeded(200)
@given(GRIDS, st.sampled_from(",;\t"))
def test_grids(grid, separator):
    check(lambda: grid)
    check(lambda: [dict(zip(grid[0], row, strict=False)) for row in grid[1:]])
    check(lambda: io.StringIO(delimited(grid, separator).replace("\0", "")))
    with contextlib.suppress(albp_rs.InputError):
        assert read_line(grid)["stations"]


@seeded(150)
@given(DOCUMENTS)
def test_json(document):
    check(lambda: io.StringIO(json.dumps(document)))


@seeded(300)
@given(damaged(st.sampled_from(SAMPLES)) | st.binary(max_size=30))
def test_damaged_text(data):
    check(lambda: io.BytesIO(data))


@seeded(25)
@given(damaged(st.sampled_from([xlsx, xls, ods]).map(lambda save: save(ROWS))))
def test_damaged_workbooks(data):
    check(lambda: io.BytesIO(data))
