"""The reference tables: a CSV file of instance files and known values, as cases."""

import csv
import re
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import albp_rs
from benches.problem import Capacity, Problem
from benches.rows import Case

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "benchmarks"


class Table(NamedTuple):
    """A table's usual time limit, and what has been published about it as a whole."""

    time_limit: float = 10
    published: str = ""


TABLES = {
    "salbp1": Table(10, "Huo et al. find 170 optima by priority, 258 by ten runs of ACO-BS."),
    "salbp2": Table(10, "Blum's iterative beam search reaches 283 of the 302."),
    "ualbp1": Table(10, "ULINO solves 233 of the 269, and Li et al.'s BBR 259."),
    "tsalbp1": Table(5, "Blum et al.'s values are the best of ten runs of 120 s."),
    "smoothing": Table(2, "Smoothness is Deng et al.'s, which divides by the station count."),
}


class Entry(NamedTuple):
    """A row of a table, whose instance is read only if it is selected."""

    path: Path
    cells: dict[str, str]

    @property
    def name(self) -> str:
        goal = self.cells.get("cycle_time") or f"m{self.cells['stations']}"
        return f"{Path(self.cells['file']).stem}@{goal}"

    @property
    def group(self) -> str:
        """Otto's files are named for their size."""
        size = re.search(r"n=(\d+)", self.cells["file"])
        return f"{size[1]} tasks" if size else ""

    def case(self, shuffle: int | None = None) -> Case:
        """The table's name says whether the line is a U (``ualbp``) or has spaces (``tsalbp``)."""
        table = self.path.stem
        known = {k: float(cell) for k, cell in self.cells.items() if k != "file" and cell}
        cycle, stations = (int(known.pop(key, 0)) or None for key in ("cycle_time", "stations"))
        if "num_stations" in known:
            known["lower"] = known["upper"] = known.pop("num_stations")
        problem = _read(self.path.parent / self.cells["file"])
        problem = replace(
            problem, cycle_time=cycle, stations=stations, u_line=table.startswith("ualbp")
        )
        if table.startswith("tsalbp") and cycle:
            problem = replace(problem, capacities={"space": Capacity(problem.times[::-1], cycle)})
        if shuffle is not None:
            problem = problem.shuffled(shuffle)
        return Case(table, self.name, problem, known, self.group)


def entries(table: str, folder: Path) -> list[Entry]:
    """Read a table, given by its name in the folder or by its path."""
    path = Path(table) if Path(table).is_file() else folder / f"{table.removesuffix('.csv')}.csv"
    if not path.is_file():
        there = ", ".join(sorted(each.stem for each in folder.glob("*.csv"))) or "none"
        raise SystemExit(f"There is no {path}. Tables there: {there}. See --folder.")
    with path.open(newline="") as file:
        return [Entry(path, cells) for cells in csv.DictReader(file)]


def sample(every: list[Entry], count: int) -> list[Entry]:
    """Return entries evenly spaced through the table, so that a sample can be stated."""
    if count >= len(every):
        return every
    return [every[(2 * at + 1) * len(every) // (2 * count)] for at in range(count)]


@cache
def _read(path: Path) -> Problem:
    return Problem.of(albp_rs.read(path))
