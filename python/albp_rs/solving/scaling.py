"""From exact numbers to the core's integers, for each station model."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from albp_rs.model.numbers import Column, Exact, ratio
from albp_rs.solving import core_input
from albp_rs.solving.core_input import Integers
from albp_rs.solving.grids import Grid, grid, in_units, variable_unit
from albp_rs.solving.keeping import locked_sequences
from albp_rs.solving.problem import Problem

if TYPE_CHECKING:
    from albp_rs.solving.rules.operators import Operators
    from albp_rs.solving.rules.setups import Setups
    from albp_rs.solving.rules.station_model import StationModel
    from albp_rs.solving.rules.variable_times import VariableTimes
    from albp_rs.solving.rules.workplaces import Crews, TwoSided


class Scaled(NamedTuple):
    """The numeric arguments of the core."""

    times: Sequence[Integers]
    cycle_time: int | None
    unit: Exact
    """What 1 in the core's objective stands for."""
    rounded: bool
    station_model: core_input.StationModel | None = None
    capacities: Sequence[tuple[Integers, int]] = ()
    least: Exact = 0
    """A bound under this says nothing."""


def scale(problem: Problem, *, round_up: bool = False) -> Scaled:
    """Return the core's numbers. Any rounding is down, unless `round_up` is set."""
    scaled = _SCALERS[type(problem.model).__name__](problem, problem.model, round_up)
    return _with_capacities(problem, scaled, round_up) if problem.capacities else scaled


def _sum_of_times(problem: Problem, _: StationModel, round_up: bool) -> Scaled:
    copies, cycle_time = problem.max_parallel, problem.cycle_time
    # A load over k copies is whole once multiplied by every k. A given cycle needs only one k.
    factor = math.lcm(*range(1, copies + 1)) if cycle_time is None else copies
    times = _time_grid(problem, factor * problem.model.workplaces)
    rows, cycle = times.up if round_up else times.down, None
    if cycle_time is not None:
        cycle, factor = _cycle(cycle_time, times, copies)
    if factor > 1:
        rows = [[time * factor for time in row] for row in rows]
    if round_up and cycle is not None:
        # A task that truly fits, but not once rounded up, may still fill a station alone.
        rows = [[min(time, copies * cycle) for time in row] for row in rows]
    return Scaled(rows, cycle, ratio(times.unit, factor) if cycle is None else 1, times.rounded)


def _time_grid(problem: Problem, headroom: int) -> Grid:
    if problem.mix_rule == "each":
        return grid([times for _, times in problem.timed()], headroom)
    cache, key = problem.contents.cache, f"grid {headroom}"
    if key not in cache:
        cache[key] = grid([problem.contents.times], headroom)
    found: Grid = cache[key]
    return found


