"""Pereira's branch, bound and remember, as a program built elsewhere. It prints no line."""

import math
import re
import subprocess
from functools import cache
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np

from albp_rs.model.graph import topological_order
from benches.problem import Problem
from benches.rows import Answer, Setting

# BBR clears its tables only if its heuristic misses the first bound, so it has two start-ups.
_PROBES = {False: Problem([5, 5], [(0, 1)], 10), True: Problem([6, 6, 6], [(0, 1)], 10)}
_PROBE_RUNS = 15
_OVERRUN = 120  # it looks at the clock only between large steps


def solve(problem: Problem, setting: Setting, program: Path) -> Answer:
    """Time the whole process, and put its start-up cost in `extra`."""
    seconds, figures, trouble = _run(program, problem, math.ceil(setting.time_limit))
    if "UB" not in figures:
        return Answer(None, None, None, False, seconds, faults=[f"BBR gave no result: {trouble}"])
    proved, value = bool(figures["verified_optimality"]), figures["UB"]
    bound = value if proved else figures["bpp"]
    start_up = _start_up(program, figures["hoffmann"] > figures["lb1"])
    answer = Answer(None, value, bound, proved, seconds, extra={"start_up": min(start_up, seconds)})
    if trouble:
        answer.faults.append(f"BBR {trouble}; build it with larger tables")
    return answer


@cache
def _start_up(program: Path, searches: bool) -> float:
    return median(_run(program, _PROBES[searches], 1)[0] for _ in range(_PROBE_RUNS))


def _run(program: Path, problem: Problem, limit: int) -> tuple[float, dict[str, int], str]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "problem.alb")
        path.write_bytes(_alb(problem).encode())
        command = [str(program.resolve()), "-b", "1", "-t", str(limit), path.name]
        start = perf_counter()
        try:
            done = subprocess.run(
                command, cwd=folder, capture_output=True, text=True, timeout=limit + _OVERRUN
            )
        except subprocess.TimeoutExpired:
            return perf_counter() - start, {}, "overran its limit"
        seconds = perf_counter() - start
    pairs = re.findall(r"\b(lb1|bpp|hoffmann|UB|verified_optimality):? (\d+)", done.stdout)
    trouble = f"exited with code {done.returncode}" if done.returncode else ""
    if "heap full" in done.stdout:
        trouble = "filled a heap"
    return seconds, {name: int(number) for name, number in pairs}, trouble


def _alb(problem: Problem) -> str:
    """BBR needs arcs from lower to higher ids, and skips lines of one character."""
    order = topological_order(problem.size, np.array(problem.arcs, np.int64).reshape(-1, 2))
    number = {task: at for at, task in enumerate(order, 1)}
    lines = ["<number of tasks>", f"{problem.size:02}", "<cycle time>", f"{problem.cycle_time:02}"]
    lines += ["<order strength>", "0.0", "<task times>"]
    lines += [f"{at} {problem.times[task]}" for task, at in number.items()]
    lines += ["<precedence relations>", *(f"{number[a]},{number[b]}" for a, b in problem.arcs)]
    return "\n".join([*lines, "<end>", ""])
