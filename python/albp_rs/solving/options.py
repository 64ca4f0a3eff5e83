"""The options of `solve`, and the one place where their defaults are stated."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import timedelta
from functools import cache
from operator import attrgetter
from os import PathLike
from typing import Any, Protocol, TypeAlias

from albp_rs.errors import InputError
from albp_rs.limits import MAX_PARALLEL, MAX_TASKS, MAX_THREADS
from albp_rs.model import choices
from albp_rs.model.numbers import Numeric, whole
from albp_rs.model.result import Result
from albp_rs.model.station import Progress
from albp_rs.model.units import unit_name
from albp_rs.model.words import listing, option, quoted
from albp_rs.parameters import METHODS
from albp_rs.solving import core_input, values
from albp_rs.solving.rules import RULE_KEYWORDS, reader_of

LineSource: TypeAlias = Result | Mapping[str, Any] | str | PathLike[str]

LAYOUTS = choices.LAYOUTS
DIRECTIONS = ("both", "forward", "reverse")
SMOOTHING = ("off", "quick", "full")
MIX_RULES = ("average", "each")


class Flag(Protocol):
    """A `threading.Event`, or anything like one."""

    def is_set(self) -> bool: ...


class Unstated(str):
    """A default that yields to what the instance states, as the same word given would not."""


@dataclass(eq=False, repr=False)
class Options:
    """The keywords of `solve`, which describes them. Making one refuses what is nonsense.

    Numbers may be given as text, as a command line has them.
    """

    cycle_time: Numeric | timedelta | None = None
    stations: int | Sequence[int] | str | None = None
    layout: str = Unstated("straight")
    space_limit: Numeric | None = None
    limit: Mapping[str, Numeric] | None = None
    mix: Mapping[str, Numeric] | None = None
    mix_rule: str = "average"
    max_parallel: int = 1
    from_result: LineSource | None = None
    max_moves: int | None = None
    demand: Numeric | None = None
    available: Numeric | timedelta | None = None
    oee: Numeric | None = None
    time_unit: str | None = None
    method: str = "auto"
    direction: str = "both"
    smooth: str | None = None
    """None means ``quick`` for ``auto``, and ``off`` for the other methods."""
    time_limit: float = 10.0
    iterations: int | None = None
    threads: int | None = None
    """None means all cores."""
    seed: int = 0
    memory_limit: Numeric = "1GB"
    progress: Callable[[Progress], object] | None = None
    cancel: Flag | None = None
    strict: bool = False
    service_level: Numeric | None = None
    z: Numeric | None = None
    cv: Numeric | None = None
    skills: Mapping[str, Mapping[Any, Numeric | None]] | str | PathLike[str] | None = None
    absent: Sequence[str] | None = None
    pin_operator: Mapping[str, int | str] | None = None
    max_machines: int | None = None
    machine_stock: Mapping[str, int] | None = None
    fewest_machines: bool = False
    changeover: Mapping[str, Numeric | timedelta] | None = None
    walk: Mapping[str, Numeric | timedelta] | None = None
    max_operators: int | None = None
    lock: Sequence[int | str] | int | str | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    """The papers' parameters that were given."""

    @classmethod
    def from_keywords(cls, **keywords: Any) -> Options:
        """Take the keywords of `solve`, among which the papers' parameters stand singly."""
        parameters = {name: keywords.pop(name) for name in list(keywords) if name not in KEYWORDS}
        return cls(**keywords, parameters=parameters)

    def __post_init__(self) -> None:
        self._check_problem()
        self._check_search()

    def _check_problem(self) -> None:
        if self.layout != "straight":
            self.layout = choices.layout(self.layout, option("layout"))
        _choose(self.mix_rule, "mix_rule", MIX_RULES)
        if self.cycle_time is not None:
            values.duration(self.cycle_time, "cycle_time")
        if self.stations is not None:
            self.stations = values.station_count(self.stations)
            if isinstance(self.stations, tuple) and (self.cycle_time or self.demand):
                raise InputError(
                    f"A range of {option('stations')} leaves the cycle time free. "
                    "Give one station count, or no cycle time or demand."
                )
        if self.space_limit is not None or self.limit is not None:
            values.capacity_limits(self.space_limit, self.limit)
        if self.mix is not None:
            values.shares(self.mix)
        self.max_parallel = whole(self.max_parallel, _MAX_PARALLEL, 1, MAX_PARALLEL)
        if self.max_moves is not None:
            self.max_moves = min(whole(self.max_moves, option("max_moves"), 0, 10**9), MAX_TASKS)
        if self.time_unit is not None:
            self.time_unit = unit_name(self.time_unit, option("time_unit"))
        if self.demand is not None or self.available is not None or self.oee is not None:
            self._check_demand()
        if self.strict is not False:
            self.strict = values.flag(self.strict, option("strict"))
        for keyword, value in zip(RULE_KEYWORDS, _rules(self), strict=True):
            if value is not None and value is not getattr(Options, keyword):
                setattr(self, keyword, reader_of(keyword)(value, option(keyword)))

    def _check_demand(self) -> None:
        if self.demand is None or self.available is None:
            raise InputError(
                f"A takt needs both {option('demand')} and {option('available')}, "
                "as in --demand 480 --available 7.5h."
            )
        if self.cycle_time is not None:
            raise InputError(f"Give {_CYCLE_TIME} or {option('demand')}, not both.")
        values.demand(self.demand)
        values.duration(self.available, "available")
        values.oee(self.oee)

    def _check_search(self) -> None:
        _choose(self.method, "method", METHODS)
        _choose(self.direction, "direction", DIRECTIONS)
        if self.smooth is not None:
            _choose(self.smooth, "smooth", SMOOTHING)
        self.time_limit = values.seconds(self.time_limit)
        if self.iterations is not None:
            self.iterations = whole(self.iterations, _ITERATIONS, 1, 2**63 - 1)
        if self.threads is not None:
            self.threads = whole(self.threads, _THREADS, 1, MAX_THREADS)
        self.seed = whole(self.seed, _SEED, 0, 2**64 - 1)
        values.memory_bytes(self.memory_limit)
        if self.progress is not None and not callable(self.progress):
            raise InputError(f"progress must be a function, not {quoted(self.progress)}.")
        if self.cancel is not None and not hasattr(self.cancel, "is_set"):
            raise InputError(f"cancel must be a threading.Event, not {quoted(self.cancel)}.")
        if self.parameters:
            self.parameters = values.paper_parameters(self.parameters, self.method, KEYWORDS)


@cache
def cores() -> int:
    """Return how many cores this process may use."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, MAX_THREADS)


def core_options(
    options: Options, seconds: float, start: Sequence[int] | None = None
) -> core_input.Options:
    """Return how the core should search, with the defaults settled."""
    return core_input.Options(
        options.method,
        options.parameters,
        options.direction,
        options.smooth or ("quick" if options.method == "auto" else "off"),
        seconds,
        options.iterations,
        options.threads or cores(),
        options.seed,
        values.memory_bytes(options.memory_limit),
        start,
    )


def _choose(value: object, keyword: str, choices: tuple[str, ...]) -> None:
    if not isinstance(value, str) or value not in choices:
        known = listing(choices, most=len(choices), last="or")
        raise InputError(f"{option(keyword)} must be {known}, not {quoted(value)}.")


KEYWORDS = tuple(each.name for each in fields(Options) if each.name != "parameters")
_rules = attrgetter(*RULE_KEYWORDS)
_CYCLE_TIME, _MAX_PARALLEL, _ITERATIONS, _THREADS, _SEED = map(
    option, ["cycle_time", "max_parallel", "iterations", "threads", "seed"]
)
