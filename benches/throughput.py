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
from functools import cache, partial
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

import albp_rs
from albp_rs.io import write_instance
from benches import elsewhere, pool
from benches.markdown import table
from benches.problem import Problem

EXAMPLE = Path(__file__).parents[1] / "examples" / "bicycle.csv"
CYCLE_TIME = 1000
DISTINCT = 900
KINDS = list(itertools.product((0.2, 0.6, 0.9), ("bottom", "middle", "bimodal")))

_DOCUMENTS = "`solve_many` from arrays to documents"
_RESULTS = "`solve_many` alone"
_ARRAYS = "`solve_arrays`"
_ONE_THREAD = "`solve_arrays` on one thread"
_CORE = "the core's own limit"


def small_lines(count: int) -> list[albp_rs.Instance]:
    return [
        albp_rs.generate(20, order_strength=strength, distribution=distribution, seed=seed)
        for seed, (strength, distribution) in zip(range(count), itertools.cycle(KINDS))
    ]


@cache
def _arrays(count: int) -> list[tuple[Any, Any]]:
    """Return each line's times and arcs. Generating is slow, so the lines repeat."""
    problems = map(Problem.of, small_lines(min(count, DISTINCT)))
    arrays = [(np.array(problem.times), np.array(problem.arcs)) for problem in problems]
    return list(itertools.islice(itertools.cycle(arrays), count))


def seconds(action: Callable[[], object]) -> float:
    started = perf_counter()
    action()
    return perf_counter() - started


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def documents_a_second(count: int) -> float:
    """From arrays, through a new `Instance` and `solve_many`, to a document."""
    instances = itertools.starmap(albp_rs.Instance.from_arrays, _arrays(count))
    started = perf_counter()
    results = albp_rs.solve_many(instances, cycle_time=CYCLE_TIME)
    proved = sum(result.to_dict()["status"] == "optimal" for result in results)
    return proved / (perf_counter() - started)


def results_a_second(count: int) -> float:
    """`solve_many` alone. Each instance is solved once, so nothing cached on it helps."""
    instances = list(itertools.starmap(albp_rs.Instance.from_arrays, _arrays(count)))
    started = perf_counter()
    results = albp_rs.solve_many(instances, cycle_time=CYCLE_TIME)
    return sum(result.status == "optimal" for result in results) / (perf_counter() - started)


def arrays_a_second(count: int, threads: int | None = None) -> float:
    times, arcs = zip(*_arrays(count), strict=True)
    offsets = [np.cumsum([0, *map(len, each)]) for each in (times, arcs)]
    packed = np.concatenate(times), np.concatenate(arcs), *offsets
    started = perf_counter()
    out = albp_rs.solve_arrays(*packed, cycle_time=CYCLE_TIME, threads=threads)
    return np.count_nonzero(out.status == "optimal") / (perf_counter() - started)


def core_a_second(count: int) -> float:
    """What the cores would allow if a line cost only the core's time on one thread.

    The cost of the call is that of one with a cycle time of 0, which the core refuses at once.
    """
    from albp_rs.solving import core_input, engine, options

    problems = [core_input.Problem([t.tolist()], arcs, arcs[:, ::-1]) for t, arcs in _arrays(count)]
    search = engine.core_options(options.Options(threads=1), 10)

    def call_all(goal: core_input.Objective) -> None:
        for problem in problems:
            try:  # noqa: SIM105
                albp_rs._core.solve(problem, goal, search)
            except ValueError:
                pass

    whole, call = (seconds(partial(call_all, core_input.Objective(c))) for c in (CYCLE_TIME, 0))
    return pool.cores() * count / (whole - call)


def rates(count: int, rounds: int, release: Path | None) -> str:
    """Take the measures in turn, so that a slow spell of the machine meets them all."""
    theirs = partial(elsewhere.call, release, "benches.throughput")
    measures = {
        _DOCUMENTS: documents_a_second,
        _RESULTS: results_a_second,
        _ARRAYS: arrays_a_second,
        _ONE_THREAD: partial(arrays_a_second, threads=1),
        _CORE: core_a_second,
    }
    if release:
        measures[f"the release's {_DOCUMENTS}"] = partial(theirs, "documents_a_second")
        measures[f"the release's {_RESULTS}"] = partial(theirs, "results_a_second")
    taken = [[measure(count) for measure in measures.values()] for _ in range(rounds)]
    rate = dict(zip(measures, map(statistics.median, zip(*taken, strict=True)), strict=True))
    ratios = [
        (_DOCUMENTS, f"the release's {_DOCUMENTS}", 2.5),
        (_ARRAYS, f"the release's {_DOCUMENTS}", 8),
        (_ARRAYS, f"the release's {_RESULTS}", 8),
        (_ARRAYS, _CORE, 0.8),
        (_ARRAYS, _ONE_THREAD, 0.9 * pool.cores()),
    ]
    return table([{"Measure": k, "Proved lines a second": v} for k, v in rate.items()]) + "".join(
        f"\n{one}: {rate[one] / rate[other]:.2f} times {other} (target {target:g})."
        for one, other, target in ratios
        if other in rate
    )


def latency(count: int) -> str:
    instances = itertools.starmap(albp_rs.Instance.from_arrays, _arrays(count))
    times = [seconds(partial(albp_rs.solve, each, cycle_time=CYCLE_TIME)) for each in instances]
    cuts = statistics.quantiles(times, n=100)
    return f"median {cuts[49] * 1e3:.3f} ms, 99th percentile {cuts[98] * 1e3:.3f} ms"


def memory(calls: int) -> str:
    """A leak shows as a peak that goes on rising after the first tenth of the calls."""
    lines = itertools.islice(itertools.cycle(small_lines(DISTINCT)), calls)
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
    parser.add_argument("--lines", type=int, default=9000, help="for the rates and latency")
    parser.add_argument("--rounds", type=pool.count, default=3, help="each rate is their median")
    elsewhere.add_release_argument(parser)
    parser.add_argument("--calls", type=int, default=1_000_000, help="for memory; 0 skips it")
    parser.add_argument("--repeats", type=int, default=21, help="for the command and the workbook")
    arguments = parser.parse_args()
    # Memory comes first, because a peak set by anything else would hide its growth.
    measures = [
        ("Memory of `solve_many`", memory, arguments.calls),
        ("One `solve`, 20 tasks", latency, arguments.lines),
        ("`albp-rs solve`, start to exit", start_to_exit, arguments.repeats),
        ("Reading a 1000-row workbook", workbook, arguments.repeats),
    ]
    print("| Measure | Result |\n|---|---|")
    for title, measure, size in measures:
        if size:
            print(f"| {title} | {measure(size)} |", flush=True)
    if arguments.lines:
        print(f"\n{rates(arguments.lines, arguments.rounds, arguments.release)}")


if __name__ == "__main__":
    main()
