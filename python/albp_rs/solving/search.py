"""Runs the core on a problem, and believes only what the checker and exact arithmetic confirm."""

from dataclasses import dataclass
from time import perf_counter

from albp_rs.errors import AlbpError
from albp_rs.model.result import Result
from albp_rs.solving import engine
from albp_rs.solving.checker import violations
from albp_rs.solving.details import LineDetails
from albp_rs.solving.keeping import as_before
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem
from albp_rs.solving.proof import first_aim, judged, operators
from albp_rs.solving.scaling import scale

_ROUNDED = (
    "Rounded for the search: the numbers have more digits than its integers hold. The line is "
    "checked, and the bound holds, for the exact numbers."
)
_SHARE_BEFORE_ROUNDING_UP = 0.9


@dataclass(eq=False, repr=False)
class Found:
    """A result, its line, and the exception that ended the run, if one did."""

    result: Result
    line: Line | None = None
    interrupt: BaseException | None = None


def search(problem: Problem, run: engine.Run) -> Found:
    """Solve a problem in which every task fits a station by itself."""
    scaled = scale(problem)
    now = perf_counter()
    stop = now + (run.deadline - now) * _SHARE_BEFORE_ROUNDING_UP
    outcome = engine.call(problem, scaled, run._replace(deadline=stop) if scaled.rounded else run)
    line, interrupt = engine.line_of(outcome, problem), outcome.interrupt
    status, bound = outcome.status, outcome.lower_bound * scaled.unit
    bound = 0 if bound < scaled.least else bound
    history, iterations = outcome.history, outcome.iterations
    further = {
        "second": outcome.second_bound,
        "moves": outcome.moves_lower_bound,
        "machines": outcome.machines_lower_bound,
    }

    faults = violations(problem, line) if line else []
    if faults and scaled.rounded:
        # Rounding down let too much in. Its bound stands, and rounding up gives a safe line.
        scaled = scale(problem, round_up=True)
        outcome = engine.call(problem, scaled, run._replace(deadline=now) if interrupt else run)
        line, interrupt = engine.line_of(outcome, problem), interrupt or outcome.interrupt
        faults = violations(problem, line) if line else []
        status, further = "feasible", {}
        history, iterations = [], iterations + outcome.iterations
    if line and problem.old_line and not faults:
        found, line = line, as_before(problem, line, problem.old_line)
        faults = violations(problem, line)
        extra = _people_kept(problem, found, line)
        if problem.operators_come_first:
            bound += extra
        elif further:
            further["second"] += extra
    if faults:
        raise _solver_fault(faults[0].sentence)

    delay = now - run.started
    details = LineDetails(problem, line, problem.cycle_time, history, scaled.unit, delay)
    if line is None:
        proved = status == "infeasible"
        result = details.result(status if proved else "unknown", None if proved else bound)
    else:
        if problem.cycle_time is None:
            details.cycle_time = problem.model.shortest_cycle(problem, line)
            # The core's cycle times start at 1, even if no task takes any time.
            bound = bound if details.cycle_time else 0
            if scaled.rounded and first_aim(details, line) > bound:
                further = {}  # Lines as good as this one may be worse once rounded.
        if bound > (value := first_aim(details, line)):
            raise _solver_fault(f"Its bound of {bound} is over its own line's {value}.")
        result = judged(details, line, bound, further)
    result.iterations = iterations
    if scaled.rounded:
        result.notes = (*result.notes, _ROUNDED)
    return Found(result, line, interrupt)


def _people_kept(problem: Problem, found: Line, kept: Line) -> int:
    """Return how far the locked stations raise the core's bound on the operators.

    The core keeps a locked station's order, but may do it with fewer people. Put the core's
    schedule into any line that keeps the lock: that line sheds as many people, and stays as good,
    so the core's bound holds for what is left. With a range of stations this fails, since a
    line that is as efficient may have a cycle too short for that schedule.
    """
    if not problem.locked or problem.objective == "efficiency":
        return 0
    return max(operators(kept, problem.locked) - operators(found, problem.locked), 0)


def _solver_fault(detail: str) -> AlbpError:
    return AlbpError(
        f"The search gave a result that failed its check, so none is returned. {detail} "
        "This is a fault in albp-rs: please report it with the input."
    )
