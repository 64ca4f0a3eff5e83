import json
import sys
from pathlib import Path

import pytest

import albp_rs
from benches import elsewhere, report, run

# A chain of 6, 6, 4, 4 at cycle time 10 needs three stations, but two as a U.
CHAIN = "4\n6\n6\n4\n4\n1,2\n2,3\n3,4\n-1,-1\n"


@pytest.fixture
def bench(tmp_path):
    """Run a one-row table, and return the exit code and the saved rows."""

    def ran(table, header, row, *flags):
        (tmp_path / "CHAIN.IN2").write_text(CHAIN)
        (tmp_path / f"{table}.csv").write_text(f"file,{header}\nCHAIN.IN2,{row}\n")
        saved = tmp_path / "rows.jsonl"
        code = run.main([table, "--folder", str(tmp_path), "--save", str(saved), *flags])
        return code, [json.loads(line) for line in saved.read_text().splitlines()]

    return ran


@pytest.mark.parametrize(
    ("table", "header", "row", "value"),
    [
        ("plain", "cycle_time,lower,upper", "10,3,3", 3),
        ("ualbp1", "cycle_time,lower,upper", "10,2,2", 2),
        ("salbp2", "stations,lower,upper", "2,12,12", 12),
        ("tsalbp1", "cycle_time,published_upper,upper", "11,4,3", 3),
        ("smoothing", "cycle_time,num_stations,best_smoothness", "8,3,1.633", 3),
    ],
)
def test_each_kind_of_table(bench, table, header, row, value):
    code, (saved,) = bench(table, header, row, "--shuffle", "--time-limit", "1")
    assert (code, saved["value"], saved["proved"]) == (0, value, True)
    assert saved["extra"].get("smoothness") == (1.633 if table == "smoothing" else None)


@pytest.mark.parametrize(("row", "words"), [("10,4,4", "below the known"), ("10,2,2", "above the")])
def test_a_result_that_contradicts_the_table_is_a_fault(bench, capsys, row, words):
    assert bench("plain", "cycle_time,lower,upper", row)[0] == 1
    assert words in capsys.readouterr().out


def test_resume_runs_only_what_is_missing_and_saved_rows_give_the_same_report(
    bench, capsys, tmp_path
):
    table = ("plain", "cycle_time,lower,upper", "10,3,3")
    _, first = bench(*table)
    capsys.readouterr()
    _, both = bench(*table, "--resume", "--threads", "1", "2", "--seeds", "3")
    printed = capsys.readouterr().out
    assert both[0] == first[0]
    assert [(row["threads"], row["seed"]) for row in both] == [(1, 0), (2, 0)]
    assert report.main([str(tmp_path / "rows.jsonl"), "--plot", str(tmp_path / "plot.png")]) == 0
    assert capsys.readouterr().out == printed
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_a_solver_in_another_interpreter_is_judged_beside_ours(bench, capsys, monkeypatch):
    monkeypatch.setenv("ALBP_RELEASE_PYTHON", sys.executable)
    package_folder = str(Path(albp_rs.__file__).parents[1])
    elsewhere.call(Path(sys.executable), "site", "addsitedir", package_folder)
    code, rows = bench("salbp1", "cycle_time,lower,upper", "10,3,3", "--release")
    assert (code, [(r["solver"], r["value"]) for r in rows]) == (0, [("auto", 3), ("release", 3)])
    assert "proved 1 (target 269); worse than a peer 0 (target 0)" in capsys.readouterr().out
