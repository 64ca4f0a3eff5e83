"""Stations as schedules: two sides, or several operators, who work on one product at once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from albp_rs.limits import MAX_OPERATORS
from albp_rs.model.graph import in_working_order, successors
from albp_rs.model.numbers import Column, Exact, plain, ratio, whole
from albp_rs.model.station import Workplace
from albp_rs.model.words import counted, listing
from albp_rs.solving.line import Line, Sequenced
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Clause, Conflict, Readers, Violation, broken
from albp_rs.solving.rules.station_model import StationModel, overload
from albp_rs.solving.schedule import Job, Workload, earliest_starts, shortest_schedule

if TYPE_CHECKING:
    from albp_rs.solving.options import Options


_SAMPLES = 10_000


class Workplaces(StationModel):
    """Each task has a start, follows its predecessors, and has its workplaces to itself."""

    order_matters = True

    def __init__(self, problem: Problem) -> None:
        contents, count = problem.contents, len(problem.contents.ids)
        self.task_times, self.parts = contents.times
        """Times and starts here are numerators over `parts`, which keeps their sums in ints."""
        self.people = [1] * count
        self.task_sides = ["either"] * count
        self.before = successors(count, contents.arcs[:, ::-1])

    def work(self, problem: Problem, tasks: Sequence[int] | None = None) -> Exact:
        return ratio(self.effort(tasks), self.workplaces)

    def effort(self, tasks: Sequence[int] | None = None) -> Exact:
        """Return the time of some tasks, or of all, counting everyone who works on them."""
        chosen = range(len(self.people)) if tasks is None else tasks
        return ratio(sum([self.task_times[t] * self.people[t] for t in chosen]), self.parts)

    def duration(self, problem: Problem, line: Line, at: int) -> Exact:
        starts = _starts(line.workplaces[at])
        return ratio(
            max([start + self.task_times[t] for t, start in starts], default=0), self.parts
        )

    def figures(self, problem: Problem, line: Line, at: int) -> dict[str, Any]:
        ids, times = problem.contents.ids, problem.contents.times
        workplaces = tuple(
            Workplace(
                side,
                tuple(ids[t] for t in tasks),
                tuple([plain(ratio(start, self.parts)) for start in starts]),
                plain(times.total(tasks)),
            )
            for side, tasks, starts in line.workplaces[at]
        )
        load = sum([times.total(each.tasks) for each in line.workplaces[at]])
        finish = self.duration(problem, line, at)
        return {"load": plain(load), "workplaces": workplaces, "finish": plain(finish)}

    def on_time(
        self, problem: Problem, line: Line, at: int, cycle: Exact, variances: Column
    ) -> float:
        """Waiting makes the finish other than normal, so run the schedule on seeded samples."""
        draw = np.random.default_rng(at).normal
        ends: dict[int, Any] = {}
        earlier = self._waits_for(line.workplaces[at])
        for task in line.out[at]:
            start: Any = 0.0
            for other in earlier.get(task, ()):
                start = np.maximum(start, ends.get(other, 0.0))
            ends[task] = start + draw(
                self.task_times[task] / self.parts, variances.at(task) ** 0.5, _SAMPLES
            )
        in_time = [end <= float(cycle) * (1 + 1e-12) for end in ends.values()]
        return float(np.all(in_time, axis=0).mean())

    def _waits_for(self, workplaces: Sequence[Sequenced]) -> dict[int, list[int]]:
        """Return what each task follows here: its predecessors, and its workplaces' last tasks."""
        here = dict.fromkeys(task for each in workplaces for task in each.tasks)
        earlier = {task: [other for other in self.before[task] if other in here] for task in here}
        for _, tasks, _ in workplaces:
            for first, second in pairwise(tasks):
                earlier[second].append(first)
        return earlier

    def completed(self, problem: Problem, line: Line, keep_order: bool) -> Line:
        """Give every task its workplaces and its start, and list each station's tasks by start."""
        scheduled = [
            self._scheduled(problem, tasks, [each for each in given if each.tasks], keep_order)
            for tasks, given in zip(line.out, line.workplaces, strict=True)
        ]
        out = [
            sorted(tasks, key=self._spans(each).__getitem__)
            for tasks, each in zip(line.out, scheduled, strict=True)
        ]
        return line._replace(out=in_working_order(out, problem.contents.arcs), workplaces=scheduled)

    def _spans(self, workplaces: Sequence[Sequenced]) -> dict[int, tuple[Exact, Exact]]:
        """Return each task's start and time."""
        return {task: (start, self.task_times[task]) for task, start in _starts(workplaces)}

    def as_today(self, problem: Problem, line: Line) -> Line:
        """Keep who does what in which order, as far as today's tasks allow."""
        workplaces = [
            [] if any(self._misplaced(problem, each, 1)) else self._unscheduled(each, tasks)
            for tasks, each in zip(line.out, line.workplaces, strict=True)
        ]
        keep_order = any(each.starts for station in line.workplaces for each in station)
        return self.completed(problem, line._replace(workplaces=workplaces), keep_order)

    def _unscheduled(self, workplaces: Sequence[Sequenced], order: list[int]) -> list[Sequenced]:
        """Drop the starts. Workplaces whose own orders break a precedence take the station's."""
        if earliest_starts(self._waits_for(workplaces), self.task_times) is not None:
            return [each._replace(starts=()) for each in workplaces]
        return [Sequenced(side, sorted(tasks, key=order.index)) for side, tasks, _ in workplaces]

    def _scheduled(
        self, problem: Problem, tasks: Sequence[int], given: list[Sequenced], keep_order: bool
    ) -> list[Sequenced]:
        placed = {task for each in given for task in each.tasks}
        if placed.issuperset(tasks):
            if all(each.starts for each in given):
                return [self._by_start(each) for each in given]
            if (starts := earliest_starts(self._waits_for(given), self.task_times)) is not None:
                finish = max(start + self.task_times[task] for task, start in starts.items())
                if keep_order or finish <= self._room(problem):
                    return [each._replace(starts=[starts[t] for t in each.tasks]) for each in given]
            elif keep_order:
                # The workplaces wait for each other for ever. Unhindered, they break a precedence.
                times = self.task_times.__getitem__
                return [
                    w._replace(starts=[0, *accumulate(map(times, w.tasks[:-1]))]) for w in given
                ]
        return self._searched(problem, list(dict.fromkeys(tasks)), given)

    def _room(self, problem: Problem) -> Exact:
        return ratio((problem.cycle_time or 0) * self.parts, 1)

    def _by_start(self, workplace: Sequenced) -> Sequenced:
        pairs = sorted(_starts([workplace]), key=lambda pair: (pair[1], self.task_times[pair[0]]))
        return Sequenced(workplace.side, [task for task, _ in pairs], [start for _, start in pairs])

    def _searched(
        self, problem: Problem, tasks: list[int], given: list[Sequenced]
    ) -> list[Sequenced]:
        """Schedule the tasks around the workplaces given, on as few more as meet the takt."""
        sides = [each.side for each in given]
        fixed: dict[int, list[int]] = {}
        for at, each in enumerate(given):
            for task in dict.fromkeys(each.tasks):
                fixed.setdefault(task, []).append(at)
        spare = list(self.sides)
        for side in sides:
            if side in spare:
                spare.remove(side)
        needed = {self.task_sides[task] for task in tasks if task not in fixed}
        spare.sort(key=lambda side: side not in needed)
        most = 0 if len(fixed) == len(tasks) else len(spare)
        schedule: list[Sequenced] = []
        for more in range(0 if problem.cycle_time is not None else most, most + 1):
            offered = [*sides, *spare[:more]]
            jobs = [self._job(task, fixed.get(task), offered) for task in tasks]
            enough = all(len(job.workplaces) >= job.people for job in jobs)
            if more == most or (
                enough and self.effort(tasks) <= len(offered) * (problem.cycle_time or 0)
            ):
                workload = Workload(jobs, self.before, len(offered))
                finish, found = shortest_schedule(workload, self._room(problem))
                schedule = [
                    Sequenced(side, *each) for side, each in zip(offered, found, strict=True)
                ]
                if finish <= self._room(problem):
                    break
        return sorted((each for each in schedule if each.tasks), key=lambda each: each.side or "")

    def _job(self, task: int, fixed: list[int] | None, offered: Sequence[str | None]) -> Job:
        suited = [
            at for at, side in enumerate(offered) if self.task_sides[task] in ("either", side)
        ]
        return Job(
            task, self.task_times[task], fixed or suited, len(fixed) if fixed else self.people[task]
        )

    def violations(self, problem: Problem, line: Line) -> Iterator[Violation]:
        for number, workplaces in enumerate(line.workplaces, 1):
            yield from self._misplaced(problem, workplaces, number)
            yield from self._mistimed(problem, workplaces, number)
            finish = self.duration(problem, line, number - 1)
            if problem.cycle_time is not None and finish > problem.cycle_time:
                yield overload(problem, number - 1, finish, "its schedule of {}")

    def _misplaced(
        self, problem: Problem, workplaces: Sequence[Sequenced], number: int
    ) -> Iterator[Violation]:
        here = f"station {problem.station_name(number)}"
        used = [each.side for each in workplaces if each.tasks]
        if any(used.count(side) > self.sides.count(side) for side in used):
            kinds = (
                f" ({listing(side or 'no side' for side in used)})"
                if any([*used, *self.sides])
                else ""
            )
            sentence = (
                f"S{here[1:]} has {counted(len(used), 'operator')}{kinds}, but "
                f"{self.terms(problem)[0].words}."
            )
            yield Violation(sentence, "workplaces", (), number)
        for task, count in Counter(task for each in workplaces for task in each.tasks).items():
            if count != self.people[task]:
                sentence = (
                    f"Task {problem.task_name(task)} needs {counted(self.people[task], 'operator')}"
                    f", but has {count} at {here}."
                )
                yield broken(problem, "crew", sentence, [task], number)
        for side, tasks, _ in workplaces:
            for task in (task for task in tasks if self.task_sides[task] not in ("either", side)):
                sentence = (
                    f"Task {problem.task_name(task)} must be on the {self.task_sides[task]} side "
                    f"of {here}."
                )
                yield broken(problem, "side", sentence, [task], number)

    def _mistimed(
        self, problem: Problem, workplaces: Sequence[Sequenced], number: int
    ) -> Iterator[Violation]:
        def shown(time: Exact) -> str:
            return problem.shown(ratio(time, self.parts))

        name, times = problem.task_name, self.task_times
        here = f"At station {problem.station_name(number)}"
        starts: dict[int, Exact] = {}
        for task, start in _starts(workplaces):
            if starts.setdefault(task, start) != start:
                sentence = (
                    f"{here}, the crew of {name(task)} starts it at both {shown(starts[task])} "
                    f"and {shown(start)}."
                )
                yield broken(problem, "crew", sentence, [task], number)
        for each in workplaces:
            busy: tuple[Exact, int] = (0, -1)
            for task, start in _starts([each]):
                if start < busy[0] or task == busy[1]:
                    where = f"on the {each.side} side" if each.side else "for one operator"
                    sentence = (
                        f"{here}, tasks {name(busy[1])} and {name(task)} overlap {where}: "
                        f"{name(task)} starts at {shown(start)}, before {shown(busy[0])}."
                    )
                    yield broken(problem, "overlap", sentence, [busy[1], task], number)
                busy = (start + times[task], task) if start + times[task] >= busy[0] else busy
        for task, start in starts.items():
            for other in self.before[task]:
                if other in starts and start < (end := starts[other] + times[other]):
                    sentence = (
                        f"{here}, {name(task)} starts at {shown(start)}, but must wait until "
                        f"{name(other)} ends at {shown(end)}."
                    )
                    yield broken(problem, "precedence", sentence, [other, task], number)


