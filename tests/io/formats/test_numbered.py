""".alb and .IN2 files."""

import pytest

from support.tables import from_text, outline, refusal

TASKS = "<number of tasks>\n3\n<cycle time>\n10\n<task times>\n1 4\n2 5\n3 6\n"
ARCS = "<precedence relations>\n1,2\n3,2\n"
LINE = "1=4 2=5 3=6 | 1>2 3>2"


@pytest.mark.parametrize(
    "text",
    [
        TASKS + ARCS + "<end>",
        (TASKS + ARCS + "<end>\n").replace("\n", " \r\n\r\n"),
        TASKS.replace(" 4", ":4").replace(" 5", "\t5").upper() + ARCS.replace(",", ", ") + "<END>",
        TASKS + "<order strength>\n0,667\n" + ARCS + "1,2\n<end>\n<optimal SALBP-1 value>\n2",
        ARCS + TASKS + "<setup times forward>\n\n<end>",
        "3\n4\n5\n6\n1,2\n3,2",
        " 3\r\n 4\r\n\r\n 5\r\n 6\r\n 1, 2\r\n 3, 2\r\n-1,-1\r\nRemoved arcs:\r\n1,3\r\n\x1a",
    ],
)
def test_the_format_is_recognised_by_content(text):
    assert outline(from_text(text)) == LINE


def test_the_files_own_objective():
    assert from_text(TASKS + "<end>").cycle_time == 10
    instance = from_text(TASKS.replace("cycle time", "number of stations") + "<end>")
    assert (instance.cycle_time, instance.stations) == (None, 10)


def test_restriction_tags():
    instance = from_text(
        TASKS + "<linked tasks>\n1,2\n<incompatible tasks>\n2,3\n"
        "<tasks excluded from station>\n1:1,3\n3:2\n<number of task attributes>\n2\n"
        "<task attribute values>\n1,1:7\n3,2:2.5\n"
        "<attribute bounds per station>\n1:9\n2:n.a.,4\n<end>"
    )
    assert (instance.together, instance.apart) == ((("1", "2"),), (("2", "3"),))
    assert instance.allowed_stations == {"1": "2;4-", "3": "1;3-"}
    assert instance.attributes["attribute2"] == {"1": 0, "2": 0, "3": 2.5}
    assert instance.limits == {"attribute1": 9, "attribute2": 4}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TASKS + ARCS, "cut off"),
        (TASKS.replace("3 6\n", "") + "<end>", "no time for task 3"),
        (TASKS + "2 9\n<end>", "line 9: task 2 is given a time twice"),
        (TASKS.replace("2 5", "2 -5") + "<end>", "line 7: the time of task 2 is -5"),
        (TASKS + ARCS + "2,7\n<end>", "line 12: there is no task '7'"),
        (TASKS + ARCS + "2\n<end>", "line 12"),
        (TASKS + ARCS + "2,1\n<end>", "1 -> 2 -> 1"),
        (TASKS + "<minimum distances>\n1,2:3\n<end>", "<minimum distances>"),
        (TASKS + "<task attribute values>\n1,1:7\n<end>", "no attribute '1'"),
        (
            TASKS + "<number of task attributes>\n1\n<attribute bounds per station>\n1:2,9\n<end>",
            "lower bound",
        ),
        ("<task times>\n1 4\n<end>", "<number of tasks>"),
        ("3\n4\n5\n1,2\n-1,-1", "declares 3 tasks but holds 2 times"),
        ("3\n4\n5\n6\n7\n1,2", "line 5"),
        ("3\n4\n5\n6\n1,", "line 5"),
        ("3\n4\n-5\n6", "line 3"),
        ("0\n", "from 1"),
    ],
)
def test_faults(text, message):
    assert message in refusal(from_text, text)


def test_options_for_tables_are_refused_and_not_ignored():
    assert "--precedences" in refusal(from_text, TASKS + "<end>", precedences=[("1", "2")])
