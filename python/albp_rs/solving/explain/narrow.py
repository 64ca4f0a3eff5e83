"""A deletion filter: drop rules for as long as the core still proves that no line exists."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np

from albp_rs.limits import MAX_STATIONS
from albp_rs.solving.engine import Run
from albp_rs.solving.explain import rules
from albp_rs.solving.explain.direct import evident_conflict
from albp_rs.solving.options import Options
from albp_rs.solving.problem import Problem
from albp_rs.solving.search import Found, search

_LEAST_PROBE_SECONDS = 0.25
_MOST_IN_REASON = 8


class Rule(NamedTuple):
    """One rule that can be dropped: its kind, which one of that kind, and its clause."""

    kind: str
    key: Any
    clause: str


def explain(found: Found, problem: Problem, run: Run) -> None:
    """Give an infeasible result a set of conflicting rules, as small as the time left allows."""
    options, started, deadline, _ = run
    patience = max(_LEAST_PROBE_SECONDS, 2 * (perf_counter() - started))
    probe = Options(
        smooth="off",
        threads=options.threads,
        memory_limit=options.memory_limit,
        cancel=options.cancel,
    )

    def out_of_time() -> bool:
        cancelled = options.cancel is not None and options.cancel.is_set()
        return cancelled or found.interrupt is not None or perf_counter() >= deadline

    def impossible(kept: Sequence[Rule]) -> bool:
        trial = _only(problem, kept)
        if evident_conflict(trial):
            return True
        now = perf_counter()
        outcome = search(trial, Run(probe, now, min(deadline, now + patience)))
        found.interrupt = outcome.interrupt
        return outcome.result.status == "infeasible"

    kept = _rules(problem)
    _state(found, problem, kept)
    _state(found, problem, _filtered(kept, impossible, out_of_time))


def _filtered(
    kept: list[Rule], impossible: Callable[[Sequence[Rule]], bool], out_of_time: Callable[[], bool]
) -> list[Rule]:
    """Drop halves, then quarters, down to single rules. What is kept is always proved."""
    size = len(kept)
    while size > 1:
        size, at = (size + 1) // 2, 0
        while at < len(kept) and not out_of_time():
            rest = kept[:at] + kept[at + size :]
            if rest and impossible(rest):
                kept = rest
            else:
                at += size
    return kept


def _rules(problem: Problem) -> list[Rule]:
    every = [Rule("together", p, rules.together(problem, *p)) for p in problem.together.tolist()]
    every += [Rule("apart", p, rules.apart(problem, *p)) for p in problem.apart.tolist()]
    every += [Rule("allowed", task, rules.allowed(problem, task)) for task in problem.allowed]
    every += [Rule("capacity", name, rules.capacity(problem, name)) for name in problem.capacities]
    if problem.max_moves is not None:
        every.append(Rule("moves", None, rules.moves(problem.max_moves)))
    if problem.stations:
        every.append(Rule("stations", None, rules.stations(problem.stations[1])))
    if problem.cycle_time is not None:
        every.append(Rule("takt", None, rules.takt(problem)))
    return every


def _only(problem: Problem, kept: Sequence[Rule]) -> Problem:
    """Return the question of whether any line keeps these rules and the precedences."""

    def keys(kind: str) -> list[Any]:
        return [rule.key for rule in kept if rule.kind == kind]

    unhurried = max(times.total() for _, times in problem.timed()) or 1
    most = problem.stations[1] if problem.stations and keys("stations") else _ample(problem)
    return replace(
        problem,
        objective="feasibility",
        cycle_time=problem.cycle_time if keys("takt") else unhurried,
        stations=(most, most),
        together=np.array(keys("together"), np.int64).reshape(-1, 2),
        apart=np.array(keys("apart"), np.int64).reshape(-1, 2),
        allowed={task: problem.allowed[task] for task in keys("allowed")},
        capacities={name: problem.capacities[name] for name in keys("capacity")},
        current=problem.current if keys("moves") else {},
        max_moves=problem.max_moves if keys("moves") else None,
    )


def _ample(problem: Problem) -> int:
    """Return enough copies for any line: past the last station named, none need be empty."""
    named = [ranges[-1][0] for ranges in problem.allowed.values()]
    last = max([0, *named, *problem.current.values()])
    return min(last + len(problem.contents.ids) * problem.max_parallel, MAX_STATIONS)


def _state(found: Found, problem: Problem, kept: Sequence[Rule]) -> None:
    clauses = [rule.clause for rule in kept]
    shown = clauses[:_MOST_IN_REASON]
    if len(clauses) > len(shown):
        shown.append(f"and {len(clauses) - len(shown)} more rules")
    given = "the precedences and " if len(problem.contents.arcs) else ""
    found.result.reason = f"No line keeps {given}all of these: {'; '.join(shown)}."
    found.result.conflicts = tuple(clauses)
