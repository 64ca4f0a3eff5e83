"""Sheets of skills, as plants keep them."""

import io

import pytest

import albp_rs
from albp_rs import Instance
from albp_rs.io import read_skills
from support.tables import from_sheets, from_text, refusal, xlsx

LINE = Instance(
    {"a": 10, "b": 24, "c": 30},
    labels={"a": "Hem cuff", "b": "Join yoke", "c": "Set collar"},
    machines={"a": "lockstitch", "b": "overlock"},
    time_unit="s",
)
TASKS = [["task", "time (s)"], ["a", 10], ["b", 24], ["c", 30]]
OWN = {"Op 1": {"a": 12.5, "b": 24}, "Op 2": {"b": 20, "c": 30}}
ABLE = {"Op 1": {"a": 10, "b": 24}, "Op 2": {"b": 24, "c": 30}}


def skills(text, line=LINE, **options):
    instance = read_skills(io.StringIO(text), line, **options)
    assert instance.warnings == ()
    return instance.operator_times


@pytest.mark.parametrize(
    "text",
    [
        "task,Op 1,Op 2\na,12.5,\nb,24,20\nc,,30",
        "operator,a,b,c\nOp 1,12.5,24,-\nOp 2,Inf,20,30",
        ",C,B,A\nOp 1,,24,12.5\nOp 2,30,20,",
        "Line 4;;\n;;\ntask;Op 1;Op 2\na;12,5 s;\nb;0,4 min;20 s\nc;;30 s\nz;9 s;9 s",
        "task,Op 1,Op 2\nHem cuff,80%,\nJoin yoke,100%,120 %\nSet collar,0%,100%",
        "task,Op 1,Op 2\na,80,0\nb,100,120\nc,0,100",
        "efficiency,Op 1,Op 2\na,0.8,\nb,1,1.2\nc,,1",
        "task,name,time,Op 1,Op 2,Total\na,Hem,10,80%,,1\nb,Join,24,100%,120%,2\nc,Set,30,,100%,1",
        "badge,name,a,b,c\n71,Op 1,80%,100%,\n72,Op 2,,120%,100%\n,Trained,1,2,1",
        "operator,task,time\nOp 1,a,12.5\nOp 1,b,24\nOp 2,b,20\n,c,30",
        '{"Op 1": {"a": 12.5, "b": 24}, "Op 2": {"b": 20, "c": 30}}',
    ],
)
def test_times_and_shares(text):
    assert skills(text) == OWN


@pytest.mark.parametrize(
    "text",
    [
        "task,Op 1,Op 2\na,x,\nb,X,yes\nc,no,✓",
        "operator, a, b, c\nOp 1, x, x,\nOp 2, , x, x",
        "# Source: HR\nLine 4,,,\noperator,a,b,c\nOp 1,x,x,\nOp 2,,x,x",
        "worker,a,b,c\nOp 1,1,1,0\nOp 2,0,1,1",
        "a,b,c,name\nx,x,,Op 1\n,x,x,Op 2",
        "Op 1,Op 2,task\nx,,a\nx,x,b\n,x,c",
        "name,a,b,c\nOp 1,x,x,\nOp 2,,x,x\nx = trained,,,",
        'task,operators\na,Op 1\nb,"Op 1, Op 2"\nc,Op 2',
        "operator,skill 1,skill 2\nOp 1,a,b\nOp 2,b,c",
        "Emp ID,name,operation\n7,Op 1,a\n7,Op 1,b\n9,Op 2,b\n9,Op 2,c",
        'operator,tasks\nOp 1,"a, b"\nOp 2,b c',
    ],
)
def test_marks(text):
    assert skills(text) == ABLE


def test_by_kind_of_machine_anyone_does_the_manual_tasks():
    expected = {"Op 1": {"a": 12.5, "c": 30}, "Op 2": {"a": 10, "b": 20, "c": 30}}
    assert skills("operator,Lockstitch,overlock,iron\nOp 1,80,,90\nOp 2,100,120,") == expected
    assert skills("machine,Op 1,Op 2\nlockstitch,80%,100%\noverlock,,120%") == expected


@pytest.mark.parametrize(
    ("cells", "kind", "expected"),
    [
        ((3, 2, 4, 3, 1, 4), "3+", ABLE),
        ((2, 0, 3, 4, 0, 3), "2=80%,3=100%,4=120%", OWN),
        (("I", "", "L", "U", "", "L"), "I=80,L=100,U=120", OWN),
        (("I", "", "L", "U", "", "L"), "marks", ABLE),
        ((0.8, "", 1, 1.2, "", 1), "percent", OWN),
        ((1.25, "", 1, 1, "", 1), "factor", {"Op 1": OWN["Op 1"], "Op 2": ABLE["Op 2"]}),
        ((12.5, "x", 24, 20, "x", 30), "times", OWN),
    ],
)
def test_doubtful_cells_are_refused_and_the_advice_works(cells, kind, expected):
    text = "task,Op 1,Op 2\na,{},{}\nb,{},{}\nc,{},{}".format(*cells)
    assert "--skills-as" in refusal(skills, text)
    assert skills(text, skills_as=kind) == expected


