"""Which column is which: by header, by content, or refused with the flag that settles it."""

import pytest

from support.tables import advised, from_text, notes, outline, refusal, warnings

ABC = "A=4 B=5 C=6 | A>B A>C B>C"
NUMBERED = "1=40 2=50 3=60 | 1>2 1>3 2>3"


@pytest.mark.parametrize(
    "header",
    [
        "TASK_ID,TaskTime,PRED",
        "Work Element,Time (in seconds),Task(s) that must precede",
        "Activity,Duration/s,Immediate Predecessor(s)",
        "Operation,Cycle time,Preceded by",
        "Op. No.,S.A.M.,Pre-requisite",
        "Arbeitsgang,Fertigungszeit in Minuten,Vorgaenger",
        "TACHE,DUREE,PREDECESSEURS",
        "GÖREV,İŞLEM SÜRESİ (SN),ÖNCÜL",
        "作业,时间（秒）,紧前作业",
        "ｔａｓｋ,ﾀｲﾑ,先行作業",
        '"Task\nno.","Time\n[s]","Must\nfollow"',
        "Задача,Время,Предшественники",
        "Task,Performance Time,Task Must Follow Task Listed Below",
        "Task,Time,Tasks to do first",
        "x,y,z",
        "task,foo,bar",
        ",,",
    ],
)
def test_headers(header):
    assert outline(from_text(f'{header}\nA,4,\nB,5,A\nC,6,"A,B"')) == ABC


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("time", None),
        ("time_s", "s"),
        ("TimeSec", "s"),
        ("Seconds", "s"),
        ("Dauer [min]", "min"),
        ("Zeit in Sek.", "s"),
        ("Time (mins)", "min"),
        ("SMV", "min"),
        ("SAM (sec)", "s"),
        ("Waktu (detik)", "s"),
        ("Time (s/pc)", "s"),
        ("작업시간(분)", "min"),
        ("Time (TMU)", "tmu"),
        ("Hours", "h"),
    ],
)
def test_units(header, unit):
    assert from_text(f"task,{header}\na,4\nb,5").time_unit == unit


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('A,4,\nB,5,A\nC,6,"A,B"', ABC),
        ("1,40\n2,50,1\n3,60,1,2", NUMBERED),
        ("1;2 3;0;40\n2;3;1;50\n3;0;1 2;60", NUMBERED),
        ('id,duration,predecessors\n1,40,\n2,50,1FS\n3,60,"1FS,2"', NUMBERED),
        ("task,time (min),time (s)\na,0.33,20\nb,0.75,45", "a=20 b=45 |"),
        ('1,40,0\n2,50,1\n3,60,"1,2"', NUMBERED),
        (',1,40\n1,2,50\n"1 2",3,60', NUMBERED),
        ("1;;40\n2;1;50\n3;1,2;60", NUMBERED),
        ("1,Cut,40,\n2,Sew,50,1\n3,Pack,60,1;2", NUMBERED),
        ("Line 4\n\nA,4,\nB,5,A\nC,6,A B", ABC),
        ("1,2\n2,3,1\n3,1\n4,2,1,3", "1=2 2=3 3=1 4=2 | 1>2 1>4 3>4"),
        ("task,time,heat\na,5,1\nb,5,2\nc,5,9\nd,5,4", "a=5 b=5 c=5 d=5 |"),
        ("1,40\n2,50\n3,45", "1=40 2=50 3=45 |"),
        ("cut,4\nsew,5", "cut=4 sew=5 |"),
        ("time\n4\n4\n5", "1=4 2=4 3=5 |"),
        ("time,predecessors\n40,\n50,1\n60,1 2", NUMBERED),
        ("task,time,predecessors\nA,4,\nB,5,1\nC,6,1 2", ABC),
        ("no,task,time,predecessors\n1,A,4,\n2,B,5,A\n3,C,6,A B", ABC),
        ("no,task,time,predecessors\n1,A,40,\n2,B,50,1\n3,C,60,1 2", NUMBERED),
        ("task,time,pred\nT1,4,\nT3,5,1\nT4,6,3", "T1=4 T3=5 T4=6 | T1>T3 T3>T4"),
        ("task,time,pred,\ncut,4,,\nsew,5,cut,see drawing", "cut=4 sew=5 | cut>sew"),
        ("task,time,pred\n1E+00,4,\n2E+00,5,1", "1=4 2=5 | 1>2"),
        ("id,name,time,predecessors\n1,A,4,\n2,B,5,A\n3,C,6,A B", ABC),
        ("seq,op no,time,pred\n1,3,60,1 2\n2,1,40,\n3,2,50,1", "3=60 1=40 2=50 | 1>2 1>3 2>3"),
        ("process,element,time\nfront,A,4\nfront,B,5\nback,C,6", "A=4 B=5 C=6 |"),
        ("task,time,pred,succ\nA,4,,B C\nB,5,A,\nC,6,B,", ABC),
        ("task,pred 1,pred 2,time\nA,,,4\nB,A,,5\nC,A,B,6", ABC),
        ("task,predecessors,,time\nA,,,4\nB,A,,5\nC,A,B,6", ABC),
        ("task,time,v1,v2\nA,4,,\nB,5,A,\nC,6,A,B", ABC),
        ("task,time,pred,number of predecessors\n1,40,,0\n2,50,1,1\n3,60,1 2,2", NUMBERED),
        ("task,time,setup time,std dev,cumulative time\nA,4,1,2,4\nB,5,2,1,9", "A=4 B=5 |"),
        ("task,obs 1,obs 2,average time\nA,3,5,4\nB,4,6,5", "A=4 B=5 |"),
        ("task,time,duration\nA,4,4\nB,5,5", "A=4 B=5 |"),
        ("task,time,operators,ergo\n1,40,0,0\n2,50,1,1\n3,60,2,2", "1=40 2=50 3=60 |"),
        ("task,time,xyz\n1,40,1\n2,50,1\n3,60,2", "1=40 2=50 3=60 |"),
        ("task,time,pred,\nA,4,,check torque\nB,5,A,\nC,6,A B,", ABC),
        ("Task,A,B,C\nTime,4,5,6\nPredecessors,-,A,A B", ABC),
        ("task,time,,from,to\nA,4,,A,B\nB,5,,A,C\nC,6,,B,C\n,,,A,B", ABC),
        ("task,time\nA,4\nB,5\nC,6\n\nfrom,to\nA,B\nA,C\nB,C", ABC),
        ("from,to\nA,B\nA,C\nB,C\n\ntask,time\nA,4\nB,5\nC,6", ABC),
        ("task,time,A,B,C\nA,4,,x,x\nB,5,,,x\nC,6,,,", ABC),
        ("task,time,from,to\nA,4,6:00,6:04\nB,5,6:04,6:09", "A=4 B=5 |"),
        ("task,time,pred\n,s,\nA,4,\nB,5,A\nC,6,A B", ABC),
        ("task,study,,pred\n,operators,time,\nA,1,4,\nB,1,5,A\nC,1,6,A B", ABC),
    ],
)
def test_layouts(text, expected):
    assert outline(from_text(text)) == expected


