"""A CP-SAT model of the fewest stations, then moves, on a straight line with a plant's rules.

It has a Boolean for each task and station in the task's window, channelled to an integer station.
It gets the classic lower bounds, and a heuristic line as its horizon and full hint.
"""

import math
from collections.abc import Collection
from typing import Any

from ortools.sat.python import cp_model

from benches import verify
from benches.peers import weights
from benches.problem import Line, Problem, Stop


def _needed(problem: Problem, tasks: Collection[int], copies: int = 1) -> int:
    """Return how many stations of so many copies some tasks need, by the three classic bounds."""
    least = 1
    rows = [(sizes, limit * copies) for sizes, limit in problem.time_rows()]
    for at, (row, limit) in enumerate([*rows, *problem.capacities.values()]):
        sizes = [row[task] for task in tasks]
        least = max(least, -(-sum(sizes) // limit))
        if at >= len(rows) or copies == problem.max_parallel:
            halves = sum(weights.halves(size, limit) for size in sizes)
            sixths = sum(weights.sixths(size, limit) for size in sizes)
            least = max(least, -(-halves // 2), -(-sixths // 6))
    return least


class RulesModel:
    def __init__(self, problem: Problem, followers: list[set[int]], first: Line | None) -> None:
        self.problem, self.followers = problem, followers
        self.model = cp_model.CpModel()
        opens = [first_station for first_station, _ in problem.allowed.values()]
        self.least = max([_needed(problem, range(problem.size)), *opens])
        self.most = verify.value(problem, first) if first else math.ceil(1.25 * self.least) + 2
        self.weight = len(problem.current) + 1  # one station outweighs every move
        self._variables()
        self._rules()
        self._hint(first)

    def _variables(self) -> None:
        problem, model, most = self.problem, self.model, self.most
        self.total = model.new_int_var(self.least, most, "")
        self.copies = [model.new_int_var(0, problem.max_parallel, "") for _ in range(most)]
        self.open = [model.new_bool_var("") for _ in range(most)]
        model.add(self.total == sum(self.copies))
        for index, (copies, is_open) in enumerate(zip(self.copies, self.open, strict=True)):
            model.add(copies >= is_open)
            model.add(copies <= problem.max_parallel * is_open)
            if index:
                model.add_implication(is_open, self.open[index - 1])
        self.at: list[dict[int, Any]] = []
        self.station: list[Any] = []
        for task, leaders in enumerate(problem.followers(reverse=True)):
            tail = _needed(problem, self.followers[task])
            opens = [problem.allowed[t][0] for t in leaders if t in problem.allowed]
            closes = [problem.allowed[t][1] for t in self.followers[task] if t in problem.allowed]
            earliest = max([_needed(problem, leaders, problem.max_parallel), *opens])
            latest = max(earliest, min([most + 1 - tail, *closes]))
            at = {s: model.new_bool_var("") for s in range(earliest, latest + 1)}
            station = model.new_int_var(earliest, latest, "")
            model.add_exactly_one(at.values())
            model.add(station == cp_model.LinearExpr.weighted_sum([*at.values()], [*at]))
            model.add(self.total >= station + tail - 1)
            self.at.append(at)
            self.station.append(station)

    def _rules(self) -> None:
        problem, model, station = self.problem, self.model, self.station
        rows = [(row, self.copies) for row in problem.time_rows()]
        for (sizes, limit), counts in [
            *rows,
            *((c, self.open) for c in problem.capacities.values()),
        ]:
            for number, count in enumerate(counts, 1):
                tasks = [task for task, at in enumerate(self.at) if number in at]
                chosen = [self.at[task][number] for task in tasks]
                load = cp_model.LinearExpr.weighted_sum(chosen, [sizes[task] for task in tasks])
                model.add(load <= limit * count)
        for a, b in problem.arcs:
            model.add(station[a] <= station[b])
        for a, b in problem.together:
            model.add(station[a] == station[b])
        for a, b in problem.apart:
            for number in self.at[a].keys() & self.at[b].keys():
                model.add_at_most_one(self.at[a][number], self.at[b][number])
        for task, (_, last) in problem.allowed.items():
            model.add(station[task] <= last)
        moves = sum(1 - self.at[task].get(old, 0) for task, old in problem.current.items())
        if problem.max_moves is not None:
            model.add(moves <= problem.max_moves)
        model.minimize(self.weight * self.total + moves)

    def _hint(self, first: Line | None) -> None:
        for task, number in (verify.stations_of(first) if first else self.problem.current).items():
            if number in self.at[task]:
                self.model.add_hint(self.station[task], number)
                for each, chosen in self.at[task].items():
                    self.model.add_hint(chosen, each == number)
        if first:
            self.model.add_hint(self.total, self.most)
            for at, (copies, is_open) in enumerate(zip(self.copies, self.open, strict=True)):
                self.model.add_hint(copies, first[at].copies if at < len(first) else 0)
                self.model.add_hint(is_open, at < len(first))

    def line(self, solver: cp_model.CpSolver) -> Line:
        order = sorted(range(self.problem.size), key=lambda task: -len(self.followers[task]))
        station = [solver.value(variable) for variable in self.station]
        return [
            Stop([task for task in order if station[task] == number], (), solver.value(copies))
            for number, copies in enumerate(self.copies, 1)
            if solver.value(copies)
        ]