def _cycle(cycle_time: Exact, times: Grid, copies: int) -> tuple[int, int]:
    """Return p and q, where p / q admits the same whole loads as the cycle time at any copies.

    That is the largest floor(k * cycle) / k. Capacity beyond the total time changes nothing.
    """
    above = cycle_time.numerator * times.unit.denominator
    below = cycle_time.denominator * times.unit.numerator
    if above >= times.total * below:
        return max(times.total, 1), 1
    if copies == 1:
        return above // below, 1
    return max(Fraction(k * above // below, k) for k in range(1, copies + 1)).as_integer_ratio()


def _on_grid(problem: Problem, times: Integers, on: Grid, model: core_input.StationModel) -> Scaled:
    if problem.cycle_time is None:
        return Scaled([times], None, on.unit, on.rounded, model, least=on.least)
    return Scaled([times], max(_cycle(problem.cycle_time, on, 1)[0], 1), 1, on.rounded, model)


def _model_grid(problem: Problem, rows: Sequence[Integers], parts: int) -> Grid:
    """Scale a model's numerators, of which the first row holds the tasks' least times."""
    columns = [Column(row, parts) for row in rows]
    if problem.cycle_time is not None or problem.stations is None or any(rows[0]):
        return grid(columns)
    # A cycle of 0 may be possible, but the core's least is 1. Make 1 too short for any real time.
    on = grid([*columns, Column([1], parts * (problem.stations[1] + 1))])
    down = on.down[:-1]
    return on._replace(down=down, up=on.up[:-1] if on.rounded else down, least=ratio(1, parts))


def _variable_times(problem: Problem, model: VariableTimes, round_up: bool) -> Scaled:
    """A margin is no sum of times, so the unit has to divide the cycle time too."""
    cycle, unit = problem.cycle_time, model.step
    if cycle is not None:
        cycle = min(cycle, model.needed(range(len(model.means.numerators))) or 1)
        unit = variable_unit(model.means, model.variances, model.z, cycle)
    means, variances = in_units([model.means], unit), in_units([model.variances], unit**2)
    rounded = means.rounded or variances.rounded or bool((cycle or 0) % unit)
    times, spreads = (means.up, variances.up) if round_up else (means.down, variances.down)
    core = core_input.VariableTimes(spreads[0], (model.z.numerator, model.z.denominator))
    if cycle is None:
        return Scaled(times, None, unit, rounded, core)
    return Scaled(times, max(cycle // unit if round_up else -(-cycle // unit), 1), 1, rounded, core)


def _operators(problem: Problem, model: Operators, round_up: bool) -> Scaled:
    tasks, skills = range(len(problem.contents.ids)), [model.skills[n] for n in model.present]
    own_times = [[own.get(task, 0) for task in tasks] for own in skills]
    on = _model_grid(problem, [model.least.numerators, *own_times], model.parts)
    least, *rows = on.up if round_up else on.down
    stood = problem.contents.current_operators
    core = core_input.Operators(
        [
            [row[t] if t in own else None for t in tasks]
            for row, own in zip(rows, skills, strict=True)
        ],
        [(model.present.index(name), station - 1) for name, station in model.pins(problem)],
        [stood[name] - 1 if name in stood else None for name in model.present] if stood else (),
    )
    return _on_grid(problem, least, on, core)


def _setups(problem: Problem, model: Setups, round_up: bool) -> Scaled:
    rows = [list(model.forward.values()), list(model.backward.values()), *model.walks]
    times, changes = model.task_times, [time for _, time in model.changeovers]
    longest_step = sum(max(row, default=0) for row in rows) + sum(changes)
    longest_load = sum(times) + len(times) * longest_step
    on = _model_grid(problem, [times, [longest_load], changes, *rows], model.parts)
    row, _, change_times, forward, backward, *walks = on.up if round_up else on.down
    if on.rounded and walks:
        # A distance between rounded positions may be out by 1 either way. Each task has one.
        slip = len(walks) if round_up else -len(walks)
        row, walks = (row, []) if min(row) + slip < 0 else ([time + slip for time in row], walks)
    core = core_input.Setups(
        [(a, b, time) for (a, b), time in zip(model.forward, forward, strict=True) if a != b],
        [(a, b, time) for (a, b), time in zip(model.backward, backward, strict=True)],
        [(each[0], time) for each, time in zip(model.changeovers, change_times, strict=True)],
        walks,
    )
    return _on_grid(problem, row, on, core)


def _two_sided(problem: Problem, model: TwoSided, round_up: bool) -> Scaled:
    sides = list(model.task_sides)
    for side, tasks, _ in locked_sequences(problem):
        for task in tasks:
            sides[task] = side or sides[task]
    scaled = _sum_of_times(problem, model, round_up)
    return scaled._replace(station_model=core_input.TwoSided(sides))


def _crews(problem: Problem, model: Crews, round_up: bool) -> Scaled:
    core = core_input.Crews(model.people, model.workplaces)
    return _sum_of_times(problem, model, round_up)._replace(station_model=core)


_SCALERS: dict[str, Callable[[Problem, Any, bool], Scaled]] = {
    "StationModel": _sum_of_times,
    "VariableTimes": _variable_times,
    "Operators": _operators,
    "Setups": _setups,
    "TwoSided": _two_sided,
    "Crews": _crews,
}


def _with_capacities(problem: Problem, scaled: Scaled, round_up: bool) -> Scaled:
    """Add the capacities that can bind."""
    capacities, rounded = [], scaled.rounded
    for sizes, limit in problem.capacities.values():
        if sizes.total() > limit:
            on = grid([sizes])
            most = limit // on.unit
            capacities.append(
                ([min(size, most) for size in on.up[0]] if round_up else on.down[0], most)
            )
            rounded |= on.rounded
    return scaled._replace(capacities=capacities, rounded=rounded)
