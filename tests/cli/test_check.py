import json
import shutil

import albp_rs
from support.command import run
from support.reports import EXAMPLES

PLAN = "task,time,predecessors,station\ncut,30,,1\nweld,41,,2\ngrind,30,weld,1\npack,20,grind,2\n"


def test_a_saved_result_passes_without_repeating_its_options(tmp_path):
    shutil.copy(EXAMPLES / "chairs.csv", tmp_path)
    mix = {"Basic": 5, "Comfort": 3, "Executive": 2}
    instance = albp_rs.read(tmp_path / "chairs.csv", models=list(mix))
    result = albp_rs.solve(instance, cycle_time=40, mix=mix, max_parallel=2, layout="u", threads=1)
    result.save(tmp_path / "line.json")
    done = run("check chairs.csv line.json --json", tmp_path)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["valid"], answer["violations"]) == (0, True, [])
    assert answer["stations"] == result.to_dict()["stations"]


def test_every_violation_in_a_station_column_is_listed(tmp_path):
    (tmp_path / "plan.csv").write_text(PLAN)
    done = run("check plan.csv --cycle-time 60 -o plan.json -o plan.html", tmp_path)
    violations = json.loads((tmp_path / "plan.json").read_text())["violations"]
    assert done.returncode == 1
    assert len(violations) == 2  # Station 2 takes 61, and grind comes before weld.
    assert all(sentence in " ".join(done.stdout.split()) for sentence in violations)
    assert "Invalid line" in (tmp_path / "plan.html").read_text("utf-8")


def test_a_line_in_a_table_of_its_own_is_scored(tmp_path):
    (tmp_path / "line.csv").write_text("task,cell\nweld,1\ncut,2\ngrind,2\npaint,3\npack,3\n")
    done = run("check tasks.csv line.csv --station-column cell --cycle-time 62", tmp_path)
    assert done.returncode == 0
    assert "Valid" in done.stdout and "78.5%" in done.stdout


def test_a_file_without_a_line_exits_2(tmp_path):
    done = run("check tasks.csv", tmp_path)
    assert done.returncode == 2 and "--station-column" in done.stderr
