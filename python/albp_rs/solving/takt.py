"""The cycle time: given, or worked out from demand."""

from albp_rs.errors import InputError
from albp_rs.model.numbers import Exact, positive, ratio, rounding_note, show
from albp_rs.model.units import SECONDS
from albp_rs.model.words import option, quoted, safe
from albp_rs.solving import values
from albp_rs.solving.options import Options


def time_unit(stated: str | None, options: Options) -> str | None:
    """Return the unit of the instance's times. The option supplies one; it converts nothing."""
    if stated and options.time_unit not in (None, stated):
        raise InputError(
            f"The task times are in {stated}, but {option('time_unit')} says {options.time_unit}. "
            "Leave the option out, or state the unit when reading the tasks."
        )
    return stated or options.time_unit


def cycle_time(options: Options, unit: str | None, notes: list[str]) -> Exact | None:
    """Return the cycle time that the options give, adding any arithmetic to `notes`."""
    if options.demand is not None:
        return _takt(options, unit, notes)
    if options.cycle_time is None or type(options.cycle_time) is int:
        return options.cycle_time
    return _in_unit(options.cycle_time, "cycle_time", unit, notes)


def _in_unit(value: object, keyword: str, unit: str | None, notes: list[str]) -> Exact:
    snapped: list[str] = []
    amount, in_seconds = values.duration(value, option(keyword), snapped)
    if snapped:
        notes.append(rounding_note(snapped))
    if not in_seconds:
        return amount
    if unit is None:
        raise InputError(
            f"{option(keyword)} is {quoted(value)}, but the unit of the task times is not known. "
            f"State it with {option('time_unit')}: s, min or h."
        )
    return ratio(amount, SECONDS[unit])


def _takt(options: Options, unit: str | None, notes: list[str]) -> Exact:
    available = _in_unit(options.available, "available", unit, notes)
    demand, oee = values.demand(options.demand), values.oee(options.oee)
    takt = positive(ratio(available * oee, demand), "The takt")
    written, converted = safe(str(options.available).strip()), show(available, unit)
    same = written.replace(" ", "") in (show(available), converted.replace(" ", ""))
    source = "" if same else f" ({written})"
    losses = f" x {show(oee * 100)}% OEE" if oee != 1 else ""
    notes.append(
        f"Takt = {converted} available{source}{losses} / {show(demand)} units = {show(takt, unit)}."
    )
    return takt
