"""Run a solver in another Python interpreter: the release, or a peer that is installed there."""

import argparse
import os
import pickle
import subprocess
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from benches.problem import Problem
from benches.rows import Answer, Setting


def add_release_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--release",
        type=_interpreter,
        nargs="?",
        const=os.environ.get("ALBP_RELEASE_PYTHON", "$ALBP_RELEASE_PYTHON"),
        metavar="PYTHON",
        help="also run the albp-rs of this interpreter; default: $ALBP_RELEASE_PYTHON",
    )


def add_peer_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--peer-python",
        type=_interpreter,
        default=os.environ.get("ALBP_PEER_PYTHON"),
        metavar="PYTHON",
        help="the interpreter that has ortools and didppy; default: $ALBP_PEER_PYTHON, or this one",
    )


def _interpreter(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"there is no interpreter {text}")
    return Path(text).absolute()


def solve(
    python: Path | None, module: str, problem: Problem, setting: Setting, seed: int = 0
) -> Answer:
    """Call a module's `solve`, which times itself."""
    answer: Answer = call(python, module, "solve", problem, setting, seed)
    return answer


def call(python: Path | None, module: str, function: str, *arguments: Any) -> Any:
    """Call a function in that interpreter or, given None, in this one."""
    if python is None:
        return getattr(import_module(module), function)(*arguments)
    process = _process(python)
    assert process.stdin and process.stdout
    pickle.dump((module, function, arguments), process.stdin)
    process.stdin.flush()
    try:
        return pickle.load(process.stdout)
    except EOFError:
        raise SystemExit(f"{python} ended while it ran {module}.") from None


@cache
def _process(python: Path) -> subprocess.Popen[bytes]:
    """It ends when its input does. `-E` keeps this checkout's package off its path."""
    command = [str(python), "-E", "-m", "benches.elsewhere"]
    root = Path(__file__).parents[1]
    return subprocess.Popen(command, cwd=root, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def _serve() -> None:
    # Whatever a solver prints must not get among the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        module, function, arguments = pickle.load(sys.stdin.buffer)
        pickle.dump(call(None, module, function, *arguments), answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
