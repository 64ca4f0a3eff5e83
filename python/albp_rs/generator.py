"""Seeded random instances, after Huo et al.'s generator for ACO-BS."""

import math
from collections.abc import Iterator
from itertools import islice, pairwise
from random import Random
from statistics import NormalDist

import numpy as np

from albp_rs.errors import InputError
from albp_rs.limits import MAX_TASKS, MAX_TOTAL
from albp_rs.model import graph
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import exact, show, whole
from albp_rs.model.words import listing, option, quoted

# The mean and deviation of each peak, in cycle times (the paper's Table 3b).
DISTRIBUTIONS = {
    "bottom": ((0.25, 0.08),),
    "middle": ((0.5, 0.15),),
    "bimodal": ((0.25, 0.1), (0.75, 0.25)),
}
_TOLERANCE = 0.001

_Arc = tuple[int, int]


def generate(
    num_tasks: int,
    *,
    order_strength: float = 0.6,
    distribution: str = "bottom",
    variability: float | None = None,
    cycle_time: int = 1000,
    seed: int = 0,
) -> Instance:
    """Make a random instance with no redundant arcs. The same arguments give the same instance.

    Parameters
    ----------
    num_tasks
        The tasks are ``"1"`` to ``"n"``, and every arc leads to a higher number.
    order_strength
        The share of task pairs that precedence orders, from 0 (no arcs) to 1 (a chain).
        It is met to within the effect of one arc: about 0.005 at 400 tasks, more with fewer.
    distribution
        Whole-number times peak at a quarter of the cycle time (``bottom``), at a half
        (``middle``), or equally at one and three quarters (``bimodal``).
    variability
        The longest time over the shortest, to the nearest whole time. By default it is free.
    cycle_time
        No task is longer.
    seed
        Under one seed, the graph does not depend on the times, nor the times on the graph.

    Raises
    ------
    InputError
        If an argument is out of range.
    """
    count = whole(num_tasks, "The number of tasks", 1, MAX_TASKS)
    cycle = whole(cycle_time, option("cycle_time"), 1, MAX_TOTAL // MAX_TASKS)
    seed = whole(seed, option("seed"), 0, 2**64 - 1)
    strength = _within(order_strength, "order_strength", 0, 1, "")
    if not isinstance(distribution, str) or distribution not in DISTRIBUTIONS:
        choices = listing(DISTRIBUTIONS, last="or")
        raise InputError(f"{option('distribution')} must be {choices}, not {quoted(distribution)}.")
    if variability is not None:
        why = " Times are whole numbers, and there must be a longest and a shortest."
        variability = _within(variability, "variability", 1, cycle if count > 1 else 1, why)
    times = _times(count, distribution, variability, cycle, Random(f"times {seed}"))
    arcs = _arcs(count, strength, Random(f"arcs {seed}"))
    return Instance(
        {str(task): time for task, time in enumerate(times, 1)},
        [(str(first + 1), str(second + 1)) for first, second in sorted(arcs)],
        cycle_time=cycle,
        name=f"{distribution}-{count}-os{show(strength)}"
        + (f"-tv{show(variability)}" if variability else "")
        + f"-seed{seed}",
    )


def _within(value: object, keyword: str, least: int, most: int, why: str) -> float:
    number = exact(value, option(keyword))
    if not least <= number <= most:
        raise InputError(
            f"{option(keyword)} must be from {least} to {most}, not {quoted(value)}.{why}"
        )
    return float(number)


def _times(count: int, kind: str, variability: float | None, cycle: int, rng: Random) -> list[int]:
    peaks = [NormalDist(mean * cycle, spread * cycle) for mean, spread in DISTRIBUTIONS[kind]]
    shortest, longest = 1, cycle
    if variability is not None:
        # A range centred on the mean leaves the mean where it was.
        mean = sum(peak.mean for peak in peaks) / len(peaks)
        shortest = max(1, min(round(2 * mean / (variability + 1)), int(cycle / variability)))
        longest = round(shortest * variability)
    times = []
    for _ in range(count):
        peak = rng.choice(peaks)
        share = rng.uniform(peak.cdf(shortest - 1), peak.cdf(longest))
        drawn = math.ceil(peak.inv_cdf(min(share, 1 - 1e-15)))
        times.append(min(max(drawn, shortest), longest))
    if variability is not None:
        ranked = sorted(range(count), key=times.__getitem__)
        times[ranked[0]], times[ranked[-1]] = shortest, longest
    return times


def _arcs(count: int, strength: float, rng: Random) -> list[_Arc]:
    """Join neighbouring stages only, so that no arc can be implied by a longer path."""
    if count < 2 or strength == 0:
        return []
    # Tasks of one stage are never ordered, so a high strength needs narrow stages.
    widest = 1 + (1 - strength) * (count - 1) / 4
    width = max(1, min(math.sqrt(count) / 2, widest))
    while True:
        stages = _stages(count, width, rng)
        arcs = _skeleton(stages, rng)
        reached = _strength(count, arcs)
        # The skeleton is little more than parallel chains: leave room for arcs across them.
        if reached <= strength / 2 or width == widest:
            break
        width = min(width * 1.5, widest)
    fewer, below = 0, 0.0
    further = _further_arcs(stages, arcs, rng)
    while reached < strength and (more := list(islice(further, len(arcs) // 4 + 1))):
        fewer, below = len(arcs), reached
        arcs += more
        reached = _strength(count, arcs)
    # The strength grows with each arc, so halving finds how many to keep.
    enough = len(arcs)
    while enough - fewer > 1 and min(reached - strength, strength - below) > _TOLERANCE * strength:
        middle = (fewer + enough) // 2
        if (found := _strength(count, arcs[:middle])) < strength:
            fewer, below = middle, found
        else:
            enough, reached = middle, found
    return arcs[: enough if reached - strength <= strength - below else fewer]


def _stages(count: int, width: float, rng: Random) -> list[range]:
    starts, edge = [0], 0.0
    while (start := round(edge := edge + max(1, rng.gauss(width, (width - 1) / 10)))) < count:
        starts.append(start)
    return [range(*ends) for ends in pairwise([*starts, count]) if ends[0] < ends[1]]


def _skeleton(stages: list[range], rng: Random) -> list[_Arc]:
    """Give each task a predecessor and a successor, with as few arcs as will do."""
    arcs: list[_Arc] = []
    for pair in pairwise(stages):
        size = max(map(len, pair))
        ends = [[*rng.sample(s, len(s)), *rng.choices(s, k=size - len(s))] for s in pair]
        arcs += zip(*ends, strict=True)
    rng.shuffle(arcs)
    return arcs


def _further_arcs(stages: list[range], arcs: list[_Arc], rng: Random) -> Iterator[_Arc]:
    seen = set(arcs)
    next_stage = [later for earlier, later in pairwise(stages) for _ in earlier]
    possible = sum(map(len, next_stage))
    while len(seen) < possible:
        task = rng.randrange(len(next_stage))
        if (arc := (task, rng.choice(next_stage[task]))) not in seen:
            seen.add(arc)
            yield arc


def _strength(count: int, arcs: list[_Arc]) -> float:
    return graph.order_strength(range(count), np.array(arcs, dtype=np.int64).reshape(-1, 2))
