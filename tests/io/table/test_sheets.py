"""Workbooks of several sheets, and arcs kept apart from the tasks."""

import pytest

from support.tables import advised, from_sheets, from_text, notes, outline, refusal, warnings

TASKS = [["task", "time"], ["A", 4], ["B", 5], ["C", 6]]
OTHER = [["task", "time"], ["X", 1]]
PAIRS = [["A", "B"], ["A", "C"], ["B", "C"]]
ABC = "A=4 B=5 C=6 | A>B A>C B>C"
ARC_TABLES = [
    [["from", "to"], *PAIRS],
    [["Arcs of the lamp"], [], ["von", "nach"], *PAIRS, [], ["as drawn in May"]],
    [["successor", "predecessor"], *(pair[::-1] for pair in PAIRS)],
    [["no", "before", "after"], *([at, *pair] for at, pair in enumerate(PAIRS, 1))],
    [["task", "predecessors"], ["A"], ["B", "A"], ["C", "A", "B"]],
    [["task", "successors"], ["A", "B, C"], ["B", "C"], ["C", "-"]],
    [["foo", "bar"], *PAIRS],
    PAIRS,
    [["precedence"], ["A -> B -> C"], ["A>C"]],
    [["(A B)"], ["(A C)"], ["(B C)"]],
    [["from", "to"], [1, 2], [1, 3], [2, 3]],
    [[None, "A", "B", "C"], ["A", 0, 1, 1], ["B", 0, 0, 1], ["C", 0, 0, 0]],
    [["task", "A", "B", "C"], ["A"], ["B", "x"], ["C", "x", "x"]],
]


@pytest.mark.parametrize("arcs", ARC_TABLES)
def test_arcs_on_another_sheet(arcs):
    assert outline(from_sheets({"Sheet2": arcs, "Sheet1": TASKS})) == ABC


@pytest.mark.parametrize("arcs", ARC_TABLES)
def test_arcs_in_another_file(tmp_path, arcs):
    path = tmp_path / "arcs.csv"
    path.write_text("\n".join(";".join(str(c or "") for c in row) for row in arcs))
    assert outline(from_text("task,time\nA,4\nB,5\nC,6", precedences=path)) == ABC


def test_a_fault_in_the_arcs_names_their_sheet_and_row():
    message = refusal(from_sheets, {"t": TASKS, "links": [["from", "to"], ["A", "Z"], ["B"]]})
    assert "sheet 'links', row 2" in message
    assert "sheet 'links', row 3" in message


def test_two_sheets_of_tasks_need_the_flag():
    sheets = {"Line 1": TASKS, "Line 2": OTHER}
    assert "--sheet" in refusal(from_sheets, sheets)
    assert from_sheets(sheets, sheet="line 2").ids == from_sheets(sheets, sheet=2).ids == ("X",)
    assert "'Line 1' and 'Line 2'" in refusal(from_sheets, sheets, sheet="Line 3")


def test_two_sheets_of_arcs_need_the_flag():
    sheets = {"t": TASKS, "old": [["from", "to"], ["C", "A"]], "new": [["from", "to"], *PAIRS]}
    assert "--precedences" in refusal(from_sheets, sheets)
    assert outline(from_sheets(sheets, precedences="new")) == ABC


def test_hidden_and_unrelated_sheets_are_named_but_not_read():
    shifts = [["shift", "from", "to"], ["early", "6:00", "14:00"], ["late", "14:00", "22:00"]]
    parts = [["part", "price"], ["bolt", 3], ["nut", 2]]
    instance = from_sheets({"(old)": OTHER, "shifts": shifts, "parts": parts, "line": TASKS})
    assert outline(instance) == "A=4 B=5 C=6 |"
    assert all(name in notes(instance) for name in ("'old' (hidden)", "'shifts'", "'parts'"))


def test_numbers_on_an_unrelated_sheet_are_not_arcs():
    tasks = [["task", "time"], *([n, 5] for n in range(1, 5))]
    crew = [["week", "people"], [1, 2], [2, 3], [3, 4]]
    sheets = {"line": tasks, "crew": crew}
    assert "--precedences 'crew'" in refusal(from_sheets, sheets)
    assert not from_sheets(sheets, predecessor_column="none").precedences


def test_a_hidden_sheet_is_read_only_on_request():
    sheets = {"(old)": OTHER, "cover": [["Lamp line"]]}
    assert "--sheet" in refusal(from_sheets, sheets)
    assert from_sheets(sheets, sheet="old").ids == ("X",)


def test_pairs_on_a_sheet_named_for_a_rule_are_that_rule():
    instance = from_sheets({"line": TASKS, "apart": [["task 1", "task 2"], ["A", "C"]]})
    assert (instance.precedences, instance.apart) == ((), (("A", "C"),))


def test_a_file_without_arcs_is_refused_as_precedences(tmp_path):
    (tmp_path / "arcs.csv").write_text("foo,bar\nx,y")
    assert "no arcs" in refusal(from_sheets, TASKS, precedences=tmp_path / "arcs.csv")


def test_a_list_of_breaks_is_no_rival_to_the_tasks():
    breaks = [["name", "duration"], ["lunch", 30], ["tea", 15]]
    assert from_sheets({"breaks": breaks, "line": TASKS}).ids == ("A", "B", "C")


def test_a_rule_on_another_sheet_is_not_passed_over():
    rules = [["task", "allowed stations"], ["A", 2]]
    assert "Move it there" in refusal(from_sheets, {"line": TASKS, "rules": rules})


def test_a_sheet_of_figures_is_warned_of_until_the_tasks_are_named():
    sheets = {"cover": [["Lamp line"]], "line": TASKS}
    assert not from_sheets(sheets).warnings
    sheets["more"] = [["name", "duration"], ["wipe", 30], ["pack", 15]]
    assert "'more' was not read" in warnings(from_sheets(sheets))
    assert not from_sheets(sheets, **advised(warnings(from_sheets(sheets)))[-1]).warnings


def test_two_tables_in_one_file_are_told_apart_by_their_header_rows():
    text = "task,time\nA,4\nB,5\n\nfrom,to\nA,B\n\ntask,time\nX,1\nY,2"
    assert from_text(text, **advised(refusal(from_text, text))[0]).ids == ("A", "B")


def test_a_file_without_tasks_is_shown_the_layout():
    message = refusal(from_text, "name,town\nlamp,Bern\nfan,Graz")
    assert "task,time,predecessors" in message
    assert "albp-rs template" in message
