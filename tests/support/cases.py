"""Seeded small problems, and their translation into calls of the package."""

import math
import random
from fractions import Fraction

from albp_rs import Instance, solve
from support.oracle import Case, optimum, score
from support.station_models.operators import Operators
from support.station_models.setups import Setups
from support.station_models.variable import Variable
from support.station_models.workplaces import Crews, TwoSided

RULES = (
    *("together", "apart", "allowed", "capacity", "average", "each"),
    *("parallel", "current", "max_moves"),
)
MACHINE_RULES = ("max_machines", "stock", "fewest_machines")
RESTRICTIONS = ("together", "apart", "allowed", "capacity", "current", "max_moves", "lock")
MODELS = {
    "variable": Variable,
    "operators": Operators,
    "setups": Setups,
    "two-sided": TwoSided,
    "crews": Crews,
}
OBJECTIVES = ("stations", "cycle_time", "feasibility", "efficiency")


def random_case(seed, rules=(), layout="straight", objective="stations", most_tasks=6):
    """Return a case rich in ties, zero times and tasks as long as the cycle, in shuffled order."""
    rng = random.Random(f"{seed} {rules} {layout} {objective}")
    count, cycle = rng.randint(2, most_tasks), rng.randint(4, 12)
    parallel = rng.randint(2, 3) if "parallel" in rules else 1

    def times():
        usual = [0, cycle, cycle // 2, cycle // 3, *rng.choices(range(1, cycle), k=6)]
        return rng.choices(
            usual + rng.choices(range(cycle, cycle * parallel + 1), k=parallel - 1), k=count
        )

    def pairs():
        return [tuple(rng.sample(range(count), 2)) for _ in range(rng.randint(1, 2))]

    order, density = rng.sample(range(count), count), rng.choice([0, 0.2, 0.4, 0.8])
    arcs = [(a, b) for at, a in enumerate(order) for b in order[at + 1 :] if rng.random() < density]
    case = Case(times(), arcs, layout=layout, max_parallel=parallel)
    if "together" in rules:
        case.together = pairs()
    if "apart" in rules:
        case.apart = pairs()
    if "allowed" in rules:
        for task in rng.sample(range(count), rng.randint(1, 2)):
            case.allowed[task] = rng.sample(range(1, 5), rng.randint(1, 2))
    if "capacity" in rules:
        for name in ["space", "ergo"][: rng.randint(1, 2)]:
            case.capacities[name] = rng.choices(range(6), k=count), rng.randint(5, 8)
    if "average" in rules or "each" in rules:
        case.models = {name: (rng.randint(1, 4), times()) for name in "AB"}
        case.mix_rule = "each" if "each" in rules else "average"
    if {"current", "max_moves", "lock"} & set(rules):
        places = sorted(rng.choices(range(1, 5), k=count))
        old = dict(zip(order if rng.random() < 0.8 else range(count), places, strict=True))
        case.current = {t: s for t, s in old.items() if t == order[0] or rng.random() < 0.85}
    if "max_moves" in rules:
        case.max_moves = rng.randint(0, 3)
    if "lock" in rules:
        case.current = {task: case.current[task] for task in order if task in case.current}
        case.locked = [rng.randint(1, max(case.current.values()))]
    if set(MACHINE_RULES) & set(rules):
        _add_machines(rng, case, rules)
    for name in set(MODELS) & set(rules):
        case.model = MODELS[name].draw(rng, case)

    if objective in ("stations", "feasibility"):
        case.cycle_time = cycle + rng.choice([0, 0, Fraction(1, 2), Fraction(1, 3)])
    if objective == "feasibility":
        case.stations = max(1, math.ceil(case.load(range(count)) / cycle)) + rng.randint(0, 1)
    elif objective == "cycle_time":
        case.stations = rng.randint(1, 5)
    elif objective == "efficiency":
        case.stations = (fewest := rng.randint(1, 4), fewest + rng.randint(0, 2))
    return case


def _add_machines(rng, case, rules):
    tasks = range(len(case.times))
    case.machines = {task: rng.choice("pqr") for task in tasks if not task or rng.random() < 0.85}
    if "max_machines" in rules:
        case.max_machines = rng.randint(1, 2)
    if "stock" in rules:
        case.stock = {kind: rng.randint(1, 2) for kind in sorted(case.kinds(tasks))[:2]}
    case.fewest_machines = "fewest_machines" in rules


def arguments(case):
    """Return the instance and the options of `solve`."""
    data, options = case.model.arguments() if case.model else ({}, {})
    instance = Instance(
        None if case.models else dict(enumerate(case.times)),
        case.arcs,
        together=case.together,
        apart=case.apart,
        allowed_stations=case.allowed,
        attributes={name: dict(enumerate(sizes)) for name, (sizes, _) in case.capacities.items()},
        model_times={name: dict(enumerate(times)) for name, (_, times) in case.models.items()},
        current_stations=case.current,
        current_order=case.current if case.locked else None,
        machines=case.machines,
        **data,
    )
    return instance, {
        "cycle_time": case.cycle_time,
        "stations": case.stations,
        "layout": case.layout,
        "limit": {name: limit for name, (_, limit) in case.capacities.items()},
        "mix": {name: share for name, (share, _) in case.models.items()} or None,
        "mix_rule": case.mix_rule,
        "max_parallel": case.max_parallel,
        "max_moves": case.max_moves,
        "lock": case.locked,
        "max_machines": case.max_machines,
        "machine_stock": case.stock,
        "fewest_machines": case.fewest_machines,
        **options,
    }


def stations_of(result):
    """Return a result's line as the oracle reads it."""
    return [
        ([*map(int, station.tasks)], [*map(int, station.return_tasks)], station.copies)
        for station in result.stations
    ]


def score_of(case, result):
    return score(case, stations_of(result), result.to_dict()["stations"])


def assert_agrees(case, **search):
    """Solve a case, and hold the line, the status and the bounds against the oracle's optimum."""
    instance, options = arguments(case)
    result = solve(instance, **options, **{"threads": 1, "time_limit": 5, **search})
    best = optimum(case)
    if best is None:
        assert result.status == "infeasible", case
        assert result.reason and result.conflicts and not result.stations, case
        return result
    assert (result.status, score_of(case, result)) == ("optimal", best), case
    if result.objective != "feasibility":
        assert math.isclose(result.lower_bound, best[0]), case
    if case.current:
        assert len(result.moves) == result.moves_lower_bound == best[-1 - case.fewest_machines], (
            case
        )
    return result


def assert_claims_nothing_false(case, **search):
    instance, options = arguments(case)
    result, best = solve(instance, **options, **search, threads=1), optimum(case)
    if best is None:
        assert result.status in ("infeasible", "unknown"), case
        return
    assert result.status != "infeasible", case
    if result.objective != "feasibility":
        assert result.lower_bound <= best[0] + 1e-9, case
    if result.stations:
        found = score_of(case, result)
        assert found == best if result.status == "optimal" else found >= best, case
