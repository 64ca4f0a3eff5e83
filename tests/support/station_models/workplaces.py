from dataclasses import dataclass, field
from itertools import combinations

from support.station_models import Way


@dataclass
class Workplaces:
    offered: list  # the side of each workplace that a station may have
    sides: list
    crews: list
    _known: dict = field(default_factory=dict, repr=False)

    def _suits(self, task, side):
        return self.sides[task] in ("either", side)

    def ways(self, case, tasks, number):
        if tasks not in self._known:
            counts = range(len(self.offered) + 1)
            staffings = {some for k in counts for some in combinations(self.offered, k)}
            self._known[tasks] = [
                Way(min(finishes), len(sides))
                for sides in staffings
                if (finishes := [*self._finishes(case, tasks, sides, {}, [0] * len(sides))])
            ]
        return self._known[tasks]

    def _finishes(self, case, tasks, sides, ends, free):
        """Start the tasks in every order, on every choice of workplaces."""
        if len(ends) == len(tasks):
            yield max(free, default=0)
        for task in tasks - set(ends):
            before = [a for a, b in case.arcs if b == task and a in tasks]
            if all(a in ends for a in before):
                suited = [at for at, side in enumerate(sides) if self._suits(task, side)]
                alike = {
                    tuple((sides[w], free[w]) for w in c): c
                    for c in combinations(suited, self.crews[task])
                }
                for chosen in alike.values():
                    end = (
                        max([ends[a] for a in before] + [free[w] for w in chosen])
                        + case.times[task]
                    )
                    later = [end if at in chosen else time for at, time in enumerate(free)]
                    yield from self._finishes(case, tasks, sides, ends | {task: end}, later)

    def way(self, case, tasks, number, station):
        used = [each for each in station.get("workplaces", ()) if each["tasks"]]
        sides = [each["side"] for each in used]
        if any(sides.count(side) > self.offered.count(side) for side in sides):
            return None
        starts = {task: [] for task in tasks}
        for each in used:
            spans = [
                (at, at + case.times[int(t)])
                for t, at in zip(each["tasks"], each["starts"], strict=True)
            ]
            if any(a < d and c < b for (a, b), (c, d) in combinations(spans, 2)):
                return None
            for task, start in zip(map(int, each["tasks"]), each["starts"], strict=True):
                if not self._suits(task, each["side"]):
                    return None
                starts[task].append(start)
        if any(len(at) != self.crews[task] or len(set(at)) > 1 for task, at in starts.items()):
            return None
        ends = {task: at[0] + case.times[task] for task, at in starts.items()}
        if any(ends[a] > starts[b][0] for a, b in case.arcs if a in tasks and b in tasks):
            return None
        return Way(max(ends.values(), default=0), len(used))


class TwoSided(Workplaces):
    @classmethod
    def draw(cls, rng, case):
        sides = rng.choices(["left", "right", "either"], k=len(case.times))
        return cls(["left", "right"], sides, [1] * len(sides))

    def arguments(self):
        return {"sides": dict(enumerate(self.sides))}, {"layout": "two-sided"}


class Crews(Workplaces):
    people_first = True

    @classmethod
    def draw(cls, rng, case):
        most = rng.randint(2, 3)
        crews = rng.choices([1, 1, 1, 2, most], k=len(case.times))
        return cls([None] * most, ["either"] * len(crews), crews)

    def arguments(self):
        return {"crews": dict(enumerate(self.crews))}, {"max_operators": len(self.offered)}
