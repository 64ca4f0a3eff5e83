"""A line as the user handles it: stations whose tasks stand in lanes.

A lane is a leg of a U (0 out, 1 back), a side (0 left, 1 right), one of a station's several
operators, or simply the station.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from albp_rs.model.result import Result, StoredDetails
from albp_rs.model.station import Station, Workplace

SIDES = ("left", "right")


class Job(NamedTuple):
    """A task at a station. One that needs a crew is in several lanes."""

    task: str
    lanes: frozenset[int]


@dataclass(frozen=True)
class Post:
    """A station. Its jobs are in one order, so the lanes' orders never contradict each other."""

    jobs: tuple[Job, ...] = ()
    name: str | None = None
    copies: int = 1
    operator: str | None = None
    scheduled: bool = False
    """Whether its lanes are workplaces."""

    @classmethod
    def of(cls, station: Station) -> Post:
        jobs = [Job(task, frozenset([0])) for task in station.tasks]
        jobs += [Job(task, frozenset([1])) for task in station.return_tasks]
        if station.workplaces:
            lanes: dict[str, set[int]] = {task: set() for task in station.tasks}
            for index, workplace in enumerate(station.workplaces):
                lane = SIDES.index(workplace.side) if workplace.side else index
                for task in workplace.tasks:
                    lanes.setdefault(task, set()).add(lane)
            jobs = [Job(task, frozenset(own or [0])) for task, own in lanes.items()]
        scheduled = bool(station.workplaces)
        return cls(tuple(jobs), station.name, station.copies, station.operator, scheduled)

    @property
    def num_lanes(self) -> int:
        return 1 + max((lane for job in self.jobs for lane in job.lanes), default=-1)

    def lane(self, number: int) -> tuple[str, ...]:
        return tuple([job.task for job in self.jobs if number in job.lanes])

    def without(self, tasks: Collection[str]) -> Post:
        jobs = tuple(job for job in self.jobs if job.task not in tasks)
        return self if len(jobs) == len(self.jobs) else replace(self, jobs=jobs)

    def station(self, layout: str) -> Station:
        """Start times are left out: the checker starts each task as early as this order allows."""
        tasks, back, workplaces = self.lane(0), self.lane(1), []
        if self.scheduled:
            tasks, back = tuple(job.task for job in self.jobs), ()
            workplaces = [
                Workplace(SIDES[lane % 2] if layout == "two-sided" else None, own)
                for lane in range(self.num_lanes)
                if (own := self.lane(lane))
            ]
        return Station._holding({
            "tasks": tasks,
            "return_tasks": back,
            "copies": self.copies,
            "name": self.name,
            "operator": self.operator,
            "workplaces": tuple(workplaces),
            "usage": {},
            "model_loads": {},
        })  # fmt: skip


@dataclass(frozen=True)
class Line:
    stations: tuple[Post, ...]
    layout: str

    @classmethod
    def of(cls, stations: Iterable[Station], layout: str) -> Line:
        return cls(tuple(map(Post.of, stations)), layout)

    @cached_property
    def station_of(self) -> dict[str, int]:
        """Each task's station, from 1."""
        return {job.task: at for at, post in enumerate(self.stations, 1) for job in post.jobs}

    def passed(self, station: int, lane: int) -> int:
        """Return a number that grows along the product's way through the line."""
        is_back = self.layout == "u" and lane == 1
        return 2 * len(self.stations) + 1 - station if is_back else station

    @cached_property
    def result(self) -> Result:
        """The line for the checker, which would take longer to read a document than to judge it."""
        stations = tuple([post.station(self.layout) for post in self.stations])
        counts = len(stations), sum(post.copies for post in self.stations)
        return Result(
            StoredDetails(stations), "unknown", "feasibility", self.layout, *counts, None, None
        )

    def document(self) -> dict[str, Any]:
        stations = list(map(_document, self.result.stations))
        return {"format_version": 1, "layout": self.layout, "ordered": True, "stations": stations}

    def without(self, tasks: Collection[str]) -> Line:
        return self.having([post.without(tasks) for post in self.stations])

    def having(self, stations: Sequence[Post]) -> Line:
        return Line(tuple(stations), self.layout)

    def changed(self, number: int, **changes: Any) -> Line:
        """Return the line with some fields of one station changed."""
        stations = list(self.stations)
        stations[number - 1] = replace(stations[number - 1], **changes)
        return self.having(stations)


def _document(station: Station) -> dict[str, Any]:
    stated = {
        "return_tasks": list(station.return_tasks),
        "copies": station.copies > 1 and station.copies,
        "name": station.name,
        "operator": station.operator,
        "workplaces": [{"side": w.side, "tasks": list(w.tasks)} for w in station.workplaces],
    }
    return {"tasks": list(station.tasks)} | {key: value for key, value in stated.items() if value}
