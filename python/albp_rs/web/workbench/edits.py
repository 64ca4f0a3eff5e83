"""What the user can do to a line. Each edit returns the parts of the plan that it changes."""

from typing import Annotated, Any, Literal

from pydantic import Field

from albp_rs.errors import InputError
from albp_rs.limits import MAX_PARALLEL
from albp_rs.solving.check import check
from albp_rs.web.workbench.bench import Bench, Record
from albp_rs.web.workbench.line import Line, Post
from albp_rs.web.workbench.moves import Move

Changes = dict[str, Any]


def task_at(bench: Bench, key: int) -> str:
    """The page, like the report's charts, knows a task by its position."""
    if not 0 <= key < bench.tasks.num_tasks:
        raise InputError(f"There is no task at position {key}.")
    return bench.tasks.ids[key]


def _station(bench: Bench, number: int, beyond: int = 0) -> int:
    if not 1 <= number <= len(bench.judged.stations) + beyond:
        raise InputError(f"There is no station {number}.")
    return number


def _unlocked(bench: Bench, number: int) -> int:
    if number in bench.locks:
        raise InputError("That station is locked. Unlock it first.")
    return _station(bench, number)


def _toggled(members: list[Any], member: object) -> list[Any]:
    return sorted(set(members) ^ {member})


def _resized(bench: Bench, line: Line) -> Changes:
    """Where the goal is a number of stations, it follows the line."""
    changes: Changes = {"line": line.document()}
    if bench.judge.problem.objective in ("cycle_time", "feasibility"):
        count = sum(post.copies for post in line.stations)
        changes["options"] = bench.options | {"stations": count}
    return changes


class Place(Record):
    station: int
    lane: int | None = None


class MoveTask(Record):
    kind: Literal["move"]
    task: int
    place: Place
    before: int | None = None
    last: bool = False

    def changes(self, bench: Bench) -> Changes:
        before = None if self.before is None else task_at(bench, self.before)
        station = _station(bench, self.place.station)
        line = Move(bench, task_at(bench, self.task)).to(
            station, self.place.lane, before, self.last
        )
        return {} if line == bench.judged else {"line": line.document()}


class Pin(Record):
    kind: Literal["pin"]
    task: int

    def changes(self, bench: Bench) -> Changes:
        task = task_at(bench, self.task)
        if task not in bench.judged.station_of:
            raise InputError("Put the task at a station before you pin it.")
        return {"pins": _toggled(bench.pins, task)}


class Lock(Record):
    kind: Literal["lock"]
    station: int

    def changes(self, bench: Bench) -> Changes:
        return {"locks": _toggled(bench.locks, _station(bench, self.station))}


class AddStation(Record):
    kind: Literal["add"]
    station: int

    def changes(self, bench: Bench) -> Changes:
        stations = list(bench.judged.stations)
        stations.insert(_station(bench, self.station, beyond=1) - 1, Post())
        locks = [number + (number >= self.station) for number in bench.locks]
        return _resized(bench, bench.judged.having(stations)) | {"locks": locks}


class CloseStation(Record):
    """Its tasks are then at no station, and later stations move up."""

    kind: Literal["close"]
    station: int

    def changes(self, bench: Bench) -> Changes:
        stations = list(bench.judged.stations)
        freed = {job.task for job in stations.pop(_unlocked(bench, self.station) - 1).jobs}
        if not stations:
            raise InputError("A line needs at least one station.")
        return _resized(bench, bench.judged.having(stations)) | {
            "locks": [number - (number > self.station) for number in bench.locks],
            "pins": [task for task in bench.pins if task not in freed],
        }


class Staff(Record):
    """An operator who stands at another station changes places with this one's."""

    kind: Literal["staff"]
    station: int
    operator: str

    def changes(self, bench: Bench) -> Changes:
        line = bench.judged
        relieved = line.stations[_unlocked(bench, self.station) - 1].operator
        for number, post in enumerate(line.stations, 1):
            if post.operator == self.operator:
                line = line.changed(_unlocked(bench, number), operator=relieved)
        return {"line": line.changed(self.station, operator=self.operator).document()}


class Copies(Record):
    kind: Literal["copies"]
    station: int
    copies: int = Field(ge=1, le=MAX_PARALLEL)

    def changes(self, bench: Bench) -> Changes:
        line = bench.judged.changed(_unlocked(bench, self.station), copies=self.copies)
        return _resized(bench, line)


class Adopt(Record):
    """Start from a line that the user's own table states."""

    kind: Literal["adopt"]
    line: dict[str, Any]

    def changes(self, bench: Bench) -> Changes:
        # The checker puts a table's rows into a working order, and sees what shape the line has.
        result = check(bench.tasks, self.line, **bench.rules).result
        shape = {
            "layout": result.layout,
            "max_parallel": result.max_parallel,
            "max_operators": result.settings.get("max_operators", 1),
        }
        options = {name: value for name, value in shape.items() if value not in ("straight", 1)}
        line = Line.of(result.stations, result.layout).document()
        return {"line": line, "options": bench.options | options, "pins": [], "locks": []}


Edit = Annotated[
    MoveTask | Pin | Lock | AddStation | CloseStation | Staff | Copies | Adopt,
    Field(discriminator="kind"),
]
