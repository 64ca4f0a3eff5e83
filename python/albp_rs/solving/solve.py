"""`solve`: the way in."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from datetime import timedelta
from os import PathLike
from time import perf_counter
from typing import Any

from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Numeric
from albp_rs.model.result import Result
from albp_rs.model.station import Progress
from albp_rs.solving import plain
from albp_rs.solving.options import Flag, LineSource, Options


def solve(
    instance: Instance,
    *,
    cycle_time: Numeric | timedelta | None = Options.cycle_time,
    stations: int | Sequence[int] | str | None = Options.stations,
    layout: str = Options.layout,
    space_limit: Numeric | None = Options.space_limit,
    limit: Mapping[str, Numeric] | None = Options.limit,
    mix: Mapping[str, Numeric] | None = Options.mix,
    mix_rule: str = Options.mix_rule,
    max_parallel: int = Options.max_parallel,
    from_result: LineSource | None = Options.from_result,
    max_moves: int | None = Options.max_moves,
    demand: Numeric | None = Options.demand,
    available: Numeric | timedelta | None = Options.available,
    oee: Numeric | None = Options.oee,
    time_unit: str | None = Options.time_unit,
    method: str = Options.method,
    direction: str = Options.direction,
    smooth: str | None = Options.smooth,
    time_limit: float = Options.time_limit,
    iterations: int | None = Options.iterations,
    threads: int | None = Options.threads,
    seed: int = Options.seed,
    memory_limit: Numeric = Options.memory_limit,
    progress: Callable[[Progress], object] | None = Options.progress,
    cancel: Flag | None = Options.cancel,
    strict: bool = Options.strict,
    service_level: Numeric | None = Options.service_level,
    z: Numeric | None = Options.z,
    cv: Numeric | None = Options.cv,
    skills: Mapping[str, Mapping[Any, Numeric | None]]
    | str
    | PathLike[str]
    | None = Options.skills,
    absent: Sequence[str] | None = Options.absent,
    pin_operator: Mapping[str, int | str] | None = Options.pin_operator,
    max_machines: int | None = Options.max_machines,
    machine_stock: Mapping[str, int] | None = Options.machine_stock,
    fewest_machines: bool = Options.fewest_machines,
    changeover: Mapping[str, Numeric | timedelta] | None = Options.changeover,
    walk: Mapping[str, Numeric | timedelta] | None = Options.walk,
    max_operators: int | None = Options.max_operators,
    lock: Sequence[int | str] | int | str | None = Options.lock,
    **parameters: float,
) -> Result:
    """Balance a line. Every line is checked against every rule before it is returned.

    Parameters
    ----------
    instance
        The tasks. Its own cycle time, or else its stations, apply if neither is given here.
    cycle_time
        Find the fewest stations at this cycle time.
    stations
        Alone, find the shortest cycle time on at most this many. With a cycle time, find whether
        any line exists. As ``(fewest, most)``, find the highest efficiency.
    layout
        ``straight``, ``u`` or ``two-sided``.
    space_limit, limit
        A station's space, and its limit on other columns, as in ``{"ergo": 7}``.
    mix, mix_rule
        Each model's share of demand, and whether the ``average`` load or ``each`` model's must fit.
    max_parallel
        The most copies of one station. Station counts and bounds then count copies.
    from_result, max_moves
        An old line (a result, its document or a path) to rebalance, and the most tasks to move.
    demand, available, oee, time_unit
        Take the cycle time as available x oee / demand, as in ``480``, ``"7.5h"`` and ``0.85``.
        `time_unit` is the unit of the task times, where the instance does not state it.
    method, direction
        ``auto`` or a published method; and ``both``, ``forward`` or ``reverse``.
    smooth
        ``off``, ``quick`` or ``full``. By default ``quick`` for ``auto``, and otherwise ``off``.
    time_limit, iterations, threads, seed, memory_limit
        The seconds count from the call. The same seed, iterations and threads give the same line.
        By default all cores are used. Memory is as in ``"2GB"``, or a number of MB.
    progress
        Called about every 20 ms with the ``seconds``, ``best`` and ``lower_bound`` so far.
    cancel
        A `threading.Event`. Once it is set, the best line so far is returned.
    strict
        Make every warning an error.
    service_level, z, cv
        The chance, such as ``0.95``, with which each station must finish within the cycle, or
        else its margin in standard deviations. `cv` gives every task a standard deviation of
        that share of its time.
    skills, absent, pin_operator
        A skills sheet, or each operator's times by task; who is away; and who must stand at which
        station. With no other goal, find the shortest cycle time with those present.
    max_machines, machine_stock, fewest_machines
        The most kinds of machine at a station; by kind, the most stations that hold one; and
        whether to reduce the machines last.
    changeover, walk
        By column, the time of a change of its value, and of each unit of distance in it.
    max_operators
        The most people at one station. At a cycle time, minimise operators, then stations.
    lock
        Stations of the old line that stay as they are, by position or name.
    **parameters
        The parameters of the published methods.

    Returns
    -------
    Result
        If no line exists, its status is ``infeasible`` and its `reason` says why.

    Raises
    ------
    InputError
        If an option is wrong, or does not suit the instance.
    Interrupted
        On Ctrl-C, carrying the best line so far.
    """
    started = perf_counter()
    # In the order of the fields, which a test compares with this signature.
    options = Options(
        cycle_time, stations, layout, space_limit, limit, mix, mix_rule, max_parallel,
        from_result, max_moves, demand, available, oee, time_unit, method, direction, smooth,
        time_limit, iterations, threads, seed, memory_limit, progress, cancel, strict,
        service_level, z, cv, skills, absent, pin_operator, max_machines, machine_stock,
        fewest_machines, changeover, walk, max_operators, lock, parameters,
    )  # fmt: skip
    if plain.serves(options) and (result := plain.solve_all([instance], options)[0]):
        return result
    from albp_rs.solving.settle import solve_any  # A plain line never pays for loading the rules.

    return solve_any(instance, options, started)
