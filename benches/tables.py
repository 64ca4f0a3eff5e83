"""The tables of cases: CSV files of instances and known values, and seeded lines."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import albp_rs
from benches import plant_cases, seeded
from benches.problem import Capacity, Problem
from benches.rows import Case

T = TypeVar("T")
FOLDER = Path(__file__).resolve().parents[2] / "shared" / "benchmarks"


class Table(NamedTuple):
    """A table's usual time limit, what has been published about it, and what we aim for."""

    time_limit: float = 10
    published: str = ""
    targets: Mapping[str, Mapping[str, str]] = {}
    """For the whole table at that limit, by group and by a figure of `totals.against_targets`."""


_PEERS = {"worse than a peer": "0"}
# fmt: off
TABLES = {
    "salbp1": Table(10, "Huo et al. find 170 optima by priority, 258 by ten runs of ACO-BS.",
        {"": {"proved": "269", **_PEERS}}),
    "otto": Table(10, "", {
        "": {"proved": "105", **_PEERS},
        "1000 tasks": {"proved": "84 of 105", "total": "30765"}}),
    "salbp2": Table(10, "Blum's iterative beam search reaches 283 of the 302.",
        {"": {"proved": "300 of 302", **_PEERS}}),
    "salbp2_otto": Table(10, "", {
        "100 tasks": {"proved": "102 of 105"},
        "1000 tasks": {"proved": "30 of 35", "worst gap": "1.2%"}}),
    "ualbp1": Table(10, "ULINO solves 233 of the 269, and Li et al.'s BBR 259.",
        {"": {"proved": "267 of 269", **_PEERS}}),
    "tsalbp1": Table(5, "Blum et al.'s values are the best of ten runs of 120 s.",
        {"": {"proved": "16 of 26", **_PEERS}}),
    "smoothing": Table(2, "Smoothness is Deng et al.'s, which divides by the station count."),
    "variable": Table(10, "",
        {"": {"proved": "95 of 135", "above the best known": "0", **_PEERS}}),
    "operators": Table(10, "Borba and Ritt prove 82 of the 160 in 100 s, and 130 in an hour.",
        {"": {"best known reached": "145 of 160", "proved": "110"}}),
    "setups": Table(10, "Pereira and Ritt prove 95 of the 135 in 120 s, and DIDP 86 in 1800 s.",
        {"": {"total": "3115", "proved": "97 of 135", **_PEERS}}),
    "two_sided": Table(10, "Li, Kucukkoc and Zhang prove the stations in 1 s on average.",
        {"": {"first aim proved": "59", "proved": "59", "mean time": "0.2 s", **_PEERS}}),
    "two_sided_cycle": Table(10, "", {"": {"first aim proved": "70%", "proved": "70%", **_PEERS}}),
    "crews": Table(10, "", {"": _PEERS}),
    "sewing": Table(10, "", {"": {"no line": "0", **_PEERS}}),
    "planted": Table(2, "The best known line is the planted one.",
        {"": {"no line": "0", "above the best known": "0"}}),
    "mixed": Table(2, "", {"": {"proved": "all", "proved by a peer only": "0", **_PEERS}}),
}
# fmt: on
_SEEDED = {
    "crews": seeded.crews,
    "sewing": seeded.sewing,
    "planted": seeded.tight,
    "mixed": plant_cases.mixed_cases,
}


class Entry(NamedTuple):
    """A case whose problem is read only if it is selected."""

    table: str
    name: str
    group: str
    problem: Callable[[], Problem]
    known: dict[str, float]

    def case(self, shuffle: int | None = None) -> Case:
        problem = self.problem() if shuffle is None else self.problem().shuffled(shuffle)
        return Case(self.table, self.name, problem, self.known, self.group)


def entries(table: str, folder: Path) -> list[Entry]:
    """Read a table, given by its name or by its path."""
    if table in _SEEDED:
        cases = _SEEDED[table]()
        return [Entry(table, c.name, c.group, partial(replace, c.problem), c.known) for c in cases]
    if table == "two_sided_cycle":
        return list(_shortest_cycles(entries("two_sided", folder)))
    path = Path(table) if Path(table).is_file() else folder / f"{table.removesuffix('.csv')}.csv"
    if not path.is_file():
        there = ", ".join(sorted(each.stem for each in folder.glob("*.csv"))) or "none"
        raise SystemExit(f"There is no {path}. Tables there: {there}. See --folder.")
    with path.open(newline="") as file:
        return [_entry(path, cells) for cells in csv.DictReader(file)]


def _entry(path: Path, cells: dict[str, str]) -> Entry:
    """The table's name says whether the line is a U (``ualbp``) or has spaces (``tsalbp``)."""
    table, file, z = path.stem, cells.pop("file"), Fraction(cells.pop("z", 0))
    known = {column: float(cell) for column, cell in cells.items() if cell}
    cycle, stations = (int(known.pop(key, 0)) or None for key in ("cycle_time", "stations"))
    if "num_stations" in known:
        known["lower"] = known["upper"] = known.pop("num_stations")

    def problem() -> Problem:
        read, u_line = _read(path.parent / file), table.startswith("ualbp")
        read = replace(read, cycle_time=cycle, stations=stations, u_line=u_line, z=z)
        if table.startswith("tsalbp") and cycle:
            return replace(read, capacities={"space": Capacity(read.times[::-1], cycle)})
        return read

    size = re.search(r"n=(\d+)", file)  # Otto's files are named for their size.
    name = f"{Path(file).stem}@{cycle or f'm{stations}'}"
    return Entry(table, name, f"{size[1]} tasks" if size else "", problem, known)


def _shortest_cycles(listed: list[Entry]) -> Iterator[Entry]:
    """Pose each graph with every station count from the fewest to the most that it has there."""
    graphs: dict[str, list[Entry]] = {}
    for entry in listed:
        graphs.setdefault(entry.name.partition("_")[0], []).append(entry)
    for graph, own in graphs.items():
        counts = [int(entry.known["upper"]) for entry in own]
        for stations in range(min(counts), max(counts) + 1):
            problem = partial(replace, own[0].problem(), cycle_time=None, stations=stations)
            yield Entry("two_sided_cycle", f"{graph}@m{stations}", "", problem, {})


def sample(every: list[T], count: int) -> list[T]:
    """Return entries evenly spaced through the table, so that a sample can be stated."""
    if count >= len(every):
        return every
    return [every[(2 * at + 1) * len(every) // (2 * count)] for at in range(count)]


@cache
def _read(path: Path) -> Problem:
    return Problem.of(albp_rs.read(path))
