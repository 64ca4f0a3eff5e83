"""Time and peak memory on big lines, and the speed of `aco-bs`. Each run has a fresh process."""

import argparse
import resource
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from random import Random
from statistics import median

import albp_rs
from benches import ours, pool, seeded, tables
from benches.judge import judged
from benches.markdown import table
from benches.problem import Problem
from benches.rows import Case, Row, Setting

# Order strength and time distribution.
_SHAPES = {
    "graph, short tasks": (0.6, "bottom"),
    "graph, long tasks": (0.2, "middle"),
    "dense graph, long tasks": (0.9, "middle"),
    "changeovers": (0.6, "bottom"),
    "two sides": (0.6, "bottom"),
    "chain": (1, "bottom"),
    "no arcs": (0, "bimodal"),
}
_STATION_MODELS = {"changeovers": seeded.with_changeovers, "two sides": seeded.with_sides}
_PARTS = ("sizes", "threads", "barthol2")
_BARTHOL2_STATIONS = 51
_BARTHOL2_SEEDS = 10
_Records = Iterator[dict[str, object]]


def _measure(shape: str, size: int, setting: Setting) -> Row:
    strength, kind = _SHAPES[shape]
    instance = albp_rs.generate(size, order_strength=strength, distribution=kind)
    problem = _STATION_MODELS.get(shape, lambda problem, _: problem)(
        Problem.of(instance), Random(0)
    )
    case = Case("scaling", f"{shape}, {size}", problem, {})
    row = judged(case, setting, 0, ours.solve(case.problem, setting))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    row.extra["peak_mb"] = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return row


def _in_fresh_process(shape: str, size: int, setting: Setting) -> Row:
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        return _faultless(executor.submit(_measure, shape, size, setting).result())


def _faultless(row: Row) -> Row:
    if row.faults or row.value is None:
        raise SystemExit(f"FAULT {row.case}: {'; '.join(row.faults) or 'no line'}")
    return row


def _sizes(args: argparse.Namespace) -> _Records:
    for size in args.sizes:
        for shape in (shape for shape in _SHAPES if args.filter.search(shape)):
            row = _in_fresh_process(shape, size, Setting("auto", args.time_limit, args.threads))
            yield {
                "Tasks": size,
                "Shape": shape,
                "Stations": row.value,
                "Bound": row.bound,
                "Gap, %": 100 * (row.rank[0] / (row.bound or 1) - 1),
                "First line at, s": row.history[0][0],
                "Found at, s": row.found,
                "Ran, s": row.seconds,
                "Overrun, s": max(0.0, row.seconds - args.time_limit),
                "Peak MB": row.extra["peak_mb"],
            }


def _threads(args: argparse.Namespace) -> _Records:
    rates = []
    for threads in (1, 2):
        setting = Setting("aco-bs", args.time_limit, threads)
        row = _in_fresh_process("graph, long tasks", 1000, setting)
        rates.append(row.extra["iterations"] / row.seconds)
        yield {
            "aco-bs on 1000 tasks, threads": threads,
            "Iterations": row.extra["iterations"],
            "Ran, s": row.seconds,
            "Speed-up": rates[-1] / rates[0] if rates[0] else None,
            "Stations": row.value,
            "Peak MB": row.extra["peak_mb"],
        }


def _barthol2(args: argparse.Namespace) -> _Records:
    (entry,) = (e for e in tables.entries("salbp1", args.folder) if e.name == "BARTHOL2@84")
    case, setting = entry.case(), Setting("aco-bs", args.time_limit)
    times = []
    for seed in range(_BARTHOL2_SEEDS):
        answer = ours.solve(case.problem, setting, seed, _BARTHOL2_STATIONS)
        if _faultless(judged(case, setting, seed, answer)).value == _BARTHOL2_STATIONS:
            times.append(answer.seconds)
    yield {
        "aco-bs on one thread": f"Barthol2 at 84, to {_BARTHOL2_STATIONS} stations",
        "Seeds that reach it": f"{len(times)} of {_BARTHOL2_SEEDS}",
        "Median, s": median(times) if times else None,
        "Slowest, s": max(times, default=None),
        "Huo et al., s": 7.575,
    }


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benches.scaling", description=__doc__)
    add = parser.add_argument
    add("--parts", nargs="+", choices=_PARTS, default=_PARTS)
    add("--sizes", nargs="+", type=int, default=[100, 1000, 10_000], metavar="TASKS")
    add(
        "--filter",
        type=pool.pattern,
        default="",
        metavar="REGEX",
        help=f"shapes, among: {'; '.join(_SHAPES)}",
    )
    add("--time-limit", type=float, default=10, metavar="S")
    add("--threads", type=int, default=1, help="for the sizes")
    add("--folder", type=Path, default=tables.FOLDER, help="where Barthol2's table is")
    args = parser.parse_args(argv)
    for name, part in zip(_PARTS, (_sizes, _threads, _barthol2), strict=True):
        if name in args.parts:
            print(table(list(part(args))), flush=True)
    print("Peak memory is the whole process's, with Python and the generated instance.")
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