@pytest.mark.parametrize(
    ("text", "flag", "options", "expected"),
    [
        ("task,time,duration\na,5,7", "--time-column", {"time_column": "Duration"}, "a=7 |"),
        ("task,old time,new time\na,5,7", "--time-column", {"time_column": 3}, "a=7 |"),
        ("task,time old,time new\na,5,7", "--time-column", {"time_column": "C"}, "a=7 |"),
        ("task,foo,bar\na,5,7\nb,1,2", "--time-column", {"time_column": "bar"}, "a=7 b=2 |"),
        (
            "task,real,SAM\na,1,5\nb,2,5\nc,9,5\nd,4,5",
            "--time-column",
            {"time_column": "real"},
            "a=1 b=2 c=9 d=4 |",
        ),
        (
            "id,code,time,pred\n1,2,4,\n2,3,5,\n3,1,6,2",
            "--id-column",
            {"id_column": "code"},
            "2=4 3=5 1=6 | 2>1",
        ),
        (
            "task,time,before,after\nA,4,,B C\nB,5,A,C\nC,6,A B,",
            "--predecessor-column",
            {"predecessor_column": "before"},
            ABC,
        ),
        (
            "task,time,xyz\nA,4,B C\nB,5,C\nC,6,",
            "--successor-column",
            {"successor_column": "xyz"},
            ABC,
        ),
        (
            "task,time,foo,bar\nA,4,,\nB,5,A,\nC,6,A B,A",
            "--predecessor-column",
            {"predecessor_column": "foo"},
            ABC,
        ),
        (
            "task,time,xyz\n1,4,0\n2,5,1\n3,6,1\n4,7,1",
            "--predecessor-column none",
            {"predecessor_column": "none"},
            "1=4 2=5 3=6 4=7 |",
        ),
    ],
)
def test_two_readings_are_refused_until_the_flag_settles_them(text, flag, options, expected):
    assert flag in refusal(from_text, text)
    assert outline(from_text(text, **options)) == expected
    assert from_text(text, **advised(refusal(from_text, text))[0]).num_tasks


def test_a_wrong_reference_does_not_switch_the_ids_to_a_counter():
    text = "xyz,task,time,pred\n1,1,4,\n2,2,4,1\n3,4,4,2\n4,5,4,3"
    assert "names '3', which is not a task" in refusal(from_text, text)


def test_a_flag_that_names_no_column_lists_the_columns():
    assert "'task' and 'time'" in refusal(from_text, "task,time\na,1", time_column="zeit")


