"""The blocks of a Yamazumi chart, in units of time."""

from __future__ import annotations

import textwrap
from typing import NamedTuple

from albp_rs.report.text import number, shorten
from albp_rs.report.view import StationView, TaskView, View


class Block(NamedTuple):
    """A task in its station's bar, or the whole load where task times are not known."""

    task: TaskView | None
    bottom: float
    height: float

    def caption(self, room: int, lines: int) -> list[str]:
        """Return what fits of the id, the description and the time, in that order of need."""
        if self.task is None or lines < 1 or room < 2:
            return []
        name, label, time = self.task.id, self.task.label, number(self.task.time or 0)
        # A code such as 120 says nothing on its own; a name such as "fork" does.
        if label and any(letter.isdigit() for letter in name) and room >= len(name) + 6:
            parts = textwrap.wrap(
                f"{name} {label}", room, max_lines=max(1, lines - 1), placeholder="…"
            )
            if len(parts) == 1:
                parts = [f"{name} {label}"]
        else:
            parts = [name]
        # Under a bare number, the time would read as one more task.
        timed = [f"({time})" if name.isdigit() else time] if lines > len(parts) else []
        return [shorten(part, room) for part in parts] + [t for t in timed if len(t) <= room]


def blocks(station: StationView) -> list[Block]:
    """Stack a station's tasks. Copies share the work, so the bar is the load of one."""
    if any(task.time is None for task in station.tasks):
        return [Block(None, 0, station.pace)]
    stack, bottom = [], 0.0
    for task in station.tasks:
        stack.append(Block(task, bottom, (task.time or 0) / station.copies))
        bottom += stack[-1].height
    return stack


def tallest(view: View) -> float:
    """Return the greatest time that a chart of this result has to show."""
    stations = view.stations + view.before
    models = [model.value / station.copies for station in stations for model in station.models]
    return max([view.cycle, *(station.pace for station in stations), *models]) or 1
