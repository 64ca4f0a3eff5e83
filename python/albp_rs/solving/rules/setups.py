"""Setups and walking: a time between neighbours, and from the last task back to the first."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from albp_rs.errors import InputError
from albp_rs.model.intake import items, task_id
from albp_rs.model.numbers import Column, Exact, exact, plain, ratio, to_json, typed
from albp_rs.model.words import option, quoted, safe
from albp_rs.solving import values
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Clause, Readers, Violation
from albp_rs.solving.rules.station_model import StationModel, overload

if TYPE_CHECKING:
    from albp_rs.solving.options import Options


def _rates(keyword: str) -> Callable[[Any, str], dict[str, Any]]:
    def read(value: object, what: str) -> dict[str, Any]:
        rates = {str(column): rate for column, rate in items(value, what)}
        for rate in rates.values():
            values.duration(rate, keyword, may_be_zero=True)
        return rates

    return read


class Setups(StationModel):
    """Pairs and columns add up. Columns stay columns, so memory grows only with the tasks."""

    name = "setups"
    asked_by = "--changeover, --walk, or setups in the file"
    order_matters = True
    options: ClassVar[Readers] = {"changeover": _rates("changeover"), "walk": _rates("walk")}

    def __init__(self, problem: Problem, options: Options) -> None:
        contents, index = problem.contents, problem.contents.index
        self._terms = (
            ["the setups between tasks count"] if contents.setups or contents.return_setups else []
        )
        classes, changes, walks = [], [], []
        for name, cells, time in _columns(problem, options.changeover, "changeover"):
            texts = [task_id(cell).strip().casefold() for cell in cells]
            numbers = {text: at for at, text in enumerate(dict.fromkeys(texts))}
            classes.append([numbers[text] for text in texts])
            changes.append(time)
            self._terms.append(f"a change of {safe(name)} takes {problem.shown(time)}")
        for name, cells, rate in _columns(problem, options.walk, "walk"):
            places, parts = Column.of(
                [_position(problem, name, *each) for each in enumerate(cells)]
            )
            origin = min(places)
            walks.append(
                Column([(p - origin) * rate.numerator for p in places], parts * rate.denominator)
            )
            self._terms.append(f"walking takes {problem.shown(rate)} for each unit of {safe(name)}")
        given = [changes, list(contents.setups.values()), list(contents.return_setups.values())]
        columns = [contents.times, *map(Column.of, given), *walks]
        self.parts = math.lcm(*(column.denominator for column in columns))
        """The denominator of the times here, which keeps their sums in ints."""
        self.task_times, change_times, forward, backward, *self.walks = (
            c.over(self.parts) for c in columns
        )
        self.changeovers = list(zip(classes, change_times, strict=True))
        """Each task's class, and the time of a change. `walks` holds each task's position."""
        self.forward, self.backward = (
            {(index[a], index[b]): time for (a, b), time in zip(pairs, times, strict=True) if time}
            for pairs, times in ((contents.setups, forward), (contents.return_setups, backward))
        )

    @classmethod
    def posed(cls, problem: Problem, options: Options) -> Setups | None:
        contents = problem.contents
        asked = options.changeover or options.walk or contents.setups or contents.return_setups
        return cls(problem, options) if asked else None

    def after_each(self, tasks: Sequence[int]) -> tuple[list[int], list[int]]:
        """Return the setup and the walk that follow each task. The last leads to the first."""
        steps = list(zip(tasks, [*tasks[1:], *tasks[:1]], strict=True))
        setups = [self.forward.get(step, 0) for step in steps[:-1]]
        setups += [self.backward.get(step, 0) for step in steps[-1:]]
        for classes, time in self.changeovers:
            for at, (one, other) in enumerate(steps):
                if classes[one] != classes[other]:
                    setups[at] += time
        return setups, [sum([abs(p[one] - p[other]) for p in self.walks]) for one, other in steps]

    def duration(self, problem: Problem, line: Line, at: int) -> Exact:
        setups, walks = self.after_each(tasks := line.tasks(at))
        return ratio(sum([self.task_times[task] for task in tasks] + setups + walks), self.parts)

    def figures(self, problem: Problem, line: Line, at: int) -> dict[str, Any]:
        setups, walks = self.after_each(line.tasks(at))
        return {
            "load": plain(self.duration(problem, line, at)),
            "setup_time": plain(ratio(sum(setups + walks), self.parts)),
            "setups": tuple([plain(ratio(time, self.parts)) for time in setups]),
            "walks": tuple([plain(ratio(time, self.parts)) for time in walks]),
        }

    def terms(self, problem: Problem) -> list[Clause]:
        return [Clause(words) for words in self._terms]

    def violations(self, problem: Problem, line: Line) -> Iterator[Violation]:
        for at in range(len(line.out)):
            load = self.duration(problem, line, at)
            if problem.cycle_time is not None and load > problem.cycle_time:
                setups = problem.shown(load - problem.contents.times.total(line.tasks(at)))
                yield overload(problem, at, load, f"its load of {{}}, with {setups} of setups,")


def _columns(
    problem: Problem, rates: Mapping[str, object] | None, keyword: str
) -> Iterator[tuple[str, Sequence[object], Exact]]:
    """Return each column that an option names, with its cells and its time."""
    contents = problem.contents
    known: dict[str, Sequence[object]] = {
        **(
            {"machine": list(map(contents.machines.get, contents.ids))} if contents.machines else {}
        ),
        **{name: list(cells.values()) for name, cells in contents.attributes.items()},
    }
    known = {name: known[name] for name in known if not values.named(name, contents.columns)}
    known |= contents.columns
    for wanted, rate in (rates or {}).items():
        # "position" also names "Position (m)".
        fuller = [name for name in known if values.named(wanted, [name.split("(")[0]])]
        name = values.known_name(
            fuller[0] if len(fuller) == 1 else wanted,
            known,
            f"The tasks have no column {{}} for {option(keyword)}.",
        )
        time = values.in_unit(rate, keyword, problem.time_unit, problem.notes, may_be_zero=True)
        if name in (saved := problem.settings.setdefault(keyword, {})):
            raise InputError(f"{option(keyword)} names the column {quoted(name)} twice.")
        saved[name] = to_json(time)
        yield name, known[name], time


def _position(problem: Problem, column: str, task: int, cell: object) -> Exact:
    what = f"The {safe(column)} of task {problem.task_name(task)}"
    if not (text := task_id(cell).strip()):
        raise InputError(f"{what} is blank, but {option('walk')} needs every task's position.")
    distance = exact(typed(text.removeprefix("-"), what), what)
    return -distance if text.startswith("-") else distance
