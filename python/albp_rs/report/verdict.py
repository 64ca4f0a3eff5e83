"""What is proved about a result, in plain words."""

from __future__ import annotations

from typing import NamedTuple

from albp_rs.model.result import Result
from albp_rs.model.words import counted, listing
from albp_rs.report.rules import service_level
from albp_rs.report.text import duration, percent, printable


class Verdict(NamedTuple):
    """A few words, the sentences behind them, and any rules that cannot all hold."""

    status: str
    headline: str
    detail: str
    conflicts: tuple[str, ...] = ()


def verdict(result: Result) -> Verdict:
    """Say what is proved, and no more."""
    status = result.status
    if not result.stations:
        return _no_line(result)
    if status in ("unknown", "infeasible"):
        conflicts = tuple(map(printable, result.conflicts))
        return Verdict(status, "Invalid line", printable(result.reason or ""), conflicts)
    if result.lower_bound is None:
        return Verdict(status, "Valid line", "It keeps every rule. No better one was sought.")
    if result.objective == "feasibility":
        cycle = duration(result.cycle_time or 0, result.time_unit)
        fits = f"The work fits {_stations(result, result.num_copies)} at a takt of {cycle}."
        return Verdict(
            status, "A line exists" if result.method else "Valid line", fits + _later_aims(result)
        )
    proved = status == "optimal"
    say = {"stations": _fewest, "cycle_time": _shortest, "efficiency": _fullest}[result.objective]
    headline = "Proved optimal" if proved else "Valid, but not proved optimal"
    if proved and result.method is None:
        headline = "Valid, and proved optimal"
    return Verdict(status, headline, say(result, proved) + _later_aims(result))


def cycle_name(result: Result) -> str:
    """Return ``takt`` for a cycle time that was given, and ``cycle time`` for one found."""
    return "takt" if result.objective in ("stations", "feasibility") else "cycle time"


def _no_line(result: Result) -> Verdict:
    proved = result.status == "infeasible"
    usual = "The rules cannot all hold." if proved else "One may exist: nothing was proved."
    reason = printable(result.reason or usual)
    conflicts = tuple(map(printable, result.conflicts))
    if all(text.lower() in reason.lower() for text in conflicts):
        conflicts = ()
    elif conflicts:
        reason += " These cannot all hold:"
    headline = "Infeasible: no line exists" if proved else "Unknown: no line was found"
    return Verdict(result.status, headline, reason, conflicts)


def _stations(result: Result, count: int) -> str:
    return counted(count, "station") + (", counting copies," if result.max_parallel > 1 else "")


def _any_line(result: Result) -> str:
    """Say which lines a proof is about, where more than the plant's rules narrow them."""
    level, cap = service_level(result), result.max_moves
    terms = [f"at most {counted(cap, 'move')}"] if cap is not None else []
    terms += ["these locked stations"] * bool(result.settings.get("lock"))
    terms += [f"each station {level} on time"] * bool(level)
    terms += ["these operators"] * any(station.operator for station in result.stations)
    return f"line with {listing(terms)}" if terms else "line"


def _fewest(result: Result, proved: bool) -> str:
    aim, cycle = result.aims[0], duration(result.cycle_time or 0, result.time_unit)
    count, bound = int(aim.value), int(aim.lower_bound)

    def some(number: int) -> str:
        return counted(number, "operator") if aim.name == "operators" else _stations(result, number)

    if count == 1:
        return f"One {aim.name[:-1]} is enough at a takt of {cycle}."
    if proved or aim.proved:
        return f"No {_any_line(result)} has fewer than {some(count)} at a takt of {cycle}."
    return (
        f"At least {some(bound)} must be used, so a better one could save at most {count - bound}."
    )


def _shortest(result: Result, proved: bool) -> str:
    bound, cycle = result.lower_bound or 0, result.cycle_time or 0
    allowed = _stations(
        result, result.station_range[1] if result.station_range else result.num_copies
    )
    if proved or bound >= cycle:
        shortest = duration(cycle, result.time_unit)
        return f"No {_any_line(result)} on {allowed} has a cycle time below {shortest}."
    return (
        f"None on {allowed} has a cycle time below "
        f"{duration(bound, result.time_unit)}, so a better one could save at most "
        f"{duration(cycle - bound, result.time_unit)}."
    )


def _fullest(result: Result, proved: bool) -> str:
    first, last = result.station_range or (result.num_copies, result.num_copies)
    span = f"{first} to {_stations(result, last)}"
    capacity, bound = result.num_copies * (result.cycle_time or 0), result.lower_bound or 0
    if proved or bound >= capacity:
        return f"No {_any_line(result)} of {span} is more efficient."
    best = min(1.0, result.efficiency * capacity / bound) if bound else 1.0
    return f"One of {span} could be at most {percent(best)} efficient."


def _later_aims(result: Result) -> str:
    """Say what is proved of each further aim, among lines that are as good in those before it."""
    later = result.aims[result.objective != "feasibility" :]
    sentences = [
        f" It needs {counted(int(aim.value), aim.name[:-1])}"
        + (
            ", and no line as good needs fewer."
            if aim.proved
            else f"; a line as good needs at least {aim.lower_bound}."
        )
        for aim in later
        if aim.name != "moves"
    ]
    return "".join(sentences) + _moves(result)


def _moves(result: Result) -> str:
    if result.moves is None:
        return ""
    moved, bound = len(result.moves), result.moves_lower_bound
    if moved == 0:
        return " No task moves."
    if not bound:
        return f" It moves {counted(moved, 'task')}, which may not be the fewest."
    if bound >= moved:
        return f" It moves {counted(moved, 'task')}, and no line as good moves fewer."
    return f" It moves {counted(moved, 'task')}; a line as good must move at least {bound}."
