"""CP-SAT models of variable times, of operators with machines, and of several workplaces.

They hold no other rule, and get no hint.
"""

import math
from abc import ABC, abstractmethod
from typing import Any

from ortools.sat.python import cp_model

from benches.problem import Line, Problem, Stop, Workplace


class StationModel(ABC):
    """Each task has an integer station, from 0, and a Boolean for each station."""

    least = 1
    """A bound on the first aim."""
    weight = 1
    """What one unit of the first aim counts in the objective."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.model = problem, cp_model.CpModel()
        self.tasks = range(problem.size)
        self.leaders = problem.followers(reverse=True)
        self.order = sorted(self.tasks, key=lambda task: len(self.leaders[task]))
        self.most = problem.stations or self._horizon()
        self.station = [self.model.new_int_var(0, self.most - 1, "") for _ in self.tasks]
        for a, b in problem.arcs:
            self.model.add(self.station[a] <= self.station[b])
        self.model.minimize(self._build())

    @abstractmethod
    def _build(self) -> Any:
        """Add the model's own rules, and return its objective."""

    def _stop(self, solver: cp_model.CpSolver, tasks: list[int]) -> Stop:
        return Stop(tasks)

    def line(self, solver: cp_model.CpSolver) -> Line:
        stations: list[list[int]] = [[] for _ in range(self.most)]
        for task in self.order:
            stations[solver.value(self.station[task])].append(task)
        return [self._stop(solver, tasks) for tasks in stations if tasks]

    def _horizon(self) -> int:
        """Count the stations of a line that does one task at a time, in one fixed order."""
        problem, count, slack, variance = self.problem, 0, -1, 0
        for task in self.order:
            time, own = problem.times[task], problem.variances.get(task, 0)
            slack, variance = slack - time, variance + own
            if slack < 0 or slack**2 < problem.z**2 * variance:
                count, slack, variance = count + 1, (problem.cycle_time or 0) - time, own
        return count

    def _choices(self, workplaces: int) -> list[list[Any]]:
        """Return the Booleans by station and task, and make `count` the stations used."""
        problem, model = self.problem, self.model
        at = [[model.new_bool_var("") for _ in self.tasks] for _ in range(self.most)]
        self.count = model.new_int_var(1, self.most, "")
        room = workplaces * (problem.cycle_time or sum(problem.times))
        for task, followers in enumerate(problem.followers()):
            model.add_map_domain(self.station[task], [row[task] for row in at])
            model.add_exactly_one(row[task] for row in at)
            head, tail = (
                max(1, -(-sum(problem.times[t] for t in tasks) // room))
                for tasks in (self.leaders[task], followers)
            )
            model.add(self.station[task] >= head - 1)
            model.add(self.station[task] + tail <= self.count)
        return at


def _weighted(chosen: Any, weights: Any) -> Any:
    return cp_model.LinearExpr.weighted_sum(list(chosen), list(weights))


class _VariableTimes(StationModel):
    def _build(self) -> Any:
        problem, model = self.problem, self.model
        ((times, cycle),) = problem.time_rows()
        squares = [problem.z**2 * problem.variances.get(task, 0) for task in self.tasks]
        scale = math.lcm(*(square.denominator for square in squares))
        for chosen in self._choices(1):
            slack, square = model.new_int_var(0, cycle, ""), model.new_int_var(0, cycle**2, "")
            model.add(slack + _weighted(chosen, times) == cycle)
            model.add_multiplication_equality(square, slack, slack)
            model.add(_weighted(chosen, (int(each * scale) for each in squares)) <= scale * square)
        self.least = math.ceil((sum(times) + math.isqrt(int(sum(squares)))) / cycle)
        model.add(self.count >= self.least)
        return self.count


class _Operators(StationModel):
    """The shortest cycle time. Tasks choose operators, and operators choose stations."""

    def _build(self) -> Any:
        problem, model = self.problem, self.model
        longest = max(sum(times.values()) for times in problem.operator_times)
        cycle = model.new_int_var(1, longest, "")
        self.does = [{t: model.new_bool_var("") for t in times} for times in problem.operator_times]
        places = [model.new_int_var(0, len(self.does) - 1, "") for _ in self.does]
        model.add_all_different(places)
        for task in self.tasks:
            model.add_exactly_one(does[task] for does in self.does if task in does)
        kinds = sorted(set(problem.machines.values()))
        holds = [{kind: model.new_bool_var("") for kind in kinds} for _ in self.does]
        for does, times, place, held in zip(
            self.does, problem.operator_times, places, holds, strict=True
        ):
            model.add(_weighted(does.values(), times.values()) <= cycle)
            for task, chosen in does.items():
                model.add(self.station[task] == place).only_enforce_if(chosen)
                model.add(self.station[task] != place).only_enforce_if(~chosen)
                if task in problem.machines:
                    model.add_implication(chosen, held[problem.machines[task]])
            if problem.max_machines:
                model.add(sum(held.values()) <= problem.max_machines)
        for kind, stock in problem.machine_stock.items():
            model.add(sum(held[kind] for held in holds) <= stock)
        return cycle

    def _stop(self, solver: cp_model.CpSolver, tasks: list[int]) -> Stop:
        chosen = [solver.value(does.get(tasks[0], 0)) for does in self.does]
        return Stop(tasks, operator=chosen.index(1))


class _Workplaces(StationModel):
    """Two sides, or crews. The stations lie end to end on one time axis for each workplace."""

    def _horizon(self) -> int:
        serial = super()._horizon()
        return min(serial, serial * 2 // 3 + 2) if self.problem.sides else serial

    def _build(self) -> Any:
        problem, model, times = self.problem, self.model, self.problem.times
        self.sides = ["left", "right"] if problem.sides else [None] * problem.max_operators
        stride = problem.cycle_time or sum(times)
        cycle = problem.cycle_time or model.new_int_var(max(times), stride, "")
        self.start = [model.new_int_var(0, stride - time, "") for time in times]
        moment = [model.new_int_var(0, stride * self.most, "") for _ in times]
        self.does = [[model.new_bool_var("") for _ in times] for _ in self.sides]
        for task, time in enumerate(times):
            model.add(moment[task] == stride * self.station[task] + self.start[task])
            model.add(self.start[task] + time <= cycle)
            model.add(sum(does[task] for does in self.does) == problem.crews.get(task, 1))
            if (side := problem.sides.get(task)) in ("left", "right"):
                model.add(self.does[self.sides.index(side)][task] == 1)
        for a, b in problem.arcs:
            model.add(moment[a] + times[a] <= moment[b])
        for does in self.does:
            model.add_no_overlap(
                model.new_optional_fixed_size_interval_var(moment[t], times[t], does[t], "")
                for t in self.tasks
            )
        work = [time * problem.crews.get(task, 1) for task, time in enumerate(times)]
        operators = sum(self._staff(at, work, cycle) for at in self._choices(len(self.sides)))
        model.add(len(self.sides) * self.count >= operators)
        self.weight = self.most * len(self.sides) + 1
        if not problem.cycle_time:
            return self.weight * cycle + operators
        model.add(operators >= -(-sum(work) // problem.cycle_time))
        if problem.sides:
            return self.weight * self.count + operators
        return self.weight * operators + self.count

    def _staff(self, chosen: list[Any], work: list[int], cycle: Any) -> Any:
        """Return the operators of one station."""
        model = self.model
        staffed = [model.new_bool_var("") for _ in self.sides]
        for place, does in enumerate(self.does):
            for task in self.tasks:
                model.add_bool_or(~chosen[task], ~does[task], staffed[place])
            if place and not self.problem.sides:
                model.add_implication(staffed[place], staffed[place - 1])
        people = sum(staffed) if self.problem.cycle_time else len(staffed)
        model.add(_weighted(chosen, work) <= cycle * people)
        return sum(staffed)

    def _stop(self, solver: cp_model.CpSolver, tasks: list[int]) -> Stop:
        start = {task: solver.value(self.start[task]) for task in tasks}
        tasks = sorted(tasks, key=start.__getitem__)
        shares = [[task for task in tasks if solver.value(does[task])] for does in self.does]
        workplaces = [
            Workplace(side, own, [start[task] for task in own])
            for side, own in zip(self.sides, shares, strict=True)
            if own
        ]
        return Stop(tasks, workplaces=workplaces)


def station_model(problem: Problem) -> StationModel:
    kinds = {"variable times": _VariableTimes, "operators": _Operators}
    return kinds.get(problem.station_model, _Workplaces)(problem)
