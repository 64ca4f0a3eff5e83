"""The small records that a `Result` is made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Workplace(NamedTuple):
    """One operator's share of a station: tasks in working order, and when each starts."""

    side: str | None
    """``left`` or ``right`` on a two-sided line."""
    tasks: tuple[str, ...]
    starts: tuple[int | float, ...] = ()
    load: int | float = 0
    """The time of the tasks, without the waiting."""

    def __getitem__(self, key: Any) -> Any:
        """Take a field's name too, so that one program reads both this and its document."""
        return self._asdict()[key] if isinstance(key, str) else tuple.__getitem__(self, key)


@dataclass(frozen=True)
class Station:
    """One position on the line.

    Attributes
    ----------
    tasks
        Ids, in an order in which the tasks can be done.
    return_tasks
        On a U-line, the tasks done on the way back.
    load
        The time of all its tasks and setups. With mixed models it is weighted by demand, and
        with several workplaces it is the work of all of them.
    copies
        Parallel copies. The station has this many cycles for its load.
    usage
        Its use of each limited capacity.
    model_loads
        With mixed models, each model's load.
    overloaded_models
        The models whose own load does not fit.
    name
        Its label, such as ``ST10``, if the stations have names.
    operator, times
        With operators' own times: who works here, and their time for each of `tasks`.
    machines
        The kinds of machine that its tasks need.
    setup_time, setups, walks
        The part of the load that is setting up and walking, and the setup and the walk that
        follow each of `tasks`. The last leads back to the first task.
    deviation, margin, on_time
        With variances: the load's standard deviation, the time that the service level keeps
        free, and the chance of finishing within the cycle.
    workplaces, finish
        With two sides or several operators: each one's schedule, and when the last task ends.
        A task that needs a crew is in several.
    """

    tasks: tuple[str, ...] = ()
    return_tasks: tuple[str, ...] = ()
    load: int | float = 0
    copies: int = 1
    usage: Mapping[str, int | float] = field(default_factory=dict, hash=False)
    model_loads: Mapping[str, int | float] = field(default_factory=dict, hash=False)
    overloaded_models: tuple[str, ...] = ()
    name: str | None = None
    operator: str | None = None
    times: tuple[int | float, ...] = ()
    machines: tuple[str, ...] = ()
    setup_time: int | float = 0
    setups: tuple[int | float, ...] = ()
    walks: tuple[int | float, ...] = ()
    deviation: float | None = None
    margin: float = 0
    on_time: float | None = None
    workplaces: tuple[Workplace, ...] = ()
    finish: int | float | None = None

    @property
    def duration(self) -> int | float:
        """The time that the station takes for each unit, which has to fit the cycle."""
        if self.finish is not None:
            return self.finish
        return self.load if self.copies == 1 else self.load / self.copies

    @classmethod
    def _holding(cls, fields: dict[str, Any]) -> "Station":
        """Make one several times faster than a frozen class can. Both mappings must be given."""
        station = cls.__new__(cls)
        station.__dict__.update(fields)
        return station


class Move(NamedTuple):
    """A task whose station differs from the old line's. Stations count from 1."""

    task: str
    from_station: int
    to_station: int


class Aim(NamedTuple):
    """Something that was minimised. The bound is for lines as good in the aims before it."""

    name: str
    """``stations``, ``cycle_time``, ``efficiency`` (as stations times cycle time), ``operators``,
    ``machines`` or ``moves``."""
    value: int | float
    lower_bound: int | float

    @property
    def proved(self) -> bool:
        return self.value <= self.lower_bound


class Progress(NamedTuple):
    """The best objective value, if there is a line, and the lower bound, after some seconds."""

    seconds: float
    best: int | float | None
    lower_bound: int | float
