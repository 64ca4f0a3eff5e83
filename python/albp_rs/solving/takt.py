"""The cycle time: given, or worked out from demand."""

from albp_rs.errors import InputError
from albp_rs.model.numbers import Exact, positive, ratio, show, to_json
from albp_rs.model.words import option, quoted, safe
from albp_rs.solving import values
from albp_rs.solving.options import Options
from albp_rs.solving.problem import Problem

_ABSURD = 4
"""A task of this many takts suggests that the available time is in the wrong unit."""


def time_unit(stated: str | None, options: Options) -> str | None:
    """Return the unit of the instance's times. The option supplies one; it converts nothing."""
    if stated and options.time_unit not in (None, stated):
        raise InputError(
            f"The task times are in {stated}, but {option('time_unit')} says {options.time_unit}. "
            "Leave the option out, or state the unit when reading the tasks."
        )
    return stated or options.time_unit


def cycle_time(problem: Problem, options: Options) -> Exact | None:
    """Return the cycle time that the options give. Any arithmetic goes into the notes."""
    if options.demand is not None:
        return _takt(problem, options)
    if options.cycle_time is None or type(options.cycle_time) is int:
        return options.cycle_time
    return values.in_unit(options.cycle_time, "cycle_time", problem.time_unit, problem.notes)


def _takt(problem: Problem, options: Options) -> Exact:
    unit = problem.time_unit
    available = values.in_unit(options.available, "available", unit, problem.notes)
    demand, oee = values.demand(options.demand), values.oee(options.oee)
    takt = problem.takt = positive(ratio(available * oee, demand), "The takt")
    written, converted = safe(str(options.available).strip()), show(available, unit)
    same = written.replace(" ", "") in (show(available), converted.replace(" ", ""))
    source = "" if same else f" ({written})"
    losses = f" x {show(oee * 100)}% OEE" if oee != 1 else ""
    problem.notes.append(
        f"Takt = {converted} available{source}{losses} / {show(demand)} units = {show(takt, unit)}."
    )
    for key, value in (("demand", demand), ("available", available), ("oee", oee)):
        problem.settings[key] = to_json(value)
    bare = not values.duration(options.available, "available")[1]
    if bare and problem.contents.times.largest() > _ABSURD * takt * problem.max_parallel:
        problem.warnings.append(
            f"{option('available')} is {quoted(options.available)} with no unit, so it counts in "
            f"{unit or 'the unit of the task times'} and the takt is only {show(takt, unit)}. "
            f"Did you mean --available {show(available)}{'h' if available <= 24 else 'min'}?"
        )
    return takt
