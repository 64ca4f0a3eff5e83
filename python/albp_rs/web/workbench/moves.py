"""Moving one task, and trying it in every place so that the page can light them up."""

from time import perf_counter
from typing import Any

from albp_rs.errors import InputError
from albp_rs.model.words import safe
from albp_rs.solving.rules.base import Violation
from albp_rs.web.workbench.bench import Bench
from albp_rs.web.workbench.line import Job, Line, Post

_NO_ROOM = ("cycle_time", "capacity")
"""The rules that moving some other task away would mend."""
_SECONDS_A_PART = 0.03
_FITS = ("allowed", "tight", "barred")


def lanes_of(bench: Bench, post: Post) -> range:
    """Return a station's lanes, with an empty one if there is room for another operator."""
    if bench.judged.layout != "straight":
        return range(2)
    return range(max(post.num_lanes, min(post.num_lanes + 1, bench.max_operators)))


class Move:
    """A task that has been picked up."""

    def __init__(self, bench: Bench, task: str) -> None:
        self._bench, self._task, line = bench, task, bench.judged
        self._home, self._rest = line.station_of.get(task), line.without([task])
        if self._home in bench.locks:
            raise InputError(f"{self._title(self._home or 0)} is locked. Unlock it first.")
        self._scheduled = bench.scheduled
        arcs = bench.tasks.precedences
        self._earlier = {first for first, second in arcs if second == task}
        self._later = {second for first, second in arcs if first == task}
        self._neighbours = {
            job.task: line.passed(station, min(job.lanes))
            for station, post in enumerate(line.stations, 1)
            for job in post.jobs
            if job.task in self._earlier or job.task in self._later
        }

    def to(self, station: int, lane: int | None, before: str | None, last: bool) -> Line:
        """Return the line with the task put down, before another or last, if either is asked.

        Within its own lane the task goes just where it is put. Elsewhere it goes to the nearest
        spot between its predecessors and its successors. With no lane given, it takes the best.
        """
        if obstacle := self._obstacle(station):
            raise InputError(obstacle)
        post = self._bench.judged.stations[station - 1]
        in_order = station == self._home and (before is not None or last)
        if lane is None:
            if station == self._home and not in_order:
                return self._bench.judged
            own = next((job.lanes for job in post.jobs if job.task == self._task), ())
            lane = min(own) if own else self._best(self._trials(station))["place"]["lane"]
        if lane not in lanes_of(self._bench, post):
            raise InputError(f"{self._title(station)} has no such place.")
        if self._task in post.lane(lane) and (before == self._task or not in_order):
            return self._bench.judged
        return self._rest.changed(
            station,
            jobs=self._jobs_with(station, lane, before, exactly=self._task in post.lane(lane)),
            scheduled=self._scheduled,
        )

    def places(self, done: int = 0) -> dict[str, Any]:
        """Return how the task would fit each lane, and each station at its best lane.

        A long line is answered in parts, the nearest stations first. `done` counts the stations
        of the parts before.
        """
        numbers = range(1, len(self._rest.stations) + 1)
        nearest = sorted(numbers, key=lambda station: abs(station - (self._home or 0)))
        places, deadline = [], perf_counter() + _SECONDS_A_PART
        for station in nearest[done:]:
            trials = self._trials(station)
            places += [*trials, self._best(trials) | {"place": {"station": station, "lane": None}}]
            done += 1
            if perf_counter() > deadline:
                break
        return {"places": places, "done": done, "more": done < len(nearest)}

    def _trials(self, station: int) -> list[dict[str, Any]]:
        lanes = lanes_of(self._bench, self._bench.judged.stations[station - 1])
        return [
            {"place": {"station": station, "lane": lane}, "fit": fit, "reason": reason}
            for lane in lanes
            for fit, reason in [self._fit(station, lane)]
        ]

    def _best(self, trials: list[dict[str, Any]]) -> dict[str, Any]:
        return min(trials, key=lambda trial: _FITS.index(trial["fit"]))

    def _fit(self, station: int, lane: int) -> tuple[str, str | None]:
        if obstacle := self._obstacle(station) or self._out_of_reach(station, lane):
            return "barred", obstacle
        line = self.to(station, lane, before=None, last=False)
        findings = self._bench.judge.findings(line.result)
        found = [each for each in findings if self._concerns(each, station)]
        if broken := [each for each in found if each.rule not in _NO_ROOM]:
            return "barred", broken[0].sentence
        return ("tight", found[0].sentence) if found else ("allowed", None)

    def _out_of_reach(self, station: int, lane: int) -> str | None:
        """Spare the checker the places, often most, that the product passes too soon or late."""
        here = self._rest.passed(station, lane)
        for task, there in self._neighbours.items():
            if there > here if task in self._earlier else there < here:
                when = "first" if task in self._earlier else "later"
                where = self._rest.result.station_name(self._rest.station_of[task])
                return f"Task {safe(task)}, at station {safe(where)}, must come {when}."
        return None

    def _concerns(self, finding: Violation, station: int) -> bool:
        return self._task in finding.tasks or (not finding.tasks and finding.station == station)

    def _obstacle(self, station: int) -> str | None:
        if station in self._bench.locks:
            return f"{self._title(station)} is locked."
        if self._task in self._bench.pins and self._home not in (None, station):
            return f"Task {safe(self._task)} is pinned. Take out its pin to move it."
        return None

    def _jobs_with(
        self, station: int, lane: int, before: str | None, exactly: bool
    ) -> tuple[Job, ...]:
        jobs = self._rest.stations[station - 1].jobs
        # The legs of a U are met at different times, but workplaces wait for each other.
        near = {job.task: at for at, job in enumerate(jobs) if self._scheduled or lane in job.lanes}
        at = len(jobs) if before is None else near.get(before, len(jobs))
        if not exactly or self._scheduled:
            others = {t: i for t, i in near.items() if not (exactly and lane in jobs[i].lanes)}
            at = min([at, *(others[task] for task in self._later & others.keys())])
            at = max([at, *(others[task] + 1 for task in self._earlier & others.keys())])
        return (*jobs[:at], Job(self._task, self._lanes(station, lane)), *jobs[at:])

    def _lanes(self, station: int, lane: int) -> frozenset[int]:
        """A task that needs a crew takes this lane, and as many others as it needs."""
        crew = self._bench.tasks.crews.get(self._task, 1)
        post = self._bench.judged.stations[station - 1]
        own = next((job.lanes for job in post.jobs if job.task == self._task), ())
        return frozenset(list(dict.fromkeys([lane, *own, *range(crew)]))[:crew])

    def _title(self, station: int) -> str:
        return f"Station {safe(self._rest.result.station_name(station))}"
