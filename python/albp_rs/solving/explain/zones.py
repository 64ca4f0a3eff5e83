"""Conflicts within a group of tasks that must share a station."""

from collections.abc import Iterator

import numpy as np

from albp_rs.model.graph import components, shortest_path, successors
from albp_rs.model.numbers import show_apart
from albp_rs.model.words import listing, safe
from albp_rs.solving.explain import rules
from albp_rs.solving.explain.rules import Conflict
from albp_rs.solving.problem import Problem

_MOST_RULES = 20


def zone_conflict(problem: Problem) -> Conflict | None:
    """Find a group that is too big for a station, or that holds tasks which must be apart."""
    # An arc says "at no later station". Tasks on a common cycle of such arcs share a station,
    # which draws in whatever lies between two linked tasks. On a U-line precedence says no such
    # thing, since a station has two legs.
    count, together = len(problem.contents.ids), problem.together
    precedence = [] if problem.layout == "u" else [problem.contents.arcs]
    arcs = np.concatenate([together, together[:, ::-1], *precedence])
    groups = [sorted(group) for group in components(count, arcs) if len(group) > 1]
    for group in groups:
        for excess, rule in _excesses(problem, group):
            return _conflict(problem, group, excess, rule)
    group_of = {task: number for number, group in enumerate(groups) for task in group}
    for one, other in problem.apart.tolist():
        if one in group_of and group_of[one] == group_of.get(other):
            after = successors(count, arcs)
            tie = sorted({*shortest_path(after, one, other), *shortest_path(after, other, one)})
            rule = rules.apart(problem, one, other)
            return _conflict(problem, tie, "must also be apart" if len(tie) == 2 else rule, rule)
    return None


def _excesses(problem: Problem, group: list[int]) -> Iterator[tuple[str, str]]:
    cycle, copies = problem.cycle_time, problem.max_parallel
    for model, times in problem.timed():
        if cycle is not None and times.total(group) > cycle * copies:
            load, takt = show_apart(times.total(group), cycle, problem.time_unit)
            whose = "" if model is None else f" for model {safe(model)}"
            parallel = f" on at most {copies} copies" if copies > 1 else ""
            yield f"take {load}{whose} against a takt of {takt}{parallel}", rules.takt(problem)
    for column, (sizes, limit) in problem.capacities.items():
        if sizes.total(group) > limit:
            used, most = show_apart(sizes.total(group), limit)
            excess = f"need {used} of {safe(column)} against a limit of {most}"
            yield excess, rules.capacity(problem, column)


def _conflict(problem: Problem, group: list[int], but: str, rule: str) -> Conflict:
    ids, members = problem.contents.ids, set(group)
    pairs = [pair for pair in problem.together.tolist() if members.issuperset(pair)]
    linked = {task for pair in pairs for task in pair}
    drawn_in = listing(ids[task] for task in group if task not in linked)
    between = f" with {drawn_in}, which precedence puts between them" if drawn_in else ""
    return Conflict(
        f"Tasks {listing(ids[task] for task in group if task in linked)} must share a "
        f"station{between}, but {but}.",
        (*[rules.together(problem, *pair) for pair in pairs[:_MOST_RULES]], rule),
    )