def _starts(workplaces: Sequence[Sequenced]) -> list[tuple[int, Exact]]:
    return [pair for each in workplaces for pair in zip(each.tasks, each.starts, strict=True)]


class TwoSided(Workplaces):
    name = "two-sided lines"
    asked_by = "--layout two-sided"
    workplaces = 2
    sides = ("left", "right")

    @classmethod
    def posed(cls, problem: Problem, options: Options) -> TwoSided | None:
        sides = problem.contents.sides
        if problem.layout != "two-sided":
            if sides and set(sides.values()) != {"either"}:
                problem.warnings.append(
                    "Some tasks have a side, but the line is balanced with one operator at a "
                    "station. For one on each side, give --layout two-sided."
                )
            return None
        if not sides:
            problem.notes.append("No task has a side, so each may be done on either.")
        model = cls(problem)
        model.task_sides = [sides.get(task, "either") for task in problem.contents.ids]
        return model

    def work(self, problem: Problem, tasks: Sequence[int] | None = None) -> Exact:
        chosen = range(len(self.people)) if tasks is None else tasks
        bound = (
            self.effort([t for t in chosen if self.task_sides[t] == side]) for side in self.sides
        )
        return max(super().work(problem, tasks), *bound)

    def terms(self, problem: Problem) -> list[Clause]:
        return [Clause("a station has at most one operator on the left and one on the right")]


