"""The quick way for plain lines: times and precedences, straight or as a U, and no further rule.

The binding scales, solves and checks them, and works out their figures, without the GIL. Whatever
it cannot settle goes the general way, which gives the same results and also explains.
"""

import math
from collections.abc import Sequence
from dataclasses import fields
from operator import attrgetter
from typing import Any, TypeAlias

from albp_rs import _core
from albp_rs.errors import Interrupted
from albp_rs.limits import MAX_TOTAL
from albp_rs.model.contents import Contents
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Exact, exact, plain, plain_capacity, ratio
from albp_rs.model.result import Result, StoredDetails
from albp_rs.model.station import Progress, Station
from albp_rs.solving.core_input import PlainLine
from albp_rs.solving.options import KEYWORDS, Options, core_options

_Stations: TypeAlias = list[tuple[tuple[str, ...], tuple[str, ...], int]]
_History: TypeAlias = list[tuple[float, int | None, int]]
CheckedLine: TypeAlias = tuple[
    bool, int, int, int, float, tuple[float, int, float], _Stations, _History
]
"""The binding's answer, which `_result` takes apart. Times are numerators of the instance's."""

# These list what a plain line may have. Any other option or field, one added later included, must
# be at its default.
_PLAIN_OPTIONS = {"cycle_time", "stations", "layout", "direction", "smooth", "time_limit"}
_PLAIN_OPTIONS |= {"iterations", "threads", "seed", "memory_limit", "cancel", "strict"}
_PLAIN_FIELDS = {"ids", "index", "times", "arcs", "order", "cycle_time", "stations", "name"}
_PLAIN_FIELDS |= {"time_unit", "labels", "cache", "together", "apart"}

_other_options = attrgetter(*(keyword for keyword in KEYWORDS if keyword not in _PLAIN_OPTIONS))
_other_fields = attrgetter(*(f.name for f in fields(Contents) if f.name not in _PLAIN_FIELDS))
_DEFAULT_OPTIONS = _other_options(Options())
_DEFAULT_FIELDS = _other_fields(Instance({"task": 1})._contents)


def serves(options: Options) -> bool:
    """Whether the options ask ``auto`` for the fewest stations or the shortest cycle time only."""
    cycle_time, stations = options.cycle_time, options.stations
    return (
        all(map(_same, _other_options(options), _DEFAULT_OPTIONS))
        and options.layout in ("straight", "u")
        and (cycle_time is None or (stations is None and _is_short_number(cycle_time)))
        and not isinstance(stations, tuple)
    )


def _same(value: object, default: object) -> bool:
    return value is default or (type(value) is type(default) and value == default)


def _is_short_number(value: object) -> bool:
    """Whether it has no unit, and no float noise that a note would have to mention."""
    return type(value) is int or (type(value) is float and round(value, 6) == value < 1e6)


def solve_all(
    instances: Sequence[Instance], options: Options, patience: float = math.inf
) -> list[Result | None]:
    """Solve instances in turn, under options that are served, up to the first that is not plain.

    None stands for one that must go the general way. The list ends early once `patience` seconds
    have passed.
    """
    given = None if options.cycle_time is None else exact(options.cycle_time, "The cycle time")
    lines, cycle_times, ids = [], [], []
    for instance in instances:
        if not (posed := _pose(instance, given, options)):
            break
        lines.append(posed[0])
        cycle_times.append(posed[1])
        ids.append(instance._contents.ids)
    if not lines:
        return [None] * len(instances)
    cancelled = options.cancel.is_set if options.cancel else None
    search = core_options(options, 0 if cancelled and cancelled() else options.time_limit)
    try:
        checked, interrupt = _core.solve_plain(lines, ids, search, patience, cancelled)
    except MemoryError:
        return [None] * len(instances)
    results = [
        line and _result(line, instance, cycle_time, posed.stations, options)
        for line, instance, cycle_time, posed in zip(
            checked, instances, cycle_times, lines, strict=False
        )
    ]
    if isinstance(interrupt, KeyboardInterrupt) and results[-1]:
        raise Interrupted(results[-1]) from None
    if interrupt is not None:
        raise interrupt
    if len(results) == len(lines):
        results += [None] * (len(instances) - len(lines))
    return results


def _pose(
    instance: object, cycle_time: Exact | None, options: Options
) -> tuple[PlainLine, Exact | None] | None:
    """Return a plain instance as the binding takes it, with its exact cycle time."""
    if not isinstance(instance, Instance):
        return None
    contents, stations = instance._contents, options.stations
    if _other_fields(contents) != _DEFAULT_FIELDS or len(contents.together) or len(contents.apart):
        return None
    if cycle_time is None and stations is None:
        cycle_time = contents.cycle_time
        stations = None if cycle_time else contents.stations
    (times, denominator), arcs = contents.times, contents.arcs
    room = None if cycle_time is None else cycle_time * denominator // 1
    # Without a goal, or with a task that does not fit, there is something to explain.
    if not (room or stations) or not max(times) <= (room or MAX_TOTAL) <= MAX_TOTAL:
        return None
    count = stations if isinstance(stations, int) else None
    return PlainLine(times, arcs, arcs[:, ::-1], options.layout == "u", room, count), cycle_time


class _Details(StoredDetails):
    """Builds the stations and the history when they are first read."""

    def __init__(self, stations: _Stations, history: _History, denominator: int, by_time: bool):
        self._checked, self._steps = stations, history
        self._denominator, self._by_time = denominator, by_time

    def stations(self) -> tuple[Station, ...]:
        below = self._denominator
        return tuple([
            Station._holding({
                "tasks": out,
                "return_tasks": back,
                "load": _quotient(load, below),
                "usage": {},
                "model_loads": {},
            })
            for out, back, load in self._checked
        ])  # fmt: skip

    def station_documents(self) -> list[dict[str, Any]]:
        """What `result_document` would make of `stations`."""
        below = self._denominator
        return [
            {"tasks": [*out], "return_tasks": [*back], "load": _quotient(load, below), "copies": 1}
            for out, back, load in self._checked
        ]

    def history(self) -> tuple[Progress, ...]:
        below = self._denominator if self._by_time else 1
        return tuple([
            Progress(seconds, best and _quotient(best, below), _quotient(bound, below))
            for seconds, best, bound in self._steps
        ])  # fmt: skip


def _quotient(above: int, below: int) -> int | float:
    """As `plain(ratio(above, below))`, without making a Fraction."""
    return above / below if above % below else above // below


def _result(
    line: CheckedLine, instance: Instance, given: Exact | None, count: int | None, options: Options
) -> Result:
    proved, cycle, bound, iterations, seconds, figures, stations, history = line
    denominator = instance._contents.times.denominator
    shown = plain_capacity(given or ratio(cycle, denominator))
    result = Result(
        _Details(stations, history, denominator, by_time=given is None),
        "optimal" if proved else "feasible",
        "stations" if given else "cycle_time",
        options.layout,
        len(stations),
        len(stations),
        shown,
        bound if given else shown if proved else plain(ratio(bound, denominator)),
        seconds,
        options.method,
        options.seed,
        iterations,
        (count, count) if count else None,
        time_unit=instance._contents.time_unit,
        instance=instance,
    )
    # What is known already need not be worked out on first use.
    known: dict[str, Any] = vars(result)
    known["before"], known["moves"], known["rules"] = None, None, ()
    if denominator == 1 and shown == cycle:
        known["efficiency"], known["idle_time"], known["smoothness_index"] = figures
        known["smoothness"] = figures[2] / math.sqrt(len(stations))
    return result
