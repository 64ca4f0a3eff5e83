"""A result as every report shows it. Users' text in here is already printable."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from albp_rs.model.result import Result
from albp_rs.model.station import Station
from albp_rs.model.words import counted
from albp_rs.report import rules
from albp_rs.report.text import duration, number, percent, printable
from albp_rs.report.verdict import verdict


@dataclass(frozen=True)
class TaskView:
    """A task on a line. `key` stands for it in markup, where its id must not go."""

    key: int
    id: str
    label: str
    time: float | None
    model_times: list[float | None]
    """One for each model in the mix; None where the model skips the task."""
    station: int
    returning: bool
    change: str
    """When rebalancing: ``from 3`` or ``new`` on the new line, ``to 4`` on the old one."""


class Reading(NamedTuple):
    """A station's use of a capacity, or one model's load there."""

    name: str
    value: float
    limit: float | None
    over: bool

    def __str__(self) -> str:
        limit = "" if self.limit is None else f"/{number(self.limit)}"
        return f"{self.name} {number(self.value)}{limit}" + (" OVER" if self.over else "")


@dataclass(frozen=True)
class StationView:
    """A station. `pace` is its load for each copy, which is what the cycle time bounds."""

    number: int
    tasks: list[TaskView]
    load: float
    copies: int
    pace: float
    idle: float
    share: float
    over: bool
    usage: list[Reading]
    models: list[Reading]

    def leg(self, returning: bool) -> list[TaskView]:
        return [task for task in self.tasks if task.returning == returning]


class Figure(NamedTuple):
    name: str
    value: str
    remark: str = ""


class View:
    """Everything that a report says about one result."""

    def __init__(self, result: Result) -> None:
        instance = result.instance
        self.result = result
        self.title = printable(instance.name if instance and instance.name else "Assembly line")
        self.unit = printable(result.time_unit or "")
        self.u_line = result.layout == "u"
        self.parallel = result.max_parallel > 1
        self.takt = "Takt" if result.objective in ("stations", "feasibility") else "Cycle"
        self.verdict = verdict(result)
        self.notes = [printable(note) for note in result.notes]
        self.rules = rules.line_rules(result)
        self.times = rules.task_times(result)
        self._labels = instance.labels if instance else {}
        self.keys = {task: key for key, task in enumerate(instance.ids if instance else ())}
        self.cycle = float(result.cycle_time or max((s.load for s in result.stations), default=0))

        moves = result.moves or ()
        arrivals = {move.task: f"from {move.from_station}" for move in moves}
        if result.before is not None:
            old = {task for at in result.before for task in at.tasks + at.return_tasks}
            now = (task for at in result.stations for task in at.tasks + at.return_tasks)
            arrivals |= {task: "new" for task in now if task not in old}
        self.stations = self._line(result.stations, arrivals)
        self.before = self._line(result.before or (), {m.task: f"to {m.to_station}" for m in moves})
        self.tasks = {task.key: task for station in self.stations for task in station.tasks}
        self.moves = [(self.tasks[self.keys[task]], start) for task, start, _ in moves]

    def time(self, value: float) -> str:
        return duration(value, self.unit)

    @property
    def subject(self) -> str:
        """The size and shape of the problem."""
        count = len(self.keys)
        work = sum(self.times.values()) or sum(station.load for station in self.stations)
        shape = "U-shaped line" if self.u_line else "straight line"
        return (
            f"{counted(count, 'task')}, work content {self.time(work)}, {shape}" if count else shape
        )

    @property
    def figures(self) -> list[Figure]:
        result = self.result
        if not self.stations:
            return []
        remarks = [f"{result.num_copies} counting parallel copies"] if self.parallel else []
        if empty := sum(not station.tasks for station in self.stations):
            remarks.append(f"{empty} empty")
        if self.before:
            remarks.append(f"{len(self.before)} before")
        busiest = self.time(max(station.pace for station in self.stations))
        figures = [
            Figure("Stations", str(result.num_stations), ", ".join(remarks)),
            Figure("Cycle time", self.time(self.cycle), f"busiest station {busiest}"),
            Figure("Efficiency", percent(result.efficiency), "of station time is work"),
            Figure("Idle time", self.time(result.idle_time), "a cycle, over all stations"),
            Figure("Smoothness index", number(result.smoothness_index), "0 is perfectly level"),
        ]
        if result.moves is not None:
            figures.append(Figure("Tasks moved", str(len(self.moves)), f"of {len(self.tasks)}"))
        return figures

    @property
    def warnings(self) -> list[str]:
        """Which models take longer than the cycle, and where."""
        places: dict[str, list[str]] = {}
        for station in self.stations:
            for model in (model for model in station.models if model.over):
                places.setdefault(model.name, []).append(str(station.number))
        return [
            f"Model {name} overloads station{'s' * (len(at) > 1)} {', '.join(at)}."
            for name, at in places.items()
        ]

    @property
    def run(self) -> str:
        """How the line was found; empty for one that was only scored."""
        result = self.result
        if result.method is None:
            return ""
        took = (
            f"{result.seconds:.2f} s" if result.seconds >= 0.1 else f"{result.seconds * 1e3:.1f} ms"
        )
        return f"Method {printable(result.method)}, seed {result.seed or 0}, {took}."

    def _line(self, stations: Sequence[Station], changes: Mapping[str, str]) -> list[StationView]:
        return [self._station(at, station, changes) for at, station in enumerate(stations, 1)]

    def _station(self, at: int, station: Station, changes: Mapping[str, str]) -> StationView:
        known = self.result.instance.model_times if self.result.instance else {}
        model_times = [known.get(model, {}) for model in station.model_loads if known]
        tasks = [
            TaskView(
                self.keys.setdefault(task, len(self.keys)),
                printable(task),
                printable(self._labels.get(task, "")),
                self.times.get(task),
                [float(own[task]) if task in own else None for own in model_times],
                at,
                returning,
                changes.get(task, ""),
            )
            for returning, leg in ((False, station.tasks), (True, station.return_tasks))
            for task in leg
        ]
        limits, load, copies = self.result.limits, station.load, station.copies
        usage = [
            Reading(printable(name), used, limits.get(name), used > limits.get(name, used))
            for name, used in station.usage.items()
        ]
        models = [
            Reading(printable(name), value, None, name in station.overloaded_models)
            for name, value in station.model_loads.items()
        ]
        capacity = copies * self.cycle
        # The Result holds floats, so a full station may differ from its capacity in the last bit.
        idle = 0 if abs(capacity - load) <= 1e-14 * capacity else capacity - load
        share = load / capacity if capacity else 0
        return StationView(
            at, tasks, load, copies, load / copies, idle, share, idle < 0, usage, models
        )
