"""Start times for one station of a user's line. The checker verifies whatever comes of it."""

from collections.abc import Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple, TypeAlias

from albp_rs.model.numbers import Exact

_MOST_STEPS = 50_000
"""The search ends after weighing this many placements, once it has a schedule."""


class Job(NamedTuple):
    """A task that takes so many of the workplaces that suit it, or else all of those."""

    task: int
    time: Exact
    workplaces: Sequence[int]
    people: int


class Workload(NamedTuple):
    jobs: Sequence[Job]
    before: Sequence[Sequence[int]]
    """Each task's predecessors, at this station or not."""
    workplaces: int


class _Placement(NamedTuple):
    start: Exact
    tail: Exact
    """The longest chain of work that it opens, its own time included."""
    job: Job
    workplaces: Sequence[int]


Schedule: TypeAlias = list[tuple[list[int], list[Exact]]]
"""Each workplace's tasks and their starts."""


def earliest_starts(
    waits_for: Mapping[int, Sequence[int]], times: Sequence[Exact]
) -> dict[int, Exact] | None:
    """Start each task once those that it waits for have ended. None if they wait in a circle."""
    starts: dict[int, Exact] = {}
    try:
        for task in TopologicalSorter(waits_for).static_order():
            starts[task] = max([starts[t] + times[t] for t in waits_for[task]], default=0)
    except CycleError:
        return None
    return starts


def shortest_schedule(workload: Workload, enough: Exact) -> tuple[Exact, Schedule]:
    """Return the earliest finish and its schedule, or the first that finishes within `enough`.

    A depth-first search over the order in which tasks start.
    """
    search = _Search(workload)
    best: list[_Placement] = []
    finish: Exact | None = None
    stack = [search.choices()]
    while stack and (finish is None or (finish > enough and search.steps < _MOST_STEPS)):
        placement = next(stack[-1], None)
        if placement is None:
            stack.pop()
            search.undo()
        elif finish is None or placement.start + placement.tail < finish:
            search.place(placement)
            end = max(each.start + each.job.time for each in search.placed)
            if len(search.placed) == len(workload.jobs) and (finish is None or end < finish):
                finish, best = end, list(search.placed)
            stack.append(search.choices() if finish is None or end < finish else iter(()))
    used = [[each for each in best if at in each.workplaces] for at in range(workload.workplaces)]
    return finish or 0, [([p.job.task for p in each], [p.start for p in each]) for each in used]


class _Search:
    def __init__(self, workload: Workload) -> None:
        self.jobs = {job.task: job for job in workload.jobs}
        self.before = {t: [p for p in workload.before[t] if p in self.jobs] for t in self.jobs}
        self.tails = {task: job.time for task, job in self.jobs.items()}
        for task in reversed(list(TopologicalSorter(self.before).static_order())):
            for other in self.before[task]:
                self.tails[other] = max(self.tails[other], self.jobs[other].time + self.tails[task])
        self.placed: list[_Placement] = []
        self.ends: dict[int, Exact] = {}
        self.free: list[list[Exact]] = [[0] * workload.workplaces]
        self.steps = 0

    def choices(self) -> Iterator[_Placement]:
        """Return what can start next, and no earlier than the last did, the soonest first."""
        free, found = self.free[-1], []
        last = self.placed[-1].start if self.placed else 0
        for task, job in self.jobs.items():
            if task not in self.ends and all(other in self.ends for other in self.before[task]):
                ready = max([self.ends[other] for other in self.before[task]], default=0)
                soonest = sorted(job.workplaces, key=free.__getitem__)
                ways = [[at] for at in soonest] if job.people == 1 else [soonest[: job.people]]
                for way in ways:
                    if (start := max(ready, *[free[at] for at in way])) >= last:
                        found.append(_Placement(start, self.tails[task], job, way))
        self.steps += len(found) + 1
        return iter(sorted(found, key=lambda each: (each.start, -each.tail)))

    def place(self, placement: _Placement) -> None:
        end = self.ends[placement.job.task] = placement.start + placement.job.time
        self.placed.append(placement)
        self.free.append(
            [end if at in placement.workplaces else t for at, t in enumerate(self.free[-1])]
        )

    def undo(self) -> None:
        if self.placed:
            del self.ends[self.placed.pop().job.task]
            self.free.pop()
