import json
import os
import shutil
import sys
from contextlib import closing
from pathlib import Path

import pytest

import albp_rs
from albp_rs.io import write_instance
from albp_rs.many import work
from albp_rs.many.batch.journal import Journal
from support.many import needing, stored, write_study

SAMPLE = Path(__file__).parents[2] / "samples" / "batch-v1"
RUN = ("lines", "--cycle-time", 10)


def stations(path):
    return [line["num_stations"] for line in stored(path)]


def test_a_kill_at_any_byte_is_recovered_from(batch, out, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: None)  # Thousands of them would take seconds.
    batch("lines/2.csv", "lines/3.csv", "--cycle-time", 10)
    whole = out.read_bytes()
    for cut in range(len(whole) + 1):
        out.unlink()
        out.write_bytes(whole[:cut])
        with closing(Journal(str(out))) as journal:
            assert len(list(journal.recover())) == whole[:cut].count(b"\n")
        assert out.read_bytes() == whole[: whole.rfind(b"\n", 0, cut) + 1]


@pytest.mark.parametrize("tail", [slice(0), slice(9), slice(-1)])
@pytest.mark.parametrize("kept", [0, 2])
def test_resuming_loses_and_repeats_nothing(batch, out, kept, tail):
    batch(*RUN)
    lines = out.read_bytes().splitlines(keepends=True)
    out.write_bytes(b"".join(lines[:kept]) + lines[kept][tail] + b"\0" * kept)
    batch(*RUN, "--resume")
    assert stations(out) == [2, 3, 4, 5]
    assert out.read_bytes().splitlines(keepends=True)[:kept] == lines[:kept]


def test_the_same_work_named_differently_is_not_done_again(batch, folder, out, monkeypatch):
    batch(*RUN, "--resume")
    before = out.read_bytes()
    monkeypatch.chdir(folder / "lines")
    os.utime("2.csv", (0, 0))
    said = batch(".", out, "--cycle-time", "10.0", "--seed", 0, "--workers", 1, "--resume")
    assert out.read_bytes() == before
    assert "4 from an earlier run" in said


def test_a_changed_file_is_solved_again_and_its_old_result_is_set_aside(batch, folder, out):
    batch(*RUN)
    write_study(folder / "lines" / "3.csv", 7)
    assert "moved 1 result" in batch(*RUN, "--resume")
    assert stations(out) == [2, 4, 5, 7]
    assert stations(folder / "out.jsonl.outdated") == [3]
    assert sorted(os.listdir(folder)) == ["lines", "out.jsonl", "out.jsonl.outdated"]


def test_changed_options_are_noticed_and_other_files_are_left_alone(batch, out):
    batch(*RUN)
    batch("lines/4.csv", "--cycle-time", 24, "--resume")
    assert stations(out) == [2, 3, 5, 1]


def test_a_change_to_a_file_that_an_option_names_is_noticed(batch, folder, out):
    (folder / "times.csv").write_text("task,time\na,6\nb,6\n")
    for first, second in ("ab", "ba"):
        (folder / "arcs.csv").write_text(f"from,to\n{first},{second}\n")
        batch("times.csv", "--precedences", "arcs.csv", "--cycle-time", 10, "--resume")
        [line] = stored(out)
        assert line["stations"][0]["tasks"] == [first]


def test_manifest_rows_may_repeat_move_and_be_added(batch, folder, out):
    (folder / "cases.csv").write_text("file,cycle_time\nlines/4.csv,10\nlines/4.csv,12\n")
    batch("--manifest", "cases.csv")
    rows = "".join(f"lines/4.csv,{cycle}\n" for cycle in (24, 12, 10, 10))
    (folder / "cases.csv").write_text("file,cycle_time\n" + rows)
    batch("--manifest", "cases.csv", "--resume")
    assert stations(out) == [4, 2, 1, 4]


def test_a_bad_input_stays_an_error_until_it_is_mended(batch, folder, out):
    for _ in range(2):
        batch("new.csv", "--cycle-time", 10, "--resume", code=2)
        assert [line["status"] for line in stored(out)] == ["error"]
    write_study(folder / "new.csv", 3)
    batch("new.csv", "--cycle-time", 10, "--resume")
    assert stations(out) == [3]


def test_a_failure_that_was_not_the_inputs_fault_is_tried_again(batch, out, monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    with monkeypatch.context() as patch:
        patch.setattr(work, "solve", exhausted)
        assert "MemoryError" in batch(*RUN, code=2)
    batch(*RUN, "--resume")
    assert stations(out) == [2, 3, 4, 5]


def test_a_workbook_whose_helper_was_missing_is_tried_again(batch, folder, out, monkeypatch):
    write_instance(needing(3), folder / "line.ods")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "executable", str(folder / "gone"))
        assert "could not be started" in batch("line.ods", code=2)
    batch("line.ods", "--resume")
    assert stations(out) == [3]


@pytest.mark.parametrize(
    ("content", "resume", "mention"),
    [
        (b"anything\n", [], "--resume"),
        (b"my notes", ["--resume"], "not the output of a batch"),
        (b'{"format_version": 1, "stations": []}', ["--resume"], "not the output of a batch"),
        (b"\xff\xfe\n", ["--resume"], "line 1"),
        (b'{"resume": 3}\nhalf a li', ["--resume"], "line 1"),
        (b'{"format_version": 2}\n', ["--resume"], "later albp-rs"),
    ],
)
def test_a_file_that_is_not_ours_is_left_as_it_was(batch, out, content, resume, mention):
    out.write_bytes(content)
    assert mention in batch(*RUN, *resume, code=2)
    assert out.read_bytes() == content


@pytest.mark.skipif(os.name != "posix", reason="the lock is a POSIX one")
def test_two_batches_cannot_share_a_file(batch, out):
    batch(*RUN)
    with closing(Journal(str(out))) as journal:
        journal.set_aside({1})
        assert "Another batch" in batch(*RUN, "--resume", code=2)


def test_the_stored_version_1_output_opens_and_resumes(batch, folder, out):
    shutil.copytree(SAMPLE, folder, dirs_exist_ok=True)
    before = out.read_bytes()
    said = batch("--manifest", "cases.csv", "--resume", code=2)
    assert "(4 from an earlier run): 2 optimal, 1 infeasible, 1 error" in said
    assert out.read_bytes() == before
    first = albp_rs.Result.from_dict(json.loads(before.splitlines()[0]))
    assert [station.tasks for station in first.stations] == [("cut", "drill"), ("weld",)]
