"""Conflicts that come from the stations that tasks are allowed, or are locked in or out of."""

from collections.abc import Mapping, Sequence

from albp_rs.limits import MAX_STATIONS
from albp_rs.model.allowed import Ranges
from albp_rs.model.graph import shortest_path, successors
from albp_rs.model.words import chain, listing
from albp_rs.solving.explain.zones import MOST_CLAUSES, excess
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Clause, Conflict, station_limit
from albp_rs.solving.rules.rebalancing import enclosed, place_clauses
from albp_rs.solving.rules.zoning import together

Places = Mapping[int, Ranges]


def place_conflict(problem: Problem) -> Conflict | None:
    """Find a task that has no station left, or a station that has too much pinned to it."""
    places = problem.places()
    return (
        _past_the_end(problem, places)
        or _linked(problem, places)
        or _against_precedence(problem, places)
        or _overfilled(problem, places)
    )


def _placed(problem: Problem, tasks: Sequence[int]) -> tuple[str, list[Clause]]:
    """Return what restricts these tasks, as the start of a sentence and as clauses."""
    words, clauses = [], dict[str, Clause]()
    for task in tasks:
        own = place_clauses(problem, task)
        clauses |= {clause.words: clause for clause in own}
        if (old := problem.current.get(task, 0)) in problem.locked:
            words.append(
                f"{problem.task_name(task)} is at the locked station {problem.station_name(old)}"
            )
        elif limit := enclosed(problem, task):
            also = f" and {own[0].words}" if task in problem.allowed else ""
            words.append(f"{problem.task_name(task)} {limit}{also}")
        else:
            where = (
                own[0].words
                if task in problem.allowed
                else f"{problem.task_name(task)} may go anywhere"
            )
            words.append(where + (" but to a locked station" if problem.locked else ""))
    return " and ".join(words), list(clauses.values())


def _past_the_end(problem: Problem, places: Places) -> Conflict | None:
    for task, ranges in places.items():
        if problem.stations and ranges[0][0] > problem.stations[1]:
            (words, clauses), most = _placed(problem, [task]), station_limit(problem.stations[1])
            return Conflict(f"Task {words}, but {most.words}.", (*clauses, most))
    return None


def _linked(problem: Problem, places: Places) -> Conflict | None:
    for one, other in problem.together.tolist():
        if one in places and other in places:
            if any(a <= d and c <= b for a, b in places[one] for c, d in places[other]):
                continue
            (words, clauses), link = _placed(problem, [one, other]), together(problem, one, other)
            return Conflict(f"Tasks {link.words}, but {words}.", (link, *clauses))
    return None


def _against_precedence(problem: Problem, places: Places) -> Conflict | None:
    """Push each task's earliest stop along the arcs. A U stops twice at each station."""
    if problem.layout == "u":
        turn = 2 * MAX_STATIONS + 1
        places = {
            t: (*at, *((turn - b, turn - a) for a, b in at[::-1])) for t, at in places.items()
        }
    contents = problem.contents
    after = successors(len(contents.ids), contents.arcs)
    earliest = [1] * len(after)
    pushed_by: dict[int, int] = {}
    for task in contents.order:
        stop, cause = earliest[task], pushed_by.get(task, task)
        if task in places:
            left = [first for first, last in places[task] if last >= stop]
            if not left:
                return _too_late(problem, places, after, pushed_by, task)
            if left[0] > stop:
                stop, cause = left[0], task
        for follower in after[task]:
            if stop > earliest[follower]:
                earliest[follower], pushed_by[follower] = stop, cause
    return None


def _too_late(
    problem: Problem, places: Places, after: list[list[int]], pushed_by: dict[int, int], task: int
) -> Conflict:
    # A task with one range sets its earliest station itself. With gaps, it may have been pushed.
    tasks = [task, pushed_by[task]]
    while tasks[-1] in pushed_by and len(places[tasks[-1]]) > 1:
        tasks.append(pushed_by[tasks[-1]])
    tasks.reverse()
    path = tasks[:1]
    for following in tasks[1:]:
        path += shortest_path(after, path[-1], following)[1:]
    order = f"precedence runs {chain([problem.contents.ids[each] for each in path])}"
    words, clauses = _placed(problem, tasks)
    turn = ", and a U turns only once" if problem.layout == "u" else ""
    return Conflict(f"Task {words}, but {order}{turn}.", (*clauses, Clause(order, path)))


def _overfilled(problem: Problem, places: Places) -> Conflict | None:
    """Test the tasks pinned to each station, with those that precedence puts between them."""
    pinned: dict[int, list[int]] = {}
    for task, ranges in places.items():
        if ranges[0][0] == ranges[-1][1]:
            pinned.setdefault(ranges[0][0], []).append(task)
    between = _between(problem, pinned) if pinned and problem.layout != "u" else {}
    ids = problem.contents.ids
    for station, tasks in sorted(pinned.items()):
        drawn_in = between.get(station, [])
        if len(group := [*tasks, *drawn_in]) > 1 and (found := excess(problem, group)):
            how = "locked in" if station in problem.locked else "pinned to"
            also = listing(ids[task] for task in drawn_in)
            also = also and f" with {also}, which precedence puts between them"
            return Conflict(
                f"Tasks {listing(ids[task] for task in tasks)} are {how} station "
                f"{problem.station_name(station)}{also}, but {found.words}.",
                (*_placed(problem, tasks[:MOST_CLAUSES])[1], found.clause._replace(tasks=group)),
            )
    return None


def _between(problem: Problem, pinned: Mapping[int, list[int]]) -> dict[int, list[int]]:
    """Return the other tasks that follow one task pinned to a station and precede another."""
    contents, count = problem.contents, len(problem.contents.ids)
    after = successors(count, contents.arcs)
    earliest, latest = [0] * count, [MAX_STATIONS + 1] * count
    for station, tasks in pinned.items():
        for task in tasks:
            earliest[task] = latest[task] = station
    for task in contents.order:
        for follower in after[task]:
            earliest[follower] = max(earliest[follower], earliest[task])
    for task in reversed(contents.order):
        latest[task] = min([latest[task], *(latest[follower] for follower in after[task])])
    between: dict[int, list[int]] = {}
    for task in sorted(set(range(count)).difference(*pinned.values())):
        if earliest[task] == latest[task]:
            between.setdefault(earliest[task], []).append(task)
    return between
