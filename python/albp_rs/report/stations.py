"""A station as every report shows it: its workplaces, and how each spends the cycle."""

from collections.abc import Callable, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from albp_rs.model.result import Result
from albp_rs.model.station import Station, Workplace
from albp_rs.report.text import difference, number, printable

WASTE = {"setup": "Setup", "walk": "Walking", "wait": "Waiting"}
"""The kinds of step that are no work on the product, and their names."""


class TaskView(NamedTuple):
    """A task on a line. `key` stands for it in markup, where its id must not go."""

    key: int
    id: str
    label: str
    time: float | None
    """What it takes at this station; None if the result came without its tasks."""
    model_times: list[float | None]
    """One for each model in the mix; None where the model skips the task."""
    station: int
    station_name: str
    returning: bool
    change: str
    """When rebalancing: ``from 3`` or ``new`` on the new line, ``to 4`` on the old one."""


class Step(NamedTuple):
    """A stretch of one operator's cycle: a ``task``, or one of `WASTE`.

    Where task times are not known, the whole ``load`` is one step.
    """

    kind: str
    start: float
    time: float
    task: TaskView | None = None

    @property
    def end(self) -> float:
        return self.start + self.time


class WorkplaceView(NamedTuple):
    """Where one operator works. A station has one, unless it has two sides or a crew."""

    name: str
    side: str | None
    steps: list[Step]

    @property
    def tasks(self) -> list[TaskView]:
        return [step.task for step in self.steps if step.task]

    @property
    def end(self) -> float:
        return max((step.end for step in self.steps), default=0)

    def spent(self, kind: str) -> float:
        return sum(step.time for step in self.steps if step.kind == kind)


class Reading(NamedTuple):
    """A station's use of a capacity, or one model's load on each copy."""

    name: str
    value: float
    limit: float | None
    over: bool

    def __str__(self) -> str:
        limit = "" if self.limit is None else f"/{number(self.limit)}"
        return f"{self.name} {number(self.value)}{limit}" + (" OVER" if self.over else "")


class StationView(NamedTuple):
    """A station. `pace` is the time between the units that leave it, which the takt bounds.

    `load` is all its time for one unit. `pace`, `idle` and `margin` are for each parallel copy.
    """

    number: int
    name: str
    tasks: list[TaskView]
    workplaces: list[WorkplaceView]
    load: float
    copies: int
    pace: float
    idle: float
    share: float
    over: bool
    usage: list[Reading]
    models: list[Reading]
    margin: float
    on_time: float | None
    operator: str
    machines: list[str]
    locked: bool

    @property
    def title(self) -> str:
        """``Station 3``, or its own name where that already says so."""
        return f"Station {self.name}" if len(self.name) < 3 or self.name.isdigit() else self.name

    @property
    def load_text(self) -> str:
        """The load on each copy, with the copies and any overload said."""
        return number(self.pace) + f" ×{self.copies}" * (self.copies > 1) + " over" * self.over

    def leg(self, returning: bool) -> list[TaskView]:
        return [task for task in self.tasks if task.returning == returning]

    def spent(self, kind: str) -> float:
        return sum(workplace.spent(kind) for workplace in self.workplaces)


def line_view(
    result: Result,
    stations: Sequence[Station],
    cycle: float,
    keys: dict[str, int],
    changes: Mapping[str, str],
) -> list[StationView]:
    """Return a result's line, or its old one. Tasks that `keys` lacks are added to it."""
    instance = result.instance
    labels, known = (instance.labels, instance.model_times) if instance else ({}, {})
    standard = instance.times if instance else {}

    def view(at: int, station: Station) -> StationView:
        name = printable(result.station_name(at))
        own = dict(zip(station.tasks, station.times, strict=False))
        models = [known.get(model, {}) for model in station.model_loads if known]
        tasks = {
            task: TaskView(
                keys.setdefault(task, len(keys)),
                printable(task),
                printable(labels.get(task, "")),
                own.get(task, float(standard[task]) if task in standard else None),
                [float(times[task]) if task in times else None for times in models],
                at,
                name,
                returning,
                changes.get(task, ""),
            )
            for returning, leg in ((False, station.tasks), (True, station.return_tasks))
            for task in leg
        }
        return _station(result, station, at, name, cycle, tasks.__getitem__)

    return [view(at, station) for at, station in enumerate(stations, 1)]


def _station(
    result: Result,
    station: Station,
    at: int,
    name: str,
    cycle: float,
    task: Callable[[str], TaskView],
) -> StationView:
    tasks = [task(each) for each in station.tasks + station.return_tasks]
    limits, load, copies = result.limits, station.load, station.copies
    if station.workplaces or (result.layout == "two-sided" and not tasks):
        workplaces = _scheduled(station.workplaces, result.layout, task)
        pace = station.finish or max(place.end for place in workplaces)
    else:
        workplaces, pace = [WorkplaceView("", None, _in_sequence(station, tasks))], load / copies
    margin = station.margin
    return StationView(
        number=at,
        name=name,
        tasks=tasks,
        workplaces=workplaces,
        load=load,
        copies=copies,
        pace=pace,
        idle=difference(cycle, pace),
        share=pace / cycle if cycle else 0,
        over=difference(cycle, pace + margin) < 0,
        usage=[
            Reading(printable(kind), used, limits.get(kind), used > limits.get(kind, used))
            for kind, used in station.usage.items()
        ],
        models=[
            Reading(printable(model), value / copies, None, model in station.overloaded_models)
            for model, value in station.model_loads.items()
        ],
        margin=margin,
        on_time=station.on_time,
        operator=printable(station.operator or ""),
        machines=[printable(kind) for kind in station.machines],
        locked=at in result.settings.get("lock", ()),
    )


def _in_sequence(station: Station, tasks: list[TaskView]) -> list[Step]:
    """Return the steps of one operator, who does the tasks one after another."""
    steps, clock = [], 0.0
    setups, walks = station.setups, station.walks
    for task, setup, walk in zip_longest(tasks, setups[: len(tasks)], walks[: len(tasks)]):
        steps.append(Step("task", clock, task.time or 0, task))
        for kind, time in (("walk", walk), ("setup", setup)):
            if time:
                steps.append(Step(kind, steps[-1].end, time))
        clock = steps[-1].end
    if any(task.time is None for task in tasks):
        steps.append(Step("load", clock, max(0, station.load - clock)))
    return steps


def _scheduled(
    workplaces: Sequence[Workplace], layout: str, task: Callable[[str], TaskView]
) -> list[WorkplaceView]:
    """Return workplaces with the waiting between their tasks. Two sides are always both there."""
    found = []
    for index, workplace in enumerate(workplaces, 1):
        steps, clock = [], 0.0
        for each, start in zip(map(task, workplace.tasks), workplace.starts, strict=False):
            if difference(start, clock) > 0:
                steps.append(Step("load" if each.time is None else "wait", clock, start - clock))
            steps.append(Step("task", start, each.time or 0, each))
            clock = max(clock, steps[-1].end)
        name = workplace.side.capitalize() if workplace.side else f"Operator {index}"
        found.append(WorkplaceView(name, workplace.side, steps))
    if layout == "two-sided":
        used = {workplace.side for workplace in found}
        found += [WorkplaceView(s.capitalize(), s, []) for s in ("left", "right") if s not in used]
        found.sort(key=lambda workplace: workplace.name)
    return found
