"""Operators with times of their own: one at each station that has work, and none at two."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from albp_rs.errors import InputError
from albp_rs.model.contents import Contents
from albp_rs.model.intake import items
from albp_rs.model.numbers import Column, Exact, plain, ratio, show_apart, to_decimal_json
from albp_rs.model.station_names import station_number
from albp_rs.model.words import counted, listing, option, quoted, safe
from albp_rs.solving import values
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Clause, Conflict, Excess, Readers, Violation, broken, takt
from albp_rs.solving.rules.station_model import StationModel, overload

if TYPE_CHECKING:
    from albp_rs.solving.options import Options


class Operators(StationModel):
    """A pinned operator works at that station or nowhere, and leaves it to nobody else."""

    name = "operators' skills"
    asked_by = "--skills, or operators' times in the file"
    staffed = True
    options: ClassVar[Readers] = {
        "absent": lambda value, what: values.several(value, f"names in {what}"),
        "pin_operator": lambda value, what: dict(items(value, what)),
    }

    def __init__(self, problem: Problem, absent: Sequence[str], pinned: Mapping[str, int]) -> None:
        contents = problem.contents
        self.absent, self.pinned = absent, pinned
        columns = {name: contents.column(times) for name, times in contents.operator_times.items()}
        self.parts = math.lcm(
            contents.times.denominator, *(c.denominator for c in columns.values())
        )
        """The denominator of the times here, which keeps their sums in ints."""
        self.standard = contents.times.over(self.parts)
        self.skills: dict[str, dict[int, int]] = {}
        for name, column in columns.items():
            times, tasks = (
                column.over(self.parts),
                map(contents.index.__getitem__, contents.operator_times[name]),
            )
            self.skills[name] = {task: times[task] for task in tasks}
        self.present = [name for name in self.skills if name not in absent]
        rows = [self.skills[name] for name in self.present]
        least = [
            min([row[t] for row in rows if t in row], default=0) for t in range(len(contents.ids))
        ]
        self.least = Column(least, self.parts)

    @classmethod
    def posed(cls, problem: Problem, options: Options) -> Operators | None:
        contents = problem.contents
        if not contents.operator_times:
            if options.absent or options.pin_operator or contents.pinned_operators:
                keyword = "absent" if options.absent else "pin_operator"
                raise InputError(f"{option(keyword)} needs the operators: give {option('skills')}.")
            return None
        missing = "There is no operator {} among the skills."
        names = contents.operator_times
        absent = [values.known_name(name, names, missing) for name in options.absent or ()]
        pinned = {
            values.known_name(name, names, missing): station_number(
                station, contents.station_names, f"The station of {quoted(name)}"
            )
            for name, station in (
                *contents.pinned_operators.items(),
                *(options.pin_operator or {}).items(),
            )
        }
        model = cls(
            problem, list(dict.fromkeys(absent)), {n: pinned[n] for n in pinned if n not in absent}
        )
        if contents.has_times:  # The skills may then come from a file that `check` is not given.
            problem.settings["skills"] = _saved_skills(contents)
        problem.settings |= {"absent": list(model.absent)} if absent else {}
        problem.settings |= {"pin_operator": pinned} if pinned else {}
        problem.notes += model._sole_skills(problem)
        return model

    def _sole_skills(self, problem: Problem) -> list[str]:
        sole: dict[str, list[str]] = {}
        for task, name in enumerate(problem.contents.ids if len(self.present) > 1 else ()):
            if len(able := self.able([task])) == 1:
                sole.setdefault(able[0], []).append(name)
        return [f"Only {safe(name)} can do {listing(tasks)}." for name, tasks in sole.items()]

    def able(self, tasks: Sequence[int]) -> list[str]:
        """Return those present who can do all of these tasks."""
        return [name for name in self.present if all(map(self.skills[name].__contains__, tasks))]

    def pins(self, problem: Problem) -> list[tuple[str, int]]:
        """Return the pinned operators with their stations, and those of locked stations."""
        busy = set(problem.current.values()).intersection(problem.locked)
        stood = problem.contents.current_operators.items()
        kept = [
            (name, station) for name, station in stood if station in busy and name in self.present
        ]
        return list(dict.fromkeys([*self.pinned.items(), *kept]))

    def usual_stations(self) -> int:
        return max([len(self.present), 1, *self.pinned.values()])

    def times(self, problem: Problem) -> Column:
        return self.least

    def _times(self, name: str | None, tasks: Sequence[int]) -> list[int]:
        """Return the operator's times, or the standard time where there is none."""
        own = self.skills.get(name or "", {})
        return [own.get(task, self.standard[task]) for task in tasks]

    def duration(self, problem: Problem, line: Line, at: int) -> Exact:
        return ratio(sum(self._times(line.operators[at], line.tasks(at))), self.parts)

    def figures(self, problem: Problem, line: Line, at: int) -> dict[str, Any]:
        name = line.operators[at]
        times = tuple([plain(ratio(t, self.parts)) for t in self._times(name, line.tasks(at))])
        return {"load": plain(self.duration(problem, line, at)), "operator": name, "times": times}

    def completed(self, problem: Problem, line: Line, keep_order: bool) -> Line:
        """Staff the stations that name nobody, so that the slowest of them is as fast as can be."""
        staff = [
            name if not name or name in self.skills else values.named(name, self.skills) or name
            for name in line.operators
        ]
        pins = dict(self.pins(problem))
        for name, station in pins.items():
            if station <= len(staff) and not staff[station - 1] and name not in staff:
                staff[station - 1] = name
        taken = {*staff, *pins}
        loads = {
            at: {
                name: sum(self._times(name, tasks))
                for name in self.able(tasks)
                if name not in taken
            }
            for at, tasks in enumerate(line.stations())
            if tasks and not staff[at]
        }
        if limits := sorted({load for options in loads.values() for load in options.values()}):
            most = len(_matching(loads, limits[-1]))
            least = bisect_left(limits, most, key=lambda limit: len(_matching(loads, limit)))
            for name, at in _matching(loads, limits[least]).items():
                staff[at] = name
        return line._replace(operators=staff)

    def without_takt(self, problem: Problem) -> Problem:
        return replace(
            problem,
            cycle_time=ratio(
                max(sum(own.values()) for own in self.skills.values()) or 1, self.parts
            ),
        )

    def terms(self, problem: Problem) -> list[Clause]:
        away = f", without {listing(self.absent)}" if self.absent else ""
        present = counted(len(self.present), "operator")
        return [Clause(f"each station with work has one of {present}{away}, who can do its tasks")]

    def clauses(self, problem: Problem) -> list[Clause]:
        return [_pin(problem, name, station) for name, station in self.pinned.items()]

    def only(self, problem: Problem, keys: Sequence[Any]) -> Problem:
        pinned = {name: self.pinned[name] for name in keys}
        return replace(problem, model=Operators(problem, self.absent, pinned))

    def violations(self, problem: Problem, line: Line) -> Iterator[Violation]:
        pins, first_at = self.pins(problem), dict[str, int]()
        for number, (name, tasks) in enumerate(
            zip(line.operators, line.stations(), strict=True), 1
        ):
            here, faults = f"station {problem.station_name(number)}", []
            if name is None:
                if tasks:
                    faults.append(f"Nobody who is free can do all the tasks of {here}.")
            elif name not in self.present:
                why = "is absent" if name in self.absent else "is not among the skills"
                faults.append(f"{safe(name)} stands at {here}, but {why}.")
            else:
                if (other := first_at.setdefault(name, number)) != number:
                    first = problem.station_name(other)
                    faults.append(f"{safe(name)} stands at both station {first} and {here}.")
                faults += [
                    f"{safe(name)} stands at {here}, but {_pin(problem, *pin).words}."
                    for pin in pins
                    if (pin[0] == name) != (pin[1] == number)
                ]
                for task in (task for task in tasks if task not in self.skills[name]):
                    sentence = f"{safe(name)}, at {here}, cannot do task {problem.task_name(task)}."
                    yield broken(problem, "skills", sentence, [task], number)
            yield from (Violation(sentence, "operator", (), number) for sentence in faults)
            load = self.duration(problem, line, number - 1)
            if problem.cycle_time is not None and load > problem.cycle_time:
                pace = f" at the pace of {safe(name)}" if name in self.skills else ""
                yield overload(problem, number - 1, load, f"its load of {{}}{pace}")

    def conflict(self, problem: Problem) -> Conflict | None:
        return (
            self._nobody_can(problem)
            or self._pins_clash(problem)
            or super().conflict(problem)
            or self._too_much_for_one(problem)
            or self._too_few_people(problem)
        )

    def _nobody_can(self, problem: Problem) -> Conflict | None:
        ids, covered = (
            problem.contents.ids,
            set[int]().union(*map(self.skills.__getitem__, self.present)),
        )
        if not (tasks := [task for task in range(len(ids)) if task not in covered]):
            return None
        words = f"nobody present can do {listing((ids[task] for task in tasks), last='or')}"
        away = [name for name in self.absent if not self.skills[name].keys().isdisjoint(tasks)]
        hint = (
            f" {listing(away)} could, but {'is' if len(away) == 1 else 'are'} absent."
            if away
            else ""
        )
        return Conflict(f"N{words[1:]}.{hint}", [Clause(words, tasks)])

    def _pins_clash(self, problem: Problem) -> Conflict | None:
        seen: dict[str | int, Clause] = {}
        for pin in self.pins(problem):
            clause = _pin(problem, *pin)
            for part in pin:
                if (other := seen.setdefault(part, clause)) != clause:
                    return Conflict(f"{other.words}, but {clause.words}.", (other, clause))
        return None

    def _too_much_for_one(self, problem: Problem) -> Conflict | None:
        sole: dict[str, list[int]] = {}
        for task in range(len(problem.contents.ids) if problem.cycle_time is not None else 0):
            if len(able := self.able([task])) == 1:
                sole.setdefault(able[0], []).append(task)
        for name, tasks in sole.items():
            if excess := self.excess(problem, tasks):
                words = (
                    f"{safe(name)} can do {listing(problem.contents.ids[task] for task in tasks)}"
                )
                clause = Clause(f"only {words}", tasks)
                return Conflict(f"Only {words}, which {excess.words}.", (clause, excess.clause))
        return None

    def _too_few_people(self, problem: Problem) -> Conflict | None:
        work, cycle, count = self.least.total(), problem.cycle_time, len(self.present)
        if cycle is None or work <= count * cycle:
            return None
        present = Clause(f"{counted(count, 'operator')} {'is' if count == 1 else 'are'} present")
        return Conflict(
            f"Even at the fastest pace the tasks take {problem.shown(work)} in all, which needs "
            f"{-(-work // cycle)} operators at a takt of {problem.shown(cycle)}, but only "
            f"{present.words}.",
            (takt(problem), present),
        )

    def excess(self, problem: Problem, tasks: Sequence[int]) -> Excess | None:
        loads = [ratio(sum(self._times(name, tasks)), self.parts) for name in self.able(tasks)]
        if not loads:
            return Excess("nobody present can do them all", self.terms(problem)[0])
        if problem.cycle_time is None or min(loads) <= problem.cycle_time:
            return None
        load, given = show_apart(min(loads), problem.cycle_time, problem.time_unit)
        return Excess(f"take at least {load} against a takt of {given}", takt(problem))


def _saved_skills(contents: Contents) -> Any:
    if "skills" not in contents.cache:
        contents.cache["skills"] = {
            name: {task: to_decimal_json(time) for task, time in times.items()}
            for name, times in contents.operator_times.items()
        }
    return contents.cache["skills"]


def _pin(problem: Problem, name: str, station: int) -> Clause:
    return Clause(f"{safe(name)} is pinned to station {problem.station_name(station)}", key=name)


def _matching(loads: Mapping[int, Mapping[str, int]], limit: int) -> dict[str, int]:
    """Staff the most stations with operators whose load is within a limit, by augmenting paths."""
    station_of: dict[str, int] = {}
    for start in loads:
        # Each operator reached, with the one whose station they would take.
        reached: dict[str, str | None] = {}
        queue: list[tuple[int, str | None]] = [(start, None)]
        free = None
        for station, holder in queue:
            for name, load in loads[station].items():
                if load <= limit and name not in reached:
                    reached[name] = holder
                    if name not in station_of:
                        free = name
                        break
                    queue.append((station_of[name], name))
            if free is not None:
                break
        while free is not None:
            replaced = reached[free]
            station_of[free] = start if replaced is None else station_of[replaced]
            free = replaced
    return station_of
