import json

import pytest

from support.command import TASKS, run

TODAY = "task,station\nweld,1\ngrind,2\npaint,3\ncut,4\npack,4\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "today.csv").write_text(TODAY)
    run("solve tasks.csv --takt 62 --from today.csv -o new.json -o new.csv", tmp_path)
    return tmp_path


def compared(line, folder):
    done = run(f"compare {line} --json", folder)
    assert done.returncode == 0, done.stderr
    return {each["name"]: each for each in json.loads(done.stdout)["lines"]}


def test_a_result_stands_as_solved_and_a_table_is_scored(folder):
    lines = compared("new.json new.csv --takt 50", folder)
    assert lines["new.json"]["result"]["status"] == "optimal"
    assert lines["new.json"]["result"]["cycle_time"] == 62
    assert lines["new.csv"]["result"]["conflicts"] and lines["new.csv"]["moves"] == []


def test_tasks_from_another_file_score_every_line_afresh(folder):
    (folder / "retimed.csv").write_text(TASKS.replace("weld,41", "weld,45"))
    lines = compared("today.csv new.json --tasks retimed.csv", folder)
    assert [line["result"]["stations"][0]["load"] for line in lines.values()] == [45, 45]
    solved = json.loads((folder / "new.json").read_text())
    assert {m["task"] for m in lines["new"]["moves"]} == {m["task"] for m in solved["moves"]}


def test_the_terminal_and_the_files(folder):
    done = run("compare today.csv new.json --tasks tasks.csv -o c.html -o c.csv", folder)
    assert done.returncode == 0 and "Against today, new moves" in done.stdout
    assert "station in today" in (folder / "c.csv").read_text("utf-8")
    assert "<svg" in (folder / "c.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "mention"),
    [
        ("new.json", "two lines"),
        ("today.csv new.json", "--tasks"),
        ("new.csv new.json -o new.json", "never overwritten"),
    ],
)
def test_bad_usage(line, mention, folder):
    done = run(f"compare {line}", folder)
    assert done.returncode == 2 and mention in done.stderr
