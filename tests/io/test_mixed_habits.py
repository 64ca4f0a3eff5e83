"""Random lines, saved with random mixes of the habits that people have, read back exactly."""

import datetime as dt
import io
import random
from fractions import Fraction

import pytest

import albp_rs
from support import tables

# Headers of id, description, time and predecessors; "none"; "total"; the usual code page.
LANGUAGES = [
    ("Task", "Description", "Time", "Predecessors", "none", "Total", "cp1252"),
    ("Op No", "Operation", "SMV", "Depends on", "N/A", "Grand Total", "cp1252"),
    ("#", "Work element", "Std. Time", "Immediate predecessor(s)", "nil", "TOTAL:", "cp1252"),
    ("Vorgang", "Bezeichnung", "Vorgabezeit", "Vorgänger", "keine", "Summe", "cp1252"),
    ("N°", "Tâche", "Durée", "Antériorités", "aucun", "Total", "cp1252"),
    ("Tarea", "Descripción", "Duración", "Tareas precedentes", "ninguna", "Suma", "cp1252"),
    ("Operação", "Descrição", "Tempo padrão", "Precedência", "nenhuma", "Soma", "cp1252"),
    ("Attività", "Descrizione", "Durata", "Precedenze", "nessuna", "Totale", "cp1252"),
    ("Görev No", "Açıklama", "İşlem Süresi", "Öncül Görevler", "yok", "Toplam", "cp1254"),
    ("Elemen Kerja", "Uraian", "Waktu Baku", "Pendahulu", "tidak ada", "Jumlah", "cp1252"),
    ("工序号", "工序名称", "标准工时", "紧前工序", "无", "合计", "gbk"),
    ("作業番号", "作業名", "作業時間", "先行作業", "なし", "合計", "cp932"),
    ("작업", "작업내용", "작업시간", "선행작업", "없음", "합계", "cp949"),
    ("Tehtävä", "Kuvaus", "Kesto", "Edeltäjät", "-", "Total", "cp1252"),
]
VERBS, NOUNS = ("Fit", "Weld", "Test", "Glue", "Oil"), ("hub", "rim", "fork", "seat", "bell")
NAMES = [f"{verb} {noun}" for verb in VERBS for noun in NOUNS]


def random_ids(rng, count):
    numbers = sorted(rng.sample(range(1, 30), count))
    return rng.choice(
        [
            list(range(1, count + 1)),
            numbers,
            [10 * number for number in range(1, count + 1)],
            [chr(ord("A") + at) for at in range(count)],
            [f"OP-{number:03}" for number in numbers],
            [f"&L/{number:02}" for number in numbers],
            rng.sample(NAMES, count),
        ]
    )


def time_cell(seconds, style, in_text, comma):
    if style == "clock":
        clock = f"{seconds // 60}:{seconds % 60:02}"
        return clock if in_text else dt.timedelta(seconds=seconds)
    if style == "suffix":
        return f"{seconds} s"
    number = seconds / 100 if style == "decimal" else seconds
    return str(number).replace(".", ",") if comma else number


def random_file(rng):
    count, container = rng.randint(6, 14), rng.choice(["text"] * 4 + ["xlsx", "records"])
    *headers, none, total, code_page = language = rng.choice(LANGUAGES)
    known, ids = language != LANGUAGES[-1], random_ids(rng, count)
    seconds = [rng.randint(0 if at == 2 else 31, 150) for at in range(count)]
    before = [sorted(rng.sample(range(at), min(at, rng.randint(0, 3)))) for at in range(count)]
    before[-1] = [count - 4, count - 3, count - 2]
    style = rng.choice(["whole", "whole", "decimal", "clock", "suffix"])
    separator = rng.choice(",;\t") if container == "text" else None
    comma = separator in (";", "\t") and rng.random() < 0.5
    none = rng.choice([None, None, "-", 0, none])
    joint = rng.choice([",", ", ", ";", "; ", " | ", " + ", "\n", " and ", " ", " & ", "/"])
    joint = "," if joint in str(ids[0]) else joint
    spread = container != "records" and rng.random() < 0.25

    order = [0, 2] + [1] * (rng.random() < 0.6) + [4] * (rng.random() < 0.4) + [3] * (not spread)
    if rng.random() < 0.3:
        rng.shuffle(order)
    headers[2] += rng.choice(["", " (s)", " [sec]"]) if style != "decimal" else ""
    header = [[*headers, "Machine"][column] for column in order] + [headers[3]] * spread
    header = [rng.choice([str, str.upper, str.lower])(text) for text in header]
    rows = []
    for at, task in enumerate(ids):
        listed = [ids[earlier] for earlier in before[at]] or [none]
        one = listed[0] if len(listed) == 1 else joint.join(map(str, listed))
        time = time_cell(seconds[at], style, container == "text", comma)
        cells = [task, f"Work on part no. {at}", time, one, rng.choice(["bench", "press"])]
        rows.append([cells[column] for column in order] + listed * spread)
    if rng.random() < 0.3 and (known or " " not in str(ids[0])):
        rng.shuffle(rows)
    if rng.random() < 0.3:
        rows.insert(rng.randint(1, count), [])
    if rng.random() < 0.4:
        cells = [
            total,
            None,
            time_cell(sum(seconds), style, container == "text", comma),
            None,
            None,
        ]
        cells[:2] = rng.choice([cells[:2], cells[1::-1]])
        rows += [[]] * rng.randint(0, 1) + [[cells[column] for column in order]]
    if container == "records":
        source = [dict(zip(header, row, strict=False)) for row in rows]
    else:
        rows += rng.choice([[], [], [[], ["Measured on the early shift by line 2"]]])
        titles = [[], [], [["Bicycle line"], []], [["Plant", "North"], ["Shifts", 2], []]]
        indent = [None] * (rng.random() < 0.2)
        rows = [indent + row for row in [*rng.choice(titles), header, *rows]]
        if container == "text":
            text = tables.delimited(rows, separator, rng.choice(["\n", "\r\n"]))
            encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", code_page])
            source = io.BytesIO(text.encode(encoding, "replace"))
        else:
            others = rng.choice([{}, {"Notes": [["Checked in May"]]}, {"(old)": rows[:-3]}])
            source = io.BytesIO(tables.xlsx(others | {"Line": rows}))
    scale = 100 if style == "decimal" else 1
    times = {str(task): Fraction(time, scale) for task, time in zip(ids, seconds, strict=True)}
    arcs = {(str(ids[a]), str(ids[b])) for b in range(count) for a in before[b]}
    return source, times, arcs, rows


@pytest.mark.parametrize("seed", range(12))
def test_any_mix_of_habits_reads_back(seed):
    for case in range(25):
        source, times, arcs, rows = random_file(random.Random(25 * seed + case))
        instance = albp_rs.read(source)
        assert (dict(instance.times), set(instance.precedences)) == (times, arcs), rows
