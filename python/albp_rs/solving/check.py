"""`check`: verify and score a line that someone else made."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from albp_rs.errors import InputError
from albp_rs.limits import MAX_OPERATORS
from albp_rs.model.instance import Instance
from albp_rs.model.intake import items
from albp_rs.model.numbers import Exact, ratio, recovered
from albp_rs.model.result import Result
from albp_rs.model.words import counted, listing, option, quoted, refuse_warnings, safe, suggestion
from albp_rs.solving.checker import violations
from albp_rs.solving.details import LineDetails
from albp_rs.solving.line import Line
from albp_rs.solving.options import LineSource, Options
from albp_rs.solving.posing import pose, require_instance
from albp_rs.solving.problem import Problem
from albp_rs.solving.proof import judged
from albp_rs.solving.resolve import listed_tasks, open_line
from albp_rs.solving.rules import RULE_KEYWORDS
from albp_rs.solving.rules.base import Violation
from albp_rs.solving.rules.station_model import is_scheduled
from albp_rs.solving.saved_line import by_position, in_order

_MOST_SUGGESTIONS = 5
_GOAL = ("cycle_time", "demand", "available", "oee", "stations")
_SAVED = (
    *(*_GOAL, "layout", "max_parallel", "limit", "space_limit", "mix", "mix_rule", "max_moves"),
    *("time_unit", *RULE_KEYWORDS),
)
"""The keywords that a line may bring with it. None of them names a file."""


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
    findings
        The violations again, each with its ``sentence``, ``rule``, ``tasks`` and ``station``.
    """

    violations: tuple[str, ...]
    result: Result
    findings: tuple[Violation, ...] = ()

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
        Operators, workplaces and starts that it leaves out are worked out.
    **options
        As for `solve`. One that is not given is taken from the line, and then from the instance.
        With no cycle time anywhere, the line is scored at the shortest that it allows.
    """
    judge = Judge(instance, line, **options)
    return judge.verdict()


class Judge:
    """The problem of one line, as `check` takes it, posed once to judge many lines."""

    def __init__(self, instance: Instance, line: LineSource, **options: Any) -> None:
        require_instance(instance)
        self._own = saved, _ = open_line(line)
        given = {name: value for name, value in options.items() if value is not None}
        keywords = Options.from_keywords(**_keywords(instance, saved, given))
        problem = self.problem = pose(instance, keywords, saved.stations)
        if keywords.skills is not None and "skills" not in given:
            problem.notes.append(
                f"The operators' times are those saved with the line. Give {option('skills')} if "
                "they or the standard times have changed."
            )
        problem.warnings += _unchecked(problem, saved)
        if keywords.strict:
            refuse_warnings(problem.warnings)

    def findings(self, line: LineSource) -> list[Violation]:
        """Return every way in which a line breaks a rule."""
        return self._examined(*open_line(line))[1]

    def verdict(self, line: LineSource | None = None, proved: Result | None = None) -> Verdict:
        """Check and score a line, by default the first. `proved` lends the bounds of a run."""
        placed, found = self._examined(*(self._own if line is None else open_line(line)))
        problem = self.problem
        cycle = problem.cycle_time or problem.model.shortest_cycle(problem, placed)
        details, bound = LineDetails(problem, placed, cycle), _work_bound(problem)
        if proved is None or proved.objective != problem.objective or not proved.lower_bound:
            proved = None
        else:
            bound = max(bound, recovered(proved.lower_bound))
        if found:
            result = details.result("unknown", bound)
            result.reason = f"The line fails its check, with {counted(len(found), 'violation')}."
            result.conflicts = tuple(each.sentence for each in found)
            result.conflict_tasks = tuple(dict.fromkeys(t for each in found for t in each.tasks))
            return Verdict(result.conflicts, result, tuple(found))
        result = judged(details, placed, bound, {})
        if proved is not None:
            result = judged(details, placed, bound, _lent_bounds(proved, result))
        if problem.objective == "feasibility" and result.num_copies > bound:
            result.status = "feasible"
        return Verdict((), result)

    def _examined(self, saved: Result, ordered: bool | None) -> tuple[Line, list[Violation]]:
        problem = self.problem
        line = by_position(problem.contents, saved.stations)
        if ordered is False:
            line = in_order(problem, line)
        if not is_scheduled(problem.model):
            line = line._replace(workplaces=())
        line = problem.model.completed(problem, line, keep_order=bool(ordered))
        if not saved.stations:
            return line, [Violation("There is no line to check: it has no stations.", "stations")]
        return line, [*_unknown_tasks(problem, saved), *violations(problem, line)]


def _keywords(instance: Instance, saved: Result, given: Mapping[str, Any]) -> dict[str, Any]:
    """Add what the line says about itself to the options that were given."""
    claimed = saved.options
    for key in claimed:
        if key not in _SAVED:
            raise InputError(f"The line has the unknown setting {quoted(key)}.")
    if given.keys() & {"cycle_time", "stations"}:
        superseded = [*_GOAL]
    else:
        superseded = ["cycle_time"] if given.keys() & _GOAL else []
    superseded += ["service_level", "z"] if given.keys() & {"service_level", "z"} else []
    superseded += ["time_unit"] if instance.time_unit else []
    # A table's line is straight only for want of a sign that it is not.
    superseded += ["layout"] if saved.layout == "straight" and saved.lower_bound is None else []
    if saved.before and not instance.current_stations:
        claimed["from_result"] = {"stations": saved.to_dict()["before"]}
    elif not instance.current_stations and "from_result" not in given:
        superseded += ["max_moves", "lock"]
    if not instance.operator_times and isinstance(skills := saved.settings.get("skills"), Mapping):
        known = set(instance.ids)
        claimed["skills"] = {
            name: {task: time for task, time in items(times, "skills") if task in known}
            for name, times in skills.items()
        }
    keywords = {key: value for key, value in claimed.items() if key not in superseded} | dict(given)
    if not (keywords.keys() & _GOAL or instance.cycle_time or instance.stations):
        keywords["stations"] = max(saved.num_copies, 1)
    if "limit" in claimed and isinstance(limit := given.get("limit", {}), Mapping):
        named = {str(name).casefold() for name in limit}
        named |= {"space"} if "space_limit" in given else set()
        kept = {k: v for k, v in items(claimed["limit"], "limit") if str(k).casefold() not in named}
        keywords["limit"] = kept | dict(limit)
    crowd = max(
        (sum(w.side is None for w in each.workplaces) for each in saved.stations), default=0
    )
    if crowd and keywords.get("layout") != "two-sided" and instance.layout != "two-sided":
        keywords.setdefault("max_operators", min(crowd, MAX_OPERATORS))
    return keywords


def _unchecked(problem: Problem, saved: Result) -> Iterator[str]:
    """Warn where the line was made with data that this check was not given."""
    named = [station.operator for station in saved.stations if station.operator]
    if named and not problem.contents.operator_times:
        yield (
            f"The line names {listing(named)}, but without {option('skills')} it is checked at "
            "the standard times."
        )
    if any(station.setup_time for station in saved.stations) and not problem.model.order_matters:
        yield "The line has setup times, but without --setups it is checked as if it had none."


def _unknown_tasks(problem: Problem, saved: Result) -> list[Violation]:
    index, unknown = problem.contents.index, list[Violation]()
    for number, station in enumerate(saved.stations, 1):
        for task in (*listed_tasks(station), *station.return_tasks):
            if task not in index:
                hint = suggestion(task, index) if len(unknown) < _MOST_SUGGESTIONS else ""
                where = problem.station_name(number)
                sentence = f"Station {where} holds the unknown task {safe(task)}.{hint}"
                unknown.append(Violation(sentence, "unknown_task", (task,), number))
    return unknown


def _work_bound(problem: Problem) -> Exact:
    """Return the bound that the work content gives."""
    work = problem.model.work(problem)
    if problem.cycle_time is not None:
        work *= problem.model.workplaces if problem.operators_come_first else 1
        return max(1, -(-work // problem.cycle_time))
    if problem.objective == "cycle_time" and problem.stations:
        return ratio(work, problem.stations[1])
    return work


def _lent_bounds(proved: Result, result: Result) -> dict[str, int]:
    """Return the further bounds of a solved line that hold for this one too.

    Each holds among lines that are as good in the aims before it.
    """
    bounds = {}
    first = 0 if result.objective == "feasibility" else 1
    for at, (theirs, ours) in enumerate(zip(proved.aims, result.aims, strict=False)):
        if at >= first and theirs.name == ours.name:
            name = ours.name if ours.name in ("moves", "machines") else "second"
            bounds[name] = int(theirs.lower_bound)
        if theirs.name != ours.name or ours.value > theirs.value:
            break
    return bounds
