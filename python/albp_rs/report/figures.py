"""The headline figures of a line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from albp_rs.model.units import SECONDS
from albp_rs.model.words import counted
from albp_rs.report.stations import WASTE, StationView
from albp_rs.report.text import chance, number, percent, printable

if TYPE_CHECKING:
    from albp_rs.report.view import View


class Figure(NamedTuple):
    name: str
    value: str
    remark: str = ""
    alarming: bool = False


def hourly(cycle: float, unit: str | None) -> float | None:
    """Return the units that a cycle time makes in an hour, if its unit is known."""
    return float(3600 / (cycle * SECONDS[unit])) if cycle and unit in SECONDS else None


def rate(units: float) -> str:
    """Show units an hour, to a tenth unless they are few."""
    return number(round(units, 1) if units >= 10 else float(f"{units:.3g}"))


def output(view: View) -> str:
    """Return what the line really makes, such as ``64 units an hour``, or nothing."""
    units = hourly(max(view.cycle, view.slowest.pace if view.slowest else 0), view.unit)
    return f"{rate(units)} units an hour" if units else ""


def figures(view: View) -> list[Figure]:
    """Return the figures that apply. Those of an overloaded line are at its real pace."""
    result, slowest = view.result, view.slowest
    if slowest is None:
        return []
    found = [_stations(view), *_operators(view), *_pace(view, slowest)]
    whose = "operators" if view.scheduled else "stations"
    at_pace = ", at the real pace" * (slowest.idle < 0)
    found += [
        Figure("Efficiency", percent(result.efficiency), f"of {whose}' time is work{at_pace}"),
        Figure("Idle time", view.time(result.idle_time), f"a cycle, over all {whose}"),
    ]
    for kind, time in view.waste.items():
        remark = "part of the idle time" if kind == "wait" else "a unit, counted as waste"
        found.append(Figure(WASTE[kind], view.time(time), remark))
    found.append(
        Figure("Smoothness index", number(result.smoothness_index), "0 is perfectly level")
    )
    found += [*_on_time(view), *_machines(view)]
    if result.moves is not None:
        found.append(Figure("Tasks moved", str(len(view.moves)), f"of {len(view.tasks)}"))
    return found


def _stations(view: View) -> Figure:
    result, remarks = view.result, []
    if result.num_copies != result.num_stations:
        remarks.append(f"counting parallel copies, at {counted(result.num_stations, 'position')}")
    if empty := sum(not station.tasks for station in view.stations):
        remarks.append(f"{empty} empty")
    if view.before:
        remarks.append(f"{sum(station.copies for station in view.before)} before")
    return Figure("Stations", str(result.num_copies), ", ".join(remarks))


def _operators(view: View) -> Iterator[Figure]:
    if view.scheduled:
        sides = Counter(p.side for at in view.stations for p in at.workplaces if p.tasks)
        remark = ", ".join(f"{sides[side]} {side}" for side in ("left", "right") if side in sides)
        yield Figure("Operators", str(sides.total()), remark)
    elif view.staffed:
        spare = [printable(name) for name in view.result.spare_operators]
        count = sum(bool(station.operator) for station in view.stations)
        yield Figure(
            "Operators", str(count), f"spare: {', '.join(spare)}" if spare else "none spare"
        )


def _pace(view: View, slowest: StationView) -> Iterator[Figure]:
    over, pace = slowest.idle < 0, view.time(slowest.pace)
    yield Figure(view.takt, view.time(view.cycle), "" if over else f"busiest station {pace}")
    if over:
        yield Figure("Real pace", pace, f"set by station {slowest.name}", True)
    if wanted := hourly(view.cycle, view.unit):
        made = wanted * view.cycle / slowest.pace if over else wanted
        remark = "units an hour" + f", short of {rate(wanted)}" * over
        yield Figure("Output", rate(made), remark, over)


def _on_time(view: View) -> Iterator[Figure]:
    line = view.result.on_time
    if view.variable and line is not None:
        worst = min(view.stations, key=lambda at: 1 if at.on_time is None else at.on_time)
        remark = f"all stations at once; station {worst.name} is lowest, {chance(worst.on_time)}"
        yield Figure("On time", chance(line), remark)


def _machines(view: View) -> Iterator[Figure]:
    needed = Counter(view.result.machines)
    if needed:
        kinds = ", ".join(f"{count} {printable(kind)}" for kind, count in needed.most_common())
        yield Figure("Machines", str(needed.total()), kinds)
