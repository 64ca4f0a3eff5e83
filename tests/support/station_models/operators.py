from dataclasses import dataclass

from support.station_models import Way


@dataclass
class Operators:
    times: dict  # name -> {task: time}
    absent: list
    pinned: dict
    current: dict

    @classmethod
    def draw(cls, rng, case):
        names = ["Ana", "Bo", "Cy", "Di", "Ed"][: rng.randint(2, 5)]
        times = {
            name: {
                t: rng.randint(0, time) for t, time in enumerate(case.times) if rng.random() < 0.8
            }
            for name in names
        }
        absent = rng.sample(names, rng.random() < 0.3)
        pinned = {name: rng.randint(1, 3) for name in rng.sample(names, rng.random() < 0.3)}
        current = {name: at for at, name in enumerate(rng.sample(names, len(names)), 1)}
        return cls(times, absent, pinned, current if case.current else {})

    def arguments(self):
        data = {"operator_times": self.times, "current_operators": self.current}
        return data, {"absent": self.absent, "pin_operator": self.pinned}

    def pins(self, case):
        busy = set(case.locked) & set(case.current.values())
        kept = [(name, at) for name, at in self.current.items() if at in busy]
        return [(name, at) for name, at in [*self.pinned.items(), *kept] if name not in self.absent]

    def ways(self, case, tasks, number):
        if not tasks:
            return [Way(0)]
        return [
            Way(sum(times[task] for task in tasks), operator=name)
            for name, times in self.times.items()
            if name not in self.absent and all(task in times for task in tasks)
            if all((name == who) == (number == at) for who, at in self.pins(case))
        ]

    def way(self, case, tasks, number, station):
        ways = self.ways(case, tasks, number)
        return next((way for way in ways if way.operator in (None, station["operator"])), None)
