"""OR-Tools' CP-SAT, on the model that suits the problem."""

import math
from time import perf_counter, process_time

from ortools.sat.python import cp_model

from benches import verify
from benches.greedy import Greedy
from benches.peers.cpsat_rules import RulesModel
from benches.peers.cpsat_stations import station_model
from benches.problem import Problem
from benches.rows import Answer, Setting

_HEURISTIC_WORK = 3000  # tries times tasks


def solve(problem: Problem, setting: Setting, seed: int = 0) -> Answer:
    """The times include the heuristic and building the model; the limit is the search's alone."""
    start, cpu_start = perf_counter(), process_time()
    greedy = Greedy(problem) if problem.station_model == "sum" else None
    first = greedy.best(_HEURISTIC_WORK // problem.size) if greedy else None
    hinted_at = perf_counter() - start
    model = RulesModel(problem, greedy.followers, first) if greedy else station_model(problem)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = setting.time_limit
    solver.parameters.num_workers = setting.threads
    solver.parameters.random_seed = seed
    for name, value in setting.options:
        setattr(solver.parameters, name, value)
    # A lone worker would otherwise run one strategy, without the neighbourhood searches.
    solver.parameters.interleave_search = solver.parameters.num_workers == 1
    built = perf_counter() - start
    watcher = _Watcher(start)
    status = solver.solve(model.model, watcher)

    answer = Answer(first, None, model.least, status == cp_model.OPTIMAL, perf_counter() - start)
    answer.extra = {"building": built, "cpu": process_time() - cpu_start}
    if first is not None:
        answer.extra["heuristic"] = verify.value(problem, first)
        answer.found = built
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        answer.line = model.line(solver)
        answer.bound = math.ceil(solver.best_objective_bound - 1e-6) // model.weight
        answer.found = watcher.history[-1][0]
        answer.history = [(when, cost // model.weight) for when, cost in watcher.history]
    elif status == cp_model.MODEL_INVALID or (status == cp_model.INFEASIBLE and first):
        answer.faults.append(f"the model is {solver.status_name(status)}")
    if answer.line is not None:
        answer.value = verify.value(problem, answer.line)
        answer.history = answer.history or [(built, answer.value)]
        if first and verify.rank(problem, first) == verify.rank(problem, answer.line):
            answer.extra["hinted_at"] = hinted_at
    return answer


class _Watcher(cp_model.CpSolverSolutionCallback):
    def __init__(self, start: float) -> None:
        super().__init__()
        self.start = start
        self.history: list[tuple[float, int]] = []

    def on_solution_callback(self) -> None:
        cost = round(self.objective_value)
        if not self.history or cost < self.history[-1][1]:
            self.history.append((perf_counter() - self.start, cost))
