"""Totals and notes are left out and named; a task never is."""

import pytest

from support.tables import from_text, notes, outline, refusal

NUMBERS = "no,task,time,pred\n1,Cut it,4,\n2,Sew it,5,1\n"
NAMES = "task,time,pred\ncut,4,\nsew,5,cut\n"


@pytest.mark.parametrize(
    "rest",
    [
        "Total,,9,",
        ",Total,9,",
        ",,9,",
        "3,Total,9,",
        "TOTAL TIME (s):,,10,",
        "Total for the front,,9,",
        "\nOperators,,3,",
        "Average,,4.5,",
        "Yhteensä,,9,",
        "\nLine speed,,3,\nBreaks,,2,",
        "-,,-,",
        "\nStation,Operator,Load,\n1,early,9,2",
        "# 3,Old step,2,1",
        "BACK SECTION,,,",
        ",Back section,,",
        "no,task,time,pred",
        "Prepared by,Planning,,",
        "Total,,9,\nLine speed,,3,",
        "3,,,\n4,,,",
    ],
)
def test_rows_under_numbered_tasks(rest):
    instance = from_text(NUMBERS + rest)
    assert outline(instance) == "1=4 2=5 | 1>2"
    assert "Left out" in notes(instance)


@pytest.mark.parametrize(
    "rest",
    [
        "Summe,9,",
        "Note: times in seconds,,",
        "* estimated,,",
        "\nPlanning office,,",
        "These times were measured on the early shift,,",
        "BACK SECTION,,",
        "Total,9,\nBreaks,3,",
        "\nDemand,480,",
    ],
)
def test_rows_under_named_tasks(rest):
    instance = from_text(NAMES + rest)
    assert outline(instance) == "cut=4 sew=5 | cut>sew"
    assert "Left out" in notes(instance)


@pytest.mark.parametrize(
    ("rest", "task"),
    [
        ("Total inspection,3,", "Total inspection"),
        ("Total inspection,9,sew", "Total inspection"),
        ("Total,9,\npack,2,Total", "Total"),
        ("Sum,2,\npack,2,", "Sum"),
        ("Count,2,\npack,2,", "Count"),
        ("Count,2,", "Count"),
        ("\npack,2,", "pack"),
        ("pack,9,", "pack"),
        ("hem,1,\nfold,1,\npack,11,", "pack"),
        ("Subtotal,9,\npack,2,", "pack"),
        ("Subtotal,9,\n\npack,2,\nship,3,\nSubtotal,5,\nTotal,14,", "ship"),
        ("Subtotal,9,\n\npack,2,\nship,3,\nSubtotal,5,\nTotal,14,", "pack"),
        ("Note the serial number,2,", "Note the serial number"),
        ("#4,2,", "#4"),
    ],
)
def test_a_task_that_looks_like_something_else_is_kept(rest, task):
    assert task in from_text(NAMES + rest).ids


@pytest.mark.parametrize(
    "text",
    [
        NAMES + "pack,,",
        NAMES + "pack,,\nship,3,",
        NAMES + "pack,tbd,",
        NAMES + ",3,",
        NAMES + ",,cut",
        NUMBERS + "3,Pack it,,",
        NUMBERS + "3,,,\n4,Pack it,3,",
        NUMBERS + ",Pack it,3,",
        NUMBERS + "\n3,Pack it,n/a,",
    ],
)
def test_half_a_task_is_a_fault(text):
    assert "row " in refusal(from_text, text)


def test_a_first_task_without_a_time_is_not_taken_for_a_header():
    assert "frame" in refusal(from_text, "frame,,\nwheel,4,frame\nseat,5,wheel")


@pytest.mark.parametrize(
    ("above", "cycle_time"),
    [("Takt time,62", 62), ("Cycle time: 1.5 min", 90), ("Takt,62\nCycle time,58", None)],
)
def test_a_stated_cycle_time_is_the_files_own(above, cycle_time):
    assert from_text(f"{above}\n\ntask,time (s)\na,4\nb,5").cycle_time == cycle_time
