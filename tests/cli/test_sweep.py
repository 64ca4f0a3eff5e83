import csv
import json

import openpyxl

from support.command import TASKS, run


def test_the_table_and_every_file_hold_the_same_trade_off(tmp_path):
    files = " ".join(f"-o s.{extension}" for extension in ("csv", "html", "xlsx", "svg"))
    done = run(f"sweep tasks.csv --stations 1..3 {files}", tmp_path)
    # All the work; weld + grind, then the rest; weld, then grind + paint, then cut + pack.
    expected = [["1", "146"], ["2", "75"], ["3", "55"]]
    assert done.returncode == 0
    assert [row.split()[:2] for row in done.stdout.splitlines() if "▇" in row] == expected
    with (tmp_path / "s.csv").open() as file:
        assert [[row["stations"], row["cycle_time"]] for row in csv.DictReader(file)] == expected
    sheet = openpyxl.load_workbook(tmp_path / "s.xlsx").active
    assert [cell.value for cell in sheet["C"]] == ["cycle_time", 146, 75, 55] and sheet._charts
    assert all(">75<" in (tmp_path / name).read_text("utf-8") for name in ("s.html", "s.svg"))


def test_counts_without_a_line_are_kept_with_their_reason(tmp_path):
    rules = TASKS.replace("predecessors", "predecessors,apart").replace("cut,30,", "cut,30,,weld")
    (tmp_path / "tasks.csv").write_text(rules)
    done = run("sweep tasks.csv --stations 1..2 --json -o s.html", tmp_path)
    results = json.loads(done.stdout)["results"]
    assert (done.returncode, [each["status"] for each in results]) == (0, ["infeasible", "optimal"])
    none = run("sweep tasks.csv --stations 1", tmp_path)
    assert none.returncode == 1 and "cut and weld" in " ".join(none.stdout.split())
