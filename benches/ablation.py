"""What each part of `auto` earns: the same cases with one part switched off at a time.

The shipped extension has no such switches, so this first builds one that has, with Cargo.
"""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib.machinery import ExtensionFileLoader
from importlib.util import module_from_spec, spec_from_file_location
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

from albp_rs import _core, generate
from albp_rs.solving.core_input import Options
from benches import ours, pool, tables
from benches.judge import judged, show_faults
from benches.markdown import table
from benches.problem import Problem
from benches.rows import Case, Row, Setting

PARTS = {
    "small": "The search for small lines",
    "lp": "The LP",
    "node_lp": "The LP at nodes",
    "dominance": "Jackson's dominance",
    "exact": "Exact search",
    "beam": "Beam search",
    "both_ends": "Filling at the narrower end",
    "annealing": "Annealing",
    "dual_feasible": "Dual feasible functions",
    "spans": "Heads and tails",
    "colony": "Learned prices",
    "pairing": "The pairing bound",
    "carrying": "Carrying over between probes",
    "repair": "Repair",
    "sampling": "Sampled loads",
    "operator_proof": "Operator proof",
    "operator_repair": "Operator repair",
}


def _listed(name: str, group: str | None, folder: Path) -> list[Case]:
    return [entry.case() for entry in tables.entries(name, folder) if group in (None, entry.group)]


def _generated(_: Path) -> list[Case]:
    """Lines too large for the LP. An order strength of 1 is a chain."""
    kinds = (*product(("bottom", "middle", "bimodal"), (0.6, 0.9)), ("bottom", 1), ("middle", 1))
    lines = {kind: generate(3000, distribution=kind[0], order_strength=kind[1]) for kind in kinds}
    return [Case("generated", str(kind), Problem.of(line), {}) for kind, line in lines.items()]


class Sample(NamedTuple):
    """Some cases, and the parts that are meant for lines of their kind."""

    title: str
    read: Callable[[Path], list[Case]]
    size: int | None
    seconds: float
    parts: str


SAMPLES = (
    Sample("Otto 50", partial(_listed, "otto", "50 tasks"), None, 1, "small"),
    Sample("Scholl", partial(_listed, "salbp1", ""), None, 1, "lp node_lp dominance"),
    Sample("`salbp2`", partial(_listed, "salbp2", ""), 60, 0.5, "exact beam both_ends"),
    Sample("Otto 1000", partial(_listed, "otto", "1000 tasks"), 20, 1, "annealing dual_feasible"),
    Sample("3000 tasks", _generated, None, 2, "spans colony pairing"),
    Sample("`salbp2_otto` 1000", partial(_listed, "salbp2_otto", "1000 tasks"), 8, 2, "carrying"),
    Sample("`tsalbp1`", partial(_listed, "tsalbp1", ""), 12, 0.5, "repair"),
    Sample("`setups`", partial(_listed, "setups", None), 16, 0.5, "sampling"),
    Sample(
        "`operators`",
        partial(_listed, "operators", None),
        16,
        0.5,
        "operator_proof operator_repair",
    ),
)


def _build() -> str:
    """Build the extension with the feature `ablation`, and return the path of the library."""
    command = ["cargo", "build", "--release", "--package", "albp-bindings"]
    command += ["--features", "ablation,pyo3/extension-module", "--target-dir", "target/ablation"]
    built = subprocess.run(
        [*command, "--message-format", "json-render-diagnostics"],
        cwd=Path(__file__).parents[1],
        env={"PYO3_PYTHON": sys.executable} | os.environ,
        stdout=subprocess.PIPE,
        check=True,
    )
    messages = [json.loads(line) for line in built.stdout.splitlines()]
    return next(m["filenames"][0] for m in messages if m.get("target", {}).get("name") == "_core")


@cache
def _load(library: str) -> Any:
    spec = spec_from_file_location("_core", library, loader=ExtensionFileLoader("_core", library))
    assert spec is not None and spec.loader is not None
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _run(library: str, part: str, setting: Setting, seeds: int, case: Case) -> list[Row]:
    # The switches are no part of the public API, so they are handed to the core directly.
    switches = {f"without_{part}": 1.0} if part else {}

    def call(function: str, *arguments: Any) -> Any:
        given = [a._replace(parameters=switches) if type(a) is Options else a for a in arguments]
        return getattr(_load(library), function)(*given)

    with patch.multiple(_core, **{name: partial(call, name) for name in ("solve", "solve_plain")}):
        answers = [ours.solve(case.problem, setting, seed) for seed in range(seeds)]
    return [judged(case, setting, seed, answer) for seed, answer in enumerate(answers)]


def _figures(rows: Sequence[Row], seeds: int) -> str:
    unproved = sum(not row.proved for row in rows) / seeds
    gap = sum(row.rank[0] - (row.bound or 0) for row in rows) / seeds
    return f"{unproved:.3g} / {gap:.0f} / {sum(row.seconds for row in rows) / seeds:.2f}"


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benches.ablation", description=__doc__)
    pool.add_arguments(parser, time_limit=None)
    add = parser.add_argument
    add("--folder", type=Path, default=tables.FOLDER, help="default: ../shared/benchmarks")
    add("--without", nargs="+", choices=PARTS, default=PARTS, metavar="PART", help="%(choices)s")
    add("--tables", nargs="+", metavar="TABLE", help="these, as `benches.run` names them")
    add("--sample", type=pool.count, metavar="N", help="N cases of each set, evenly spaced")
    add("--seeds", type=pool.count, default=3, metavar="N", help="average over N seeds")
    args = parser.parse_args(argv)
    chosen = " ".join(args.without)
    samples = [Sample(t, partial(_listed, t, None), None, 1, chosen) for t in args.tables or ()]
    library = _build()
    every: list[Row] = []
    records: list[dict[str, object]] = []
    for title, read, size, usual, names in samples or SAMPLES:
        parts = [part for part in names.split() if part in args.without]
        cases = [case for case in read(args.folder) if args.filter.search(case.name)]
        cases = tables.sample(cases, args.sample or size or len(cases))
        seconds = usual if args.time_limit is None else args.time_limit
        figures = {}
        for part in ["", *parts] if cases and parts else ():
            setting = Setting("auto", seconds, remark=f"without {part or 'nothing'}")
            rows = pool.run_all(partial(_run, library, part, setting, args.seeds), cases, args)
            if len(rows) < len(cases) * args.seeds:
                return 130
            figures[part] = _figures(rows, args.seeds)
            every += rows
        on = f"{title}: {len(cases)} at {seconds:g} s"
        records += [
            {"Part": PARTS[part], "Cases": on, "With": figures[""], "Without": without}
            for part, without in figures.items()
            if part
        ]
    print(table(records))
    print("Cases not proved / the gap between their lines and bounds / seconds in all.")
    return show_faults(every)


if __name__ == "__main__":
    raise SystemExit(main())
