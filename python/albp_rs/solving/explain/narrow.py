"""A deletion filter: drop rules for as long as the core still proves that no line exists."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from time import perf_counter
from typing import Any, NamedTuple

from albp_rs.limits import MAX_STATIONS
from albp_rs.model.result import Result
from albp_rs.solving.engine import Run
from albp_rs.solving.explain.direct import evident_conflict
from albp_rs.solving.options import Options
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Clause, Conflict, Rule, station_limit, takt
from albp_rs.solving.search import Found, search

_LEAST_PROBE_SECONDS = 0.25
_MOST_IN_REASON = 8


class Demand(NamedTuple):
    """A clause that can be dropped, and its rule: one of `rules`, ``stations`` or ``takt``."""

    rule: Rule | str
    clause: Clause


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

    def impossible(kept: Sequence[Demand]) -> bool:
        trial = _only(problem, kept)
        if evident_conflict(trial):
            return True
        now = perf_counter()
        outcome = search(trial, Run(probe, now, min(deadline, now + patience)))
        found.interrupt = outcome.interrupt
        return outcome.result.status == "infeasible"

    kept = _demands(problem)
    state(found.result, problem, _conflict(problem, kept))
    state(found.result, problem, _conflict(problem, _filtered(kept, impossible, out_of_time)))


def _filtered(
    kept: list[Demand],
    impossible: Callable[[Sequence[Demand]], bool],
    out_of_time: Callable[[], bool],
) -> list[Demand]:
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


def _demands(problem: Problem) -> list[Demand]:
    rules = (*problem.rules, problem.model)
    every = [Demand(rule, clause) for rule in rules for clause in rule.clauses(problem)]
    if problem.stations:
        every.append(Demand("stations", station_limit(problem.stations[1])))
    if problem.cycle_time is not None:
        every.append(Demand("takt", takt(problem)))
    return every


def _only(problem: Problem, kept: Sequence[Demand]) -> Problem:
    """Return the question of whether any line keeps these demands and the precedences."""

    def keys(rule: Rule | str) -> list[Any]:
        return [demand.clause.key for demand in kept if demand.rule == rule]

    most = problem.stations[1] if problem.stations and keys("stations") else _ample(problem)
    trial = replace(problem, objective="feasibility", stations=(most, most))
    for rule in (*problem.rules, problem.model):
        trial = rule.only(trial, keys(rule))
    if trial.max_moves is None and not trial.locked:
        trial = replace(trial, current={}, old_line=None)
    return trial if keys("takt") else trial.model.without_takt(trial)


def _ample(problem: Problem) -> int:
    """Return enough copies for any line: past the last station named, none need be empty."""
    named = [ranges[-1][0] for ranges in problem.places().values()]
    last = max([problem.model.usual_stations() or 0, *named, *problem.current.values()])
    return min(last + len(problem.contents.ids) * problem.max_parallel, MAX_STATIONS)


def _conflict(problem: Problem, kept: Sequence[Demand]) -> Conflict:
    timed = any(demand.rule == "takt" for demand in kept)
    model = problem.model if timed else problem.model.without_takt(problem).model
    clauses = [*(demand.clause for demand in kept), *model.terms(problem)]
    shown = [clause.words for clause in clauses[:_MOST_IN_REASON]]
    if len(clauses) > len(shown):
        shown.append(f"and {len(clauses) - len(shown)} more rules")
    given = "the precedences and " if len(problem.contents.arcs) else ""
    return Conflict(f"No line keeps {given}all of these: {'; '.join(shown)}.", clauses)


def state(result: Result, problem: Problem, conflict: Conflict) -> None:
    """Write into a result why there is no line."""
    result.reason = conflict.reason
    result.conflicts = tuple(clause.words for clause in conflict.clauses)
    tasks = dict.fromkeys(task for clause in conflict.clauses for task in clause.tasks)
    result.conflict_tasks = tuple(problem.contents.ids[task] for task in tasks)
