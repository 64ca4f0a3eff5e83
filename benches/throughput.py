"""What a system that calls the solver all day sees: `python -m benches.throughput`.

The lines are generated: 20 tasks each, over the order strengths and time distributions of Otto
et al.'s data set. Every option is at its default, so each line is checked and smoothed.
"""

import argparse
import itertools
import resource
import statistics
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import perf_counter

import albp_rs
from albp_rs.io import write_instance

EXAMPLE = Path(__file__).parents[1] / "examples" / "bicycle.csv"
KINDS = list(itertools.product((0.2, 0.6, 0.9), ("bottom", "middle", "bimodal")))


def small_lines(count: int) -> list[albp_rs.Instance]:
    return [
        albp_rs.generate(20, order_strength=strength, distribution=distribution, seed=seed)
        for seed, (strength, distribution) in zip(range(count), itertools.cycle(KINDS))
    ]


def seconds(action: Callable[[], object]) -> float:
    started = perf_counter()
    action()
    return perf_counter() - started


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def throughput(count: int) -> str:
    lines = small_lines(count)  # Each is solved once, so nothing cached on it helps.
    started = perf_counter()
    results = albp_rs.solve_many(lines)
    proved = sum(isinstance(r, albp_rs.Result) and r.status == "optimal" for r in results)
    rate = proved / (perf_counter() - started)
    return f"{rate:,.0f} proved lines a second ({proved:,} proved of {count:,})"


def latency(count: int) -> str:
    times = [seconds(lambda line=line: albp_rs.solve(line)) for line in small_lines(count)]
    cuts = statistics.quantiles(times, n=100)
    return f"median {cuts[49] * 1e3:.3f} ms, 99th percentile {cuts[98] * 1e3:.3f} ms"


def memory(calls: int) -> str:
    """A leak shows as a peak that goes on rising after the first tenth of the calls."""
    lines = itertools.islice(itertools.cycle(small_lines(900)), calls)
    early = 0.0
    for done, _ in enumerate(albp_rs.solve_many(lines)):
        if done == calls // 10:
            early = peak_megabytes()
    return (
        f"peak {early:.1f} MB after {calls // 10:,} calls, "
        f"{peak_megabytes():.1f} MB after {calls:,}"
    )


def start_to_exit(repeats: int) -> str:
    program = Path(sysconfig.get_path("scripts"), "albp-rs")
    command = [program, "solve", EXAMPLE, "--cycle-time", "90"]
    return _median(lambda: subprocess.run(command, check=True, capture_output=True), repeats)


def workbook(repeats: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "study.xlsx")
        write_instance(albp_rs.generate(1000).replace(cycle_time=None), path)
        first = seconds(lambda: albp_rs.read(path))
        return f"{_median(lambda: albp_rs.read(path), repeats)}; the first read {first:.3f} s"


def _median(action: Callable[[], object], repeats: int) -> str:
    return f"median {statistics.median(seconds(action) for _ in range(repeats)):.3f} s of {repeats}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=18_000, help="for throughput and latency")
    parser.add_argument("--calls", type=int, default=1_000_000, help="for memory; 0 skips it")
    parser.add_argument("--repeats", type=int, default=21, help="for the command and the workbook")
    arguments = parser.parse_args()
    # Memory comes first, because a peak set by anything else would hide its growth.
    measures = [
        ("Memory of `solve_many`", memory, arguments.calls),
        ("`solve_many`, 20 tasks", throughput, arguments.lines),
        ("One `solve`, 20 tasks", latency, arguments.lines),
        ("`albp-rs solve`, start to exit", start_to_exit, arguments.repeats),
        ("Reading a 1000-row workbook", workbook, arguments.repeats),
    ]
    print("| Measure | Result |\n|---|---|")
    for title, measure, size in measures:
        if size:
            print(f"| {title} | {measure(size)} |", flush=True)


if __name__ == "__main__":
    main()
