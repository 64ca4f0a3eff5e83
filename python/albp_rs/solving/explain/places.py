"""Conflicts that come from the stations that tasks are allowed."""

from albp_rs.model.graph import shortest_path, successors
from albp_rs.model.words import chain
from albp_rs.solving.explain import rules
from albp_rs.solving.explain.rules import Conflict
from albp_rs.solving.problem import Problem


def place_conflict(problem: Problem) -> Conflict | None:
    """Find a task that has no station left."""
    return _past_the_end(problem) or _linked(problem) or _against_precedence(problem)


def _past_the_end(problem: Problem) -> Conflict | None:
    for task, ranges in problem.allowed.items():
        if problem.stations and ranges[0][0] > problem.stations[1]:
            clauses = rules.allowed(problem, task), rules.stations(problem.stations[1])
            return Conflict(f"Task {clauses[0]}, but {clauses[1]}.", clauses)
    return None


def _linked(problem: Problem) -> Conflict | None:
    allowed = problem.allowed
    for one, other in problem.together.tolist():
        if one in allowed and other in allowed:
            if any(a <= d and c <= b for a, b in allowed[one] for c, d in allowed[other]):
                continue
            places = rules.allowed(problem, one), rules.allowed(problem, other)
            link = rules.together(problem, one, other)
            return Conflict(f"Tasks {link}, but {places[0]} and {places[1]}.", (link, *places))
    return None


def _against_precedence(problem: Problem) -> Conflict | None:
    """Push each task's earliest station along the arcs. A U-line's way back breaks that rule."""
    if problem.layout == "u":
        return None
    contents = problem.contents
    after = successors(len(contents.ids), contents.arcs)
    earliest = [1] * len(after)
    pushed_by: dict[int, int] = {}
    for task in contents.order:
        station, cause = earliest[task], pushed_by.get(task, task)
        if task in problem.allowed:
            left = [first for first, last in problem.allowed[task] if last >= station]
            if not left:
                return _too_late(problem, after, pushed_by, task)
            if left[0] > station:
                station, cause = left[0], task
        for follower in after[task]:
            if station > earliest[follower]:
                earliest[follower], pushed_by[follower] = station, cause
    return None


def _too_late(
    problem: Problem, after: list[list[int]], pushed_by: dict[int, int], task: int
) -> Conflict:
    # A task with one range sets its earliest station itself. With gaps, it may have been pushed.
    tasks = [task, pushed_by[task]]
    while tasks[-1] in pushed_by and len(problem.allowed[tasks[-1]]) > 1:
        tasks.append(pushed_by[tasks[-1]])
    tasks.reverse()
    path = tasks[:1]
    for following in tasks[1:]:
        path += shortest_path(after, path[-1], following)[1:]
    order = f"precedence runs {chain([problem.contents.ids[each] for each in path])}"
    places = [rules.allowed(problem, each) for each in tasks]
    return Conflict(f"Task {' and '.join(places)}, but {order}.", (*places, order))
