"""Totals and notes are left out and named; a task never is."""

import pytest

import albp_rs
from support.tables import advised, from_text, notes, outline, refusal, warnings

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
        "\nLine speed:,,3,\nBreaks,,2,",
        "-,,-,",
        "\nStation,Operator,Load,\n1,early,9,2",
        "# 3,Old step,2,1",
        "BACK SECTION,,,",
        ",Back section,,",
        "no,task,time,pred",
        "Prepared by,Planning,,",
        "Total,,9,\nLine speed,,3,m/min",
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


HEAD = "code,operation,time,pred\n"
FRONT, BACK = "K1,Hem it,21,\nK2,Join it,34,K1\n", "K3,Set it,27,K2\nK4,Press it,18,K3\n"
SHIRT = "K1=21 K2=34 K3=27 K4=18 | K1>K2 K2>K3 K3>K4"


@pytest.mark.parametrize(
    "rows",
    [
        f"ALL,,100,\n{FRONT}{BACK}",
        f"{FRONT}{BACK}\n\nWC,Total,100,",
        f"{FRONT}{BACK}Z9,Shirt,101,",
        f"{FRONT}S1,Front,55,\n{BACK}S2,Back,45,\n,,100,",
        f"A,Front,55,\n{FRONT}B,Back,45,\n{BACK},,100,",
        f"K0,Total,97,\n{FRONT}{BACK}",
        f"{FRONT}{BACK}T,Takt time,60,",
        f"{FRONT}{BACK}\nK5,Shirt,100,",
        f"{FRONT}{BACK}\nTotal,4,100,\nWorking time per day,,28800,\nUnits per day,,480,",
        f"K0,Cycle time,60,\n{FRONT}{BACK}",
    ],
)
def test_a_sure_sum_or_takt_is_left_out_without_a_warning(rows):
    instance = from_text(HEAD + rows)
    assert (outline(instance), instance.warnings) == (SHIRT, ())


@pytest.mark.parametrize(
    "rows",
    [
        f"{FRONT}{BACK}K5,Shirt,100,",
        f"{FRONT}K8,Front,55,\n{BACK}K9,Back,45,",
        f"{FRONT}{BACK}K5,Total,100,K4",
        f"{FRONT}{BACK}K5,Shirt as of May,88,",
        f"{FRONT}{BACK}T,Tahtiaika,40,",
        f"{FRONT}{BACK}K5,Takt at 480 a day,60,",
        f"{FRONT}{BACK}K5,Pace of the line,40,",
        f"{FRONT}{BACK}K5,Total minutes,1.67,",
        f"{FRONT}{BACK}\nPacking,,18,",
        f"{FRONT}{BACK}Total,,100,\nLine speed,,3,",
    ],
)
def test_a_doubtful_row_is_kept_until_a_flag_settles_it(rows):
    instance = from_text(HEAD + rows)
    skip, keep = (from_text(HEAD + rows, **each) for each in advised(warnings(instance)))
    assert instance.num_tasks > 4
    assert (outline(skip), skip.warnings) == (SHIRT, ())
    assert (keep, keep.warnings) == (instance, ())


def test_a_time_that_equals_those_above_it_by_chance_drops_nothing():
    instance = from_text("station,time\n1,4\n1,6\n2,10\n2,5\n3,3")
    assert (instance.total_time, instance.warnings) == (28, ())


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("task,time\nHem,2.3\nJoin,3.4\nSet,1.7\nShirt,7", "Shirt"),
        ("task,time\nHem,21\nJoin,34\nSet,27\nTarget per station,60", "Target"),
        ("task,time\nHem,20\nJoin,30\nTotal,50\nAllowance 10%,5\nNew total,55", "Allowance"),
        ("task,time,pred\nTop,5,\nHem,2,\nJoin,3,Hem\nRear,6,Top\nSet,2,\nIron,4,Set", "Rear"),
    ],
)
def test_a_figure_in_other_words_is_warned_of(text, name):
    assert name in warnings(from_text(text))


@pytest.mark.parametrize(
    "text",
    [
        "task,time\nA,3\nB,4\nC,5\nD,12\nE,6\nF,9",
        "task,time,pred\nLoad,21,\nPress,34,Load\nFlash,60,\nCheck,27,Press\nPack,18,Check",
    ],
)
def test_a_long_task_among_the_others_is_no_cause_for_doubt(text):
    assert from_text(text).warnings == ()


def test_tasks_after_a_total_are_kept_under_a_warning():
    instance = from_text("task,time\ncut,4\nsew,5\nTotal,9\npack,3\nship,2")
    assert instance.ids == ("cut", "sew", "pack", "ship")
    assert "'pack'" in warnings(instance)


@pytest.mark.parametrize(
    "text",
    [
        NUMBERS + "\nno,task,pred,time\n3,Pack it,2,6",
        "no,time\n7,4\n8,5\n\n" + NUMBERS,
    ],
)
def test_a_skipped_block_is_warned_of(text):
    instance = from_text(text)
    assert outline(instance) == "1=4 2=5 | 1>2"
    assert not from_text(text, **advised(warnings(instance))[0]).warnings


@pytest.mark.parametrize("named", [3, "3-3", "K2", "join IT"])
def test_a_skipped_task_passes_its_precedences_on(named):
    instance = from_text(HEAD + FRONT + BACK, skip_rows=[named])
    assert outline(instance) == "K1=21 K3=27 K4=18 | K1>K3 K3>K4"


def test_a_kept_row_is_still_a_task_in_the_saved_line(tmp_path):
    instance = from_text(f"{HEAD}{FRONT}S1,Front,55,\n{BACK}", keep_rows=["S1"])
    albp_rs.solve(instance, cycle_time=60).save(tmp_path / "line.csv")
    assert albp_rs.read(tmp_path / "line.csv").times == instance.times


def test_skipping_a_row_keeps_the_numbers_of_the_others():
    instance = from_text("time,pred\n4,\n5,\n6,1\n7,3", skip_rows=[3])
    assert outline(instance) == "1=4 3=6 4=7 | 1>3 3>4"


@pytest.mark.parametrize("options", [{"skip_rows": [99]}, {"keep_rows": ["hem"]}])
def test_a_flag_that_names_no_row_is_refused(options):
    assert "names no row" in refusal(from_text, NUMBERS, **options)


@pytest.mark.parametrize("rest", ["3,Pack it,,", ",Pack it,3,"])
def test_the_advice_on_half_a_task_works(rest):
    (advice,) = advised(refusal(from_text, NUMBERS + rest))
    assert outline(from_text(NUMBERS + rest, **advice)) == "1=4 2=5 | 1>2"


def test_repeated_ids_can_give_way_to_numbers():
    text = "part,description,workload\nP7,Clip,4\nP8,Strap,6\nP7,Clip,4"
    assert outline(from_text(text, **advised(refusal(from_text, text))[0])) == "1=4 2=6 3=4 |"
