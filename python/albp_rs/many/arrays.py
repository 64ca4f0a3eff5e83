"""`solve_arrays`: many plain lines in flat arrays, with no Python object for each."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from albp_rs import _core
from albp_rs.errors import AlbpError, InputError
from albp_rs.limits import MAX_STATIONS, MAX_TASKS
from albp_rs.many import solve_many
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Numeric, plain_capacity, positive, whole
from albp_rs.model.result import Result
from albp_rs.model.words import option, quoted
from albp_rs.solving.core_input import PlainArrays
from albp_rs.solving.options import Flag, Options, core_options
from albp_rs.solving.solve import solve

STATUSES = ("unknown", "optimal", "feasible", "infeasible", "deferred")
"""By the binding's code. A deferred line is solved or refused in Python before the call returns."""


@dataclass(frozen=True, eq=False)
class Lines:
    """What `solve_arrays` found. Where a line has no balance, its tasks' entries are 0.

    Attributes
    ----------
    station
        By task, from 1.
    order
        In each line's slice, its tasks from 0, in the order in which the product meets them.
    returning
        By task: whether it is on a U-line's way back.
    status
        By line: as a `Result` has it, or ``invalid`` for bad input.
    num_stations
        By line.
    largest_load
        By line. Where only stations were given, this is the cycle time that was found.
    lower_bound
        By line: on the stations if a cycle time was given, or else on the cycle time.
    errors
        What is wrong with each ``invalid`` line, by its position.
    """

    station: NDArray[np.int64]
    order: NDArray[np.int64]
    returning: NDArray[np.bool_]
    status: NDArray[np.str_]
    num_stations: NDArray[np.int64]
    largest_load: NDArray[Any]
    lower_bound: NDArray[Any]
    errors: dict[int, str]


