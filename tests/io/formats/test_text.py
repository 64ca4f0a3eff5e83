"""Encodings, separators and quotes."""

import io

import pytest

import albp_rs
from support.tables import from_text, notes, outline, refusal

LINE = "a=4 b=5.5 c=6 | a>b a>c b>c"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((each, "Öl 油") for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        ("cp1252", "Gehäuse prüfen"),
        ("cp1252", "Opération prévue"),
        ("cp1251", "Сборка корпуса"),
        ("gbk", "安装灯罩"),
        ("cp932", "ランプ組立"),
        ("cp949", "전등 조립"),
    ],
)
def test_encodings(encoding, name):
    assert from_text(f"task,time\n{name},4\nb,5", encoding).ids == (name, "b")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(("cp1252", name) for name in ("Größe", "Tête 90°", "Inspeção", "Ø8 bohren", "à")),
        *(
            ("gbk", name)
            for name in ("安装", "焊接", "包装", "缝领", "拧紧螺丝", "Opération für 安装")
        ),
        *(("cp1250", name) for name in ("Łącz", "Montaż", "Svařování")),
        ("cp932", "組立"),
        ("cp1254", "Yaka takımı"),
    ],
)
def test_one_word_in_the_last_row_is_enough(encoding, name):
    assert from_text(f"task,time\nb,5\n{name},4", encoding).ids == ("b", name)


def test_a_guessed_code_page_is_stated_and_a_doubtful_one_warns():
    sure = from_text("task,time\nprüfen,4", "cp1252")
    assert ("--encoding" in notes(sure), sure.warnings) == (True, ())
    assert "--encoding" in from_text("task,time\n조립,4", "cp949").warnings[0]
    settled = from_text("task,time\n조립,4", "cp949", encoding="cp949")
    assert (settled.ids, settled.warnings) == (("조립",), ())
    assert "--encoding" in refusal(from_text, "task,time\na,4", encoding="klingon")


def test_a_stray_byte_does_not_spoil_the_rest():
    data = "task,time\nprüfen,4\nölen,4\n".encode() + "säge,5".encode("cp1252")
    assert albp_rs.read(io.BytesIO(data)).ids == ("prüfen", "ölen", "säge")


@pytest.mark.parametrize(
    "text",
    [
        "task;time;pred\na;4;\nb;5,5;a\nc;6;a,b",
        "task,time,pred\ra,4,\rb,5.5,a\rc,6,a;b\r",
        "a;4;\nb;5,5;a\nc;6;a,b",
        "a\t4\t\nb\t5,5\ta\nc\t6\ta, b",
        "sep=;\ntask;time;pred\na;4;\nb;5,5;a\nc;6;a b\n;;\n;;",
        'Lamp; line 2; May\ntask, time, pred\na, 4\nb, "5,5", a\nc, 6, "a, b"',
        "| task | time | pred |\n|---|--:|---|\n| a | 4 | |\n| b | 5.5 | a |\n| c | 6 | a, b |",
        "```csv\ntask,time,pred\na,4,\nb,5.5,a\nc,6,a b\n```",
        "/" * 80 + "\ntask,time,pred\na,4,\nb,5.5,a\nc,6,a b",
        "task time pred\na 4 -\nb 5.5 a\nc 6 a,b",
        "task   task time  pred\na      4          -\nb      5.5        a\nc      6          a b",
        'task,time,pred,note\na,4,,"one,\ntwo"\nb,5.5,a,3" bolt\nc,6,a b,',
    ],
)
def test_separators(text):
    assert outline(from_text(text)) == LINE


@pytest.mark.parametrize(
    "text",
    [
        'task,time,note\na,4,"big\nb,5,\nc,6,',
        'task,time,note\na,4,"\nb,5,x\nc,6,"\nd,7,',
        'task,time,note\na,4,"\nb,5,"\nd,7,',
    ],
)
def test_a_stray_quote_cannot_swallow_tasks(text):
    assert "row 2: a quote" in refusal(from_text, text)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"task,time\n", "no table of tasks"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x01\x02", "neither text nor a workbook"),
        (b"<html><table>", "HTML"),
        (b"PK\x03\x04abc", "damaged"),
        ("task,time".encode("utf-16")[:-1], "cut off"),
    ],
)
def test_files_that_hold_no_table(data, message):
    assert message in refusal(albp_rs.read, io.BytesIO(data))


