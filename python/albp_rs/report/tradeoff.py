"""A sweep as every report shows it: one row for each station count."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from albp_rs.model.result import Result
from albp_rs.report.text import printable
from albp_rs.report.verdict import verdict


class Point(NamedTuple):
    """The shortest cycle time found on at most `stations`. Without a line the figures are None."""

    stations: int
    used: int | None
    cycle_time: float | None
    lower_bound: float | None
    efficiency: float | None
    idle_time: float | None
    status: str
    reason: str


HEADERS = ("stations", "stations_used", *Point._fields[2:])


def points(results: Sequence[Result]) -> list[Point]:
    """Return a row for each result."""
    return [_point(result) for result in results]


def most_efficient(rows: Sequence[Point]) -> Point | None:
    """Return the first of the most efficient rows, if any has a line."""
    lines = [row for row in rows if row.efficiency is not None]
    return max(lines, key=lambda row: row.efficiency or 0, default=None)


def title(results: Sequence[Result]) -> str:
    """Return the name of the line that was swept."""
    instance = results[0].instance if results else None
    return printable(instance.name if instance and instance.name else "Assembly line")


def unit(results: Sequence[Result]) -> str:
    """Return the unit of the times, or nothing."""
    return printable(results[0].time_unit or "") if results else ""


def _point(result: Result) -> Point:
    allowed = result.station_range[1] if result.station_range else result.num_copies
    if not result.stations:
        return Point(allowed, None, None, None, None, None, result.status, verdict(result).detail)
    figures = (result.cycle_time, result.lower_bound, result.efficiency, result.idle_time)
    return Point(allowed, result.num_copies, *figures, result.status, "")
