"""didppy's CABS: on Kuroiwa and Beck's SALBP-1 model, or on one of our own for setups."""

from time import perf_counter
from typing import Any

import didppy as dp  # type: ignore[import-untyped,import-not-found,unused-ignore]

from benches.peers import weights
from benches.problem import Line, Problem, Stop
from benches.rows import Answer, Setting

_OPEN = "open"


def solve(problem: Problem, setting: Setting, seed: int = 0) -> Answer:
    """The search has no randomness, so the seed is unused."""
    start = perf_counter()
    model = _with_setups(problem) if problem.station_model == "setups" else _model(problem)
    solver = dp.CABS(model, time_limit=setting.time_limit, threads=setting.threads, quiet=True)
    answer, ended = Answer(None, None, None, False, 0), False
    while not ended:
        solution, ended = solver.search_next()
        answer.seconds = perf_counter() - start
        if solution.cost is not None and solution.cost != answer.value:
            answer.value, answer.found = int(solution.cost), answer.seconds
            answer.line = _line([transition.name for transition in solution.transitions])
            answer.history.append((answer.seconds, answer.value))
        answer.proved = solution.is_optimal
        answer.bound = None if solution.best_bound is None else int(solution.best_bound)
    return answer


def _line(transitions: list[str]) -> Line:
    stations: list[list[int]] = []
    for name in transitions:
        for word in name.split():
            if word == _OPEN:
                stations.append([])
            else:
                stations[-1].append(int(word))
    return [Stop(tasks) for tasks in stations]


def _tasks_left(problem: Problem) -> tuple[Any, Any, Any, Any]:
    """Return a new model, the tasks left, the open station's idle time and the predecessors."""
    model: Any = dp.Model()
    tasks = model.add_object_type(number=problem.size)
    left = model.add_set_var(object_type=tasks, target=list(range(problem.size)))
    idle = model.add_int_resource_var(target=0, less_is_better=False)
    direct: list[list[int]] = [[] for _ in problem.times]
    for first, second in problem.arcs:
        direct[second].append(first)
    return model, left, idle, model.add_set_table(direct, object_type=tasks)


def _model(problem: Problem) -> Any:
    ((times, cycle),) = problem.time_rows()
    model, left, idle, before = _tasks_left(problem)
    cost: Any = dp.IntExpr.state_cost()

    model.add_base_case([left.is_empty()])
    blocked = []
    for task, time in enumerate(times):
        can = [left.contains(task), idle >= time, left.isdisjoint(before[task])]
        effects = [(left, left.remove(task)), (idle, idle - time)]
        model.add_transition(dp.Transition(str(task), cost, preconditions=can, effects=effects))
        blocked.append(~can[0] | ~can[1] | ~can[2])
    # Opening a station only when nothing fits keeps to maximal loads.
    opening = dp.Transition(_OPEN, cost + 1, preconditions=blocked, effects=[(idle, cycle)])
    model.add_transition(opening, forced=True)

    work = model.add_int_table(times)
    halves = model.add_int_table([weights.halves(time, cycle) for time in times])
    sixths = model.add_int_table([weights.sixths(time, cycle) for time in times])
    model.add_dual_bound((work[left] - idle + cycle - 1) // cycle)
    model.add_dual_bound((halves[left] + 1) // 2 - (2 * idle >= cycle).if_then_else(1, 0))
    model.add_dual_bound((sixths[left] + 5) // 6 - (3 * idle >= cycle).if_then_else(1, 0))
    return model


def _with_setups(problem: Problem) -> Any:
    """The state also holds the open station's first and last task, whose return is still to pay."""
    ((times, cycle),) = problem.time_rows()
    model, left, idle, before = _tasks_left(problem)
    tasks, nothing = range(problem.size), problem.size
    ends = model.add_object_type(number=problem.size + 1)
    first, last = (model.add_element_var(object_type=ends, target=nothing) for _ in range(2))
    forward = [[problem.setup(a, b) for b in tasks] for a in tasks]
    back = [[problem.setup(a, b, returning=True) for b in tasks] for a in tasks]
    least_back = [min(row[task] for row in back) for task in tasks]
    returns = model.add_int_table([[*row, 0] for row in [*back, [0] * problem.size]])
    least_return = model.add_int_table([*least_back, 0])
    can_close = idle >= returns[last, first]
    cost: Any = dp.IntExpr.state_cost()

    model.add_base_case([left.is_empty(), can_close])
    least_work = []
    for task, time in enumerate(times):
        ready = [left.contains(task), left.isdisjoint(before[task])]
        placed = [(left, left.remove(task)), (last, task)]
        into = [row[task] for row in forward]
        rest = idle - time - model.add_int_table([*into, cycle + 1])[last]
        fits = rest >= least_return[first]
        model.add_transition(
            dp.Transition(
                str(task), cost, preconditions=[*ready, fits], effects=[*placed, (idle, rest)]
            )
        )
        effects = [*placed, (first, task), (idle, cycle - time)]
        model.add_transition(
            dp.Transition(
                f"{_OPEN} {task}", cost + 1, preconditions=[*ready, can_close], effects=effects
            )
        )
        least_work.append(time + min([least_back[task], *into[:task], *into[task + 1 :]]))
    work = model.add_int_table(least_work)[left] + least_return[first]
    model.add_dual_bound(dp.max(work - idle + cycle - 1, 0) // cycle)
    return model
