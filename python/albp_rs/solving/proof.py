"""A line is optimal only if its exact value in every aim meets that aim's bound."""

from collections.abc import Iterable, Mapping
from operator import mul

from albp_rs.model.numbers import Exact, ratio
from albp_rs.model.result import Result
from albp_rs.solving.details import LineDetails
from albp_rs.solving.line import Line
from albp_rs.solving.rules.machines import machines_of
from albp_rs.solving.rules.rebalancing import moved
from albp_rs.solving.rules.station_model import is_scheduled


def operators(line: Line, stations: Iterable[int] | None = None) -> int:
    """Return the workplaces in use at some stations, or at all."""
    chosen = None if stations is None else set(stations)
    return sum(
        len(each) for at, each in enumerate(line.workplaces, 1) if not chosen or at in chosen
    )


def first_aim(details: LineDetails, line: Line) -> Exact:
    """Return the line's value in what the lower bound is about."""
    problem, cycle = details.problem, details.cycle_time or 0
    if problem.objective == "efficiency" and problem.stations:
        return cycle * max(sum(line.copies), problem.stations[0])
    if problem.objective == "cycle_time":
        return cycle
    return operators(line) if problem.operators_come_first else sum(line.copies)


def judged(details: LineDetails, line: Line, bound: Exact, further: Mapping[str, int]) -> Result:
    """Return the result for a valid line.

    `further` holds any bounds that are known on the ``second`` aim, ``moves`` and ``machines``.
    """
    problem = details.problem
    result = details.result("feasible", bound)
    proved = problem.objective == "feasibility" or first_aim(details, line) == bound
    if is_scheduled(problem.model):
        second, cycle = max(further.get("second", 0), 1), details.cycle_time
        if cycle and problem.objective == "efficiency" and problem.stations:
            # A line as efficient may have fewer stations and a longer cycle.
            cycle = ratio(first_aim(details, line), problem.stations[0])
        if problem.operators_come_first:
            result.stations_lower_bound = second = max(second, result.stations_lower_bound or 1)
            proved = proved and second == len(line.out)
        else:
            needed = -(-problem.model.effort() // cycle) if cycle else 1
            result.operators_lower_bound = second = max(second, needed)
            proved = proved and second == operators(line)
    if problem.current:
        result.moves_lower_bound = further.get("moves", 0)
        proved = proved and result.moves_lower_bound == len(moved(problem, line))
    if problem.fewest_machines:
        kinds = len(set(problem.contents.machines.values()))
        result.machines_lower_bound = max(further.get("machines", 0), kinds)
        held = (len(machines_of(problem, tasks)) for tasks in line.stations())
        proved = proved and result.machines_lower_bound == sum(map(mul, held, line.copies))
    if proved:
        result.status = "optimal"
    return result
