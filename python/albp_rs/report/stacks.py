"""The blocks of a Yamazumi chart, in units of time."""

from __future__ import annotations

from typing import NamedTuple

from albp_rs.report.text import number, width
from albp_rs.report.view import StationView, TaskView, View


class Block(NamedTuple):
    """A task in its station's bar, or the whole load where task times are not known."""

    task: TaskView | None
    bottom: float
    height: float

    def caption(self, room: int) -> str:
        """Return as much of the id, description and time as fits; at least the id."""
        if self.task is None:
            return ""
        name, label, time = self.task.id, self.task.label, number(self.task.time or 0)
        # A code such as 120 says nothing on its own; a name such as "fork" does.
        coded = label and any(letter.isdigit() for letter in name)
        if coded and room >= len(name) + 10:
            return f"{name} {label}"
        timed = f"{name} ({time})"
        return timed if width(timed) <= room else name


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
