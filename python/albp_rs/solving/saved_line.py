"""Lines that users bring, by task position: one to check, or the old line to rebalance."""

from collections.abc import Sequence

from albp_rs.model.contents import Contents
from albp_rs.model.graph import in_working_order
from albp_rs.model.numbers import recovered_over
from albp_rs.model.station import Station, Workplace
from albp_rs.solving.line import Line, Sequenced
from albp_rs.solving.problem import Problem
from albp_rs.solving.resolve import listed_tasks


def by_position(contents: Contents, stations: Sequence[Station]) -> Line:
    """Return the stations as they stand, less any task that is not known."""
    index = contents.index
    return Line(
        [[index[task] for task in listed_tasks(each) if task in index] for each in stations],
        [[index[task] for task in each.return_tasks if task in index] for each in stations],
        [each.copies for each in stations],
        [each.operator for each in stations],
        [[_sequenced(contents, workplace) for workplace in each.workplaces] for each in stations],
    )


def _sequenced(contents: Contents, workplace: Workplace) -> Sequenced:
    side, tasks, starts, _ = workplace
    index, parts = contents.index, contents.times.denominator
    known = [at for at, task in enumerate(tasks) if task in index]
    times = [recovered_over(starts[at], parts) for at in known] if starts else ()
    return Sequenced(side, [index[tasks[at]] for at in known], times)


def in_order(problem: Problem, line: Line) -> Line:
    """Mend the order within each station, changing no more than the precedences demand."""
    legs = in_working_order([*line.out, *line.back], problem.contents.arcs)
    return line._replace(out=legs[: len(line.out)], back=legs[len(line.out) :])


def old_line(problem: Problem) -> Line:
    """Return the line that is being rebalanced, in the user's order and at today's times."""
    line = by_position(problem.contents, problem.old_stations or _from_columns(problem))
    if problem.layout != "u":
        line = line._replace(out=line.stations(), back=[[] for _ in line.back])
    line = line._replace(copies=[1] * len(line.out))
    return problem.model.as_today(problem, in_order(problem, line))


def _from_columns(problem: Problem) -> list[Station]:
    contents, current = problem.contents, problem.contents.current_stations
    stations: list[list[str]] = [[] for _ in range(max(current.values()))]
    for task in dict.fromkeys([*contents.current_order, *current]):
        if task in current:
            stations[current[task] - 1].append(task)
    operators = {station: name for name, station in contents.current_operators.items()}
    return [
        Station(tuple(tasks), operator=operators.get(number), workplaces=_sides(problem, tasks))
        for number, tasks in enumerate(stations, 1)
    ]


def _sides(problem: Problem, tasks: Sequence[str]) -> tuple[Workplace, ...]:
    sides = problem.contents.current_sides
    return tuple(
        Workplace(side, tuple(task for task in tasks if sides.get(task) == side))
        for side in (("left", "right") if sides else ())
    )
