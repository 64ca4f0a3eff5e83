"""`check`: verify and score a line that someone else made."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from albp_rs.model.graph import in_working_order
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Exact, ratio, recovered
from albp_rs.model.result import Result
from albp_rs.model.words import counted, safe, suggestion
from albp_rs.solving.checker import violations
from albp_rs.solving.line import Line, LineDetails, moved, shortest_cycle
from albp_rs.solving.options import LineSource, Options
from albp_rs.solving.problem import Problem, pose, require_instance
from albp_rs.solving.resolve import open_line, with_names

_MOST_SUGGESTIONS = 5


@dataclass(frozen=True)
class Verdict:
    """What `check` found.

    Attributes
    ----------
    violations
        A sentence for every broken rule.
    result
        The line, with its loads and figures worked out afresh. Its status is ``unknown`` if it
        breaks a rule.
    """

    violations: tuple[str, ...]
    result: Result

    @property
    def valid(self) -> bool:
        """Whether the line keeps every rule."""
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid


def check(instance: Instance, line: LineSource, **options: Any) -> Verdict:
    """Verify a line against every rule, and score it.

    Parameters
    ----------
    instance
        The tasks.
    line
        A result, a result document, or the path of one or of a table with a station column.
    **options
        As for `solve`. One that is not given is taken from the line, and then from the instance.
        With no cycle time anywhere, the line is scored at the shortest that it allows.
    """
    require_instance(instance)
    saved, ordered = open_line(line)
    given = {name: value for name, value in options.items() if value is not None}
    problem = pose(instance, Options.from_keywords(**_keywords(instance, saved, given)))
    problem.contents = with_names(problem.contents, saved.stations)
    placed, unknown = _place(problem, saved)
    if not ordered:
        placed.out[:] = in_working_order(placed.out, problem.contents.arcs)
        placed.back[:] = in_working_order(placed.back, problem.contents.arcs)
    found = [*unknown, *violations(problem, placed)]
    if not saved.stations:
        found = ["There is no line to check: it has no stations."]

    cycle = problem.cycle_time or shortest_cycle(problem, placed)
    bound, value = _bound_and_value(problem, sum(placed.copies), cycle)
    proved = bound == value and not moved(problem, placed)
    status = "unknown" if found else "optimal" if proved else "feasible"
    result = LineDetails(problem, placed, cycle).result(status, bound)
    if found:
        result.reason = f"The line fails its check, with {counted(len(found), 'violation')}."
    return Verdict(tuple(found), result)


def _keywords(instance: Instance, saved: Result, given: Mapping[str, Any]) -> dict[str, Any]:
    """Add what the line says about itself to the options that were given."""
    claimed: dict[str, Any] = {"layout": saved.layout, "max_parallel": saved.max_parallel}
    if not given.keys() & {"cycle_time", "demand", "stations"}:
        if saved.cycle_time:
            claimed["cycle_time"] = recovered(saved.cycle_time)
        elif instance.cycle_time is None and instance.stations is None:
            claimed["stations"] = max(saved.num_copies, 1)
    if saved.mix:
        claimed |= {"mix": saved.mix, "mix_rule": saved.mix_rule or Options.mix_rule}
    if saved.before and not instance.current_stations:
        old = [{"tasks": station.tasks} for station in saved.before]
        claimed["from_result"] = {"stations": old}
    if saved.before:
        claimed["max_moves"] = saved.max_moves
    keywords = claimed | dict(given)
    if saved.limits and isinstance(limit := given.get("limit", {}), Mapping):
        named = {str(name).casefold() for name in limit}
        named |= {"space"} if "space_limit" in given else set()
        kept = {k: recovered(v) for k, v in saved.limits.items() if k.casefold() not in named}
        keywords["limit"] = kept | dict(limit)
    return keywords


def _place(problem: Problem, saved: Result) -> tuple[Line, list[str]]:
    """Return the line by task position, and a sentence for each id that is not a task."""
    index, unknown = problem.contents.index, list[str]()
    line = Line([], [], [station.copies for station in saved.stations])
    for number, station in enumerate(saved.stations, 1):
        for leg, tasks in ((line.out, station.tasks), (line.back, station.return_tasks)):
            leg.append([index[task] for task in tasks if task in index])
            for task in (task for task in tasks if task not in index):
                hint = suggestion(task, index) if len(unknown) < _MOST_SUGGESTIONS else ""
                unknown.append(f"Station {number} holds the unknown task {safe(task)}.{hint}")
    return line, unknown


def _bound_and_value(problem: Problem, copies: int, cycle: Exact) -> tuple[Exact, Exact]:
    """Return the bound that the work content gives, and the line's own value."""
    work = max(times.total() for _, times in problem.timed())
    if problem.cycle_time is not None:
        return max(1, -(-work // problem.cycle_time)), copies
    if problem.objective == "cycle_time" and problem.stations:
        return ratio(work, problem.stations[1]), cycle
    return work, cycle * max(copies, problem.stations[0] if problem.stations else 0)
