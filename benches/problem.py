"""A problem in plain integers, which every solver is given and every line is checked against."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from graphlib import TopologicalSorter
from random import Random
from typing import NamedTuple

from albp_rs import Instance

Pair = tuple[int, int]


class Stop(NamedTuple):
    """One station of a line."""

    tasks: Sequence[int]
    return_tasks: Sequence[int] = ()
    copies: int = 1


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

    @classmethod
    def of(cls, instance: Instance) -> Problem:
        """Take the times, arcs and cycle time of an instance whose numbers are whole."""
        position = {task: at for at, task in enumerate(instance.ids)}
        return cls(
            [int(time) for time in instance.times.values()],
            [(position[first], position[second]) for first, second in instance.precedences],
            None if instance.cycle_time is None else int(instance.cycle_time),
        )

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

    def shuffled(self, seed: int) -> Problem:
        """Return a table's problem with its tasks, and its arcs, listed in a random order."""
        rng = Random(seed)
        order = rng.sample(range(self.size), self.size)
        new = {old: at for at, old in enumerate(order)}
        return replace(
            self,
            times=[self.times[old] for old in order],
            arcs=[(new[a], new[b]) for a, b in rng.sample(self.arcs, len(self.arcs))],
            capacities={
                name: Capacity([sizes[old] for old in order], limit)
                for name, (sizes, limit) in self.capacities.items()
            },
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
