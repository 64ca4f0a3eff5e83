"""The general way, for any problem: find a line, or why there is none."""

from time import perf_counter

from albp_rs.errors import Interrupted, OutOfMemory
from albp_rs.model.instance import Instance
from albp_rs.model.result import Result
from albp_rs.solving.details import LineDetails
from albp_rs.solving.engine import Run
from albp_rs.solving.explain.direct import evident_conflict
from albp_rs.solving.explain.narrow import explain, state
from albp_rs.solving.options import Options
from albp_rs.solving.posing import pose
from albp_rs.solving.problem import Problem
from albp_rs.solving.search import Found, search


def solve_any(instance: Instance, options: Options, started: float) -> Result:
    """Solve an instance, with the time limit counted from `started`."""
    run = Run(options, started, started + options.time_limit)
    return settle(pose(instance, options), run).result


def settle(problem: Problem, run: Run) -> Found:
    """Find a line, or why there is none."""
    found = None
    try:
        if conflict := evident_conflict(problem):
            found = _without_line(problem, "infeasible")
            state(found.result, problem, conflict)
        else:
            found = search(problem, run)
            if found.result.status == "infeasible":
                explain(found, problem, run)
    except KeyboardInterrupt as interrupt:
        found = found or _without_line(problem, "unknown")
        found.interrupt = interrupt
    except MemoryError as error:
        cause = error if isinstance(error, OutOfMemory) else "The machine ran out of memory."
        raise OutOfMemory(
            f"{cause} Give a lower --memory-limit or fewer --threads, or close other programs."
        ) from None
    result = found.result
    if result.status == "unknown":
        result.reason = "No line was found before the search ended, and none was ruled out."
    result.method, result.seed = run.options.method, run.options.seed
    result.seconds = perf_counter() - run.started
    if isinstance(found.interrupt, KeyboardInterrupt):
        raise Interrupted(result) from None
    if found.interrupt is not None:
        raise found.interrupt
    return found


def _without_line(problem: Problem, status: str) -> Found:
    return Found(LineDetails(problem, None, problem.cycle_time).result(status, None))
