"""`albp-rs batch` as a process: pipes, terminals, signals and full disks."""

import json
import os
import signal
import subprocess

import pytest

from albp_rs.io import write_instance
from support.many import BATCH, FOREVER, endless, run_batch, stored, wait_until, write_study

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, limits or terminals")
RUN = ["lines", "--cycle-time", "10"]


@pytest.fixture
def folder(tmp_path):
    for tasks in range(2, 10):
        write_study(tmp_path / "lines" / f"{tasks}.csv", tasks)
    return tmp_path


def test_without_a_file_standard_output_holds_the_lines_alone(folder):
    done = run_batch(folder, *RUN)
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    assert [line["num_stations"] for line in lines] == list(range(2, 10))
    assert done.returncode == 0
    assert "8 optimal" in done.stderr and "\x1b" not in done.stderr


@posix
def test_a_terminal_shows_a_progress_bar(folder):
    ours, theirs = os.openpty()
    env = os.environ | {"TERM": "xterm", "COLUMNS": "80"}
    subprocess.run([*BATCH, *RUN, "-o", "o"], cwd=folder, stderr=theirs, env=env, timeout=120)
    os.write(theirs, b"THE END")
    shown = b""
    while not shown.endswith(b"THE END"):
        shown += os.read(ours, 4096)
    os.close(theirs)
    os.close(ours)
    assert b"8/8" in shown


@posix
@pytest.mark.parametrize(("name", "code"), [("SIGKILL", -9), ("SIGINT", 130)])
def test_a_stopped_batch_carries_on_where_it_was(folder, name, code):
    write_instance(endless(), folder / "hard.alb")
    out = folder / "out.jsonl"
    rows = "file,cycle_time,time_limit\nlines/2.csv,10,\nhard.alb,,{}\nlines/3.csv,10,\n"
    (folder / "cases.csv").write_text(rows.format(FOREVER))
    arguments = ["--manifest", "cases.csv", "-o", "out.jsonl"]
    process = subprocess.Popen(
        [*BATCH, *arguments],
        cwd=folder,
        # A shell starts background jobs with SIGINT ignored, which children inherit.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        first = wait_until(lambda: out.exists() and out.read_bytes())
        process.send_signal(getattr(signal, name))
        assert process.wait(120) == code
    finally:
        process.kill()
    (folder / "cases.csv").write_text(rows.format(0.05))
    assert run_batch(folder, *arguments, "--resume").returncode == 0
    assert [line["file"] for line in stored(out)] == ["lines/2.csv", "hard.alb", "lines/3.csv"]
    assert out.read_bytes().startswith(first)


@posix
def test_a_disk_that_fills_in_mid_line_is_a_clear_error_and_loses_nothing(folder):
    import resource

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    env = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = run_batch(folder, *RUN, "-o", "out.jsonl", preexec_fn=small_disk, env=env)
    assert done.returncode == 2
    assert "disk is full" in done.stderr and "--resume" in done.stderr
    assert "Traceback" not in done.stderr
    assert 0 < len(stored(folder / "out.jsonl")) < 8
    assert run_batch(folder, *RUN, "-o", "out.jsonl", "--resume").returncode == 0
    assert [line["num_stations"] for line in stored(folder / "out.jsonl")] == list(range(2, 10))
