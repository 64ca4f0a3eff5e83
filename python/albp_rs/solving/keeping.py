"""What a rebalanced line keeps of the old one: the user's order, and all of a locked station."""

from albp_rs.solving.checker import violations
from albp_rs.solving.line import Line, Sequenced
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.station_model import is_scheduled
from albp_rs.solving.saved_line import in_order


def locked_sequences(problem: Problem) -> list[Sequenced]:
    """Return the orders that the search must keep, because time depends on them."""
    if (old := problem.old_line) is None or not problem.model.order_matters:
        return []
    several = is_scheduled(problem.model)
    return [
        each
        for at in problem.locked
        for each in (old.workplaces[at - 1] if several else [Sequenced(None, old.out[at - 1])])
    ]


def as_before(problem: Problem, line: Line, old: Line) -> Line:
    """Return a valid line with as much of the old order as costs nothing."""
    if problem.model.order_matters:
        return _untouched_as_before(problem, line, old)
    if problem.layout == "u":
        line = _legs_as_before(problem, line, old)
    rank = {task: at for tasks in old.stations() for at, task in enumerate(tasks)}

    def ordered(legs: list[list[int]]) -> list[list[int]]:
        """Tasks that stayed take their old order, in the places that the newcomers leave."""
        lists = []
        for number, tasks in enumerate(legs, 1):
            stayed = {task for task in tasks if problem.current.get(task) == number}
            in_old_order = iter(sorted(stayed, key=rank.__getitem__))
            lists.append([next(in_old_order) if task in stayed else task for task in tasks])
        return lists

    return in_order(problem, line._replace(out=ordered(line.out), back=ordered(line.back)))


def _untouched(line: Line, old: Line) -> list[int]:
    pairs = zip(line.stations(), old.stations(), strict=False)
    return [at for at, (now, was) in enumerate(pairs) if now and set(now) == set(was)]


def _untouched_as_before(problem: Problem, line: Line, old: Line) -> Line:
    cycle = problem.cycle_time or problem.model.shortest_cycle(problem, line)
    out, workplaces = list(line.out), list(line.workplaces)
    for at in _untouched(line, old):
        more_people = workplaces and len(old.workplaces[at]) > len(workplaces[at])
        free = not more_people and problem.model.duration(problem, old, at) <= cycle
        if free or at + 1 in problem.locked:
            out[at] = old.out[at]
            if workplaces:
                workplaces[at] = old.workplaces[at]
    return line._replace(out=out, workplaces=workplaces)


def _legs_as_before(problem: Problem, line: Line, old: Line) -> Line:
    """The search chooses the legs, so the old ones return only where the precedences let them."""
    changed = [at for at in _untouched(line, old) if set(line.out[at]) != set(old.out[at])]
    if not changed or not problem.old_stations:
        return line
    out, back = list(line.out), list(line.back)
    for at in changed:
        out[at], back[at] = old.out[at], old.back[at]
    trial = line._replace(out=out, back=back)
    return line if violations(problem, trial) else trial