def test_paths_that_cannot_be_read(tmp_path):
    assert "no such file" in refusal(albp_rs.read, tmp_path / "gone.csv")
    assert "folder" in refusal(albp_rs.read, tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        "Task Predecessor Mean Time (sec)\na none 4\nb a 5.5\nc a, b 6",
        "Task Immediate Predecessors Task Time\na - 4\nb a 5.5\nc a and b 6\nTotal 15.5",
        "Task Predecessors Time\na 4\nb a 5.5\nc a b 6",
        "Task Time Predecessors\na 4 sec\nb 5.5 sec a\nc 6 sec a b",
        "Task Time Weight Predecessors\na 4 2\nb 5.5 1 a\nc 6 3 a, b",
        "Lamp line\nTask Description Time Pred\na Cut 2 wires 4\nb Fit 5.5 a\nc Test it 6 a, b",
        "Task Description Pred Time\na Cut the wire - 4\nb Fit it a 5.5\nc Test it a, b 6",
        'task name time pred\na "Cut it" 4 -\nb "Fit 2" 5.5 a\nc Test 6 "a b"',
        "task   pred    time\na              4\nb      a       5.5\nc      a b     6",
    ],
)
def test_pasted_text(text):
    instance = from_text(text)
    assert (outline(instance), instance.warnings) == (LINE, ())


def test_pasted_numbers_and_names():
    numbered = "No Description Time Predecessors\n1 Cut wire 4\n2 Fit it 5 1\n3 Test 6 1, 2"
    assert outline(from_text(numbered)) == "1=4 2=5 3=6 | 1>2 1>3 2>3"
    named = from_text("Task Time Predecessors\nCut wire 4\nFit it 5 Cut wire")
    assert named.precedences == (("Cut wire", "Fit it"),)


def test_pasted_text_that_splits_in_two_ways_or_in_none():
    header = "No Description Time Predecessors\n1 Cut 4\n2 Fit 5 1\n"
    assert "Row 4" in from_text(header + "3 Fit clip 6 2 1").warnings[0]
    assert "row 3" in refusal(from_text, "Task Pred Time\na - 4\nb 1 soon\nc a 5")


@pytest.mark.parametrize(
    "text",
    [
        "param n := 2;\nparam t :=\n1 6\n2 7;",
        "n = 3;\nt = [\n1 6,\n2 7,\n3 4];",
        "Parameter t(i) times /\n1 6\n2 7 /;",
        "times = {\n1: 6,\n2: 7}",
        "12\n3\n5 6 7\n2 3\n3\n0",
        "3\n1 5\n2 6\n3 7\n10",
        "3 10\n5 6 7\n1 2\n1 3",
        "1 5 2 ;\n2 3 3 ; 1\n3 6 ; 2",
        "1 5 : 2 3\n2 3 : 3\n3 6 :",
        "<?xml version='1.0'?>",
    ],
)
def test_other_programs_files_get_the_expected_layout(text):
    assert "albp-rs template" in refusal(from_text, text)


def test_rows_of_bare_numbers_are_still_a_table():
    assert outline(from_text("1 14\n2 25 1\n3 36 1 2")) == "1=14 2=25 3=36 | 1>2 1>3 2>3"


@pytest.mark.parametrize("name", ["Čep", "Tyč", "Wał", "Śruba", "Dřevo"])
def test_one_word_that_may_be_central_european_warns(name):
    assert "--encoding cp1250" in from_text(f"task,time\n{name},4", "cp1250").warnings[0]


@pytest.mark.parametrize("name", ["Pièce", "Señal", "Größe", "Manœuvre", "Botão", "Qualità"])
def test_one_word_in_western_spelling_does_not(name):
    instance = from_text(f"task,time\n{name},4", "cp1252")
    assert (instance.ids, instance.warnings) == ((name,), ())
