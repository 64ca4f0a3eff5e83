"""didppy's CABS on Kuroiwa and Beck's SALBP-1 model, with its three dual bounds."""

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
    solver = dp.CABS(
        _model(problem), time_limit=setting.time_limit, threads=setting.threads, quiet=True
    )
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
        if name == _OPEN:
            stations.append([])
        else:
            stations[-1].append(int(name))
    return [Stop(tasks) for tasks in stations]


def _model(problem: Problem) -> Any:
    ((times, cycle),) = problem.time_rows()
    model: Any = dp.Model()
    tasks = model.add_object_type(number=problem.size)
    left = model.add_set_var(object_type=tasks, target=list(range(problem.size)))
    idle = model.add_int_resource_var(target=0, less_is_better=False)
    direct: list[list[int]] = [[] for _ in times]
    for first, second in problem.arcs:
        direct[second].append(first)
    before = model.add_set_table(direct, object_type=tasks)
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
