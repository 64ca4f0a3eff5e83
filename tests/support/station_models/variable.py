import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from support.station_models import Way


@dataclass
class Variable:
    variances: list
    z: Decimal

    @classmethod
    def draw(cls, rng, case):
        variances = [rng.choice([0, 0, 1, 1, 2, 4]) for _ in case.times]
        case.times = [max(time - rng.randint(1, 3), 0) for time in case.times]
        return cls(variances, Decimal(rng.choice(["0", "0.5", "1", "1.28", "1.645"])))

    def arguments(self):
        return {"variances": dict(enumerate(self.variances))}, {"z": self.z}

    def _time(self, case, tasks):
        root = Decimal(sum(self.variances[task] for task in tasks)).sqrt()
        return Fraction(sum(case.times[task] for task in tasks) + self.z * root)

    def ways(self, case, tasks, number):
        time = self._time(case, tasks)
        if case.cycle_time is not None:
            return [Way(time)]
        # A shortest cycle time is stated to the fifth digit of the longest task.
        longest = max(self._time(case, [task]) for task in range(len(case.times))) or 1
        step = Fraction(10) ** (math.floor(math.log10(longest)) - 4)
        return [Way(math.ceil(time / step) * step)]

    def way(self, case, tasks, number, station):
        return self.ways(case, tasks, number)[0]
