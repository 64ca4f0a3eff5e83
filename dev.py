"""Set up this clone and use it: `python dev.py COMMAND`. It needs only Python and Rust.

  demo             balance an example line
  serve [FILE]     open the workbench in the browser
  test [PYTEST...] run the Rust and Python tests; with arguments, only pytest with those
  lint             run Ruff, mypy, import-linter, rustfmt and Clippy
  format           format the Python and Rust sources
  check-install    install a wheel, an sdist and the last commit in clean environments
  clean            remove .venv and everything built

Each command makes .venv, installs what it needs there, and rebuilds the solver if its sources
have changed. The install is editable, so changes to Python files need no rebuild.
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
INSTALLED = VENV / "installed.json"
"""The extras in .venv, and a digest of the sources that its solver was built from."""


def run(*command: str | Path, cwd: Path = ROOT) -> None:
    """Run a program, and end this one if it fails."""
    # PyO3 is rebuilt whenever the interpreter that it is told of changes, so name one throughout.
    environment = os.environ | {"PYO3_PYTHON": str(PYTHON)}
    with subprocess.Popen(command, cwd=cwd, env=environment) as process:
        # Ctrl-C reaches the program too, which decides how to end.
        interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)
        terminate = signal.signal(signal.SIGTERM, lambda *_: process.terminate())
        process.wait()
        signal.signal(signal.SIGINT, interrupt)
        signal.signal(signal.SIGTERM, terminate)
    if process.returncode:
        sys.exit(process.returncode)


def extensions() -> list[Path]:
    return [file for end in ("so", "pyd") for file in ROOT.glob(f"python/albp_rs/_core*.{end}")]


def sources_digest() -> str:
    patterns = ("pyproject.toml", "Cargo.*", "rust/*/Cargo.toml", "rust/*/src/**/*.rs")
    digest = hashlib.sha256(os.fsencode(ROOT))
    for file in sorted(file for pattern in patterns for file in ROOT.glob(pattern)):
        digest.update(os.fsencode(file) + file.read_bytes())
    return digest.hexdigest()


def set_up(*extras: str) -> None:
    """Install the package in .venv with these extras, unless it is there and up to date."""
    installed = json.loads(INSTALLED.read_text()) if INSTALLED.exists() else {"extras": []}
    wanted = {"extras": sorted({*installed["extras"], *extras}), "sources": sources_digest()}
    if installed == wanted and extensions() and PYTHON.exists():
        return
    if not shutil.which("cargo"):
        sys.exit("Building the solver needs Rust. Install it from https://rustup.rs and try again.")
    if not (PYTHON.exists() and shutil.which("pip", path=SCRIPTS)):
        venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
    print("Building the solver; the first time takes a few minutes.", flush=True)
    package = f".[{','.join(wanted['extras'])}]" if wanted["extras"] else "."
    run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", package)
    INSTALLED.write_text(json.dumps(wanted))


def demo() -> None:
    set_up()
    takt = ("--demand", "300", "--available", "7.5h")
    run(PYTHON, "-m", "albp_rs", "solve", "examples/bicycle.csv", *takt)


def serve(*arguments: str) -> None:
    set_up("web")
    run(PYTHON, "-m", "albp_rs", "serve", *arguments, cwd=Path.cwd())


def test(*arguments: str) -> None:
    set_up("dev")
    if not arguments:
        run("cargo", "test", "--workspace", "--exclude", "albp-bindings")
    run(PYTHON, "-m", "pytest", *arguments)


def lint() -> None:
    set_up("dev")
    run(SCRIPTS / "ruff", "check", ".")
    run(SCRIPTS / "ruff", "format", "--check", ".")
    run(SCRIPTS / "mypy")
    run(SCRIPTS / "lint-imports")
    run("cargo", "fmt", "--all", "--check")
    run("cargo", "clippy", "--workspace", "--all-targets", "--", "-D", "warnings")


def format_sources() -> None:
    set_up("dev")
    run(SCRIPTS / "ruff", "check", "--fix-only", ".")
    run(SCRIPTS / "ruff", "format", ".")
    run("cargo", "fmt", "--all")


def check_install() -> None:
    set_up("dev")
    run(PYTHON, ".ci/check_install.py", "wheel", "sdist", "git")


def clean() -> None:
    for folder in (VENV, ROOT / "target", ROOT / "dist"):
        shutil.rmtree(folder, ignore_errors=True)
    for file in extensions():
        file.unlink()


def main() -> None:
    if sys.version_info < (3, 10):  # noqa: UP036
        sys.exit(f"albp-rs needs Python 3.10 or later, and this is {sys.version.split()[0]}.")
    name, *arguments = sys.argv[1:] or ["--help"]
    plain = {
        "demo": demo,
        "lint": lint,
        "format": format_sources,
        "check-install": check_install,
        "clean": clean,
    }
    if name in ("serve", "test"):
        (serve if name == "serve" else test)(*arguments)
    elif name in plain and not arguments:
        plain[name]()
    else:
        print(__doc__)
        sys.exit(0 if name in ("-h", "--help") else 2)


if __name__ == "__main__":
    main()
