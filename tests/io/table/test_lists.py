"""Cells that list tasks."""

import datetime as dt

import pytest

import albp_rs
from support.tables import delimited, from_sheets, from_text, notes, outline, refusal


def table(ids, cell, others=None):
    rows = [[task, 5, (others or {}).get(task)] for task in ids]
    return [["task", "time", "predecessors"], *rows, [99, 5, cell]]


def before_last(instance):
    return [earlier for earlier, later in instance.precedences if later == "99"]


@pytest.mark.parametrize(
    "cell",
    [
        *("1,3", "1; 3", "1 3", "1|3", "1/3", "1+3", "1 & 3", "1 and 3", "1 und 3", "1\n3"),
        *("1、3", "１，３", "[1, 3]", "(1,3)", "{1;3}", "['1', '3']", '["1","3"]', "1.0, 3.0"),
        *("01, 03", "1,3,", "1, 1, 3", "1.3", 1.3, "1, 3.", "1, and 3", "1,\u00a03"),
    ],
)
def test_separators(cell):
    assert before_last(albp_rs.read(table([1, 2, 3], cell))) == ["1", "3"]


@pytest.mark.parametrize(
    "cell", [None, "-", "–", "---", 0, "0", "0.0", "None", "n/a", "Keine", "无", "[]", " ", -1, "∅"]
)
def test_none(cell):
    assert before_last(albp_rs.read(table([1, 2], cell))) == []


@pytest.mark.parametrize(
    ("ids", "cell", "expected"),
    [
        ([0, 1], 0, ["0"]),
        (["NA", "b"], "NA", ["NA"]),
        (["a", "A"], "A", ["A"]),
        (["B", "E", "K"], "b e k", ["B", "E", "K"]),
        (["B", "E", "K"], "B e K", ["B", "K"]),
        (["Fit", "pad", "Fit pad"], "Fit pad, pad", ["Fit pad", "pad"]),
        (["Fit pad", "Oil hub"], "Fit pad Oil hub", ["Fit pad", "Oil hub"]),
        (["Fit pad", "Oil hub"], "fit  pad/OIL HUB", ["Fit pad", "Oil hub"]),
        (["Cut, trim", "Pack"], "Cut, trim, Pack", ["Cut, trim", "Pack"]),
        (["Cut and trim", "Pack"], "Cut and trim and Pack", ["Cut and trim", "Pack"]),
        (["A-1", "A-2"], "A-1 A-2", ["A-1", "A-2"]),
        (["Fit (L)", "Fit (R)"], "Fit (L); Fit (R)", ["Fit (L)", "Fit (R)"]),
        ([1, 3, 1.3], 1.3, ["1.3"]),
        (["1.1", "1.10"], "1.10", ["1.10"]),
        (["010", "020"], 10, ["010"]),
        ([10, 20], 10.2, ["10", "20"]),
        ([100, 110], 100110, ["100", "110"]),
        ([1, 2, 3, 4], "1..3", ["1", "2", "3"]),
        ([1, 2, 3, 4], "1 to 3", ["1", "2", "3"]),
        ([1, 2, 3, 4], "1-3, 4", ["1", "2", "3", "4"]),
        ([1, 2, 3, 4], "1-3-4", ["1", "3", "4"]),
        ([1, 2, 3, 4], "1-2", ["1", "2"]),
    ],
)
def test_ids(ids, cell, expected):
    assert before_last(albp_rs.read(table(ids, cell))) == expected


@pytest.mark.parametrize(
    ("ids", "cell", "message"),
    [
        ([1, 2, 3], "1-3", "1, 3 or 1..3"),
        ([1, 2, 10], 2.1, "'2; 1' or '2; 10'"),
        ([1, 2, 3], "1, 33", "'33'"),
        ([1, 2, 3], -2, "'-2'"),
        ([1, 2, 3], "?", "'?'"),
        ([1, 2, 3], "#N/A", "names '#N/A'"),
        (
            ["Fit pad", "Pack"],
            "Pack, Fit pda",
            "names 'Fit pda', which is not a task. Did you mean",
        ),
        ([1, 2, 3], dt.date(2024, 1, 3), "is the date 2024-01-03"),
    ],
)
def test_what_cannot_be_known_is_refused(ids, cell, message):
    assert message in refusal(from_sheets, table(ids, cell))


def test_a_list_that_became_a_number_follows_the_direction_of_the_others():
    rows = [["task", "time", "pred"], *([n, 5, {4: 1.3, 30: 4}.get(n)] for n in range(1, 31))]
    instance = from_sheets(rows)
    assert set(instance.precedences) == {("1", "4"), ("3", "4"), ("4", "30")}
    assert "1.3" in notes(instance)


def test_whole_ids_lose_their_point():
    assert outline(from_text("task,time,pred\n1.0,4,\n2.0,5,1")) == "1=4 2=5 | 1>2"


@pytest.mark.parametrize(
    "text",
    [
        "task,pred,time\n1,,4\n2,1,5\n3,1,2,6",
        "task,pred,time,\n1,,4,\n2,1,5,\n3,1,2,6",
        "task,pred,time,note\n1,,4,\n2,1,5,ok\n3,1,2,6,",
        "task,time,pred,tool\n1,4,,saw\n2,5,1,saw\n3,6,1,2,saw",
        "task, time, pred\n1, 4\n2, 5, 1\n3, 6, 1, 2",
    ],
)
def test_lists_without_quotes(text):
    assert outline(from_text(text)) == "1=4 2=5 3=6 | 1>2 1>3 2>3"


@pytest.mark.parametrize(
    "text",
    [
        "task,time,pred\n1,4\n2,5,1,7",
        "task,time\na,4\nb,2,5",
        "task,time,pred,notes\n1,4\n3,5,1,2\n2,4",
    ],
)
def test_a_surplus_cell_is_never_dropped(text):
    assert "row 3" in refusal(from_text, text)


def test_every_fault_is_reported_with_its_row():
    rows = [
        ["task", "time", "predecessors"],
        ["frame", 5, "seat"],
        ["wheel", None, "frmae"],
        ["seat", "abc", "frame"],
        ["wheel", -1, None],
        [None, 3, "seat"],
        ["bell", 3, "bell"],
    ]
    lines = refusal(from_text, delimited(rows)).split("\n")
    expected = [
        ("row 2", "frame -> seat -> frame"),
        ("row 3", "wheel has no time"),
        ("row 3", "Did you mean 'frame'"),
        ("row 4", "'abc'"),
        ("row 5", "repeated from row 3"),
        ("row 5", "negative"),
        ("row 6", "no id"),
        ("row 7", "bell -> bell"),
    ]
    assert "8 faults" in lines[0]
    for line, (row, words) in zip(lines[1:], expected, strict=True):
        assert line.strip().startswith(row)
        assert words in line
