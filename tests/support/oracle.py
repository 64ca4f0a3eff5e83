"""Exhaustive search over small problems. It shares no code with the package.

It tries every subset of the remaining tasks at every station, and uses no bound, dominance rule
or maximal load.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from operator import add, le

from support.station_models import Way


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
    locked: list = field(default_factory=list)
    machines: dict = field(default_factory=dict)  # task -> kind
    max_machines: object = None
    stock: dict = field(default_factory=dict)
    fewest_machines: bool = False
    model: object = None  # from `station_models`; None is a sum of times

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
            and (self.max_machines is None or len(self.kinds(tasks)) <= self.max_machines)
        )

    def kinds(self, tasks):
        return {self.machines[task] for task in tasks if task in self.machines}

    def ways(self, tasks, station):
        return self.model.ways(self, tasks, station) if self.model else [Way(self.load(tasks))]

    def may_stand(self, tasks, station):
        if any((self.current.get(t) == at) != (station == at) for t in tasks for at in self.locked):
            return False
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

    def aims(self, copies, cycle, people, moves, machines):
        """Return what is minimised, in order, or None if the line breaks a limit.

        That is the objective, any operators, the moves, and the machines if they are an aim.
        """
        value = self.value(copies, cycle)
        if value is None or (self.max_moves is not None and moves > self.max_moves):
            return None
        first = (value, people) if people else (value,)
        if self.stations is None and getattr(self.model, "people_first", False):
            first = first[::-1]
        return (*first, moves, machines) if self.fewest_machines else (*first, moves)


def optimum(case):
    """Return the least `Case.aims`, or None if no line exists."""
    everything = frozenset(range(len(case.times)))
    shared = [tasks for tasks in _subsets(everything) if case.may_share(tasks)]
    pins = getattr(case.model, "pinned", {}).values()
    last_named = max([0, *case.current.values(), *map(max, case.allowed.values()), *pins])
    last_named += bool(case.locked or pins)

    @cache
    def loads(left):
        return [tasks for tasks in shared if tasks <= left and _can_come_next(case, tasks, left)]

    @cache
    def builds(tasks, station):
        """Return each (operator, machines, figures) with which a station can carry the tasks."""
        if not (tasks or station < last_named) or not case.may_stand(tasks, station):
            return []
        kinds, moves, found = sorted(case.kinds(tasks)), case.moves(tasks, station), []
        for way, copies in product(case.ways(tasks, station), range(1, case.max_parallel + 1)):
            if case.cycle_time is None or way.time <= copies * case.cycle_time:
                cycle = 0 if case.cycle_time else _quotient(way.time, copies)
                figures = (cycle, copies, way.people, moves, copies * len(kinds))
                found.append(
                    (way.operator, [k for k in kinds if k in case.stock] * copies, figures)
                )
        return found

    @cache
    def finishes(left, station, busy, taken):
        """Return the unbeaten figures of the ways to place the tasks left."""
        if not left:
            return [(0, 0, 0, 0, 0)]
        found = set()
        for tasks in loads(left):
            for operator, kinds, (cycle, *sums) in builds(tasks, station):
                held = tuple(sorted([*taken, *kinds]))
                if operator not in busy and all(held.count(k) <= case.stock[k] for k in kinds):
                    staff = busy | {operator} if operator else busy
                    for rest in finishes(left - tasks, min(station, last_named) + 1, staff, held):
                        found.add((max(cycle, rest[0]), *map(add, sums, rest[1:])))
        return _unbeaten(found)

    lines = finishes(everything, 1, frozenset(), ())
    return min(
        filter(None, (case.aims(k, cycle, *more) for cycle, k, *more in lines)), default=None
    )


def _quotient(time, copies):
    """Whole numbers compare much faster than fractions do."""
    return time // copies if time % copies == 0 else Fraction(time, copies)


def _subsets(tasks):
    return [frozenset(some) for size in range(len(tasks) + 1) for some in combinations(tasks, size)]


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
        if not any(all(map(le, other, point)) for other in kept):
            kept.append(point)
    return kept


def score(case, stations, documents=None):
    """Return the aims of [(out, back, copies)], or None if it breaks a rule.

    A station model reads its operators or schedules from the stations' `documents`.
    """
    met = [task for out, _, _ in stations for task in out]
    met += [task for _, back, _ in reversed(stations) for task in back]
    if sorted(met) != list(range(len(case.times))):
        return None
    if any(met.index(a) > met.index(b) for a, b in case.arcs):
        return None
    cycle, people, moves, machines, operators = 0, 0, 0, [], []
    for number, (out, back, copies) in enumerate(stations, 1):
        tasks = {*out, *back}
        if (back and case.layout == "straight") or copies > case.max_parallel:
            return None
        if not (case.may_share(tasks) and case.may_stand(tasks, number)):
            return None
        way = Way(case.load(tasks))
        if case.model and not (way := case.model.way(case, tasks, number, documents[number - 1])):
            return None
        cycle, people = max(cycle, Fraction(way.time) / copies), people + way.people
        machines += [*case.kinds(tasks)] * copies
        operators += [way.operator] if way.operator else []
        moves += case.moves(tasks, number)
    if case.cycle_time is not None and cycle > case.cycle_time:
        return None
    if len(set(operators)) < len(operators):
        return None
    if any(machines.count(kind) > most for kind, most in case.stock.items()):
        return None
    return case.aims(sum(copies for _, _, copies in stations), cycle, people, moves, len(machines))
