"""Machines and tools: the kinds at a station, and the stations that hold a kind."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from albp_rs.errors import InputError
from albp_rs.limits import MAX_TASKS
from albp_rs.model.intake import items
from albp_rs.model.numbers import whole
from albp_rs.model.words import counted, listing, option, safe
from albp_rs.solving import values
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import (
    Clause,
    Conflict,
    Excess,
    Readers,
    Rule,
    Violation,
    broken,
    station_limit,
    takt,
)

if TYPE_CHECKING:
    from albp_rs.solving.options import Options


_MOST = 10**9


def _stock(value: object, what: str) -> dict[str, int]:
    return {
        str(kind): whole(count, f"The {what} of {safe(str(kind))}", 0, _MOST)
        for kind, count in items(value, what)
    }


class Machines(Rule):
    options: ClassVar[Readers] = {
        "max_machines": lambda value, what: whole(value, what, 1, MAX_TASKS),
        "machine_stock": _stock,
        "fewest_machines": values.flag,
    }

    def pose(self, problem: Problem, options: Options) -> bool:
        if not (options.max_machines or options.machine_stock or options.fewest_machines):
            return False
        given = [keyword for keyword in self.options if getattr(options, keyword)]
        if not (kinds := problem.contents.machines.values()):
            raise InputError(
                f"{option(given[0])} needs each task's machine: add a column headed 'machine'."
            )
        missing = f"No task needs the machine {{}} that {option('machine_stock')} names."
        problem.machine_stock = {
            values.known_name(kind, kinds, missing): count
            for kind, count in (options.machine_stock or {}).items()
        }
        problem.max_machines, problem.fewest_machines = (
            options.max_machines,
            options.fewest_machines,
        )
        problem.settings |= {keyword: getattr(problem, keyword) for keyword in given}
        return True

    def violations(self, problem: Problem, line: Line) -> Iterator[Violation]:
        held = [machines_of(problem, tasks) for tasks in line.stations()]
        for number, kinds in enumerate(held, 1):
            if problem.max_machines and len(kinds) > problem.max_machines:
                sentence = (
                    f"Station {problem.station_name(number)} needs {len(kinds)} kinds of machine "
                    f"({listing(kinds)}), but the most allowed is {problem.max_machines}."
                )
                tasks = [task for users in kinds.values() for task in users]
                yield broken(problem, "max_machines", sentence, tasks, number)
        for kind, stock in problem.machine_stock.items():
            holders = [at for at, kinds in enumerate(held) if kind in kinds]
            if (needed := sum(line.copies[at] for at in holders)) > stock:
                sentence = (
                    f"The line needs {needed} of the machine {safe(kind)}, at "
                    f"station{'s' * (len(holders) > 1)} "
                    f"{listing(problem.station_name(at + 1) for at in holders)}, "
                    f"but the stock is {stock}."
                )
                tasks = [task for at in holders for task in held[at][kind]]
                yield broken(problem, "machine_stock", sentence, tasks)

    def clauses(self, problem: Problem) -> Iterator[Clause]:
        if problem.max_machines:
            yield _most_kinds(problem.max_machines)
        yield from (_in_stock(problem, kind) for kind in problem.machine_stock)

    def only(self, problem: Problem, keys: Sequence[Any]) -> Problem:
        return replace(
            problem,
            max_machines=problem.max_machines if None in keys else None,
            machine_stock={kind: problem.machine_stock[kind] for kind in keys if kind is not None},
            fewest_machines=False,
        )

    def conflict(self, problem: Problem) -> Conflict | None:
        users, cycle = machines_of(problem, range(len(problem.contents.ids))), problem.cycle_time
        for kind, stock in problem.machine_stock.items():
            clause = _in_stock(problem, kind)._replace(tasks=users[kind])
            names = listing(problem.contents.ids[task] for task in users[kind])
            if not stock:
                return Conflict(
                    f"The {safe(kind)} is needed for {names}, but {clause.words}.", [clause]
                )
            if (
                cycle is not None
                and (work := problem.model.work(problem, users[kind])) > stock * cycle
            ):
                return Conflict(
                    f"The tasks on the {safe(kind)} ({names}) need at least {-(-work // cycle)} of "
                    f"them at a takt of {problem.shown(cycle)}, but {clause.words}.",
                    (clause, takt(problem)),
                )
        each, stations = problem.max_machines, problem.stations
        if each and stations and len(users) > each * stations[1]:
            clauses = _most_kinds(each), station_limit(stations[1])
            return Conflict(
                f"The tasks need {len(users)} kinds of machine, but {clauses[0].words} and "
                f"{clauses[1].words}.",
                clauses,
            )
        return None

    def excess(self, problem: Problem, tasks: Sequence[int]) -> Excess | None:
        kinds, most = machines_of(problem, tasks), problem.max_machines
        if not most or len(kinds) <= most:
            return None
        words = f"need {len(kinds)} kinds of machine ({listing(kinds)}) against a limit of {most}"
        return Excess(words, _most_kinds(most))


def limits_machines(problem: Problem) -> bool:
    """Whether the search has to know about machines."""
    return bool(problem.max_machines or problem.machine_stock or problem.fewest_machines)


def machines_of(problem: Problem, tasks: Iterable[int]) -> dict[str, list[int]]:
    """Return the kinds that these tasks need, each with its tasks."""
    ids, machines = problem.contents.ids, problem.contents.machines
    kinds: dict[str, list[int]] = {}
    for task in tasks:
        if ids[task] in machines:
            kinds.setdefault(machines[ids[task]], []).append(task)
    return kinds


def _most_kinds(most: int) -> Clause:
    return Clause(f"a station holds at most {counted(most, 'kind')} of machine")


def _in_stock(problem: Problem, kind: str) -> Clause:
    return Clause(f"the stock of {safe(kind)} is {problem.machine_stock[kind]}", key=kind)
