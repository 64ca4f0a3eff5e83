"""Which runs a case of a table gets: our methods at each thread count and seed, then the peers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benches import elsewhere, ours
from benches.judge import judged
from benches.problem import Problem
from benches.rows import HARD_SECONDS, Answer, Case, Row, Setting

_PEER_MODULES = {"CP-SAT": "benches.peers.cpsat", "DIDP": "benches.peers.didp"}


def _serves(peer: str, problem: Problem) -> bool:
    model = problem.station_model
    if peer == "release":
        return model == "sum" and not problem.machines
    if peer == "CP-SAT" and model != "sum":
        return model != "setups"
    if problem.u_line or problem.stations:
        return False
    rules = problem.capacities or problem.allowed or problem.apart or problem.current or problem.mix
    plain = not rules and problem.max_parallel == 1
    return peer == "CP-SAT" or (plain and (model == "sum" or (peer, model) == ("DIDP", "setups")))


@dataclass(frozen=True)
class Plan:
    """`peers` gives each one's program or interpreter, or None for this one.

    `done` holds saved rows, by key, that stand in for a new run.
    """

    methods: Sequence[str]
    peers: Mapping[str, Path | None]
    time_limit: float
    threads: Sequence[int]
    seeds: int
    options: Mapping[str, Any]
    remark: str
    stop_at_upper: bool
    only_hard: bool
    share_time: bool
    done: Mapping[tuple[str, str, str, int, int], Row]

    def refusal(self, case: Case) -> str | None:
        """Name a peer that has no model of the case's problem."""
        unable = [peer for peer in self.peers if not _serves(peer, case.problem)]
        return f"{unable[0]} has no model here of the problem in {case.table}." if unable else None

    def __call__(self, case: Case) -> list[Row]:
        rows = [row for method in self.methods for row in self._ours(case, method)]
        for peer in self.peers:
            threads = 1 if peer == "BBR" else self.threads[0]
            options = self._options(case, self._release_method) if peer == "release" else ()
            setting = Setting(peer, self._seconds(threads), threads, options, self.remark)
            rows.append(self._row(case, setting, 0))
        return rows

    @property
    def _release_method(self) -> str:
        return self.methods[0] if self.methods else "auto"

    def _seconds(self, threads: int) -> float:
        return self.time_limit / threads if self.share_time else self.time_limit

    def _options(self, case: Case, method: str) -> tuple[tuple[str, Any], ...]:
        levels = "best_smoothness" in case.known and method == "auto"
        return tuple({**({"smooth": "full"} if levels else {}), **self.options}.items())

    def _ours(self, case: Case, method: str) -> Iterator[Row]:
        options = self._options(case, method)
        remark = f"{self.remark} to upper".strip() if self.stop_at_upper else self.remark
        for threads in self.threads:
            setting = Setting(method, self._seconds(threads), threads, options, remark)
            for seed in range(self.seeds):
                yield (row := self._row(case, setting, seed))
                if not seed:
                    hard = row.proved and row.seconds >= HARD_SECONDS
                if row.is_best_known or (row.proved and "smoothness" not in row.extra):
                    break
            if self.only_hard and threads == self.threads[0] and not hard:
                return

    def _row(self, case: Case, setting: Setting, seed: int) -> Row:
        saved = self.done.get((case.table, case.name, setting.label, setting.threads, seed))
        return saved or judged(case, setting, seed, self._answer(case, setting, seed))

    def _answer(self, case: Case, setting: Setting, seed: int) -> Answer:
        program = self.peers.get(setting.solver)
        if setting.solver == "BBR" and program:
            from benches.peers import bbr

            return bbr.solve(case.problem, setting, program)
        if setting.solver == "release":
            setting = setting._replace(solver=self._release_method)
            return elsewhere.solve(program, "benches.ours", case.problem, setting, seed)
        if module := _PEER_MODULES.get(setting.solver):
            return elsewhere.solve(program, module, case.problem, setting, seed)
        # Smoothing starts only once the station count is settled, and must not be cancelled.
        stops = self.stop_at_upper and "best_smoothness" not in case.known
        stop_at = case.known.get("upper") if stops else None
        return ours.solve(case.problem, setting, seed, stop_at)
