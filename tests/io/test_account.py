"""A reading cell by cell, and the corrections that a page can make."""

import pytest

from albp_rs.io.account import read_account
from support.tables import outline, xlsx

PASTED = "Lamp\nOp\tTime\tPred\tQty\ncut\t4\t\t1\nsew\t5\tcut\t2\n\nTotal\t9\n"


def test_every_row_and_column_is_accounted_for():
    instance, account = read_account(PASTED, "lamp.txt")
    assert (instance.name, account["error"], account["header_row"]) == ("lamp", None, 2)
    assert [(row["row"], row["kind"], row["task"] or row["reason"]) for row in account["rows"]] == [
        (1, "left_out", "above the table"),
        (2, "header", None),
        (3, "task", "cut"),
        (4, "task", "sew"),
        (6, "left_out", "a total"),
    ]
    assert [c["role"] for c in account["columns"]] == ["id", "time", "predecessors", "ignore"]


def test_each_fix_settles_its_warning():
    (warning,) = read_account(PASTED)[1]["warnings"]
    fixed = [read_account(PASTED, **fix["options"])[0] for fix in warning["fixes"]]
    assert warning["column"] == "D"
    assert [(each.total_time, each.warnings) for each in fixed] == [(14, ()), (9, ())]


def test_a_refused_file_still_shows_its_grid_and_can_be_edited():
    data = xlsx({"cover": [["Lamp"]], "line": [["task", "time", "pred"], ["a", 4], ["b", 5, "x"]]})
    instance, account = read_account(data, "lamp.xlsx")
    assert instance is None
    assert account["error"].startswith("lamp.xlsx")
    assert (account["sheet"], account["sheets"]) == ("line", ["cover", "line"])
    assert [fault["row"] for fault in account["faults"]] == [3]
    assert account["rows"][2]["cells"] == ["b", "5", "x"]
    edits = {"C3": "a", "A4": "c", "B4": "2.5"}
    assert outline(read_account(data, edits=edits)[0]) == "a=4 b=5 c=2.5 | a>b"


def test_a_table_on_its_side_is_edited_as_it_is_shown():
    text = "Task,A,B,C\nTime,4,5,6\nPredecessors,-,A,B"
    instance, account = read_account(text, edits={"B2": "7"})
    assert (instance.times["A"], account["rows"][1]["cells"][:2]) == (7, ["A", "7"])


@pytest.mark.parametrize("keyword", ["precedences", "skills", "setups"])
def test_no_option_opens_a_file(tmp_path, keyword):
    (path := tmp_path / "arcs.csv").write_text("from,to\ncut,sew")
    for given in (path, str(path)):
        assert "names no sheet" in read_account(PASTED, **{keyword: given})[1]["error"]


@pytest.mark.parametrize("options", [{"edits": {"7C": "1"}}, {"sheet": "x"}, {"colour": "red"}])
def test_a_wrong_option_is_an_error_in_the_account(options):
    instance, account = read_account(PASTED, **options)
    assert instance is None
    assert account["error"]