def test_the_notes_say_how_the_file_was_read():
    said = notes(from_text("Lamp\nno,task,time (s),tool\n1,Fit pad,4,x\n2,Pack it,5,y\nTotal,,9,"))
    for fact in ("2 tasks", "no precedences", "times in s", "ids 'no'", "'tool'", "row 1", "row 5"):
        assert fact in said


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Qty", (1, 3, 2), "A=4 B=15 C=12 |"),
        ("Walk time", (1, "", 2), "A=5 B=5 C=8 |"),
        ("not before", ("", "", "A"), "A=4 B=5 C=6 | A>C"),
    ],
)
def test_an_unused_column_is_warned_of_and_its_advice_works(header, cells, expected):
    rows = "".join(f"\n{t},{n},,{c}" for t, n, c in zip("ABC", (4, 5, 6), cells, strict=True))
    text = f"task,time,pred,{header}{rows}"
    assert outline(from_text(text)) == "A=4 B=5 C=6 |"
    use, *_, ignore = advised(warnings(from_text(text)))
    assert outline(from_text(text, **use)) == expected
    for options in (use, ignore, {"used_columns": [header]}):
        assert not from_text(text, **options).warnings


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("task,manual,machine,walk\nA,4,30,2\nB,5,0,2", "'machine'"),
        ("task,time,optional\nA,4,no\nB,5,yes", "'optional'"),
        ("task,time,model\nA,4,all\nB,5,Deluxe", "'model'"),
        ("task,time,station\nA,4,\nB,5,2", "'station'"),
    ],
)
def test_more_columns_that_may_matter(text, column):
    assert outline(from_text(text)) == "A=4 B=5 |"
    assert column in warnings(from_text(text))


@pytest.mark.parametrize(
    "text", ["task,unit time,total time\nA,4,4\nB,3,18", "cycle,get,fit\n1,6,9\n2,7,8\n3,6,9"]
)
def test_columns_that_are_neither_models_nor_the_time_are_asked_about(text):
    assert "--time-column" in refusal(from_text, text)


def test_harmless_columns_get_no_warning():
    text = (
        "task,time,pred,tool,position,VA/NVA,ergo rating,qty,station,part no,remarks,cost\n"
        "1,4,,gun,0,VA,3,1,1,P-17,torque 4 Nm,2.5\n2,5,1,jig,2.5,NVA,1,1,2,P-20,,1"
    )
    assert not from_text(text).warnings


def test_a_second_table_beside_the_first_is_warned_of():
    instance = from_text("task,time,,task,time\na,4,,c,5\nb,3,,d,6", time_column="B")
    assert "second table" in warnings(instance)


def test_links_that_a_line_cannot_keep_are_warned_of():
    instance = from_text('id,duration,pred\n1,40,\n2,50,1FS+2 mins\n3,60,"1SS,2"')
    assert outline(instance) == NUMBERED
    assert "overlap or lag" in warnings(instance)


def test_any_column_can_be_given_any_role():
    text = 'Lamp\nw,time,id,x,pred,y\nA,9,7,4,C,\nB,9,8,5,,A\nC,9,9,6,,"A,B"'
    roles = {"w": "id", "x": "time", "pred": "ignore", 6: "predecessors"}
    instance = from_text(text, roles=roles, header_row=2)
    assert (outline(instance), instance.warnings) == (ABC, ())


def test_a_table_can_be_said_to_have_no_header():
    assert from_text("task,1\ntime,2", header_row="none").times == {"task": 1, "time": 2}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"roles": {"time": "freqency"}}, "Did you mean 'frequency'"),
        ({"roles": ["time"]}, "--column Qty=frequency"),
        ({"roles": {"A:B": "id"}}, "only one of columns A and B"),
        ({"roles": {"zeit": "time"}}, "names no column"),
        ({"header_row": 7}, "empty row"),
        ({"header_row": "top"}, "row's number"),
    ],
)
def test_options_that_make_no_sense_are_refused(options, words):
    assert words in refusal(from_text, "task,time\na,1", **options)


@pytest.mark.parametrize(
    "text",
    [
        "task,observed time,standard time\na,3.5,4\nb,16,18",
        "task,unit time,qty,total time\na,4,1,4\nb,3,6,18",
        "task,time,frequency,total\na,4,1,4\nb,3,6,18",
        "task,time (mm:ss),time (s)\na,0:04,4\nb,0:18,18",
        "task,time (s),time (min)\na,4,0.1\nb,18,0.3",
    ],
)
def test_of_two_times_the_one_that_follows_from_the_other_counts(text):
    instance = from_text(text)
    assert (instance.times, instance.warnings) == ({"a": 4, "b": 18}, ())


def test_times_that_add_up_do_so_when_told():
    text = "task,min,sec\na,1,10\nb,0,45"
    assert "--column min=time --column sec=extra_time" in refusal(from_text, text)
    instance = from_text(text, roles={"min": "time", "sec": "extra_time"})
    assert [60 * time for time in instance.times.values()] == [70, 45]
