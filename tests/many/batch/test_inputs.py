import json

import pytest
import xlsxwriter

import albp_rs
from support.many import stored, write_study


def test_a_folder_is_searched_in_order_and_each_file_is_solved_once(batch, folder, out):
    write_study(folder / "lines" / "deeper" / "6.CSV", 6)
    for name in (".hidden.csv", "~$2.xlsx", "notes.md"):
        (folder / "lines" / name).write_text("not a study")
    said = batch("lines", "./lines/3.csv", "--cycle-time", 10)
    assert [line["num_stations"] for line in stored(out)] == [2, 3, 4, 5, 6]
    assert "notes.md" in said
    assert "5 instances" in said and "5 optimal" in said


def test_a_line_is_a_result_document_that_says_where_it_came_from(batch, out):
    batch("lines/4.csv", "--cycle-time", "12.5")
    [line] = stored(out)
    assert (line["format_version"], line["file"]) == (1, "lines/4.csv")
    assert line["options"] == {"cycle_time": 12.5}
    assert "4 tasks" in line["reading"][0]
    assert albp_rs.check(albp_rs.read("lines/4.csv"), line).valid


def test_a_bad_file_gets_a_line_of_its_own(batch, folder, out):
    (folder / "lines" / "3.csv").write_text("task,time,predecessors\na,1,b\nb,1,a\n")
    said = batch("lines", "absent\x1b[31m.csv", "--cycle-time", 10, code=2)
    statuses = [line["status"] for line in stored(out)]
    assert statuses == ["optimal", "error", "optimal", "optimal", "error"]
    assert "loop" in stored(out)[1]["error"]
    assert "3 optimal, 2 errors" in said
    assert "absent\\x1b[31m.csv" in said and "\x1b" not in out.read_text()


def test_an_instance_with_no_line_gives_exit_code_1(batch):
    assert "4 infeasible" in batch("lines", "--cycle-time", 5, code=1)


@pytest.mark.parametrize(
    ("arguments", "mention"),
    [
        ([], "Name files or folders"),
        (["lines", "--time-limit", "-1"], "time_limit"),
        (["lines", "--demand", "5"], "--available"),
        (["lines", "-o", "lines/2.csv"], "JSON lines"),
        (["lines", "-o", "-", "--resume"], "-o FILE"),
        (["lines", "-o", "nowhere/out.jsonl"], "Cannot write"),
        (["lines", "--scheduler", ""], "needs an address"),
        (["empty"], "holds no file"),
    ],
)
def test_a_wrong_command_is_refused_and_writes_nothing(batch, folder, out, arguments, mention):
    (folder / "empty").mkdir()
    assert mention in batch(*arguments, code=2)
    assert not out.exists()


def test_a_manifest_row_overrides_the_flags(batch, folder, out):
    (folder / "lines" / "cases.csv").write_text(
        "File;id;Cycle time;--layout;# remark\n4.csv;slow;24;;any text\n\n4.csv;;;u;\n"
    )
    batch("--manifest", "lines/cases.csv", "--cycle-time", 10)
    found = [(line.get("id"), line["num_stations"], line["layout"]) for line in stored(out)]
    assert found == [("slow", 1, "straight"), (None, 4, "u")]


def test_a_manifest_may_be_a_workbook(batch, folder, out):
    with xlsxwriter.Workbook(folder / "cases.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([("file", "stations"), ("lines/4.csv", 2.0)]):
            sheet.write_row(at, 0, row)
    batch("--manifest", "cases.xlsx")
    assert stored(out)[0]["cycle_time"] == 12


def test_a_manifest_holds_reading_options_pairs_and_files(batch, folder, out):
    (folder / "lines" / "two.csv").write_text("task,A,B\nx,4,8\ny,4,8\n")
    old = {"stations": [{"tasks": ["t0"]}, {"tasks": ["t1"]}]}
    (folder / "lines" / "old.json").write_text(json.dumps(old))
    (folder / "lines" / "cases.csv").write_text(
        'file,time_column,mix,from\ntwo.csv,B,,\ntwo.csv,,"A=1,B=1",\n2.csv,,,old.json\n'
    )
    batch("--manifest", "lines/cases.csv", "--cycle-time", 12)
    column, mixed, rebalanced = stored(out)
    assert (column["num_stations"], mixed["num_stations"]) == (2, 1)
    assert rebalanced["moves"] == [{"task": "t1", "from": 2, "to": 1}]


def test_a_bad_manifest_row_spoils_only_itself(batch, folder, out):
    (folder / "cases.csv").write_text(
        "file,seed\nlines/2.csv,soon\n,10\nlines/2.csv,10,5\nlines/2.csv,-1\nlines/2.csv,10\n"
    )
    batch("--manifest", "cases.csv", "--cycle-time", 10, code=2)
    *errors, good = stored(out)
    mentions = ["row 2: Column seed: 'soon'", "row 3: The file", "row 4: A cell", "-1"]
    assert all(m in line["error"] for m, line in zip(mentions, errors, strict=True))
    assert good["status"] == "optimal"


@pytest.mark.parametrize(
    ("text", "mention"),
    [
        ("file,cycle_tme\na,1\n", "Did you mean 'cycle_time'"),
        ("file,seed,Seed\na,1,2\n", "two columns"),
        ("name,seed\na,1\n", "no column named file"),
        ("file\n", "rows below it"),
        ('file\n"a\nb\n', "quotes"),
    ],
)
def test_a_manifest_that_cannot_be_understood_is_refused(batch, folder, text, mention):
    (folder / "cases.csv").write_text(text)
    assert mention in batch("--manifest", "cases.csv", code=2)


@pytest.mark.parametrize("above", ["sep=;\n", "Cases, as on file in May\n\n"])
def test_a_title_may_stand_above_a_manifests_header(batch, folder, out, above):
    (folder / "cases.csv").write_text(f"{above}File;Takt\nlines/3.csv;10,5\n")
    batch("--manifest", "cases.csv")
    assert [(line["cycle_time"], line["num_stations"]) for line in stored(out)] == [(10.5, 3)]
