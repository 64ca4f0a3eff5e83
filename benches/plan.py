"""Which runs a case of a table gets: our methods at each thread count and seed, then the peers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benches import ours
from benches.judge import judged
from benches.rows import HARD_SECONDS, Answer, Case, Row, Setting


@dataclass(frozen=True)
class Plan:
    """`done` holds saved rows, by key, that stand in for a new run."""

    methods: Sequence[str]
    peers: Sequence[str]
    time_limit: float
    threads: Sequence[int]
    seeds: int
    options: Mapping[str, Any]
    remark: str
    stop_at_upper: bool
    only_hard: bool
    bbr: Path | None
    done: Mapping[tuple[str, str, str, int, int], Row]

    def refusal(self, case: Case) -> str | None:
        """Name a peer that has no model of the case's problem."""
        problem = case.problem
        for peer in self.peers:
            if problem.u_line or problem.stations or (problem.capacities and peer != "CP-SAT"):
                return f"{peer} has no model here of the problem in {case.table}."
        return None

    def __call__(self, case: Case) -> list[Row]:
        rows = [row for method in self.methods for row in self._ours(case, method)]
        for peer in self.peers:
            threads = 1 if peer == "BBR" else self.threads[0]
            rows.append(
                self._row(case, Setting(peer, self.time_limit, threads, (), self.remark), 0)
            )
        return rows

    def _ours(self, case: Case, method: str) -> Iterator[Row]:
        options = dict(self.options)
        if "best_smoothness" in case.known and method == "auto":
            options.setdefault("smooth", "full")
        remark = f"{self.remark} to upper".strip() if self.stop_at_upper else self.remark
        for threads in self.threads:
            setting = Setting(method, self.time_limit, threads, tuple(options.items()), remark)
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
        if setting.solver == "BBR" and self.bbr:
            from benches.peers import bbr

            return bbr.solve(case.problem, setting, self.bbr)
        if setting.solver == "CP-SAT":
            from benches.peers import cpsat

            return cpsat.solve(case.problem, setting, seed)
        if setting.solver == "DIDP":
            from benches.peers import didp

            return didp.solve(case.problem, setting)
        # Smoothing starts only once the station count is settled, and must not be cancelled.
        stops = self.stop_at_upper and "best_smoothness" not in case.known
        stop_at = case.known.get("upper") if stops else None
        return ours.solve(case.problem, setting, seed, stop_at)
