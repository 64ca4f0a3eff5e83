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


def test_a_guessed_code_page_is_stated_and_can_be_overruled():
    assert "--encoding" in notes(from_text("task,time\nŁącz,4", "cp1250"))
    assert from_text("task,time\nŁącz,4", "cp1250", encoding="cp1250").ids == ("Łącz",)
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
