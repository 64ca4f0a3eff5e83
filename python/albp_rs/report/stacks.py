"""The bars of a Yamazumi chart, in units of time."""

from __future__ import annotations

import textwrap

from albp_rs.report.stations import WASTE, StationView, Step, WorkplaceView
from albp_rs.report.text import number, shorten
from albp_rs.report.view import View


def stack(station: StationView, workplace: WorkplaceView) -> list[Step]:
    """Stack one operator's steps, with all waiting and any margin on top.

    Parallel copies share the work, so the bar is the load of one.
    """
    parts = [(s.kind, s.time / station.copies, s.task) for s in workplace.steps if s.kind != "wait"]
    extras = (("wait", workplace.spent("wait")), ("margin", station.margin))
    steps: list[Step] = []
    for kind, time, task in parts + [(kind, time, None) for kind, time in extras if time]:
        steps.append(Step(kind, steps[-1].end if steps else 0, time, task))
    return steps


def caption(step: Step, room: int, lines: int, copies: int = 1) -> list[str]:
    """Return what fits of the id, the description and the time, in that order of need."""
    if lines < 1 or room < 2:
        return []
    if step.task is None:
        time = number(step.time * copies)
        texts = (f"{WASTE[step.kind].lower()} {time}", time) if step.kind in WASTE else ()
        return [text for text in texts if len(text) <= room][:1]
    name, label = step.task.id, step.task.label
    time = number(step.task.time or 0) + f" ÷ {copies}" * (copies > 1)
    parts = [name]
    # A code such as 120 says nothing on its own; a name such as "fork" does.
    if label and any(letter.isdigit() for letter in name) and room >= len(name) + 6:
        parts = [f"{name} {label}"]
    if lines > 2:
        parts = _wrapped(parts[0], room, lines - 1)
    # Under a bare number, the time would read as one more task.
    timed = [f"({time})" if name.isdigit() else time] if lines > len(parts) else []
    return [shorten(part, room) for part in parts] + [t for t in timed if len(t) <= room]


def _wrapped(text: str, room: int, most: int) -> list[str]:
    parts = textwrap.wrap(text, room, break_long_words=False) if len(text) > room else [text]
    return [*parts[: most - 1], " ".join(parts[most - 1 :])] if len(parts) > most else parts


def tallest(view: View) -> float:
    """Return the greatest time that a chart of this result has to show."""
    stations = view.stations + view.before
    models = [model.value for station in stations for model in station.models]
    return max([view.cycle, *(at.pace + at.margin for at in stations), *models]) or 1
