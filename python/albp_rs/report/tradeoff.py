"""A sweep as every report shows it: one row for each station count."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from albp_rs.model.result import Result
from albp_rs.model.words import counted
from albp_rs.report.figures import hourly
from albp_rs.report.rules import line_rules
from albp_rs.report.text import difference, duration, percent, printable
from albp_rs.report.verdict import verdict
from albp_rs.report.view import title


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


class Sweep:
    """The rows, the most efficient of them, and the first that meets the takt, if one is known."""

    def __init__(self, results: Sequence[Result]) -> None:
        first = results[0] if results else Result.from_dict({"stations": []})
        self.title, self.unit = title(first), printable(first.time_unit or "")
        self.rules = line_rules(first)
        self.takt: float | None = first.takt
        self.warnings = list(dict.fromkeys(printable(w) for r in results for w in r.warnings))
        self.rows = [_point(result) for result in results]
        self.lines = [row for row in self.rows if row.cycle_time is not None]
        self.best = max(self.lines, key=lambda row: row.efficiency or 0, default=None)
        self.enough = next(filter(self.meets, self.lines), None)

    def time(self, value: float | None) -> str:
        return duration(value or 0, self.unit)

    def meets(self, row: Point) -> bool:
        """Whether a row's line keeps the takt."""
        return row.cycle_time is not None and self._within(row.cycle_time)

    def output(self, row: Point) -> float | None:
        """Return a row's units an hour."""
        return hourly(row.cycle_time or 0, self.unit)

    @property
    def conclusions(self) -> list[str]:
        """What the takt needs, and which count is the most efficient."""
        if self.best is None:
            return []
        best = (
            f"Most efficient here: {self._line(self.best)}, {percent(self.best.efficiency or 0)}."
        )
        return [self._for_takt(), best] if self.takt else [best]

    def table(self) -> dict[str, list[Any]]:
        """Return the cells under each header."""
        headers = ("stations", "stations_used", *Point._fields[2:])
        table = {name: [row[at] for row in self.rows] for at, name in enumerate(headers)}
        if self.takt:
            table["takt"] = [self.takt] * len(self.rows)
            table["meets_takt"] = ["yes" if self.meets(row) else "no" for row in self.rows]
        return table

    def _within(self, time: float) -> bool:
        return self.takt is not None and difference(self.takt, time) >= 0

    def _line(self, row: Point) -> str:
        return f"{counted(row.used or 0, 'station')} at {self.time(row.cycle_time)}"

    def _for_takt(self) -> str:
        takt = f"the takt of {self.time(self.takt)}"
        if self.enough is None:
            fastest = min(self.lines, key=lambda row: row.cycle_time or 0)
            return f"No line here meets {takt}; the fastest is {self._line(fastest)}."
        fewer = next((r for r in self.rows if r.stations == self.enough.stations - 1), None)
        ruled_out = self.enough.stations == 1 or (
            fewer is not None
            and (fewer.status == "infeasible" or not self._within(fewer.lower_bound or 0))
        )
        doubt = "" if ruled_out else " Fewer stations are not ruled out."
        return f"First to meet {takt}: {self._line(self.enough)}.{doubt}"


def _point(result: Result) -> Point:
    allowed = result.station_range[1] if result.station_range else result.num_copies
    if not result.stations:
        return Point(allowed, None, None, None, None, None, result.status, verdict(result).detail)
    figures = (result.cycle_time, result.lower_bound, result.efficiency, result.idle_time)
    return Point(allowed, result.num_copies, *figures, result.status, "")
