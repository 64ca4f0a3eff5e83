"""Seeded lines with a plant's rules. Each rule is read off a planted line, so a line exists."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

import albp_rs
from benches import verify
from benches.greedy import Greedy
from benches.problem import Capacity, Line, Problem
from benches.rows import Case

# Tasks, rules, order strength, time distribution, and cycle time against tasks of up to 1000.
_CASES = (
    (100, "zoning", 0.6, "bimodal", 1000),
    (300, "zoning", 0.2, "bottom", 1000),
    (100, "allowed", 0.2, "bottom", 1000),
    (300, "allowed", 0.6, "bimodal", 2000),
    (100, "capacities", 0.6, "bottom", 1000),
    (300, "capacities", 0.6, "bimodal", 3000),
    (100, "each", 0.6, "bottom", 1000),
    (300, "average", 0.9, "middle", 1500),
    (100, "parallel", 0.9, "bimodal", 550),
    (300, "parallel", 0.6, "middle", 600),
    (100, "rebalance", 0.6, "bottom", 1500),
    (300, "rebalance", 0.6, "bottom", 3000),
    (100, "capacities+zoning+allowed", 0.6, "bimodal", 2000),
    (300, "capacities+zoning+allowed", 0.2, "bottom", 2000),
    (100, "zoning+capped", 0.2, "bottom", 1000),
    (300, "each+parallel+zoning", 0.6, "bimodal", 800),
)


def plant_cases(seed: int = 0) -> list[Case]:
    cases = []
    for at, (size, rules, strength, distribution, cycle) in enumerate(_CASES):
        own_seed = seed * len(_CASES) + at
        instance = albp_rs.generate(
            size, order_strength=strength, distribution=distribution, seed=own_seed
        )
        problem, line = planted(replace(Problem.of(instance), cycle_time=cycle), rules, own_seed)
        name = f"{rules} {size}" + (f" seed {seed}" if seed else "")
        cases.append(Case("plants", name, problem, {"upper": verify.value(problem, line)}))
    return cases


def mixed_cases(count: int = 120) -> list[Case]:
    """Return lines of 10 to 30 tasks, each with two to four rules."""
    cases = []
    for seed in range(count):
        rng = Random(seed)
        size = rng.randint(10, 30)
        instance = albp_rs.generate(size, order_strength=rng.choice((0.2, 0.4, 0.6)), seed=seed)
        plain = Problem.of(instance)
        cycle = max(*plain.times, sum(plain.times) // rng.randint(3, size // 3))
        kinds = ["zoning", "allowed", "capacities", "parallel"]
        kinds += [rng.choice(("each", "average")), rng.choice(("rebalance", "capped"))]
        rules = "+".join(rng.sample(kinds, rng.randint(2, 4)))
        problem, line = planted(replace(plain, cycle_time=cycle), rules, seed)
        known: dict[str, float] = {"upper": verify.value(problem, line)}
        cases.append(Case("mixed", f"{rules} {size} seed {seed}", problem, known))
    return cases


def planted(problem: Problem, rules: str, seed: int) -> tuple[Problem, Line]:
    """Add rules, joined by ``+``, to a plain problem. Return it with a line that keeps them."""
    rng, names = Random(seed), rules.split("+")
    for name in names:
        if name in _SHAPING:
            problem = _SHAPING[name](problem, rng)
    line = _random_line(problem, rng)
    for name in names:
        if name not in _SHAPING:
            problem = _READ_OFF[name](problem, line, rng)
    assert not any(verify.violations(problem, line))
    return problem, line


def _random_line(problem: Problem, rng: Random) -> Line:
    line = Greedy(problem).line([time * rng.uniform(0.5, 1.5) for time in problem.times])
    assert line is not None
    return line


def _capacities(problem: Problem, rng: Random) -> Problem:
    """Add an ergonomic score and parts bins, each about as tight as the time."""
    stations = sum(problem.times) / problem.time_rows()[0].limit
    columns = {
        "ergo": [rng.choice((0, 1, 1, 2, 3, 5, 8)) for _ in problem.times],
        "bins": [rng.randint(1, 6) for _ in problem.times],
    }
    limits = {name: max(*sizes, round(sum(sizes) / stations)) for name, sizes in columns.items()}
    return replace(problem, capacities={k: Capacity(columns[k], limits[k]) for k in columns})


def _models(problem: Problem, rng: Random, rule: str) -> Problem:
    """Add three models. The first does every task, and the others skip one in seven."""
    longest = max(problem.times)
    times = {"A": problem.times}
    for model in "BC":
        varied = [min(longest, round(time * rng.uniform(0.8, 1.5))) for time in problem.times]
        times[model] = [time if rng.random() > 1 / 7 else 0 for time in varied]
    return replace(problem, mix={"A": 5, "B": 3, "C": 2}, model_times=times, mix_rule=rule)


def zoning(problem: Problem, line: Line, rng: Random) -> Problem:
    """Join a pair for one task in ten. Part a pair for one in two, near enough to matter."""
    held = [[*stop.tasks, *stop.return_tasks] for stop in line]
    shared = [tasks for tasks in held if len(tasks) > 1]
    together = [rng.sample(rng.choice(shared), 2) for _ in range(problem.size // 10)]
    apart = []
    for _ in range(problem.size // 2):
        near = rng.randrange(len(line) - 1)
        far = min(near + rng.randint(1, 2), len(line) - 1)
        apart.append((rng.choice(held[near]), rng.choice(held[far])))
    return replace(problem, together=[(a, b) for a, b in together], apart=apart)


def _allowed(problem: Problem, line: Line, rng: Random) -> Problem:
    """Give one task in eight a window, or one fixed station. The last stations stay free."""
    station = verify.stations_of(line)
    early = [task for task in range(problem.size) if station[task] <= 0.85 * len(line)]
    allowed = {}
    for task in rng.sample(early, problem.size // 8):
        down, up = (0, 0) if rng.random() < 0.25 else (rng.randint(0, 3), rng.randint(0, 3))
        allowed[task] = (max(1, station[task] - down), station[task] + up)
    return replace(problem, allowed=allowed)


def _rebalance(problem: Problem, _: Line, rng: Random) -> Problem:
    """The old line ran at a takt a tenth longer, and lacked one task in thirty."""
    slower = replace(problem, cycle_time=problem.time_rows()[0].limit * 11 // 10)
    old = verify.stations_of(_random_line(slower, rng))
    return replace(problem, current={t: at for t, at in old.items() if rng.random() > 1 / 30})


def _capped(problem: Problem, line: Line, rng: Random) -> Problem:
    """The old line has one task in eight a station off. Twice as many may move."""
    current = verify.stations_of(line)
    for task in rng.sample(range(problem.size), problem.size // 8):
        current[task] = min(max(current[task] + rng.choice((-1, 1)), 1), len(line))
    return replace(problem, current=current, max_moves=problem.size // 4)


_SHAPING: dict[str, Callable[[Problem, Random], Problem]] = {
    "capacities": _capacities,
    "average": lambda problem, rng: _models(problem, rng, "average"),
    "each": lambda problem, rng: _models(problem, rng, "each"),
    "parallel": lambda problem, _: replace(problem, max_parallel=2),
}
_READ_OFF = {"zoning": zoning, "allowed": _allowed, "rebalance": _rebalance, "capped": _capped}