class Crews(Workplaces):
    name = "several operators at a station"
    asked_by = "--max-operators"
    options: ClassVar[Readers] = {
        "max_operators": lambda value, what: whole(value, what, 1, MAX_OPERATORS)
    }

    @classmethod
    def posed(cls, problem: Problem, options: Options) -> Crews | None:
        crews, most = problem.contents.crews, options.max_operators
        if not crews and (most or 1) == 1:
            return None
        largest = max(crews.values(), default=1)
        if most is None and largest > 1:
            problem.warnings.append(
                f"A crew is needed for {listing(task for task in crews if crews[task] > 1)}, but "
                f"each task is given one operator. Give --max-operators {largest} or more."
            )
        if most is None or most == largest == 1:
            return None
        model = cls(problem)
        model.people = [crews.get(task, 1) for task in problem.contents.ids]
        model.workplaces, model.sides = most, [None] * most
        problem.settings["max_operators"] = most
        return model

    def terms(self, problem: Problem) -> list[Clause]:
        return [Clause(f"a station has at most {counted(self.workplaces, 'operator')}")]

    def conflict(self, problem: Problem) -> Conflict | None:
        if (largest := max(self.people)) <= self.workplaces:
            return super().conflict(problem)
        words = f"{problem.task_name(self.people.index(largest))} needs {largest} people at once"
        crowded = [task for task, people in enumerate(self.people) if people > self.workplaces]
        (limit,) = self.terms(problem)
        reason = f"Task {words}, but {limit.words}. Give --max-operators {largest}."
        return Conflict(reason, (Clause(words, crowded), limit))
