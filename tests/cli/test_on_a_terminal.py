"""Progress, colour and Ctrl-C, on a pseudo-terminal."""

import json
import os
import re
import signal
import subprocess

import pytest

import albp_rs
from support.command import COMMAND, environment
from support.lines import hard_line

pty = pytest.importorskip("pty", reason="needs a POSIX terminal")

COLOUR = re.compile(r"\x1b\[(?:\d+;)*3[1-6]m")


def interrupted(folder, *arguments, **variables):
    """Press Ctrl-C once the progress line shows a line. Return the exit code and the screen."""
    (folder / "hard.json").write_text(json.dumps(hard_line().to_dict()))
    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, *arguments, "hard.json", "--threads", "1", "--time-limit", "60"],
        cwd=folder,
        env=environment(**variables),
        stdin=subprocess.DEVNULL,
        stdout=theirs,
        stderr=theirs,
        # A shell starts background jobs with the signal ignored, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(theirs)
    screen, sent = b"", False
    try:
        while chunk := os.read(ours, 65536):
            screen += chunk
            if not sent and re.search(rb"best \d+.*lower bound \d+", screen):
                process.send_signal(signal.SIGINT)
                sent = True
    except OSError:  # Linux reports the end of a terminal's output so.
        pass
    finally:
        os.close(ours)
    return process.wait(60), screen.decode()


def test_ctrl_c_prints_and_saves_the_best_line(tmp_path):
    code, screen = interrupted(tmp_path, "solve", "-o", "best.json")
    assert code == 130
    assert "best line so far" in screen and "Efficiency" in screen and "Traceback" not in screen
    assert COLOUR.search(screen)
    assert screen.rindex("\x1b[?25h") > screen.rindex("\x1b[?25l"), "the cursor is shown again"
    assert albp_rs.check(hard_line(), tmp_path / "best.json").valid


def test_ctrl_c_keeps_a_sweep_and_no_color_is_honoured(tmp_path):
    code, screen = interrupted(
        tmp_path, "sweep", "--stations", "205..206", "-o", "s.json", NO_COLOR="1"
    )
    assert code == 130
    assert "results so far" in screen and not COLOUR.search(screen)
    assert json.loads((tmp_path / "s.json").read_text())["results"][0]["stations"]
