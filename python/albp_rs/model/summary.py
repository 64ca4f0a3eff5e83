"""A result as plain text."""

from albp_rs.model.numbers import show
from albp_rs.model.result import Result
from albp_rs.model.words import counted, safe


def headline(result: Result) -> str:
    """Return the status and the size of the line."""
    if not result.num_stations:
        return f"{result.status}: no line"
    text = f"{result.status}: {counted(result.num_stations, 'station')}"
    if result.num_copies != result.num_stations:
        text += f" ({result.num_copies} with copies)"
    if result.cycle_time is not None:
        text += f" at cycle time {show(result.cycle_time, result.time_unit)}"
    return text


def summary(result: Result) -> str:
    """Return the headline, then a row for each station, then the moves and notes."""
    lines = [headline(result)]
    if result.num_stations:
        lines[0] += f", efficiency {result.efficiency:.1%}"
        if result.status != "optimal" and result.lower_bound is not None:
            lines[0] += f", lower bound {show(result.lower_bound)}"
    loads = [show(station.load) for station in result.stations]
    width = max(map(len, loads), default=0)
    for number, (station, load) in enumerate(zip(result.stations, loads, strict=True), 1):
        parts = [", ".join(map(safe, station.tasks)) or "-"]
        if station.return_tasks:
            parts.append("back: " + ", ".join(map(safe, station.return_tasks)))
        if station.copies > 1:
            parts.append(f"{station.copies} copies")
        lines.append(f"{number:>4}  {load:>{width}}  {' | '.join(parts)}")
    lines += [f"Move {safe(task)} from {old} to {new}." for task, old, new in result.moves or ()]
    if result.reason:
        lines.append(result.reason)
    return "\n".join([*lines, *result.notes])
