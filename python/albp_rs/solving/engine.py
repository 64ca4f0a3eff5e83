"""The one call into the Rust core, and the way back from its arrays to a `Line`."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from functools import cache
from time import perf_counter
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from albp_rs import _core
from albp_rs.errors import InputError
from albp_rs.limits import MAX_THREADS
from albp_rs.solving import values
from albp_rs.solving.line import Line, progress

if TYPE_CHECKING:
    from albp_rs.solving.options import Options
    from albp_rs.solving.problem import Problem
    from albp_rs.solving.scaling import Scaled

Poll = Callable[[float, int | None, int], bool]


class Run(NamedTuple):
    """How to search, and when, on the clock of `time.perf_counter`."""

    options: Options
    started: float
    deadline: float
    start: Mapping[int, int] | None = None
    """Each task's station on a line to improve."""


@cache
def cores() -> int:
    """Return how many cores this process may use."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, MAX_THREADS)


def call(problem: Problem, scaled: Scaled, run: Run) -> _core.Outcome:
    """Search until the deadline."""
    options, started, deadline, start = run
    contents, keywords = problem.contents, scaled.keywords | _rules(problem)
    if start := start or problem.current:
        keywords["start"] = _stations(start, len(contents.ids))
    if options.parameters:
        keywords["parameters"] = options.parameters
    if "reverse arcs" not in contents.cache:
        contents.cache["reverse arcs"] = np.ascontiguousarray(contents.arcs[:, ::-1])
    if options.progress is not None or options.cancel is not None:
        keywords["poll"] = _poll(options, scaled, perf_counter() - started)
        if options.cancel is not None and options.cancel.is_set():
            deadline = started
    try:
        return _core.solve(
            scaled.times,
            contents.arcs,
            contents.cache["reverse arcs"],
            method=options.method,
            direction=options.direction,
            smooth=options.smooth or ("quick" if options.method == "auto" else "off"),
            time_limit=max(deadline - perf_counter(), 0.0),
            iterations=options.iterations,
            threads=options.threads or cores(),
            seed=options.seed,
            memory_limit=values.memory_bytes(options.memory_limit),
            **keywords,
        )
    except ValueError as error:
        raise InputError(str(error)) from None


def _rules(problem: Problem) -> dict[str, Any]:
    rules: dict[str, Any] = {}
    if problem.stations:
        rules |= {"stations": problem.stations, "efficiency": problem.objective == "efficiency"}
    if problem.layout == "u":
        rules["u_line"] = True
    if problem.max_parallel > 1:
        rules["max_parallel"] = problem.max_parallel
    if len(problem.together):
        rules["together"] = problem.together
    if len(problem.apart):
        rules["apart"] = problem.apart
    if problem.allowed:
        rows = [(t, a - 1, b - 1) for t, ranges in problem.allowed.items() for a, b in ranges]
        rules["allowed"] = np.array(rows, np.int64)
    if problem.current:
        rules["current"] = _stations(problem.current, len(problem.contents.ids))
        rules["max_moves"] = problem.max_moves
    return rules


def _stations(by_task: Mapping[int, int], count: int) -> NDArray[np.int64]:
    return np.array([by_task.get(task, 0) - 1 for task in range(count)], np.int64)


def _poll(options: Options, scaled: Scaled, delay: float) -> Poll:
    def poll(seconds: float, best: int | None, bound: int) -> bool:
        if options.progress is not None:
            options.progress(progress(scaled.unit, delay, seconds, best, bound))
        return options.cancel is not None and options.cancel.is_set()

    return poll


def line_of(outcome: _core.Outcome, problem: Problem) -> Line | None:
    """Return the outcome's line in the forward direction, if it has one."""
    copies = outcome.copies.tolist()
    if not copies:
        return None
    order, station = outcome.order.tolist(), outcome.station.tolist()
    out: list[list[int]] = [[] for _ in copies]
    back: list[list[int]] = [[] for _ in copies]
    returning = outcome.returning.tolist()
    for task in reversed(order) if outcome.reversed else order:
        (back if returning[task] else out)[station[task]].append(task)
    if outcome.reversed and problem.layout == "u":
        # Walked backwards, a U meets the same stations, on the other leg.
        out, back = back, out
    elif outcome.reversed:
        out, back, copies = out[::-1], back[::-1], copies[::-1]
    if problem.objective == "efficiency" and problem.stations:
        for _ in range(problem.stations[0] - sum(copies)):
            out.append([])
            back.append([])
            copies.append(1)
    return Line(out, back, copies)
