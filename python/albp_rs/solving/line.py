"""A line by task position, and its figures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from albp_rs.model.graph import in_working_order
from albp_rs.model.numbers import Exact, plain, plain_capacity, ratio
from albp_rs.model.result import Result
from albp_rs.model.station import Move, Progress, Station
from albp_rs.model.station_names import extended
from albp_rs.solving.problem import Problem


class Line(NamedTuple):
    """Each station's tasks on the way out and on the way back, and its copies."""

    out: list[list[int]]
    back: list[list[int]]
    copies: list[int]

    def stations(self) -> list[list[int]]:
        """Return each station's tasks on both legs."""
        if not any(self.back):
            return self.out
        return [out + back for out, back in zip(self.out, self.back, strict=True)]

    def station_of(self) -> dict[int, int]:
        """Return each task's station, from 1."""
        return {task: at for at, tasks in enumerate(self.stations(), 1) for task in tasks}


def shortest_cycle(problem: Problem, line: Line) -> Exact:
    """Return the least cycle time at which no station is overloaded."""
    stations = list(zip(line.stations(), line.copies, strict=True))
    loads = [ratio(times.total(tasks), k) for _, times in problem.timed() for tasks, k in stations]
    return max(loads, default=0)


def moved(problem: Problem, line: Line) -> list[Move]:
    """Return the tasks whose station is not their old one. New tasks never count."""
    now, ids = line.station_of(), problem.contents.ids
    old = problem.current.items()
    return [Move(ids[task], was, now[task]) for task, was in old if now.get(task, was) != was]


@dataclass
class LineDetails:
    """Builds a result's stations, moves and history when they are first read."""

    problem: Problem
    line: Line | None = None
    cycle_time: Exact | None = None
    core_history: Sequence[tuple[float, int | None, int]] = ()
    unit: Exact = 1
    """What 1 in `core_history` stands for."""
    delay: float = 0.0
    """The seconds that passed before the core's clock started."""

    def stations(self) -> tuple[Station, ...]:
        return () if self.line is None else self._named(list(map(self._station, *self.line)))

    def before(self) -> tuple[Station, ...] | None:
        current = self.problem.current
        if not current:
            return None
        old: list[list[int]] = [[] for _ in range(max(current.values()))]
        contents = self.problem.contents
        for task in dict.fromkeys(
            [*map(contents.index.__getitem__, contents.current_order), *current]
        ):
            if task in current:
                old[current[task] - 1].append(task)
        old = in_working_order(old, contents.arcs)
        return self._named([self._station(tasks, [], self._copies_needed(tasks)) for tasks in old])

    def _named(self, stations: list[Station]) -> tuple[Station, ...]:
        names = extended(self.problem.contents.station_names, len(stations))
        named = [replace(each, name=name) for each, name in zip(stations, names, strict=False)]
        return tuple(named or stations)

    def moves(self) -> tuple[Move, ...] | None:
        if self.line is None or not self.problem.current:
            return None
        return tuple(moved(self.problem, self.line))

    def history(self) -> tuple[Progress, ...]:
        return tuple(progress(self.unit, self.delay, *entry) for entry in self.core_history)

    def _copies_needed(self, tasks: list[int]) -> int:
        if not self.cycle_time:
            return 1
        load = max(times.total(tasks) for _, times in self.problem.timed())
        return min(max(1, -(-load // self.cycle_time)), self.problem.max_parallel)

    def _station(self, out: list[int], back: list[int], copies: int) -> Station:
        problem, ids, tasks = self.problem, self.problem.contents.ids, out + back
        loads = {model: times.total(tasks) for model, times in problem.models.items()}
        cycle = self.cycle_time
        return Station(
            tuple([ids[task] for task in out]),
            tuple([ids[task] for task in back]),
            plain(problem.contents.times.total(tasks)),
            copies,
            {name: plain(sizes.total(tasks)) for name, (sizes, _) in problem.capacities.items()},
            {model: plain(load) for model, load in loads.items()},
            tuple([m for m, load in loads.items() if cycle is not None and load > copies * cycle]),
        )

    def result(self, status: str, lower_bound: Exact | None) -> Result:
        """Return the result, with what the problem and the line decide filled in."""
        problem, cycle = self.problem, self.cycle_time
        copies = self.line.copies if self.line else []
        limits, mix = problem.capacities, problem.mix
        bound = None if lower_bound is None else plain(lower_bound)
        shown = None if cycle is None else plain_capacity(cycle)
        return Result(
            self,
            status,
            problem.objective,
            problem.layout,
            len(copies),
            sum(copies),
            shown,
            shown if problem.objective == "cycle_time" and lower_bound == cycle else bound,
            station_range=problem.stations,
            limits={name: plain_capacity(c.limit) for name, c in limits.items()} if limits else {},
            mix={model: plain(share) for model, share in mix.items()} if mix else {},
            mix_rule=problem.mix_rule,
            max_parallel=problem.max_parallel,
            max_moves=problem.max_moves,
            notes=tuple(problem.notes),
            time_unit=problem.time_unit,
            instance=problem.instance,
            warnings=problem.contents.warnings,
        )


def progress(unit: Exact, delay: float, seconds: float, best: int | None, bound: int) -> Progress:
    """Return the core's progress in the user's units, on the clock of `solve`."""
    value = None if best is None else plain(best * unit)
    return Progress(delay + seconds, value, plain(bound * unit))
