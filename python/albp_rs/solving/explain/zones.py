"""Conflicts within a group of tasks that must share a station."""

from collections.abc import Sequence

import numpy as np

from albp_rs.model.graph import components, shortest_path, successors
from albp_rs.model.words import listing
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Conflict, Excess
from albp_rs.solving.rules.zoning import together

MOST_CLAUSES = 20


def zone_conflict(problem: Problem) -> Conflict | None:
    """Find a group that is too big for a station, or that holds tasks which must be apart."""
    # An arc says "at no later station". Tasks on a common cycle of such arcs share a station,
    # which draws in whatever lies between two linked tasks. On a U-line precedence says no such
    # thing, since a station has two legs.
    count, together = len(problem.contents.ids), problem.together
    precedence = [] if problem.layout == "u" else [problem.contents.arcs]
    arcs = np.concatenate([together, together[:, ::-1], *precedence])
    groups = [sorted(group) for group in components(count, arcs) if len(group) > 1]
    group_of = {task: number for number, group in enumerate(groups) for task in group}
    for one, other in problem.apart.tolist():
        if one in group_of and group_of[one] == group_of.get(other):
            # Only what ties these two needs naming.
            after = successors(count, arcs)
            groups = [
                sorted({*shortest_path(after, one, other), *shortest_path(after, other, one)})
            ]
            break
    for group in groups:
        if found := excess(problem, group):
            return _conflict(problem, group, found)
    return None


def excess(problem: Problem, tasks: Sequence[int]) -> Excess | None:
    """Return the first reason why these tasks cannot share a station."""
    found = (rule.excess(problem, tasks) for rule in (problem.model, *problem.rules))
    return next(filter(None, found), None)


def _conflict(problem: Problem, group: list[int], but: Excess) -> Conflict:
    ids, members = problem.contents.ids, set(group)
    pairs = [pair for pair in problem.together.tolist() if members.issuperset(pair)]
    linked = {task for pair in pairs for task in pair}
    drawn_in = listing(ids[task] for task in group if task not in linked)
    between = f" with {drawn_in}, which precedence puts between them" if drawn_in else ""
    return Conflict(
        f"Tasks {listing(ids[task] for task in group if task in linked)} must share a "
        f"station{between}, but {but.words}.",
        (
            *[together(problem, *pair) for pair in pairs[:MOST_CLAUSES]],
            but.clause._replace(tasks=group),
        ),
    )
