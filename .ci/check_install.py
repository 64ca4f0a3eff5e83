"""Install the package as a user would, in a clean environment elsewhere, and solve examples.

python .ci/check_install.py wheel sdist git    # builds each; git installs the last commit
python .ci/check_install.py wheel --from dist  # checks one that is already built
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PATTERNS = {"wheel": "*-abi3-*.whl", "sdist": "*.tar.gz"}
BUILDS = {"wheel": ["build", "--release", "--locked"], "sdist": ["sdist"]}
INSPECT = """
import importlib.util, pathlib, sys
import albp_rs
home = pathlib.Path(albp_rs.__file__).resolve().parent
assert home.is_relative_to(pathlib.Path(sys.prefix).resolve()), home
for name in ("py.typed", "_core.pyi", "schemas/result.schema.json"):
    assert (home / name).is_file(), f"{name} was not shipped"
for name in ("dask", "matplotlib", "pandas"):
    assert not importlib.util.find_spec(name), f"the base install brought in {name}"
[result] = albp_rs.solve_many(["examples/gearbox.alb"])
assert result.stations, result
print(albp_rs.__version__)
"""


def run(*command: object, cwd: Path, env: dict[str, str] | None = None) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=cwd, env=env, stdout=subprocess.PIPE, encoding="utf-8")
    if done.returncode:
        sys.exit(f"{done.stdout}\nExit code {done.returncode} from: {' '.join(words)}")
    return done.stdout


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


def check(kind: str, built: Path | None, scratch: Path) -> None:
    source = requirement(kind, built, scratch)
    venv.create(scratch / "env", with_pip=True)
    shutil.copytree(ROOT / "examples", scratch / "examples")
    scripts = scratch / "env" / ("Scripts" if os.name == "nt" else "bin")
    env = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "PYO3_PYTHON")}

    def installed(program: str, *arguments: str) -> str:
        return run(scripts / program, *arguments, cwd=scratch, env=env)

    installed("python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", source)
    version = installed("python", "-c", INSPECT).strip()
    # The spreadsheet route needs every data file: the vocabulary and the report's templates.
    solve = ["solve", "examples/bicycle.csv", "--cycle-time", "90", "--json"]
    line = json.loads(installed("albp-rs", *solve, "-o", "line.html", "-o", "line.xlsx"))
    if line["status"] != "optimal" or "<svg" not in (scratch / "line.html").read_text("utf-8"):
        sys.exit(f"The {kind} install gave no proved line, or no chart in its report.")
    installed("albp-rs", "check", "examples/bicycle.csv", "line.xlsx", "--cycle-time", "90")
    print(f"{kind}: albp-rs {version} installed, and proved {line['num_stations']} stations")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("kinds", nargs="+", choices=["wheel", "sdist", "git"])
    parser.add_argument("--from", dest="built", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    for kind in arguments.kinds:
        with tempfile.TemporaryDirectory(prefix="albp-rs-install-") as scratch:
            check(kind, arguments.built, Path(scratch))


if __name__ == "__main__":
    main()
