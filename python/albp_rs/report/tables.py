"""The table of stations and the work sheets, as cells for any medium to lay out."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date
from operator import methodcaller
from typing import NamedTuple

from albp_rs.report import rules
from albp_rs.report.columns import own_columns
from albp_rs.report.figures import output
from albp_rs.report.stations import WASTE, StationView, Step, WorkplaceView
from albp_rs.report.text import chance, difference, number, percent, width
from albp_rs.report.view import View


class Column(NamedTuple):
    """A column of figures. `cell` gives a station's text, and whether that is over a limit."""

    header: str
    cell: Callable[[StationView], tuple[str, bool]]


def station_columns(view: View, *, waste: bool = False) -> list[Column]:
    """Return the times of a station. With parallel copies, load and idle time are for each."""

    def time(header: str, value: Callable[[StationView], float]) -> Column:
        return Column(header, lambda station: (number(value(station)), False))

    each = " each" * view.parallel
    columns = [time("Copies", lambda at: at.copies)] * view.parallel
    load = view.headed("Ends at" if view.scheduled else f"Load{each}")
    columns.append(Column(load, lambda at: (number(at.pace), at.over)))
    if not view.scheduled:
        columns.append(Column(f"Idle{each}", lambda at: (_idle(at.idle), at.idle < 0)))
    for kind in view.waste if waste else ():
        columns.append(time(WASTE[kind], methodcaller("spent", kind)))
    if any(station.margin for station in view.stations):
        columns.append(Column("Margin", lambda at: (number(at.margin), at.over)))
    if view.variable:
        columns.append(Column("On time", lambda at: (chance(at.on_time), at.over)))
    return columns


def _idle(time: float) -> str:
    return f"{number(-time)} over" if time < 0 else number(time)


class Row(NamedTuple):
    """A line of a work sheet. Only tasks are numbered, and have the user's own cells."""

    step: Step
    number: int | None
    name: str
    remarks: list[str]
    own: list[str]


class WorkSheet(NamedTuple):
    """What one operator does in a cycle."""

    station: StationView
    title: str
    load: str
    rows: list[Row]
    facts: list[tuple[str, bool]]
    """Short statements, and whether each is over a limit."""


class WorkSheets:
    """A sheet for each operator, with the headers of the user's own columns."""

    def __init__(self, view: View) -> None:
        instance = view.result.instance
        self._view, self._own = view, own_columns(instance)
        by_id = rules.task_rules(view.result)
        self._rules = {view.keys[task]: found for task, found in by_id.items()}
        self.headers = list(self._own)
        self.widths = [2 + max(map(width, [header, *own])) for header, own in self._own.items()]
        """The letters that each of those columns takes."""
        pace = f"{view.takt} {view.time(view.cycle)}"
        parts = (view.title, pace, output(view), date.today().isoformat())
        self.stamp = " · ".join(filter(None, parts))
        """What a sheet on a wall must say of where it belongs."""
        self.sheets = [
            self._sheet(station, workplace)
            for station in view.stations
            for workplace in [w for w in station.workplaces if w.tasks] or station.workplaces[:1]
        ]

    def _sheet(self, station: StationView, workplace: WorkplaceView) -> WorkSheet:
        view, copies = self._view, station.copies
        who = workplace.name.lower() if workplace.tasks else ""
        titles = [station.title, who, station.operator, f"{copies} parallel copies" * (copies > 1)]
        load = workplace.spent("task") if workplace.name else station.load
        room = copies * view.cycle
        busy = f"{view.time(load)} of {view.time(room)}, {percent(load / room if room else 0)} busy"
        rows, count = [], 0
        for at, step in enumerate(workplace.steps):
            if step.task:
                count += 1
                rows.append(self._task(station, workplace, step, count))
            elif step.kind in WASTE:
                rows.append(Row(step, None, _waste(workplace, at), [], [""] * len(self._own)))

        idle = difference(room, max(load, workplace.end))
        facts = [(f"{'Over' if idle < 0 else 'Idle'} {view.time(abs(idle))}", idle < 0)]
        spent = ((WASTE[kind], workplace.spent(kind)) for kind in WASTE)
        facts += [(f"{name} {view.time(time)}", False) for name, time in spent if time]
        facts += [(f"A unit every {view.time(station.pace)} in all", False)] * (copies > 1)
        facts += [(f"On time {chance(station.on_time)}", station.over)] * view.variable
        facts += [(f"Machines: {', '.join(station.machines)}", False)] * bool(station.machines)
        facts += [(str(reading), reading.over) for reading in station.usage]
        facts += [(str(m._replace(value=m.value * copies)), m.over) for m in station.models]
        facts += [("Locked", False)] * station.locked
        return WorkSheet(station, ", ".join(filter(None, titles)), busy, rows, facts)

    def _task(self, station: StationView, own: WorkplaceView, step: Step, count: int) -> Row:
        task = step.task
        assert task is not None
        remarks = list(self._rules.get(task.key, ()))
        mates = [w.name.lower() for w in station.workplaces if w is not own and task in w.tasks]
        remarks += [f"together with {', '.join(mates)}"] * bool(mates)
        cells = [texts[task.key] for texts in self._own.values()]
        return Row(step, count, task.id, remarks, cells)


def _waste(workplace: WorkplaceView, at: int) -> str:
    """Say what a step that is no task leads to. The last one leads to the next unit."""
    after = next((step.task for step in workplace.steps[at:] if step.task), None)
    target = after.id if after else f"{workplace.tasks[0].id} on the next unit"
    verbs = {"setup": "Set up for", "walk": "Walk to", "wait": "Wait to start"}
    return f"{verbs[workplace.steps[at].kind]} {target}"
