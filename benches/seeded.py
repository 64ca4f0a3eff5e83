"""Seeded lines for the problems that have no public table."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise, product
from random import Random

import albp_rs
from benches import verify
from benches.plant_cases import zoning
from benches.problem import Capacity, Line, Problem, Stop
from benches.rows import Case

_CYCLE = 1000
_MACHINES = {"lockstitch": 8, "overlock": 5, "coverstitch": 2, "iron": 2, "bartack": 1, "button": 1}
"""Each kind, and how common it is."""


def _generated(size: int, strength: float, seed: int) -> Problem:
    return Problem.of(albp_rs.generate(size, order_strength=strength, seed=seed))


def _planted_case(table: str, name: str, problem: Problem, line: Line, group: str) -> Case:
    """Shuffle the tasks, so that their numbers say nothing of the planted line."""
    assert not any(verify.violations(problem, line))
    return Case(table, name, problem.shuffled(0), {"upper": verify.value(problem, line)}, group)


def with_changeovers(problem: Problem, rng: Random) -> Problem:
    tools = {task: rng.choice("ABCDEF") for task in range(problem.size)}
    return replace(problem, tools=tools, changeover=40)


def with_sides(problem: Problem, rng: Random) -> Problem:
    sides = rng.choices(("left", "right", "either"), (1, 1, 2), k=problem.size)
    return replace(problem, sides=dict(enumerate(sides)))


def crews() -> list[Case]:
    """Up to three people share a station, and one task in six needs two or three."""
    cases = []
    for seed, (size, strength, _) in enumerate(product((15, 30, 60), (0.3, 0.6), range(2))):
        people = Random(seed).choices((1, 2, 3), (15, 2, 1), k=size)
        problem = _generated(size, strength, seed)
        problem = replace(problem, crews=dict(enumerate(people)), max_operators=3)
        cases.append(Case("crews", f"{size} tasks seed {seed}", problem, {}))
    return cases


def sewing() -> list[Case]:
    """The shortest cycle time with unlike operators, two machines a station and a small stock."""
    shapes = product(((40, 10), (120, 24)), (0.4, 0.6, 0.8), range(2))
    return [_sewing(*sizes, strength, seed) for seed, (sizes, strength, _) in enumerate(shapes)]


def _sewing(size: int, people: int, strength: float, seed: int) -> Case:
    """Machines and skills are read off a planted line, so that a line exists."""
    rng, problem = Random(seed), _generated(size, strength, seed)
    leaders = problem.followers(reverse=True)
    order = sorted(range(size), key=lambda task: len(leaders[task]))
    line = [
        Stop(order[at * size // people : (at + 1) * size // people], operator=at)
        for at in range(people)
    ]
    own = [rng.choices([*_MACHINES], [*_MACHINES.values()], k=2) for _ in line]
    machines = {task: rng.choice(own[at]) for at, stop in enumerate(line) for task in stop.tasks}
    times, operator_times = [time // 10 + 5 for time in problem.times], []
    for kinds in own:
        pace = {k: rng.uniform(0.7, 1.3) for k in _MACHINES if k in kinds or rng.random() < 0.4}
        able = [task for task in range(size) if machines[task] in pace]
        operator_times.append({task: round(times[task] / pace[machines[task]]) for task in able})
    held = Counter(kind for stop in line for kind in {machines[task] for task in stop.tasks})
    problem = replace(
        problem,
        times=times,
        cycle_time=None,
        stations=people,
        operator_times=operator_times,
        machines=machines,
        max_machines=2,
        machine_stock={kind: held[kind] + 1 for kind in sorted(held)},
    )
    return _planted_case("sewing", f"{size} tasks seed {seed}", problem, line, f"{size} tasks")


def tight() -> list[Case]:
    """Lines with pins, zoning and a second capacity, built around one with little idle time."""
    shapes = product(
        (60, 120, 200, 300), ("straight", "u"), (3, 5, 8), (0.75, 0.85, 0.95), range(2)
    )
    return [_tight(*shape[:-1], seed) for seed, shape in enumerate(shapes)]


def _tight(size: int, layout: str, tasks_a_station: int, fill: float, seed: int) -> Case:
    """Each station is busy for at least `fill` of the cycle. Its space is a little less tight."""
    rng, stations = Random(seed), size // tasks_a_station

    def parts(whole: int, count: int) -> list[int]:
        cuts = sorted(rng.sample(range(1, whole), count - 1))
        return [end - begin for begin, end in pairwise([0, *cuts, whole])]

    times, sizes, line = list[int](), list[int](), list[Stop]()
    counts = Counter([*range(stations), *rng.choices(range(stations), k=size - stations)])
    for count in counts.values():
        tasks = range(len(times), len(times) + count)
        times += parts(round(_CYCLE * rng.uniform(fill, 1)), count)
        sizes += parts(round(100 * rng.uniform(fill - 0.2, 1)), count)
        turn = rng.randint(0, count) if layout == "u" else count
        line.append(Stop(tasks[:turn], tasks[turn:]))
    route = [task for stop in line for task in stop.tasks]
    route += [task for stop in reversed(line) for task in stop.return_tasks]
    arcs = {
        (route[max(0, step - rng.randint(1, size // 6))], route[step])
        for step in range(1, size)
        for _ in range(rng.randint(0, 3))
    }
    station = verify.stations_of(line)
    problem = Problem(
        times,
        sorted(arcs),
        _CYCLE,
        u_line=layout == "u",
        capacities={"space": Capacity(sizes, 100)},
        allowed={task: (station[task],) * 2 for task in rng.sample(route, size // 12)},
    )
    name = f"{layout} {size} seed {seed}"
    return _planted_case("planted", name, zoning(problem, line, rng), line, layout)
