"""Each kind of line goes through solve, check, compare, convert and batch, and stays the same."""

import csv
import json
import shutil

import pytest

from support.command import invoke
from support.reports import EXAMPLES

CASES = {
    "pump.csv": {"takt": "70", "service-level": "95%"},
    "kettle.xlsx": {"takt": "56,5", "layout": "U", "machine-stock": "Screwdriver=1"},
    "shirt.csv": {"skills": "shirt-skills.csv", "absent": "Op 2", "max-machines": "2"},
    "cabinet.csv": {"takt": "120", "changeover": "tool=4s", "walk": "position=1.2s"},
    "van.csv": {"takt": "110", "layout": "two-sided"},
    "tractor.csv": {"takt": "12", "max-operators": "3"},
}
REPEATABLE = ("--threads", 1, "--iterations", 200, "--time-limit", 100)


def answer(*words):
    done = invoke(*words, "--json")
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout)


def line_of(document):
    keys = ("tasks", "return_tasks", "operator", "machines", "workplaces", "load")
    return [[station.get(key) for key in keys] for station in document["stations"]]


@pytest.mark.parametrize("file", CASES)
def test_a_line_is_the_same_in_every_command(file, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLES, tmp_path / "examples"))
    flags = [word for name, value in CASES[file].items() for word in (f"--{name}", value)]
    outputs = ("-o", "a.json", "-o", "a.csv", "-o", "a.xlsx")
    solved = answer("solve", file, *flags, *REPEATABLE, *outputs)

    # A result in JSON holds no task times, and so no operator's either.
    skills = flags[:2] if "skills" in CASES[file] else []
    for saved in ([file, "a.json", *skills], ["a.csv"], ["a.xlsx"]):
        checked = answer("check", *saved, "--strict")
        assert line_of(checked) == line_of(solved), saved
        assert checked["cycle_time"] == solved["cycle_time"], saved
    assert [line["moves"] for line in answer("compare", "a.json", "a.xlsx")["lines"]] == [[], []]

    again = answer("solve", "a.xlsx", *REPEATABLE)
    assert {*again.get("settings", ())} >= {*solved.get("settings", ())} - {"stations"}

    assert invoke("convert", file, "tasks.json").exit_code == 0
    assert line_of(answer("solve", "tasks.json", *flags, *REPEATABLE)) == line_of(solved)

    kept = answer("solve", file, *flags, *REPEATABLE, "--from", "a.json", "--lock", 2)
    assert line_of(kept)[1] == line_of(solved)[1]

    with open("cases.csv", "w", newline="") as manifest:
        csv.writer(manifest).writerows([["file", *CASES[file]], [file, *CASES[file].values()]])
    batch = ("batch", "--manifest", "cases.csv", *REPEATABLE, "-o", "out.jsonl", "--resume")
    assert invoke(*batch).exit_code == 0
    assert "1 from an earlier run" in invoke(*batch).stdout
    with open("out.jsonl") as out:
        assert line_of(json.load(out)) == line_of(solved)
