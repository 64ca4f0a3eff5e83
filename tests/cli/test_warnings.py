"""Every command shows a doubtful reading, and refuses it with --strict."""

import json

import pytest

import albp_rs
from support.command import run

DOUBT = "Row 7 may be a total."
COMMANDS = [
    "solve doubtful.json",
    "solve doubtful.json --json",
    "sweep doubtful.json --stations 1..2 --json",
    "check doubtful.json",
    "info doubtful.json",
    "convert doubtful.json copy.json",
    "batch doubtful.json",
]


@pytest.fixture
def folder(tmp_path):
    line = albp_rs.Instance({"a": 4, "b": 5}, cycle_time=6, current_stations={"a": 1, "b": 2})
    (tmp_path / "doubtful.json").write_text(json.dumps(line.replace(warnings=[DOUBT]).to_dict()))
    return tmp_path


@pytest.mark.parametrize("line", COMMANDS)
def test_a_warning_is_shown_once_and_strict_makes_it_an_error(line, folder):
    strict = run(f"{line} --strict", folder)
    assert strict.returncode == 2 and DOUBT in strict.stderr
    assert not (folder / "copy.json").exists()
    done = run(line, folder)
    for_people = done.stderr if done.stdout.startswith("{") else done.stdout + done.stderr
    assert (done.returncode, for_people.count(DOUBT)) == (0, 1)


def test_a_batch_keeps_and_counts_warnings_and_a_cell_overrides_strict(folder):
    (folder / "cases.csv").write_text("file,takt,strict\ndoubtful.json,9,no\ndoubtful.json,9,\n")
    for _ in range(2):
        done = run("batch --manifest cases.csv --strict -o out.jsonl --resume", folder)
        assert "1 optimal, 1 error; 1 with warnings." in done.stdout
    first, second = map(json.loads, (folder / "out.jsonl").read_text().splitlines())
    assert (first["warnings"], first["num_stations"]) == ([DOUBT], 1)
    assert DOUBT in second["error"]
