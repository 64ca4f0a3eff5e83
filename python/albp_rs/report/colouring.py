"""The colour of each task: its station's, or that of its value in a column."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from albp_rs.model.instance import Instance
from albp_rs.report import palette
from albp_rs.report.columns import find_column
from albp_rs.report.stations import StationView, Step, TaskView

_BLANK, _OTHERS = "(blank)", "(others)"
# Lean practice draws added value green, needed waste yellow and pure waste red.
_CUSTOMARY = {
    **dict.fromkeys(["va", "valueadded", "valueadding"], palette.GREEN),
    **dict.fromkeys(["nnva", "bnva", "rnva", "enva", "sva", "necessary"], palette.YELLOW),
    **dict.fromkeys(["nva", "nonvalueadded", "nonvalueadding", "waste"], palette.RED),
}


class Share(NamedTuple):
    """One value of the column: its colour, its time, and its part of the work content."""

    name: str
    colour: str
    time: float
    share: float


class Colouring:
    """Colours for a line. `shares` is the legend, largest first, and empty without a column."""

    def __init__(
        self, instance: Instance | None, column: str | None, stations: Sequence[StationView]
    ) -> None:
        self.column, values = ("", []) if column is None else find_column(instance, column)
        times: dict[str, float] = defaultdict(float)
        for task in (task for station in stations for task in station.tasks if values):
            times[values[task.key] or _BLANK] += task.time or 0
        colours = _colours(sorted(times, key=lambda value: -times[value]))
        for value in [value for value in times if value not in colours]:
            times[_OTHERS] += times.pop(value)
        total = sum(times.values()) or 1
        shares = {v: Share(v, colour, times[v], times[v] / total) for v, colour in colours.items()}
        self.shares = list(shares.values())
        self._by_key = [shares.get(value or _BLANK, shares.get(_OTHERS)) for value in values]

    def share_of(self, task: TaskView) -> Share | None:
        return self._by_key[task.key] if self._by_key else None

    def of_task(self, task: TaskView) -> str:
        share = self.share_of(task)
        return share.colour if share else palette.station_colour(task.station)

    def fill(self, step: Step, station: int) -> str:
        """Return the colour of a step at a station."""
        if step.task:
            return self.of_task(step.task)
        return palette.STEPS.get(step.kind) or palette.station_colour(station)


def _colours(values: list[str]) -> dict[str, str]:
    """Give the first values a colour each, and the rest one between them."""
    named = [value for value in values if value != _BLANK]
    customary = {v: _CUSTOMARY.get("".join(filter(str.isalpha, v.lower())), "") for v in named}
    found = customary if all(customary.values()) else dict(zip(named, palette.HUES, strict=False))
    if len(found) < len(named):
        found[_OTHERS] = palette.GREY
    return found | ({_BLANK: palette.GRID} if _BLANK in values else {})
