"""A problem in plain numbers, which every solver is given and every line is checked against."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from graphlib import TopologicalSorter
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:  # A peer's interpreter need not have the package.
    from albp_rs import Instance

Pair = tuple[int, int]


class Workplace(NamedTuple):
    """One operator's schedule at a station that several share."""

    side: str | None
    tasks: Sequence[int]
    starts: Sequence[int]


class Stop(NamedTuple):
    """One station of a line."""

    tasks: Sequence[int]
    return_tasks: Sequence[int] = ()
    copies: int = 1
    operator: int | None = None
    workplaces: Sequence[Workplace] = ()


Line = list[Stop]


class Capacity(NamedTuple):
    """What each task uses, and what a station holds."""

    sizes: list[int]
    limit: int


@dataclass(frozen=True)
class Problem:
    """Tasks count from 0 and stations from 1. Without a cycle time, `stations` is given."""

    times: list[int]
    arcs: list[Pair]
    cycle_time: int | None = None
    stations: int | None = None
    u_line: bool = False
    capacities: dict[str, Capacity] = field(default_factory=dict)
    together: list[Pair] = field(default_factory=list)
    apart: list[Pair] = field(default_factory=list)
    allowed: dict[int, Pair] = field(default_factory=dict)
    mix: dict[str, int] = field(default_factory=dict)
    model_times: dict[str, list[int]] = field(default_factory=dict)
    mix_rule: str = "average"
    max_parallel: int = 1
    current: dict[int, int] = field(default_factory=dict)
    max_moves: int | None = None
    machines: dict[int, str] = field(default_factory=dict)
    max_machines: int | None = None
    machine_stock: dict[str, int] = field(default_factory=dict)
    variances: dict[int, Fraction] = field(default_factory=dict)
    z: Fraction = Fraction(0)
    operator_times: list[dict[int, int]] = field(default_factory=list)
    """By operator, the times of the tasks that they can do."""
    setups: dict[Pair, int] = field(default_factory=dict)
    return_setups: dict[Pair, int] = field(default_factory=dict)
    tools: dict[int, str] = field(default_factory=dict)
    changeover: int = 0
    """The time of a change of tool."""
    sides: dict[int, str] = field(default_factory=dict)
    crews: dict[int, int] = field(default_factory=dict)
    max_operators: int = 1

    @classmethod
    def of(cls, instance: Instance) -> Problem:
        """Take the tasks, station model and cycle time of an instance whose times are whole."""
        at = {task: position for position, task in enumerate(instance.ids)}

        def by_task(name: str, kind: Any) -> dict[int, Any]:
            return {at[task]: kind(value) for task, value in given(name).items()}

        def by_pair(name: str) -> dict[Pair, int]:
            return {(at[a], at[b]): int(time) for (a, b), time in given(name).items()}

        def given(name: str) -> Any:
            return getattr(instance, name, {})

        return cls(
            [int(time) for time in instance.times.values()],
            [(at[first], at[second]) for first, second in instance.precedences],
            None if instance.cycle_time is None else int(instance.cycle_time),
            variances=by_task("variances", Fraction),
            operator_times=[
                {at[task]: int(time) for task, time in times.items()}
                for times in given("operator_times").values()
            ],
            setups=by_pair("setups"),
            return_setups=by_pair("return_setups"),
            sides=by_task("sides", str),
        )

    @property
    def station_model(self) -> str:
        """Name how a station's time follows from its tasks."""
        present = {
            "variable times": self.variances,
            "operators": self.operator_times,
            "setups": self.setups or self.return_setups or self.changeover,
            "two sides": self.sides,
            "crews": self.max_operators > 1,
        }
        return next((name for name, data in present.items() if data), "sum")

    @property
    def size(self) -> int:
        return len(self.times)

    def time_rows(self, cycle: int | None = None) -> list[Capacity]:
        """Return the sums that must fit one copy of a station."""
        cycle = cycle or self.cycle_time
        assert cycle is not None
        if not self.mix:
            return [Capacity(self.times, cycle)]
        if self.mix_rule == "each":
            return [Capacity(times, cycle) for times in self.model_times.values()]
        weighted = [
            sum(share * self.model_times[model][task] for model, share in self.mix.items())
            for task in range(self.size)
        ]
        return [Capacity(weighted, cycle * sum(self.mix.values()))]

    def setup(self, first: int, second: int, returning: bool = False) -> int:
        """Return the time between neighbours, or from a station's last task back to its first."""
        listed = (self.return_setups if returning else self.setups).get((first, second), 0)
        return listed + self.changeover * (self.tools.get(first) != self.tools.get(second))

    def shuffled(self, seed: int) -> Problem:
        """Return the problem with its tasks, and its arcs, listed in a random order."""
        rng = Random(seed)
        order = rng.sample(range(self.size), self.size)
        new = {old: at for at, old in enumerate(order)}

        def listed(values: list[int]) -> list[int]:
            return [values[old] for old in order]

        def pairs(old: Iterable[Pair]) -> list[Pair]:
            return [(new[a], new[b]) for a, b in old]

        def keyed(values: dict[int, Any]) -> dict[int, Any]:
            return {new[old]: values[old] for old in order if old in values}

        by_task = ("allowed", "current", "machines", "variances", "tools", "sides", "crews")
        return replace(
            self,
            times=listed(self.times),
            arcs=pairs(rng.sample(self.arcs, len(self.arcs))),
            together=pairs(self.together),
            apart=pairs(self.apart),
            capacities={k: Capacity(listed(c.sizes), c.limit) for k, c in self.capacities.items()},
            model_times={model: listed(times) for model, times in self.model_times.items()},
            operator_times=[keyed(times) for times in self.operator_times],
            setups={(new[a], new[b]): time for (a, b), time in self.setups.items()},
            return_setups={(new[a], new[b]): time for (a, b), time in self.return_setups.items()},
            **{name: keyed(getattr(self, name)) for name in by_task},
        )

    def followers(self, reverse: bool = False) -> list[set[int]]:
        """Return each task with all that follow it, or with all that precede it."""
        after: dict[int, list[int]] = {task: [] for task in range(self.size)}
        for first, second in self.arcs:
            after[second if reverse else first].append(first if reverse else second)
        closed = [{task} for task in range(self.size)]
        for task in TopologicalSorter(after).static_order():
            closed[task].update(*(closed[follower] for follower in after[task]))
        return closed
