"""Setup times as a matrix or as a list of pairs."""

import io

import pytest

from support.tables import from_sheets, from_text, refusal

TASKS = "task,time (s),machine\na,10,saw\nb,24,drill\nc,30,drill"
SETUPS = {("a", "b"): 3, ("b", "a"): 6, ("b", "c"): 1.5}


def read(text, **options):
    return from_text(TASKS, setups=io.StringIO(text), **options)


@pytest.mark.parametrize(
    "text",
    [
        "from,to,time\na,b,3\nb,a,6\nb,c,1.5",
        "Line 4\nto;from;setup (min);remark\nb;a;0,05;new bit\na;b;0,1;\nc;b;1,5 s;",
        "a,b,3\nb,a,6\nb,c,1.5",
        "first,second,seconds\na,b,3\nb,a,6\nb,c,1.5",
        "from,to,setup\n,,min\na,b,0.05\nb,a,0.1\nb,c,0.025\nTotal,,0.175",
        "from,to,minutes\na,b,0.05\nb,a,0.1\nb,c,0.025",
        "Nr,von,nach,Rüstzeit,Einheit\n1,a,b,3,s\n2,b,a,0.1,min\n3,b,c,1.5,s",
        ",a,b,c,Total\na,,3,,3\nb,6,,1.5,7.5\nTotal,6,3,1.5,10.5",
        ",a,b,c,remarks\na,,3,,new bit\nb,6,,1.5,",
        ",a,b,c\na,-,3,\nb,6,X,1.5\nc,,0,",
        "Setups\nfrom/to,c,b,a\nb,1.5,,6\na,,3,",
        "to \\ from,a,b,c\na,,6,\nb,3,,\nc,,1.5,",
    ],
)
def test_layouts(text):
    instance = read(text)
    assert (instance.setups, instance.return_setups, instance.warnings) == (SETUPS, SETUPS, ())


def test_by_kind_of_machine():
    assert read(",saw,drill\nsaw,0,4\ndrill,2,0").setups == {
        **dict.fromkeys([("a", "b"), ("a", "c")], 4),
        **dict.fromkeys([("b", "a"), ("c", "a")], 2),
    }


def test_return_setups():
    listed = read("from,to,time,return\na,b,3,\nb,a,,5\nc,c,,2")
    assert (listed.setups, listed.return_setups) == (
        {("a", "b"): 3},
        {("b", "a"): 5, ("c", "c"): 2},
    )
    assert read("a,b,3", return_setups="none").return_setups == {}
    assert read("a,b,3", return_setups=[["b", "b", 7]]).return_setups == {("b", "b"): 7}


def test_half_a_matrix_warns():
    assert "one side" in read(",a,b,c\na,,1,2\nb,,,3\nc,,,").warnings[0]


def test_a_sheet_of_setups_is_never_taken_for_arcs():
    book = {"Line": [["task", "time"], ["a", 4], ["b", 5]]}
    book["Setups"] = [["from", "to", "time"], ["b", "a", 2]]
    unnamed, named = from_sheets(book), from_sheets(book, setups="Setups")
    assert (unnamed.precedences, named.precedences, named.setups) == ((), (), {("b", "a"): 2})
    assert "--setups 'Setups'" in unnamed.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,time\na,b,3\na,q,1", "cell B3: 'q' names no task"),
        ("from,to,time\na,b,3\na,b,4", "another time"),
        ("from,to,time\na,b,-3", "negative"),
        (",a,b,c\na,,soon,\nb,1,,", "cell C2"),
        ("colour,size\nred,4", "no setups were found"),
    ],
)
def test_faults(text, message):
    assert message in refusal(read, text)


@pytest.mark.parametrize("text", ["0,2,1\n3,0,1\n1,2,0", "0,3,0\n3,0,1\n1,2,0"])
def test_a_matrix_without_edges_is_not_read_by_accident(text):
    numbered = "task,time\n1,4\n2,5\n3,6"
    assert "no setups were found" in refusal(from_text, numbered, setups=io.StringIO(text))
