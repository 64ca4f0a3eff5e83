"""Variable task times: a station must finish within the cycle with a given chance.

Times are taken as independent and normal, so a station fits if its mean plus z standard
deviations does. That is tested on squares, so that it stays exact.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar

from albp_rs.errors import InputError
from albp_rs.model import choices
from albp_rs.model.numbers import Exact, ratio, share, show, show_apart, to_json
from albp_rs.model.words import listing, option, quoted
from albp_rs.solving.grids import variable_unit
from albp_rs.solving.line import Line
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules.base import Clause, Conflict, Excess, Readers, Violation, takt
from albp_rs.solving.rules.station_model import StationModel, overload

if TYPE_CHECKING:
    from albp_rs.solving.options import Options


_CYCLE_DIGITS = 5
_ASSUMPTION = "The chances of finishing on time take the task times to be normal and independent."


def _coefficient(value: object, what: str) -> Exact:
    if (found := share(value, what)) > 1:
        raise InputError(f"{what} is {quoted(value)}, over 100%. Write 0.1 or 10%.")
    return found


class VariableTimes(StationModel):
    name = "variable times"
    asked_by = "--service-level, or a z in the file"
    options: ClassVar[Readers] = {
        "service_level": choices.service_level,
        "z": choices.z,
        "cv": _coefficient,
    }

    def __init__(self, problem: Problem, level: Exact | None, z: Exact) -> None:
        self.level, self.z = level, z
        self.means = problem.contents.times
        self.variances = problem.contents.column(problem.contents.variances)
        longest = max(
            mean / self.means.denominator + z * math.sqrt(variance / self.variances.denominator)
            for mean, variance in zip(self.means.numerators, self.variances.numerators, strict=True)
        )
        digit = Fraction(10) ** (math.floor(math.log10(longest or 1)) + 1 - _CYCLE_DIGITS)
        self.step = variable_unit(self.means, self.variances, z, digit)
        """A root is seldom exact, so a shortest cycle time is a whole number of these."""

    @classmethod
    def posed(cls, problem: Problem, options: Options) -> VariableTimes | None:
        if options.cv is not None:
            _vary_all(problem, _coefficient(options.cv, option("cv")))
        contents = problem.contents
        if contents.variances:
            problem.notes.append(_ASSUMPTION)
        stated: Any = options if options.service_level or options.z is not None else contents
        level, z = stated.service_level, stated.z
        if level is None and z is None:
            return None
        if not contents.variances:
            raise InputError(
                f"{option('service_level' if level else 'z')} needs the spread of the times: a "
                f"column of standard deviations or variances, or {option('cv')}, as in --cv 10%."
            )
        if z is None:
            from statistics import NormalDist  # Slow to import, and seldom needed.

            z = choices.z(NormalDist().inv_cdf(float(level)), "z")
        problem.settings |= {"service_level": to_json(level)} if level else {}
        problem.settings["z"] = to_json(z)
        return cls(problem, level, z)

    def _fits(self, mean: int, variance: int, above: int, below: int) -> bool:
        """Test sums of the columns' numerators against a cycle time of `above` / `below`."""
        z, parts = self.z, self.means.denominator
        slack = (above * parts - mean * below) * z.denominator
        spread = (z.numerator * below * parts) ** 2 * variance
        return slack >= 0 and slack**2 * self.variances.denominator >= spread

    def _sums(self, tasks: Sequence[int]) -> tuple[int, int]:
        means, variances = self.means.numerators, self.variances.numerators
        return sum([means[task] for task in tasks]), sum([variances[task] for task in tasks])

    def needed(self, tasks: Sequence[int]) -> Exact:
        """Return the least whole number of steps, as a time, that the tasks fit."""
        (mean, variance), (above, below) = self._sums(tasks), self.step.as_integer_ratio()
        squared = (self.z.numerator * below) ** 2 * variance
        steps = mean * below // (above * self.means.denominator) + math.isqrt(
            squared // ((self.z.denominator * above) ** 2 * self.variances.denominator)
        )
        while not self._fits(mean, variance, steps * above, below):
            steps += 1
        return ratio(steps * above, below)

    def duration(self, problem: Problem, line: Line, at: int) -> Exact:
        return self.needed(line.tasks(at))

    def figures(self, problem: Problem, line: Line, at: int) -> dict[str, Any]:
        margin = self.z * math.sqrt(self.variances.total(line.tasks(at)))
        return super().figures(problem, line, at) | {"margin": margin}

    def terms(self, problem: Problem) -> list[Clause]:
        return [Clause(f"each station keeps {self._margin()}")]

    def violations(self, problem: Problem, line: Line) -> Iterator[Violation]:
        for at, tasks in enumerate(line.stations()):
            if self._overrun(problem, tasks):
                what = f"with {self._margin()}, its time of {{}}"
                yield overload(problem, at, self.needed(tasks), what)._replace(rule="service_level")

    def conflict(self, problem: Problem) -> Conflict | None:
        tasks = range(len(problem.contents.ids))
        needs = {task: self.needed([task]) for task in tasks if self._overrun(problem, [task])}
        if not needs or problem.cycle_time is None:
            return None
        worst, *others = sorted(needs, key=lambda task: -needs[task])
        least, given = show_apart(needs[worst], problem.cycle_time, problem.time_unit)
        words = f"{problem.task_name(worst)} needs {least} with {self._margin()}"
        also = listing(problem.contents.ids[task] for task in others)
        return Conflict(
            f"Task {words}, so even alone it misses the takt of {given}. "
            + (f"Also over it: {also}. " if also else "")
            + f"The least cycle time that would work is {least}. Or lower the service level.",
            (Clause(words, list(needs)), takt(problem)),
        )

    def excess(self, problem: Problem, tasks: Sequence[int]) -> Excess | None:
        if not self._overrun(problem, tasks):
            return None
        time, given = show_apart(self.needed(tasks), problem.cycle_time or 0, problem.time_unit)
        return Excess(f"take {time} with {self._margin()} against a takt of {given}", takt(problem))

    def _overrun(self, problem: Problem, tasks: Sequence[int]) -> bool:
        cycle = problem.cycle_time
        return cycle is not None and not self._fits(*self._sums(tasks), *cycle.as_integer_ratio())

    def _margin(self) -> str:
        if self.level is None:
            return f"a margin of {show(self.z)} standard deviations"
        return f"the margin for a service level of {show(self.level * 100)}% (z = {show(self.z)})"


def _vary_all(problem: Problem, coefficient: Exact) -> None:
    contents = problem.contents
    variances = {
        task: ratio((coefficient * contents.times.at(at)) ** 2, 1)
        for at, task in enumerate(contents.ids)
    }
    replaced = contents.variances and contents.variances != variances
    problem.notes.append(
        f"Each task's standard deviation is {show(coefficient * 100)}% of its time"
        + (", in place of its own." if replaced else ".")
    )
    problem.contents = replace(contents, variances=variances)
    problem.settings["cv"] = to_json(coefficient)
