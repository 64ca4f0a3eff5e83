"""Exhaustive search over small problems. It shares no code with the package.

It tries every subset of the remaining tasks at every station, and uses no bound, dominance rule
or maximal load.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import lcm


@dataclass
class Case:
    """A problem over the tasks 0 to n - 1. Stations count from 1."""

    times: list
    arcs: list = field(default_factory=list)
    cycle_time: object = None
    stations: object = None
    layout: str = "straight"
    together: list = field(default_factory=list)
    apart: list = field(default_factory=list)
    allowed: dict = field(default_factory=dict)
    capacities: dict = field(default_factory=dict)  # name -> (sizes, limit)
    models: dict = field(default_factory=dict)  # name -> (share, times); replaces `times`
    mix_rule: str = "average"
    max_parallel: int = 1
    current: dict = field(default_factory=dict)
    max_moves: object = None

    def load(self, tasks):
        """Return the time that has to fit the station's cycles."""
        if not self.models:
            return sum(self.times[task] for task in tasks)
        loads = [(share, sum(times[t] for t in tasks)) for share, times in self.models.values()]
        if self.mix_rule == "each":
            return max(load for _, load in loads)
        return Fraction(sum(share * load for share, load in loads), sum(s for s, _ in loads))

    def may_share(self, tasks):
        return (
            all((a in tasks) == (b in tasks) for a, b in self.together)
            and not any(a in tasks and b in tasks for a, b in self.apart)
            and all(sum(s[t] for t in tasks) <= limit for s, limit in self.capacities.values())
        )

    def may_stand(self, tasks, station):
        return all(station in self.allowed.get(task, [station]) for task in tasks)

    def moves(self, tasks, station):
        return sum(self.current.get(task, station) != station for task in tasks)

    def value(self, copies, cycle):
        """Return the objective of a line, or None if it has too many stations."""
        if self.stations is None:
            return copies
        if isinstance(self.stations, tuple):
            return max(copies, self.stations[0]) * cycle if copies <= self.stations[1] else None
        if copies > self.stations:
            return None
        return cycle if self.cycle_time is None else 0


def optimum(case):
    """Return the least (objective, moves), or None if no line exists."""
    everything = frozenset(range(len(case.times)))
    shared = {tasks: case.load(tasks) for tasks in _subsets(everything) if case.may_share(tasks)}
    # Whole cycle times compare much faster than fractions do.
    scale = lcm(*range(1, case.max_parallel + 1)) * lcm(*(v.denominator for v in shared.values()))
    builds = {tasks: _builds(case, load, scale) for tasks, load in shared.items()}
    last_named = max([0, *case.current.values(), *map(max, case.allowed.values())])

    @cache
    def loads(left):
        return [tasks for tasks in builds if tasks <= left and _can_come_next(case, tasks, left)]

    @cache
    def finishes(left, station):
        """Return the unbeaten (copies, cycle, moves) of the ways to place the tasks left."""
        if not left:
            return [(0, 0, 0)]
        found = set()
        for tasks in loads(left):
            if (tasks or station < last_named) and case.may_stand(tasks, station):
                moves = case.moves(tasks, station)
                for rest in finishes(left - tasks, min(station, last_named) + 1):
                    for copies, cycle in builds[tasks]:
                        found.add((copies + rest[0], max(cycle, rest[1]), moves + rest[2]))
        return _unbeaten(found)

    ranked = [
        (case.value(copies, Fraction(cycle, scale)), moves)
        for copies, cycle, moves in finishes(everything, 1)
        if case.max_moves is None or moves <= case.max_moves
    ]
    return min((pair for pair in ranked if pair[0] is not None), default=None)


def _subsets(tasks):
    return [frozenset(some) for size in range(len(tasks) + 1) for some in combinations(tasks, size)]


def _builds(case, load, scale):
    """Return each (copies, scaled cycle time) at which a station can carry the load."""
    counts = range(1, case.max_parallel + 1)
    if case.cycle_time is None:
        return [(copies, int(load * scale) // copies) for copies in counts]
    return [(copies, 0) for copies in counts if load <= copies * case.cycle_time]


def _can_come_next(case, tasks, left):
    """On the way out nothing left may precede them; on a U's way back nothing left may follow."""
    arcs = [(a, b) for a, b in case.arcs if a in left and b in left]
    later = left - tasks
    back = set()
    while more := {b for a, b in arcs if b in tasks and (a in later or a in back)} - back:
        back |= more
    if case.layout == "straight":
        return not back
    return not any(a in back and b in later for a, b in arcs)


def _unbeaten(points):
    kept = []
    for point in sorted(points):
        if not any(other[1] <= point[1] and other[2] <= point[2] for other in kept):
            kept.append(point)
    return kept


def score(case, stations):
    """Return the (objective, moves) of [(out, back, copies)], or None if it breaks a rule."""
    met = [task for out, _, _ in stations for task in out]
    met += [task for _, back, _ in reversed(stations) for task in back]
    if sorted(met) != list(range(len(case.times))):
        return None
    if any(met.index(a) > met.index(b) for a, b in case.arcs):
        return None
    cycle = moves = 0
    for number, (out, back, copies) in enumerate(stations, 1):
        tasks = {*out, *back}
        if (back and case.layout == "straight") or copies > case.max_parallel:
            return None
        if not (case.may_share(tasks) and case.may_stand(tasks, number)):
            return None
        cycle = max(cycle, Fraction(case.load(tasks), copies))
        moves += case.moves(tasks, number)
    if case.cycle_time is not None and cycle > case.cycle_time:
        return None
    if case.max_moves is not None and moves > case.max_moves:
        return None
    value = case.value(sum(copies for _, _, copies in stations), cycle)
    return None if value is None else (value, moves)
