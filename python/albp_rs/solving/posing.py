"""Combines an instance with the options, or says why they do not go together."""

from collections.abc import Sequence

from albp_rs.errors import InputError
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Exact
from albp_rs.model.station import Station
from albp_rs.model.words import listing, option, refuse_warnings
from albp_rs.solving import resolve, takt, values
from albp_rs.solving.combinations import refuse_unsupported
from albp_rs.solving.options import Options, Unstated
from albp_rs.solving.problem import Problem
from albp_rs.solving.rules import restrictions, station_models
from albp_rs.solving.rules.station_model import SUM_OF_TIMES
from albp_rs.solving.saved_line import old_line


def pose(instance: Instance, options: Options, named: Sequence[Station] = ()) -> Problem:
    """Return the problem. The stations of a line in `named` lend it their names."""
    require_instance(instance)
    contents = instance._contents
    if options.skills is not None:
        contents = resolve.with_skills(contents, options.skills)
    layout = (
        (contents.layout or "straight") if isinstance(options.layout, Unstated) else options.layout
    )
    unit = takt.time_unit(contents.time_unit, options)
    problem = Problem(
        instance,
        contents,
        SUM_OF_TIMES,
        layout,
        options.max_parallel,
        unit,
        contents.together,
        contents.apart,
    )
    if options.mix is not None or options.mix_rule == "each" or not contents.has_times:
        _pose_mix(problem, options)
    cycle_time = takt.cycle_time(problem, options)
    if options.from_result is not None:
        old = problem.old_stations = resolve.open_line(options.from_result)[0].stations
        problem.contents = resolve.with_old_line(problem.contents, old, problem.notes)
    if named:
        problem.contents = resolve.with_names(problem.contents, named)
    problem.rules = [rule for rule in restrictions() if rule.pose(problem, options)]
    kinds = station_models(problem, options)
    models = [model for kind in kinds if (model := kind.posed(problem, options))]
    if models or problem.rules:
        refuse_unsupported(problem, models, options.method)
        problem.model = models[0] if models else SUM_OF_TIMES
    _pose_goal(problem, options, cycle_time)
    if problem.current:
        problem.old_line = old_line(problem)
    if problem.contents.notes:
        problem.notes += [note for note in problem.contents.notes if note.startswith("Rounded")]
    problem.warnings[:0] = problem.contents.warnings
    if options.strict:
        refuse_warnings(problem.warnings)
    return problem


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(
            f"Expected an Instance, not a {type(instance).__name__}. "
            "Make one with albp_rs.read(path) or albp_rs.Instance(times, precedences)."
        )


def _pose_goal(problem: Problem, options: Options, cycle_time: Exact | None) -> None:
    stations = options.stations
    if cycle_time is None and stations is None:
        cycle_time = problem.contents.cycle_time
        if cycle_time is None:
            stations = problem.contents.stations or problem.model.usual_stations()
    problem.cycle_time = cycle_time
    if isinstance(stations, tuple):
        problem.objective, problem.stations = "efficiency", stations
    elif isinstance(stations, int):
        problem.objective = "cycle_time" if cycle_time is None else "feasibility"
        problem.stations = stations, stations
    elif cycle_time is None:
        raise InputError(
            f"There is no cycle time. Give {option('cycle_time')}, or --demand and --available, "
            f"or {option('stations')} to find the shortest one."
        )


def _pose_mix(problem: Problem, options: Options) -> None:
    contents = problem.contents
    if options.mix is not None:
        shares = values.shares(options.mix)
    elif contents.model_times:
        shares = dict.fromkeys(contents.model_times, 1)
        problem.notes.append(f"No mix was given, so {listing(shares)} have equal shares.")
    elif options.mix_rule == "each":
        raise InputError(f"{option('mix_rule')} needs {option('mix')}, as in --mix A=60,B=40.")
    else:
        return
    contents, problem.mix = resolve.with_mix(contents, shares)
    problem.contents, problem.mix_rule = contents, options.mix_rule
    problem.models = {name: contents.column(contents.model_times[name]) for name in problem.mix}
