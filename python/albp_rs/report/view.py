"""A result as every report shows it. Users' text in here is already printable."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from albp_rs.model.result import Result
from albp_rs.model.station import Station
from albp_rs.model.words import counted
from albp_rs.report import rules
from albp_rs.report.colouring import Colouring
from albp_rs.report.figures import Figure, figures
from albp_rs.report.stations import WASTE, StationView, TaskView, line_view
from albp_rs.report.text import duration, printable
from albp_rs.report.verdict import cycle_name, verdict

_SHAPES = {"u": "U-shaped line", "two-sided": "two-sided line"}


class View:
    """Everything that a report says about one result. Tasks may be coloured by a column."""

    def __init__(self, result: Result, colour_by: str | None = None) -> None:
        instance = result.instance
        self.result = result
        self.title = title(result)
        self.unit = printable(result.time_unit or "")
        self.u_line = result.layout == "u"
        self.parallel = result.max_parallel > 1
        self.takt = cycle_name(result).capitalize()
        self.verdict = verdict(result)
        self.notes = [printable(note) for note in result.notes]
        self.rules = rules.line_rules(result)
        self.times = (
            {task: float(time) for task, time in instance.times.items()} if instance else {}
        )
        self.keys = {task: key for key, task in enumerate(instance.ids if instance else ())}
        self.cycle = float(result.cycle_time or max((s.load for s in result.stations), default=0))

        def named(station: int) -> str:
            return printable(result.station_name(station))

        new, old, moves = result.stations, result.before or (), result.moves or ()
        arrivals = {move.task: f"from {named(move.from_station)}" for move in moves}
        if result.before is not None:
            arrivals |= dict.fromkeys(_tasks(new) - _tasks(old), "new")
        departures = {move.task: f"to {named(move.to_station)}" for move in moves}
        self.stations = line_view(result, new, self.cycle, self.keys, arrivals)
        self.before = line_view(result, old, self.cycle, self.keys, departures)
        self.tasks = {task.key: task for station in self.stations for task in station.tasks}
        self.moves = [(self.tasks[self.keys[task]], named(start)) for task, start, _ in moves]
        self.scheduled = any(place.name for at in self.stations for place in at.workplaces)
        """Whether stations hold several workplaces, whose tasks have start times."""
        steps = [step for at in self.stations for place in at.workplaces for step in place.steps]
        spent = {kind: sum([step.time for step in steps if step.kind == kind]) for kind in WASTE}
        self.waste = {kind: time for kind, time in spent.items() if time}
        self.variable = any(station.on_time is not None for station in self.stations)
        self.staffed = any(station.operator for station in self.stations)
        self.equipped = any(station.machines for station in self.stations)
        involved = result.conflict_tasks
        self.in_conflict = {self.keys[task] for task in involved if task in self.keys}
        self.colouring = Colouring(instance, colour_by, self.stations)

    def time(self, value: float) -> str:
        return duration(value, self.unit)

    def marks(self, key: int, task: TaskView | None) -> list[str]:
        """Return what a task's outline tells: ``back``, ``moved`` or ``broken``."""
        marks = ["back"] * task.returning + ["moved"] * bool(task.change) if task else []
        return marks + ["broken"] * (key in self.in_conflict)

    def headed(self, header: str) -> str:
        """Return the header of a column of times."""
        return f"{header} ({self.unit})" if self.unit else header

    @property
    def subject(self) -> str:
        """The size and shape of the problem."""
        count = len(self.keys)
        work = sum(task.time or 0 for task in self.tasks.values()) if self.staffed else 0
        work = work or sum(self.times.values()) or sum(station.load for station in self.stations)
        shape = _SHAPES.get(self.result.layout, "straight line")
        return (
            f"{counted(count, 'task')}, work content {self.time(work)}, {shape}" if count else shape
        )

    @cached_property
    def slowest(self) -> StationView | None:
        return max(self.stations, key=lambda station: station.pace, default=None)

    @cached_property
    def figures(self) -> list[Figure]:
        return figures(self)

    @property
    def warnings(self) -> list[str]:
        """What stands beside the verdict: doubts about the input, and models that do not fit."""
        places: dict[str, list[str]] = {}
        for station in self.stations:
            for model in (model for model in station.models if model.over):
                places.setdefault(model.name, []).append(station.name)
        return [printable(warning) for warning in self.result.warnings] + [
            f"Model {name} overloads station{'s' * (len(at) > 1)} {', '.join(at)}."
            for name, at in places.items()
        ]

    @property
    def margin_name(self) -> str:
        """What the margin above the bars is for."""
        level = rules.service_level(self.result)
        return f"Margin for {level} on time" if level else "Safety margin"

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


def title(result: Result) -> str:
    """Return the name of a result's line."""
    instance = result.instance
    return printable(instance.name if instance and instance.name else "Assembly line")


def _tasks(stations: Sequence[Station]) -> set[str]:
    return {task for station in stations for task in station.tasks + station.return_tasks}
