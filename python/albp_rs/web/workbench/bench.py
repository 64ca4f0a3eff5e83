"""What is on the bench: the tasks, the options, the line, and what the user holds fast."""

from __future__ import annotations

import hashlib
import json
from functools import cached_property, lru_cache
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict

from albp_rs.errors import InputError
from albp_rs.limits import MAX_OPERATORS
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import to_json, whole
from albp_rs.model.result import Result
from albp_rs.solving.check import Judge, Verdict
from albp_rs.web.options import permitted
from albp_rs.web.workbench.line import Line, Post

Action = Literal["balance", "repair", "bound"]

SEARCH_OPTIONS = ("time_limit", "method", "smooth", "seed")
"""The page's options that steer the search, and do not change the problem."""


@lru_cache(maxsize=1)
def _tasks(text: str) -> Instance:
    return Instance.from_dict(json.loads(text))


@lru_cache(maxsize=4)
def _result(text: str) -> Result:
    """The page sends the same documents with every call, and reading them would slow a drop."""
    return Result.from_dict(json.loads(text))


class Record(BaseModel):
    """A part of a request."""

    model_config = ConfigDict(extra="forbid")


class Proof(Record):
    """The solver's result without pins and locks, whose bound holds for every line."""

    problem: str
    result: dict[str, Any]


class Bench(Record):
    instance: dict[str, Any]
    options: Annotated[dict[str, Any], AfterValidator(permitted)] = {}
    line: dict[str, Any] | None = None
    pins: list[str] = []
    """Tasks that stay at their stations."""
    locks: list[int] = []
    proof: Proof | None = None

    @cached_property
    def tasks(self) -> Instance:
        return _tasks(json.dumps(self.instance))

    @cached_property
    def rules(self) -> dict[str, Any]:
        """The options that decide whether a line is valid, and how good it is."""
        return {k: v for k, v in self.options.items() if k not in SEARCH_OPTIONS}

    @cached_property
    def problem(self) -> str:
        """A fingerprint, so that a proof is never applied to other tasks or rules."""
        text = json.dumps([self.instance, self.rules], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    @cached_property
    def current(self) -> Line:
        if self.line is None:
            raise InputError("There is no line yet. Balance it first.")
        layout = self.rules.get("layout") or self.tasks.layout or "straight"
        line = Line.of(_result(json.dumps(self.line)).stations, layout)
        gone = line.station_of.keys() - set(self.tasks.ids)
        return line.without(gone) if gone else line

    @cached_property
    def judge(self) -> Judge:
        return Judge(self.tasks, self.current.result, **self.rules)

    @cached_property
    def verdict(self) -> Verdict:
        proof = self.proof if self.proof and self.proof.problem == self.problem else None
        proved = _result(json.dumps(proof.result)) if proof else None
        return self.judge.verdict(proved=proved)

    @cached_property
    def judged(self) -> Line:
        """The line with the operators and workplaces that the checker worked out."""
        if self.tasks.operator_times or self.scheduled:
            return Line.of(self.verdict.result.stations, self.current.layout)
        return self.current

    @cached_property
    def max_operators(self) -> int:
        return whole(self.rules.get("max_operators", 1), "max_operators", 1, MAX_OPERATORS)

    @cached_property
    def scheduled(self) -> bool:
        """Whether stations hold workplaces."""
        return self.current.layout == "two-sided" or self.max_operators > 1

    def changed(self, changes: dict[str, Any]) -> Bench:
        return Bench(**{name: getattr(self, name) for name in Bench.model_fields} | changes)

    def question(self, action: Action) -> tuple[Instance, dict[str, Any]]:
        """Return the arguments of `solve` for an action, with the pins and locks in them."""
        instance, options = self.tasks, dict(self.options)
        if action == "bound" or (action == "balance" and not (self.pins or self.locks)):
            return instance, options
        line, at = self.judged, self.judged.station_of
        if pins := {task: at[task] for task in self.pins if task in at}:
            instance = instance.replace(allowed_stations=self._allowed_with(pins))
        if self.locks:
            options["lock"] = self.locks
        if action == "repair":
            options["from_result"] = line.document()
        elif self.locks:
            # Only tasks of the old line count as moved, so the others are free to go anywhere.
            stations = [
                station if number in self.locks else Post(name=station.name)
                for number, station in enumerate(line.stations, 1)
            ]
            options["from_result"] = line.having(stations).document()
        return instance, options

    def same_size(self) -> dict[str, Any]:
        """Return the option that has a repair keep to the stations that there are.

        Without it the solver would first save what stations it can, whatever that moves.
        """
        result = self.verdict.result
        if result.objective != "stations":
            return {}
        if self.rules.keys() & {"cycle_time", "demand"}:
            return {"stations": result.num_copies}
        # A number of stations alone would set aside the file's own cycle time.
        return {"stations": result.num_copies, "cycle_time": to_json(self.tasks.cycle_time or 0)}

    def _allowed_with(self, pins: dict[str, int]) -> dict[str, Any]:
        for finding in self.verdict.findings:
            if finding.rule == "allowed_stations" and pins.keys() & set(finding.tasks):
                raise InputError(f"{finding.sentence} Move it, or take out its pin.")
        return {**self.tasks.allowed_stations, **pins}
