"""The one call into the Rust core, and the way back from its arrays to a `Line`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import pairwise
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from albp_rs import _core
from albp_rs.errors import InputError, OutOfMemory
from albp_rs.model.intake import distinct
from albp_rs.solving import core_input
from albp_rs.solving.details import progress
from albp_rs.solving.keeping import locked_sequences
from albp_rs.solving.line import Line, Sequenced
from albp_rs.solving.options import Options, core_options
from albp_rs.solving.rules.machines import limits_machines
from albp_rs.solving.rules.station_model import is_scheduled, is_staffed

if TYPE_CHECKING:
    from albp_rs.solving.problem import Problem
    from albp_rs.solving.rules.workplaces import Workplaces
    from albp_rs.solving.scaling import Scaled

Poll = Callable[[float, int | None, int], bool]


class Run(NamedTuple):
    """How to search, and when, on the clock of `time.perf_counter`."""

    options: Options
    started: float
    deadline: float
    start: Mapping[int, int] | None = None
    """Each task's station on a line to improve."""


def call(problem: Problem, scaled: Scaled, run: Run) -> _core.Outcome:
    """Search until the deadline."""
    options, started, deadline, start = run
    poll = None
    if options.progress is not None or options.cancel is not None:
        poll = _poll(options, scaled, perf_counter() - started)
        if options.cancel is not None and options.cancel.is_set():
            deadline = started
    count, old = len(problem.contents.ids), start or problem.current
    first = [old[task] - 1 for task in range(count)] if len(old) == count else None
    objective = core_input.Objective(
        scaled.cycle_time, problem.stations, problem.objective == "efficiency"
    )
    search = core_options(options, max(deadline - perf_counter(), 0.0), first)
    try:
        return _core.solve(_core_problem(problem, scaled), objective, search, poll)
    except ValueError as error:
        kind = OutOfMemory if "free memory" in str(error) else InputError
        raise kind(str(error)) from None


def _core_problem(problem: Problem, scaled: Scaled) -> core_input.Problem:
    arcs, old = problem.contents.arcs, problem.current
    if problem.locked and (
        kept := [p for s in locked_sequences(problem) for p in pairwise(s.tasks)]
    ):
        arcs = distinct(np.concatenate([arcs, kept]))
    plain = core_input.Problem(
        scaled.times,
        arcs,
        arcs[:, ::-1],
        problem.layout == "u",
        scaled.station_model,
        max_parallel=problem.max_parallel,
    )
    if not problem.rules:
        return plain
    tasks = range(len(problem.contents.ids) if old else 0)
    return plain._replace(
        capacities=scaled.capacities,
        together=problem.together,
        apart=problem.apart,
        allowed=[(t, a - 1, b - 1) for t, ranges in problem.places().items() for a, b in ranges],
        machines=_machines(problem) if limits_machines(problem) else None,
        current=[old[task] - 1 if task in old else None for task in tasks],
        max_moves=problem.max_moves,
    )


def _machines(problem: Problem) -> core_input.Machines:
    needs = problem.contents.machines
    kinds = {kind: at for at, kind in enumerate(dict.fromkeys(needs.values()))}
    return core_input.Machines(
        [kinds[needs[task]] if task in needs else None for task in problem.contents.ids],
        [problem.machine_stock.get(kind) for kind in kinds],
        problem.max_machines,
        problem.fewest_machines,
    )


def _poll(options: Options, scaled: Scaled, delay: float) -> Poll:
    def poll(seconds: float, best: int | None, bound: int) -> bool:
        if options.progress is not None:
            options.progress(progress(scaled.unit, delay, seconds, best, bound))
        return options.cancel is not None and options.cancel.is_set()

    return poll


def line_of(outcome: _core.Outcome, problem: Problem) -> Line | None:
    """Return the outcome's line in the forward direction, if it has one."""
    copies = outcome.copies
    if not copies:
        return None
    order, station = outcome.order, outcome.station
    out: list[list[int]] = [[] for _ in copies]
    back: list[list[int]] = [[] for _ in copies]
    returning = outcome.returning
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
    if old := problem.old_line:
        # The core knows no legs, but `Problem.places` has left these ones possible.
        for at in problem.locked_legs():
            out[at - 1], back[at - 1] = old.out[at - 1], old.back[at - 1]
    line, model = Line(out, back, copies), problem.model
    if is_staffed(model):
        names = [None if at is None else model.present[at] for at in outcome.operator]
        return line._replace(operators=names + [None] * (len(out) - len(names)))
    return _scheduled(outcome, problem, model, line) if is_scheduled(model) else line


def _scheduled(outcome: _core.Outcome, problem: Problem, model: Workplaces, line: Line) -> Line:
    """Take who does what in which order from the core, and the starts from the exact times."""
    masks, starts = outcome.workplaces, outcome.starts
    workplaces = []
    for tasks in line.out:
        tasks.sort(key=lambda task: (starts[task], model.task_times[task] > 0))
        workplaces.append(
            [
                Sequenced(side, [task for task in tasks if masks[task] >> at & 1])
                for at, side in enumerate(model.sides)
            ]
        )
    return model.completed(problem, line._replace(workplaces=workplaces), keep_order=True)
