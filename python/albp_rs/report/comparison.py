"""Several lines side by side, as every report shows them. The first is the baseline."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from albp_rs.errors import InputError
from albp_rs.model.result import Result
from albp_rs.model.words import counted, listing
from albp_rs.report.stations import StationView
from albp_rs.report.text import printable
from albp_rs.report.view import View

ABSENT = "-"


class Placing(NamedTuple):
    """A task, its station on each line, and whether that differs from the baseline's."""

    id: str
    label: str
    stations: list[str]
    differs: list[bool]


class Comparison:
    """The figures, the loads and the moves. Each row has one cell for each line."""

    def __init__(self, lines: Mapping[str, Result]) -> None:
        if not lines:
            raise InputError("There are no lines to compare.")
        self.lines = lines
        self.names = [printable(name) for name in lines]
        self.views = [View(result) for result in lines.values()]
        self.drawn = [(n, v) for n, v in zip(self.names, self.views, strict=True) if v.stations]
        units = {view.unit for view in self.views} - {""}
        if len(units) > 1:
            raise InputError(
                f"The lines' times are in {listing(sorted(units))}. Compare lines in one unit."
            )
        self.unit = units.pop() if units else ""
        self._by_name = all(view.result.stations[0].name for _, view in self.drawn)
        self._places = [self._places_on(view) for view in self.views]
        labels = {t.id: t.label for view in self.views for t in view.tasks.values() if t.label}
        tasks = dict.fromkeys(task for places in self._places for task in places)
        self.placings = [self._placing(task, labels.get(printable(task), "")) for task in tasks]
        self.moves = [placing for placing in self.placings if any(placing.differs)]

    @property
    def figures(self) -> dict[str, list[str]]:
        """The figures that any line has, by name, and each line's verdict."""
        # A given takt and a cycle time that was found share a row.
        pace = " or ".join(dict.fromkeys(view.takt for view in self.views)).capitalize()
        names = {"Takt": pace, "Cycle time": pace, "Output": "Units an hour"}
        each = [
            {names.get(f.name, f.name): f.value for f in view.figures if f.name != "Tasks moved"}
            | ({"Busiest station": view.time(view.slowest.pace)} if view.slowest else {})
            for view in self.views
        ]
        order = dict.fromkeys(name for own in sorted(each, key=len, reverse=True) for name in own)
        rows = {name: [own.get(name, ABSENT) for own in each] for name in order}
        rows.pop("Real pace", None)
        moved = [
            str(len(self._moved(at))) if at and places and self._places[0] else ABSENT
            for at, places in enumerate(self._places)
        ]
        return rows | {"Tasks moved": moved}

    @property
    def loads(self) -> dict[str, list[StationView | None]]:
        """Each line's station of each name, if it has one."""
        rows: dict[str, list[StationView | None]] = {}
        for at, view in enumerate(self.views):
            for station in view.stations:
                rows.setdefault(self._key(station), [None] * len(self.views))[at] = station
        return rows

    @property
    def changes(self) -> list[str]:
        """A sentence on how each line differs from the baseline."""
        base, sentences = self._places[0], []
        for at, places in enumerate(self._places):
            if at and places and base:
                moved = counted(len(self._moved(at)), "task")
                parts = [f"moves {moved}" if self._moved(at) else "moves no task"]
                for verb, tasks in (
                    ("adds", places.keys() - base),
                    ("lacks", base.keys() - places),
                ):
                    parts += [f"{verb} {len(tasks)}"] * bool(tasks)
                sentences.append(f"Against {self.names[0]}, {self.names[at]} {listing(parts)}.")
        return sentences

    def table(self) -> dict[str, list[Any]]:
        """Return every task's station on each line."""
        table: dict[str, list[Any]] = {"task": [placing.id for placing in self.placings]}
        for at, name in enumerate(self.names):
            table[f"station in {name}"] = [placing.stations[at] for placing in self.placings]
        return table | {"moved": ["yes" if any(p.differs) else "no" for p in self.placings]}

    def documents(self) -> list[dict[str, Any]]:
        """Return each line's name, result and moves from the baseline, with stations from 1."""
        base = self._places[0]
        return [
            {
                "name": name,
                "result": result.to_dict(),
                "moves": [
                    {"task": task, "from": base[task].number, "to": self._places[at][task].number}
                    for task in self._moved(at)
                ],
            }
            for at, (name, result) in enumerate(self.lines.items())
        ]

    def _key(self, station: StationView) -> str:
        return station.name if self._by_name else str(station.number)

    def _places_on(self, view: View) -> dict[str, StationView]:
        pairs = zip(view.result.stations, view.stations, strict=True)
        return {task: shown for at, shown in pairs for task in at.tasks + at.return_tasks}

    def _moved(self, line: int) -> list[str]:
        base, places = self._places[0], self._places[line]
        return [t for t in places if t in base and self._key(places[t]) != self._key(base[t])]

    def _placing(self, task: str, label: str) -> Placing:
        at = [places.get(task) for places in self._places]
        keys = [station and self._key(station) for station in at]
        lines = zip(keys, self._places, strict=True)
        differs = [bool(places and self._places[0]) and key != keys[0] for key, places in lines]
        return Placing(printable(task), label, [s.name if s else ABSENT for s in at], differs)
