"""A result as plain text."""

from albp_rs.model.numbers import show
from albp_rs.model.result import Result
from albp_rs.model.station import Station
from albp_rs.model.words import counted, safe


def headline(result: Result) -> str:
    """Return the status and the size of the line."""
    if not result.num_stations:
        return f"{result.status}: no line"
    text = f"{result.status}: {counted(result.num_stations, 'station')}"
    if result.num_copies != result.num_stations:
        text += f" ({result.num_copies} with copies)"
    if result.num_operators != result.num_copies:
        text += f" ({counted(result.num_operators, 'operator')})"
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
        name = safe(result.station_name(number))
        lines.append(f"{name:>4}  {load:>{width}}  {' | '.join(_parts(station))}")
    for task, old, new in result.moves or ():
        old_name, new_name = safe(result.station_name(old)), safe(result.station_name(new))
        lines.append(f"Move {safe(task)} from {old_name} to {new_name}.")
    if result.reason:
        lines.append(result.reason)
    return "\n".join([*lines, *result.notes, *(f"Warning: {each}" for each in result.warnings)])


def _parts(station: Station) -> list[str]:
    parts = [
        f"{workplace.side or f'operator {number}'}: {_names(workplace.tasks)}"
        for number, workplace in enumerate(station.workplaces, 1)
    ] or [_names(station.tasks) or "-"]
    if station.return_tasks:
        parts.append(f"back: {_names(station.return_tasks)}")
    if station.copies > 1:
        parts.append(f"{station.copies} copies")
    if station.operator:
        parts.append(safe(station.operator))
    if station.machines:
        parts.append(f"machines: {_names(station.machines)}")
    if station.on_time is not None:
        parts.append(f"{station.on_time:.1%} on time")
    return parts


def _names(names: tuple[str, ...]) -> str:
    return ", ".join(map(safe, names))