def solve_arrays(
    times: ArrayLike,
    arcs: ArrayLike,
    task_offsets: ArrayLike,
    arc_offsets: ArrayLike,
    *,
    cycle_time: Numeric | ArrayLike | None = None,
    stations: int | ArrayLike | None = None,
    layout: str = Options.layout,
    method: str = Options.method,
    direction: str = Options.direction,
    smooth: str | None = Options.smooth,
    time_limit: float = Options.time_limit,
    iterations: int | None = Options.iterations,
    threads: int | None = Options.threads,
    seed: int = Options.seed,
    memory_limit: Numeric = Options.memory_limit,
    cancel: Flag | None = Options.cancel,
) -> Lines:
    """Balance many lines that have times and precedences only. Every line is checked.

    Parameters
    ----------
    times, task_offsets
        Line k has ``times[task_offsets[k]:task_offsets[k + 1]]``.
    arcs, arc_offsets
        Likewise. `arcs` has the shape (arcs, 2), and its tasks count from 0 within their line.
    cycle_time, stations
        One for all lines, or one for each. Either or both, as for `solve`.
    layout, method, direction, smooth, time_limit, iterations, seed
        As for `solve`, for each line.
    threads, memory_limit
        For the whole call. Each thread solves one line at a time. By default all cores are used.
    cancel
        A `threading.Event`. Once it is set, the lines not yet begun are left ``unknown``.

    Returns
    -------
    Lines
        A line with bad input has the status ``invalid``, and does not end the rest.

    Raises
    ------
    InputError
        If an option is wrong, or the arrays do not fit together.
    """
    each_line: dict[str, Any] = {"layout": layout, "method": method, "direction": direction}
    each_line |= {"smooth": smooth, "time_limit": time_limit, "iterations": iterations}
    each_line |= {"seed": seed}
    options = Options(**each_line, threads=threads, memory_limit=memory_limit, cancel=cancel)
    if options.layout not in ("straight", "u"):
        raise InputError(f"solve_arrays serves straight lines and U-lines, not {quoted(layout)}.")
    if method != "auto":  # A method that cannot serve the layout refuses here, and not each line.
        solve(Instance({"task": 1}), cycle_time=1, layout=layout, method=method, time_limit=0)
    given = _Input(times, arcs, task_offsets, arc_offsets, cycle_time, stations)
    search = core_options(options, options.time_limit)
    try:
        found = _core.solve_arrays(
            given.for_core(options.layout == "u"), search, cancel.is_set if cancel else None
        )
    except ValueError as error:
        raise InputError(str(error)) from None

    unit = np.int64 if given.times.dtype.kind in "iu" else np.float64
    lines = Lines(
        found.station,
        found.order,
        found.returning,
        np.array(STATUSES)[found.status],
        found.num_stations,
        found.largest_load.astype(unit),
        found.lower_bound.astype(unit if cycle_time is None else np.int64),
        {},
    )
    if deferred := np.flatnonzero(found.status == STATUSES.index("deferred")).tolist():
        lines.status[deferred] = "unknown"
        share = max(1, search.memory_limit // search.threads >> 20)
        outcomes = solve_many(
            map(given.item, deferred),
            workers=search.threads,
            memory_limit=share,
            cancel=cancel,
            **each_line,
        )
        for outcome, at in zip(outcomes, deferred, strict=False):
            _enter(lines, at, given.task_offsets[at], outcome)
    return lines


def _enter(lines: Lines, at: int, first: int, outcome: Result | AlbpError) -> None:
    """Write the outcome of line `at`, whose tasks begin at `first`, into the arrays."""
    if isinstance(outcome, InputError):
        lines.status[at], lines.errors[at] = "invalid", str(outcome)
        return
    if isinstance(outcome, AlbpError):
        raise outcome
    lines.status[at], lines.num_stations[at] = outcome.status, outcome.num_stations
    lines.lower_bound[at] = outcome.lower_bound or 0
    lines.largest_load[at] = max((station.load for station in outcome.stations), default=0)
    for number, station in enumerate(outcome.stations, 1):
        lines.station[[first + int(t) for t in (*station.tasks, *station.return_tasks)]] = number
        lines.returning[[first + int(task) for task in station.return_tasks]] = True
    order = [int(task) for station in outcome.stations for task in station.tasks]
    order += [int(task) for station in outcome.stations[::-1] for task in station.return_tasks]
    lines.order[first : first + len(order)] = order


class _Input:
    """The arrays of a call, checked as a whole. A single line's faults are found later."""

    def __init__(
        self,
        times: ArrayLike,
        arcs: ArrayLike,
        task_offsets: ArrayLike,
        arc_offsets: ArrayLike,
        cycle_time: Any,
        stations: Any,
    ) -> None:
        self.times, self.arcs = _numbers(times, "times"), _numbers(arcs, "arcs")
        if self.times.ndim != 1:
            raise InputError(f"times must have one dimension, not the shape {self.times.shape}.")
        if self.arcs.shape == (0,):
            self.arcs = self.arcs.reshape(0, 2)
        if self.arcs.shape[1:] != (2,):
            raise InputError(f"arcs must have the shape (arcs, 2), not {self.arcs.shape}.")
        self.task_offsets = _offsets(task_offsets, "task_offsets", len(self.times), "times")
        self.arc_offsets = _offsets(arc_offsets, "arc_offsets", len(self.arcs), "arcs")
        self.count = len(self.task_offsets) - 1
        if len(self.arc_offsets) != len(self.task_offsets):
            raise InputError(
                f"task_offsets describes {self.count:,} lines, but arc_offsets "
                f"{len(self.arc_offsets) - 1:,}. Each needs one entry more than there are lines."
            )
        if cycle_time is None and stations is None:
            raise InputError("Give cycle_time, stations or both.")
        self.goals: dict[str, Any] = {}
        if cycle_time is not None:
            self.goals["cycle_time"] = self._by_line(cycle_time, "cycle_time")
        if stations is not None:
            self.goals["stations"] = self._by_line(stations, "stations")

    def _by_line(self, given: Any, keyword: str) -> Any:
        """Return one exact number for all lines, or an array with one for each."""
        if isinstance(given, str) or not np.iterable(given):
            one = given[()] if isinstance(given, np.ndarray) else given
            if keyword == "stations":
                return whole(one, option(keyword), 1, MAX_STATIONS)
            return positive(one, option(keyword))
        each = _numbers(given, keyword)
        if each.shape != (self.count,):
            raise InputError(
                f"{keyword} must be one number, or one for each of the {self.count:,} lines, "
                f"not an array of the shape {each.shape}."
            )
        return each

    def for_core(self, u_line: bool) -> PlainArrays:
        arcs = self.arcs
        if arcs.size and (arcs.dtype.kind == "f" or arcs.min() < 0 or arcs.max() > MAX_TASKS):
            usable = (arcs >= 0) & (arcs <= MAX_TASKS) & (arcs == np.floor(arcs))
            arcs = np.where(usable, arcs, np.uint16(MAX_TASKS))  # No line has that task.
        forward = np.array(arcs, np.uint32, order="C")
        reverse = np.empty_like(forward)
        reverse[:, 0], reverse[:, 1] = forward[:, 1], forward[:, 0]
        goals = {
            keyword: _floats(goal)
            if isinstance(goal, np.ndarray)
            else np.full(self.count, plain_capacity(goal), np.float64)
            for keyword, goal in self.goals.items()
        }
        return PlainArrays(
            _floats(self.times),
            forward,
            reverse,
            self.task_offsets,
            self.arc_offsets,
            u_line,
            goals.get("cycle_time"),
            goals.get("stations"),
        )

    def item(self, at: int) -> tuple[Instance, dict[str, Any]] | InputError:
        """Return one line as `solve_many` takes it, or what is wrong with it."""
        times = self.times[self.task_offsets[at] : self.task_offsets[at + 1]]
        arcs = self.arcs[self.arc_offsets[at] : self.arc_offsets[at + 1]]
        goals = {k: v[at] if isinstance(v, np.ndarray) else v for k, v in self.goals.items()}
        try:
            return Instance.from_arrays(times, arcs), goals
        except InputError as error:
            return error


def _numbers(values: Any, what: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be a rectangular array of numbers.") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"{what} must hold integers or floats, not {array.dtype}.")
    if type(values) is not np.ndarray and np.ma.is_masked(values):
        raise InputError(f"{what} has masked entries. Give every value.")
    return array


def _floats(array: NDArray[Any]) -> NDArray[np.float64]:
    """Return a copy. The float32 0.1 stays 0.1, and does not become 0.10000000149."""
    narrow = array.dtype.kind == "f" and array.dtype.itemsize != 8
    return np.array(array.astype(str) if narrow else array, np.float64, order="C")


def _offsets(values: ArrayLike, what: str, end: int, of: str) -> NDArray[np.int64]:
    offsets = _numbers(values, what)
    if (
        offsets.ndim != 1
        or not offsets.size
        or (offsets[0], offsets[-1]) != (0, end)
        or not (offsets[:-1] <= offsets[1:]).all()
        or (offsets % 1).any()
    ):
        raise InputError(
            f"{what} must be whole numbers that start at 0, never fall, and end at the length "
            f"of {of}, {end:,}."
        )
    return offsets.astype(np.int64)