def test_numbers_that_could_be_times_or_shares():
    line = Instance({"a": 80, "b": 90})
    assert "--skills-as" in refusal(skills, "task,A,B\na,100,75\nb,85,110", line)


def test_a_cell_that_is_shown_as_a_percentage_is_one():
    def finish(book, sheet):
        sheet.write_row("B2", [0.8, 1], book.add_format({"num_format": "0%"}))
        sheet.write_row("C3", [1.2, 1], book.add_format({"num_format": "0.0%"}))

    data = xlsx([["operator", "a", "b", "c"], ["Op 1"], ["Op 2"]], finish=finish)
    assert read_skills(io.BytesIO(data), LINE).operator_times == OWN


def test_numbered_tasks_and_numbered_operators():
    line, body = Instance({1: 10, 2: 20}), ",1,2\n1,11,9\n2,21,19"
    assert "corner" in refusal(skills, body, line)
    assert skills(f"task{body}", line)["2"] == {"1": 9, "2": 19}
    assert skills(f"operator{body}", line, skills_as="times")["2"] == {"1": 21, "2": 19}


def test_marks_before_the_tasks_are_not_dropped_quietly():
    text = "Op 1,task,Op 2\nx,a,\nx,b,x\n,c,x"
    assert "'Op 1'" in read_skills(io.StringIO(text), LINE).warnings[0]


def test_an_operator_may_be_named_like_a_header():
    assert list(skills("task,Sam,Min,SAM\na,x,,10\nb,x,x,24\nc,,x,30")) == ["Sam", "Min"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("task,A\na,x\nb,x", "who can do task c"),
        ("task,A\na,x\nb,x\nc,x\nc,", "listed twice"),
        ("task,A,A\na,x,\nb,x,\nc,x,", "two operators"),
        ("task,A,\na,x,\nb,x,x\nc,x,", "cell C3"),
        ("task,A\na,90%\nb,soon\nc,80%", "cell B3"),
        ("task,A\na,90%\nb,-5%\nc,80%", "negative"),
        ("task,A,B\na,✓,x\nb,x,✓\nc,✓,✓", "x that means no"),
        ("colour,size\nred,4", "no row or column names the tasks"),
        ("operator,task\nA,a\nA,q", "'q' names no task"),
    ],
)
def test_faults(text, message):
    assert message in refusal(skills, text)


def test_a_sheet_is_read_when_it_is_named_and_warned_of_otherwise():
    rows = [["task", "Op 1", "Op 2"], ["a", 12.5], ["b", 24, 20], ["c", None, 30]]
    book = {"Line": TASKS, "Skill matrix": rows}
    named = from_sheets(book, skills="Skill matrix")
    assert (named.operator_times, named.warnings) == (OWN, ())
    assert "--skills 'Skill matrix'" in from_sheets(book).warnings[0]
    assert from_sheets(book, skills="none").warnings == ()
    assert "'Line'" in refusal(from_sheets, book, skills="People")
    assert albp_rs.read(TASKS, skills=rows).operator_times == OWN


def test_skills_beside_the_tasks(tmp_path):
    path = tmp_path / "line.csv"
    path.write_text("task,time,predecessors,Op 1,Op 2\na,10,,x,\nb,24,a,x,x\nc,30,b,,x")
    instance = albp_rs.read(path, skills=path)
    assert (instance.operator_times, instance.warnings) == (ABLE, ())


def test_many_odd_shares_are_rounded_up_so_that_a_proof_stays_possible():
    instance = read_skills(io.StringIO("task,A,B\na,97%,89%\nb,83%,79%\nc,101%,103%"), LINE)
    assert float(instance.operator_times["A"]["a"]) == 10.3093
    assert "rounded up" in "".join(instance.notes)


def test_the_benchmark_format_gives_skills_too():
    instance = from_text("task,time\n1,5\n2,6", skills=io.StringIO("2\n4 Inf\n7 5\n1 2"))
    assert instance.operator_times == {"1": {"1": 4, "2": 7}, "2": {"2": 5}}


def test_marks_that_grade_a_skill_are_asked_about():
    text = "name,a,b,c\nOp 1,●,●,○\nOp 2,○,●,●"
    assert "--skills-as" in refusal(skills, text)
    assert skills(text, skills_as="●=100%,○=0") == ABLE


def test_the_operators_times_stand_in_for_a_column_of_times():
    tasks = "task,predecessors\na,\nb,a\nc,b"
    apart = from_text(tasks, skills=io.StringIO("task,Op 1,Op 2\na,12.5,\nb,24,20\nc,,30"))
    both = "task,predecessors,Op 1,Op 2\na,,12.5,\nb,a,24,20\nc,b,,30"
    beside = from_text(both, skills=io.StringIO(both))
    for instance in (apart, beside):
        assert (instance.operator_times, instance.warnings) == (OWN, ())
        assert instance.times == {"a": 12.5, "b": 20, "c": 30}
        assert len(instance.precedences) == 2
    marks = io.StringIO("task,Op 1\na,x\nb,x\nc,x")
    assert "needs a column" in refusal(from_text, tasks, skills=marks)
