"""How long a station takes. The plain case, a sum of times, is also the base of the others."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar, TypeGuard

from albp_rs.limits import MAX_PARALLEL
from albp_rs.model.numbers import Column, Exact, plain, ratio, recovered, show_apart
from albp_rs.model.words import listing, safe
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Clause, Conflict, Excess, Rule, Violation, above, over, takt

if TYPE_CHECKING:
    from albp_rs.solving.options import Options
    from albp_rs.solving.rules.operators import Operators
    from albp_rs.solving.rules.workplaces import Workplaces


_MOST_NAMED = 8


class StationModel(Rule):
    """A sum of times. Unlike a restriction, a station model holds its own data."""

    name: ClassVar[str] = "a sum of times"
    asked_by: ClassVar[str] = ""
    """The option or data that brings it in, for messages."""
    order_matters: ClassVar[bool] = False
    staffed: ClassVar[bool] = False
    """Whether a line names each station's operator."""
    sides: Sequence[str | None] = ()
    """Of the workplaces that a station can have, if it is a schedule."""
    workplaces = 1
    """The most people who work at one station at once."""

    @classmethod
    def posed(cls, problem: Problem, options: Options) -> StationModel | None:
        """Return the model, if the instance and the options ask for it."""
        return None

    def usual_stations(self) -> int | None:
        """Return the station count to use if neither it nor a cycle time is given."""
        return None

    def times(self, problem: Problem) -> Column:
        """Return the least time that each task can take."""
        return problem.contents.times

    def work(self, problem: Problem, tasks: Sequence[int] | None = None) -> Exact:
        """Return a time that the stations holding these tasks, or all, must at least sum to."""
        return max([times.total(tasks) for _, times in problem.timed()])

    def duration(self, problem: Problem, line: Line, at: int) -> Exact:
        """Return the least cycle time that a station of the line allows."""
        tasks = line.tasks(at)
        return ratio(max([times.total(tasks) for _, times in problem.timed()]), line.copies[at])

    def shortest_cycle(self, problem: Problem, line: Line) -> Exact:
        """Return the least cycle time at which no station is overloaded."""
        return max([self.duration(problem, line, at) for at in range(len(line.out))], default=0)

    def figures(self, problem: Problem, line: Line, at: int) -> dict[str, Any]:
        """Return its fields of a `Station`."""
        return {"load": plain(problem.contents.times.total(line.tasks(at)))}

    def on_time(
        self, problem: Problem, line: Line, at: int, cycle: Exact, variances: Column
    ) -> float:
        """Return a station's chance of finishing in time, for independent normal times."""
        slack = cycle * line.copies[at] - recovered(self.figures(problem, line, at)["load"])
        spread = math.sqrt(2 * variances.total(line.tasks(at)))
        return math.erfc(-slack / spread) / 2 if spread else float(slack >= 0)

    def completed(self, problem: Problem, line: Line, keep_order: bool) -> Line:
        """Work out what a user's line leaves open, such as its operators or its starts."""
        return line

    def as_today(self, problem: Problem, line: Line) -> Line:
        """Return an old line as it would run with today's data."""
        return line

    def without_takt(self, problem: Problem) -> Problem:
        """Return the problem with a cycle time so long that time rules nothing out."""
        plain_sum = replace(problem, model=SUM_OF_TIMES)
        return replace(plain_sum, cycle_time=SUM_OF_TIMES.work(plain_sum) or 1)

    def terms(self, problem: Problem) -> list[Clause]:
        """Return what it means to fit the takt. Unlike `clauses`, these cannot be dropped."""
        return []

    def violations(self, problem: Problem, line: Line) -> Iterable[Violation]:
        if problem.cycle_time is None:
            return ()
        stations = line.stations()
        return [
            overload(problem, at, load, "its load of {}", line.copies[at], model)
            for model, times in problem.timed()
            for at, load in over(times, stations, problem.cycle_time, line.copies)
        ]

    def conflict(self, problem: Problem) -> Conflict | None:
        return self._overlong(problem)

    def excess(self, problem: Problem, tasks: Sequence[int]) -> Excess | None:
        cycle, copies = problem.cycle_time, problem.max_parallel
        for model, times in problem.timed():
            if cycle is not None and times.total(tasks) > cycle * copies * self.workplaces:
                load, given = show_apart(times.total(tasks), cycle, problem.time_unit)
                shared = f" on at most {copies} copies" if copies > 1 else ""
                shared += f" at {self.workplaces} workplaces" if self.workplaces > 1 else ""
                words = f"take {load}{whose(model)} against a takt of {given}{shared}"
                return Excess(words, takt(problem))
        return None

    def _overlong(self, problem: Problem) -> Conflict | None:
        cycle, copies, unit = problem.cycle_time, problem.max_parallel, problem.time_unit
        if cycle is None:
            return None
        worst: dict[int, tuple[Exact, str | None]] = {}
        for model, times in problem.timed():
            for task, time in above(times, cycle * copies).items():
                if task not in worst or time > worst[task][0]:
                    worst[task] = time, model
        if not worst:
            return None
        ranked = sorted(worst, key=lambda task: -worst[task][0])
        longest, clauses = worst[ranked[0]][0], []
        for task in ranked[:_MOST_NAMED]:
            time, model = worst[task]
            takes = f"takes {show_apart(time, cycle, unit)[0]}{whose(model)}"
            clauses.append(Clause(f"{problem.task_name(task)} {takes}", [task]))
        others = f" and so {'is' if len(ranked) == 2 else 'are'} " if len(ranked) > 1 else ""
        others += listing(problem.contents.ids[task] for task in ranked[1:])
        least, given = show_apart(ratio(longest, copies), cycle, unit)
        needed = -(-longest // cycle)
        reason = (
            f"Task {clauses[0].words}, which is longer than "
            f"{'' if copies == 1 else f'{copies} times '}the takt of {given}"
            f"{others and ','}{others}. "
        )
        if self is not SUM_OF_TIMES:
            reason += f"No cycle time under {least} can work. Or split the task."
        else:
            reason += f"The least cycle time that would work is {least}. Or split the task" + (
                f", or allow parallel stations with --max-parallel {needed}."
                if needed <= MAX_PARALLEL
                else f": --max-parallel goes up to {MAX_PARALLEL} only."
            )
        return Conflict(reason, (*clauses, takt(problem)))


SUM_OF_TIMES = StationModel()


def is_staffed(model: StationModel) -> TypeGuard[Operators]:
    """Like `isinstance`, without loading the model's module."""
    return model.staffed


def is_scheduled(model: StationModel) -> TypeGuard[Workplaces]:
    """Like `isinstance`, without loading the model's module."""
    return bool(model.sides)


def whose(model: str | None) -> str:
    return "" if model is None else f" for model {safe(model)}"


def overload(
    problem: Problem, at: int, time: Exact, what: str, copies: int = 1, model: str | None = None
) -> Violation:
    """Say that a station, counted from 0, takes too long. The time stands at ``{}`` in `what`."""
    more, less = show_apart(time, copies * (problem.cycle_time or 0), problem.time_unit)
    room = f"the takt of {less}" if copies == 1 else f"the {less} of its {copies} copies"
    sentence = (
        f"Station {problem.station_name(at + 1)} is overloaded{whose(model)}: "
        f"{what.replace('{}', more, 1)} is over {room}."
    )
    return Violation(sentence, "cycle_time", (), at + 1)
