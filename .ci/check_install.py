"""Install the package as a user would, in a clean environment elsewhere, and solve examples.

python .ci/check_install.py wheel sdist git    # builds each; git installs the last commit
python .ci/check_install.py wheel --from dist  # checks one that is already built
python .ci/check_install.py wheel --every-python --lowest
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PATTERNS = {"wheel": "*-abi3-*.whl", "sdist": "*.tar.gz"}
BUILDS = {"wheel": ["build", "--release", "--locked", "-i", sys.executable], "sdist": ["sdist"]}
VERSIONS = ("3.10", "3.11", "3.12", "3.13")
NOT_FOR_TESTS = ("import-linter", "maturin", "mypy", "ruff")
# The tests that lean on a library, and not only on the solver.
LIBRARY_TESTS = (
    *("cli", "io/formats", "io/writing", "many/test_cluster.py", "model", "report", "web"),
    *("release/test_compatibility.py", "test_plot.py"),
)
INSPECT = """
import importlib.util, pathlib, sys
import albp_rs
home = pathlib.Path(albp_rs.__file__).resolve().parent
assert home.is_relative_to(pathlib.Path(sys.prefix).resolve()), home
for name in ("py.typed", "_core.pyi", "schemas/result.schema.json", "web/static/index.html"):
    assert (home / name).is_file(), f"{name} was not shipped"
for name in ("dask", "fastapi", "matplotlib", "pandas"):
    assert not importlib.util.find_spec(name), f"the base install brought in {name}"
assert (home / "web/examples/bicycle.csv").is_file(), "no examples"
[result] = albp_rs.solve_many(["examples/gearbox.alb"])
assert result.stations, result
print(albp_rs.__version__)
"""


def run(*command: object, cwd: Path) -> str:
    words = [str(word) for word in command]
    env = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "PYO3_PYTHON")}
    done = subprocess.run(words, cwd=cwd, env=env, capture_output=True)
    output = done.stdout.decode(errors="replace")
    if done.returncode:
        output += done.stderr.decode(errors="replace")
        sys.exit(f"{output}\nExit code {done.returncode} from: {' '.join(words)}")
    return output


def requirement(kind: str, built: Path | None, scratch: Path) -> str:
    """Return what to give to pip, building it first if need be."""
    if kind == "git":
        return f"git+{ROOT.as_uri()}"
    if built is None:
        built = scratch / "dist"
        run(sys.executable, "-m", "maturin", *BUILDS[kind], "--out", built, cwd=ROOT)
    found = list(built.glob(PATTERNS[kind]))
    if len(found) != 1:
        sys.exit(f"Expected one {PATTERNS[kind]} in {built}, and found {len(found)}.")
    return str(found[0].resolve())


def interpreters() -> dict[str, str]:
    """Return one CPython of each supported version that is on the path or in pyenv."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    found = {}
    for version in VERSIONS:
        pyenv_builds = sorted(pyenv.glob(f"versions/{version}.*[0-9]/bin/python"))
        for python in filter(None, [shutil.which(f"python{version}"), *pyenv_builds]):
            # A pyenv shim is on the path even when its version is not selected.
            if not subprocess.run(
                [python, "-c", "import ensurepip"], capture_output=True
            ).returncode:
                found[version] = str(python)
                break
        else:
            print(f"Python {version}: not present, so not checked")
    return found


def install(python: str, scratch: Path, *arguments: object) -> Path:
    """Make an environment, give pip these arguments there, and return its folder of programs."""
    home = Path(tempfile.mkdtemp(dir=scratch))
    run(python, "-m", "venv", home, cwd=scratch)
    scripts = home / ("Scripts" if os.name == "nt" else "bin")
    quietly = ["--quiet", "--disable-pip-version-check", "--no-compile"]
    run(scripts / "python", "-m", "pip", "install", *quietly, *arguments, cwd=scratch)
    return scripts


def check_examples(kind: str, source: str, python: str, scratch: Path) -> None:
    scripts = install(python, scratch, source)
    folder = scripts.parent
    shutil.copytree(ROOT / "examples", folder / "examples")

    def installed(program: str, *arguments: str) -> str:
        return run(scripts / program, *arguments, cwd=folder)

    version = installed("python", "-c", INSPECT).strip()
    # The spreadsheet route needs every data file: the vocabulary and the report's templates.
    solve = ["solve", "examples/bicycle.csv", "--cycle-time", "90", "--json"]
    line = json.loads(installed("albp-rs", *solve, "-o", "line.html", "-o", "line.xlsx"))
    if line["status"] != "optimal" or "<svg" not in (folder / "line.html").read_text("utf-8"):
        sys.exit(f"The {kind} install gave no proved line, or no chart in its report.")
    installed("albp-rs", "check", "examples/bicycle.csv", "line.xlsx", "--cycle-time", "90")
    where = installed("python", "--version").strip()
    print(f"{kind} on {where}: albp-rs {version} proved {line['num_stations']} stations")


def check_lowest(wheel: str, python: str, scratch: Path) -> None:
    """Run the tests with every library at the lowest version that the wheel allows."""
    with zipfile.ZipFile(wheel) as archive:
        [name] = [name for name in archive.namelist() if name.endswith(".dist-info/METADATA")]
        metadata = archive.read(name).decode()
    needs = re.findall(r"(?m)^Requires-Dist: ([^;\n]+?)(?: ?; extra == .dev.)?$", metadata)
    wanted = [need.replace(">=", "==") for need in needs if not need.startswith(NOT_FOR_TESTS)]
    pins = [need for need in wanted if "==" in need]
    scripts = install(python, scratch, wheel, *wanted)
    tests = [f"tests/{name}" for name in LIBRARY_TESTS]
    report = run(
        scripts / "python",
        "-m",
        "pytest",
        "-q",
        *tests,
        "--ignore",
        "tests/web/test_browser.py",
        cwd=ROOT,
    )
    print(f"With {', '.join(pins)}: {report.splitlines()[-1]}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("kinds", nargs="+", choices=["wheel", "sdist", "git"])
    parser.add_argument("--from", dest="built", type=Path, metavar="FOLDER")
    parser.add_argument(
        "--every-python", action="store_true", help="try the wheel on each CPython that is present"
    )
    parser.add_argument(
        "--lowest", action="store_true", help="test the wheel with the lowest allowed libraries"
    )
    arguments = parser.parse_args()
    present = interpreters() if arguments.every_python or arguments.lowest else {}
    for kind in arguments.kinds:
        with tempfile.TemporaryDirectory(prefix="albp-rs-install-") as folder:
            scratch = Path(folder)
            source = requirement(kind, arguments.built, scratch)
            pythons = list(present.values()) if kind == "wheel" and arguments.every_python else []
            for python in pythons or [sys.executable]:
                check_examples(kind, source, python, scratch)
            if kind == "wheel" and arguments.lowest:
                # The lowest NumPy has no build for later Pythons.
                if oldest := present.get("3.10") or present.get("3.11"):
                    check_lowest(source, oldest, scratch)
                else:
                    print("The lowest versions need Python 3.10 or 3.11, so were not tested")


if __name__ == "__main__":
    main()
