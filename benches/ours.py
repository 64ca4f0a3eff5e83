"""Run albp-rs through its public API."""

from collections.abc import Callable
from functools import cache
from threading import Event
from time import perf_counter
from typing import Any

import albp_rs
from benches.problem import Problem, Stop, Workplace
from benches.rows import Answer, Setting


def solve(
    problem: Problem, setting: Setting, seed: int = 0, stop_at: float | None = None
) -> Answer:
    """Time one call of `solve`, with its checker and smoothing.

    `stop_at` cancels the run from outside once its line is that good.
    """
    _warm_up()
    instance, keywords = _arguments(problem)
    keywords |= {"method": setting.solver, "time_limit": setting.time_limit, "seed": seed}
    keywords |= {"threads": setting.threads, **dict(setting.options)}
    if stop_at is not None:
        keywords["cancel"] = cancel = Event()
        keywords["progress"] = _watcher(stop_at, cancel)
    start = perf_counter()
    result = albp_rs.solve(instance, **keywords)
    seconds = perf_counter() - start

    bound = None if result.lower_bound is None else int(result.lower_bound)
    answer = Answer(None, None, bound, result.status == "optimal", seconds)
    answer.extra["iterations"] = result.iterations
    if result.status == "infeasible":
        answer.faults.append(f"claims that no line exists: {result.reason}")
    if result.stations:
        answer.line = [_stop(problem, station) for station in result.stations]
        if not problem.cycle_time:
            answer.value = int(result.cycle_time or 0)
        else:
            answer.value = result.num_operators if problem.max_operators > 1 else result.num_copies
        best = {int(e.best): e.seconds for e in reversed(result.history) if e.best is not None}
        answer.history = sorted((when, value) for value, when in best.items())
        # The history does not follow the moves.
        answer.found = None if problem.current else best.get(answer.value)
    return answer


def _stop(problem: Problem, station: albp_rs.Station) -> Stop:
    stop = Stop([*map(int, station.tasks)], [*map(int, station.return_tasks)], station.copies)
    if problem.station_model == "sum":
        return stop
    return stop._replace(
        operator=None if station.operator is None else int(station.operator),
        workplaces=[
            Workplace(place.side, [*map(int, place.tasks)], place.starts)
            for place in station.workplaces
            if place.tasks
        ],
    )


def _watcher(goal: float, cancel: Event) -> Callable[[Any], None]:
    def watch(progress: Any) -> None:
        if progress.best is not None and progress.best <= goal:
            cancel.set()

    return watch


@cache
def _warm_up() -> None:
    """Keep the package's lazy imports out of the first timing."""
    albp_rs.solve(albp_rs.Instance({"a": 1, "b": 2}), cycle_time=2, threads=1)


def _arguments(problem: Problem) -> tuple[albp_rs.Instance, dict[str, Any]]:
    def present(**keywords: Any) -> dict[str, Any]:
        """Leave out what is not used, since the release does not know these keywords."""
        return {name: value for name, value in keywords.items() if value}

    tools = [problem.tools.get(task) for task in range(problem.size)]
    instance = albp_rs.Instance(
        None if problem.mix else dict(enumerate(problem.times)),
        problem.arcs,
        together=problem.together,
        apart=problem.apart,
        allowed_stations={task: f"{a}-{b}" for task, (a, b) in problem.allowed.items()},
        attributes={name: dict(enumerate(c.sizes)) for name, c in problem.capacities.items()},
        model_times={name: dict(enumerate(t)) for name, t in problem.model_times.items()},
        current_stations=problem.current,
        **present(
            machines=problem.machines,
            variances=problem.variances,
            operator_times={str(at): times for at, times in enumerate(problem.operator_times)},
            setups=problem.setups,
            return_setups=problem.return_setups,
            columns=problem.tools and {"tool": tools},
            sides=problem.sides,
            crews=problem.crews,
        ),
    )
    return instance, {
        "cycle_time": problem.cycle_time,
        "stations": problem.stations,
        "layout": "u" if problem.u_line else "two-sided" if problem.sides else "straight",
        "limit": {name: capacity.limit for name, capacity in problem.capacities.items()} or None,
        "mix": problem.mix or None,
        "mix_rule": problem.mix_rule,
        "max_parallel": problem.max_parallel,
        "max_moves": problem.max_moves,
    } | present(
        max_machines=problem.max_machines,
        machine_stock=problem.machine_stock,
        z=problem.z,
        changeover=problem.changeover and {"tool": problem.changeover},
        max_operators=problem.max_operators > 1 and problem.max_operators,
    )
