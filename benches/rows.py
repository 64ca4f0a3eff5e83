"""One checked run of one solver on one case, and the JSON-lines file that keeps such rows."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from benches.problem import Line, Problem

PEERS = ("release", "BBR", "CP-SAT", "DIDP")
HARD_SECONDS = 0.1


class Case(NamedTuple):
    """A problem, and the known values that its solvers never see."""

    table: str
    name: str
    problem: Problem
    known: dict[str, float]
    group: str = ""


class Setting(NamedTuple):
    """How a solver is run. `solver` is a method of ours, or one of `PEERS`."""

    solver: str
    time_limit: float
    threads: int = 1
    options: tuple[tuple[str, Any], ...] = ()
    remark: str = ""

    @property
    def label(self) -> str:
        """Name the solver and its options, but not its threads."""
        words = [self.solver, *(f"{name}={value}" for name, value in self.options), self.remark]
        return f"{' '.join(filter(None, words))}, {self.time_limit:g} s"


@dataclass
class Answer:
    """What a solver claims. BBR alone gives a value with no line."""

    line: Line | None
    value: int | None
    bound: int | None
    proved: bool
    seconds: float
    found: float | None = None
    """Seconds until the final line was first held, where that is known."""
    history: list[tuple[float, int]] = field(default_factory=list)
    extra: dict[str, float] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)


@dataclass
class Row:
    table: str
    case: str
    group: str
    known: dict[str, float]
    solver: str
    label: str
    threads: int
    seed: int
    value: int | None
    bound: int | None
    proved: bool
    seconds: float
    found: float | None
    history: list[tuple[float, int]]
    extra: dict[str, float]
    faults: list[str]

    @property
    def key(self) -> tuple[str, str, str, int, int]:
        return self.table, self.case, self.label, self.threads, self.seed

    @property
    def column(self) -> str:
        """Name the runs that are summed together."""
        return self.label + (f", {self.threads} threads" if self.threads > 1 else "")

    @property
    def rank(self) -> tuple[float, ...]:
        """Lower is a better line."""
        if self.value is None:
            return (float("inf"),)
        return self.value, *(
            self.extra.get(aim, 0) for aim in ("second_aim", "moves", "smoothness")
        )

    @property
    def is_best_known(self) -> bool:
        """Whether the line is as good as the table's, in smoothness too where that is listed."""
        level = self.extra.get("smoothness", 0) <= self.known.get("best_smoothness", 0)
        return self.versus("upper") <= 0 and level

    def versus(self, column: str) -> int:
        """Return -1, 0 or 1 as the line is better than, equal to or worse than a known value."""
        known = self.known.get(column, -1)
        return (self.rank[0] > known) - (self.rank[0] < known)

    def time_to(self, value: int) -> float | None:
        """Return when the run first held a line that good."""
        return next((seconds for seconds, best in self.history if best <= value), None)


def grouped(rows: Iterable[Row], key: Callable[[Row], str]) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def by_group(rows: Iterable[Row]) -> dict[str, list[Row]]:
    """Split a table by size. A shorter name is a smaller size."""
    return grouped(sorted(rows, key=lambda row: (len(row.group), row.group)), lambda row: row.group)


def first_runs(rows: Iterable[Row]) -> dict[str, dict[str, Row]]:
    """Return each column's runs with the first seed, by case."""
    columns = grouped((row for row in rows if not row.seed), lambda row: row.column)
    return {column: {row.case: row for row in runs} for column, runs in columns.items()}


def append(path: Path | None, rows: Iterable[Row]) -> None:
    if path is not None:
        with path.open("a") as file:
            file.write("".join(json.dumps(asdict(row)) + "\n" for row in rows))


def load(paths: Iterable[Path]) -> list[Row]:
    """Read saved rows. A later run of the same thing replaces the earlier one."""
    rows = (Row(**json.loads(text)) for path in paths for text in path.read_text().splitlines())
    return list({row.key: row for row in rows}.values())
