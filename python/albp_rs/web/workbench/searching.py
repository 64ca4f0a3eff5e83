"""A search that the page watches."""

from time import perf_counter
from typing import Any

from albp_rs.model.instance import Instance
from albp_rs.model.result import Result
from albp_rs.model.station import Progress
from albp_rs.model.words import counted, listing
from albp_rs.report.verdict import verdict
from albp_rs.solving.options import Options
from albp_rs.solving.solve import solve
from albp_rs.solving.values import seconds
from albp_rs.web.caps import Caps
from albp_rs.web.jobs import Search
from albp_rs.web.options import capped
from albp_rs.web.workbench.bench import Action, Bench
from albp_rs.web.workbench.line import Line
from albp_rs.web.workbench.view import describe, measure

_FIRST_LOOKS = (0.1, 0.5)
"""The solver hands over a line only when it ends, so a long search starts with runs of so many
seconds, whose lines can be shown meanwhile."""
_BOUND_SECONDS = 1


class WatchedSearch(Search):
    def __init__(self, caps: Caps) -> None:
        super().__init__()
        self._caps, self._unrestricted = caps, False
        self._started, self._limit = perf_counter(), 0.0
        self._points: list[Progress] = []
        self._lines: list[tuple[Bench, Result]] = []

    def answer(self, bench: Bench, action: Action) -> dict[str, Any]:
        """Search, and return the changes to the plan, which are None if no line was found."""
        instance, options = bench.question(action)
        options = capped(options, self._caps)
        self._unrestricted = action == "balance" and not (bench.pins or bench.locks)
        self._started, self._points, self._lines = perf_counter(), [], []
        self._limit = seconds(options.pop("time_limit", Options.time_limit))
        if action == "bound":
            limit = min(self._limit, _BOUND_SECONDS)
            result = solve(instance, time_limit=limit, cancel=self, **options)
            return {"changes": _proof(bench, result)}

        kept = bench.same_size() if action == "repair" else {}
        result = self._staged(bench, instance, options | kept, share=0.5 if kept else 1)
        if kept and bench.scheduled:
            result = self._fewer_moves(instance, options | kept, result)
        if kept and not result.stations and not self.is_set():
            result = self._staged(bench, instance, options)
        if not result.stations:
            return {"changes": None, "verdict": verdict(result)._asdict()}
        line = Line.of(result.stations, result.layout)
        old = bench.current.station_of if action == "repair" else line.station_of
        moved = [task for task, at in line.station_of.items() if old.get(task) != at]
        return {
            "changes": self._changes(bench, result),
            "message": _message(bench, action, result, moved),
            "moved": list(map(instance.ids.index, moved)),
        }

    def _staged(
        self, bench: Bench, instance: Instance, options: dict[str, Any], share: float = 1
    ) -> Result:
        """Search for a share of the time limit, with some first looks if that is long."""
        best, last = None, self._limit * share
        for limit in (*(each for each in _FIRST_LOOKS if each <= last / 4), last):
            left = min(limit, self._left())
            result = solve(instance, time_limit=left, cancel=self, progress=self._note, **options)
            if best is None or _rank(result) <= _rank(best):
                best = result
                self._lines += [(bench, result)] if result.stations else []
            # Even a proved run may have been cut short while it levelled the loads.
            if self.is_set() or result.seconds < left / 2:
                break
        assert best is not None
        return best

    def _fewer_moves(self, instance: Instance, options: dict[str, Any], result: Result) -> Result:
        """With workplaces the solver saves operators before moves, so the moves are capped."""
        while result.moves and self._left() and not self.is_set():
            cap: dict[str, Any] = {
                "max_moves": len(result.moves) - 1,
                "time_limit": self._left() / 2,
            }
            if not (nearer := solve(instance, cancel=self, **options | cap)).stations:
                break
            result = nearer
        return result

    def _changes(self, bench: Bench, result: Result) -> dict[str, Any]:
        line = {"line": Line.of(result.stations, result.layout).document()}
        return line | _proof(bench, result) if self._unrestricted else line

    def _left(self) -> float:
        return max(0, self._started + self._limit - perf_counter())

    def _note(self, progress: Progress) -> None:
        _, best, bound = progress
        if self._points:
            _, old_best, old_bound = self._points[-1]
            best = min((each for each in (best, old_best) if each is not None), default=None)
            bound = max(bound, old_bound)
        if not self._points or (best, bound) != self._points[-1][1:]:
            self._points.append(Progress(perf_counter() - self._started, best, bound))

    def news(self, lines_seen: int, compact: bool) -> dict[str, Any]:
        """Return how the search stands, with its latest line if the page has not seen that."""
        elapsed, points, lines = perf_counter() - self._started, self._points[:], self._lines[:]
        text = "Waiting for other searches to end." if self.deferred else "Looking for a line."
        news = {"seconds": elapsed, "limit": self._limit, "points": points, "lines": len(lines)}
        if lines and points and points[-1].best is not None:
            bench, result = lines[-1]
            aim = result.aims[0].name if result.aims else "stations"
            best, bound = (measure(result, aim, value or 0) for value in points[-1][1:])
            text = (
                f"Best so far: {best}; none can beat {bound}. {elapsed:.0f} of {self._limit:g} s."
            )
        if len(lines) > lines_seen:
            bench, result = lines[-1]
            news["view"] = describe(bench.changed(self._changes(bench, result)), compact=compact)
        return news | {"text": text}


def _rank(result: Result) -> tuple[bool, list[float]]:
    return not result.stations and result.status != "infeasible", [a.value for a in result.aims]


def _proof(bench: Bench, result: Result) -> dict[str, Any]:
    # It travels with every request. Its line matters only to the bounds on further aims.
    document = result.to_dict()
    document.update(history=[], stations=document["stations"] if result.aims[1:] else [])
    return {"proof": {"problem": bench.problem, "result": document}}


def _message(bench: Bench, action: Action, result: Result, moved: list[str]) -> str:
    said = verdict(result)
    held = " with these pins and locks" * bool(bench.pins or bench.locks)
    if action == "repair" and bench.verdict.valid and not moved:
        return "Nothing needed repair."
    if action == "repair":
        # Under a cap on moves that only this module set, the solver's words would mislead.
        detail = "" if bench.scheduled else f" {said.detail}"
        if (more := result.num_copies - bench.verdict.result.num_copies) > 0:
            held += f", by adding {counted(more, 'station')}"
        return f"Repaired{held}.{detail}" + f" Moved: {listing(moved)}." * bool(moved)
    # With locks the solver counts moves from the locked stations alone, which means nothing here.
    return f"{said.headline}{held}. {said.detail.removesuffix(' No task moves.')}"
