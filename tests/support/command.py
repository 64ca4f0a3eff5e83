"""Run `albp-rs` as a user does, in a process of its own."""

import inspect
import os
import subprocess
import sys

from click.testing import CliRunner

from albp_rs.cli import main

COMMAND = [sys.executable, "-m", "albp_rs"]

TASKS = (
    "task,time (s),predecessors\ncut,30,\nweld,41,\ngrind,30,weld\npaint,25,grind\npack,20,paint\n"
)
"""Needs 3 stations at a cycle time of 62 s."""


def environment(**changes):
    """Return the environment without the settings that change how output looks."""
    looks = ("NO_COLOR", "FORCE_COLOR", "TTY_COMPATIBLE", "COLUMNS", "PYTHONUNBUFFERED")
    kept = {name: value for name, value in os.environ.items() if name not in looks}
    return kept | {"TERM": "xterm", "PYTHONIOENCODING": "utf-8"} | changes


def invoke(*words):
    """Run a command in this process, which is quicker. Click 8.1 must be told to keep stderr."""
    apart = {"mix_stderr": False} if "mix_stderr" in inspect.signature(CliRunner).parameters else {}
    return CliRunner(**apart).invoke(main, list(map(str, words)))


def run(line, folder, stdout=subprocess.PIPE, **variables):
    """Run a command line in a folder that holds `TASKS` as tasks.csv."""
    if not (folder / "tasks.csv").exists():
        (folder / "tasks.csv").write_text(TASKS)
    done = subprocess.run(
        [*COMMAND, *line.split()],
        cwd=folder,
        env=environment(**variables),
        stdout=stdout,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        timeout=120,
    )
    assert "Traceback" not in done.stderr and "Exception ignored" not in done.stderr
    return done
