from dataclasses import dataclass
from itertools import pairwise, permutations, product

from support.station_models import Way


@dataclass
class Setups:
    forward: dict
    backward: dict
    tools: list
    change: int
    places: list
    rate: int

    @classmethod
    def draw(cls, rng, case):
        """Pairs are drawn freely, so they often break the triangle inequality."""
        tasks, kind = range(len(case.times)), rng.choice(["pairs", "pairs", "columns", "both"])
        case.times = [max(time - rng.randint(1, 3), 0) for time in case.times]

        def pairs():
            every = product(tasks, tasks) if kind != "columns" else ()
            return {pair: rng.choice([0, 0, 1, 1, 2, 6]) for pair in every}

        change, rate = (0, 0) if kind == "pairs" else (rng.randint(0, 2), rng.randint(0, 1))
        tools, places = rng.choices("abc", k=len(tasks)), rng.choices([-1, 0, 1], k=len(tasks))
        return cls(pairs(), pairs(), tools, change, places, rate)

    def arguments(self):
        data = {"setups": self.forward, "return_setups": self.backward}
        data["columns"] = {"tool": self.tools, "x": self.places}
        return data, {"changeover": {"tool": self.change}, "walk": {"x": self.rate}}

    def _time(self, case, order):
        if not order:
            return 0
        time = sum(case.times[task] for task in order) + self.backward.get((order[-1], order[0]), 0)
        time += sum(self.forward.get(pair, 0) for pair in pairwise(order))
        for a, b in pairwise([*order, order[0]]):
            time += self.change * (self.tools[a] != self.tools[b])
            time += self.rate * abs(self.places[a] - self.places[b])
        return time

    def ways(self, case, tasks, number):
        if number in case.locked:
            return [Way(self._time(case, [task for task in case.current if task in tasks]))]
        arcs = [(a, b) for a, b in case.arcs if a in tasks and b in tasks]
        orders = (o for o in permutations(tasks) if all(o.index(a) < o.index(b) for a, b in arcs))
        return [Way(min(self._time(case, order) for order in orders))]

    def way(self, case, tasks, number, station):
        return Way(self._time(case, [*map(int, station["tasks"])]))
