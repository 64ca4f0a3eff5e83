"""From a line by task position to a `Result` and its figures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice

from albp_rs.model.instance import Instance
from albp_rs.model.lazy import lazy
from albp_rs.model.numbers import Exact, plain, plain_capacity
from albp_rs.model.result import Result
from albp_rs.model.station import Move, Progress, Station
from albp_rs.model.station_names import extended
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.machines import machines_of
from albp_rs.solving.rules.rebalancing import moved
from albp_rs.solving.rules.station_model import is_staffed

_MOST_CLAUSES = 8


@dataclass(eq=False, repr=False)
class LineDetails:
    """Builds a result's stations, moves, history and rules when they are first read."""

    problem: Problem
    line: Line | None = None
    cycle_time: Exact | None = None
    core_history: Sequence[tuple[float, int | None, int]] = ()
    unit: Exact = 1
    """What 1 in `core_history` stands for."""
    delay: float = 0.0
    """The seconds that passed before the core's clock started."""

    def stations(self) -> tuple[Station, ...]:
        return self._own_stations

    @lazy
    def _own_stations(self) -> tuple[Station, ...]:
        return () if self.line is None else self._stations(self.line)

    def before(self) -> tuple[Station, ...] | None:
        if (old := self.problem.old_line) is None:
            return None
        return self._stations(old._replace(copies=list(map(self._copies_needed, old.stations()))))

    def moves(self) -> tuple[Move, ...] | None:
        if self.line is None or not self.problem.current:
            return None
        return tuple(moved(self.problem, self.line))

    def history(self) -> tuple[Progress, ...]:
        return tuple([progress(self.unit, self.delay, *entry) for entry in self.core_history])

    def rules(self) -> tuple[str, ...]:
        problem, model = self.problem, self.problem.model
        groups = [chain(model.terms(problem), model.clauses(problem))]
        groups += [chain(rule.clauses(problem)) for rule in problem.rules]
        sentences = []
        for clauses in groups:
            if shown := list(islice(clauses, _MOST_CLAUSES)):
                text = "; ".join(clause.words for clause in shown)
                # An id keeps its case.
                text = text if shown[0].tasks else text[0].upper() + text[1:]
                sentences.append(f"{text}{'; and more' if next(clauses, None) else ''}.")
        return tuple(sentences)

    def _copies_needed(self, tasks: list[int]) -> int:
        if not self.cycle_time or self.problem.max_parallel == 1:
            return 1
        load = self.problem.model.work(self.problem, tasks)
        return min(max(1, -(-load // self.cycle_time)), self.problem.max_parallel)

    def _stations(self, line: Line) -> tuple[Station, ...]:
        problem, cycle, contents = self.problem, self.cycle_time, self.problem.contents
        ids, names = contents.ids, extended(contents.station_names, len(line.out))
        variances = contents.column(contents.variances) if contents.variances else None
        stations = []
        for at, tasks in enumerate(line.stations()):
            fields = problem.model.figures(problem, line, at)
            fields["tasks"] = tuple([ids[task] for task in line.out[at]])
            fields["return_tasks"] = tuple([ids[task] for task in line.back[at]])
            fields["copies"] = copies = line.copies[at]
            usage = fields["usage"] = {}
            for name, (sizes, _) in problem.capacities.items():
                usage[name] = plain(sizes.total(tasks))
            loads = fields["model_loads"] = {}
            for name, times in problem.models.items():
                loads[name] = plain(load := times.total(tasks))
                if cycle is not None and load > copies * cycle:
                    fields["overloaded_models"] = (*fields.get("overloaded_models", ()), name)
            if names:
                fields["name"] = names[at]
            if contents.machines:
                fields["machines"] = tuple(machines_of(problem, tasks))
            if variances:
                fields["deviation"] = math.sqrt(variances.total(tasks))
                if cycle is not None:
                    fields["on_time"] = problem.model.on_time(problem, line, at, cycle, variances)
            stations.append(Station._holding(fields))
        return tuple(stations)

    def result(self, status: str, lower_bound: Exact | None) -> Result:
        """Return the result, with what the problem and the line decide filled in."""
        problem, cycle = self.problem, self.cycle_time
        copies = self.line.copies if self.line else []
        limits, mix = problem.capacities, problem.mix
        bound = None if lower_bound is None else plain(lower_bound)
        shown = None if cycle is None else plain_capacity(cycle)
        result = Result(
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
            instance=problem.instance
            if problem.instance._contents is problem.contents
            else Instance._holding(problem.contents),
            warnings=tuple(problem.warnings),
            settings=problem.settings,
            takt=None if problem.takt is None else plain_capacity(problem.takt),
        )
        if self.line and is_staffed(problem.model):
            busy = set(self.line.operators)
            result.spare_operators = tuple(n for n in problem.model.present if n not in busy)
        if cycle and bound is not None and problem.operators_come_first:
            result.stations_lower_bound = max(1, -(-problem.model.work(problem) // cycle))
        return result


def progress(unit: Exact, delay: float, seconds: float, best: int | None, bound: int) -> Progress:
    """Return the core's progress in the user's units, on the clock of `solve`."""
    value = None if best is None else plain(best * unit)
    return Progress(delay + seconds, value, plain(bound * unit))
