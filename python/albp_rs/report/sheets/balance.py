"""A line's loads and figures as formulas on a hidden sheet, which follow each task's station."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from albp_rs.report.sheets.book import Sheet
from albp_rs.report.sheets.formulas import (
    IF,
    INDEX,
    LOWER,
    MAX,
    NORMSDIST,
    OR,
    ROUND,
    SQRT,
    SUM,
    TRIM,
    Formula,
    N,
    Operand,
    Range,
    across,
    sum_if,
)
from albp_rs.report.sheets.inputs import Inputs
from albp_rs.report.stations import Reading, StationView, TaskView
from albp_rs.report.view import View

TOLERANCE = 1 + 1e-12
"""Sums of decimals are not exact in a spreadsheet, so a full station may seem this much over."""


class Bar(NamedTuple):
    """A station, or one side of it. Its `people` share its work. A spare one has no `station`."""

    name: str
    number: int
    people: int
    station: StationView | None


class Use(NamedTuple):
    """Each bar's use of a capacity, or its load for one model, and the most that is allowed."""

    header: str
    amounts: Range
    limit: Operand
    binding: bool


class Balance:
    """Columns with a cell for each of `tasks`, and columns with one for each of `bars`.

    Without `inputs` the line is fixed.
    """

    def __init__(
        self, data: Sheet, view: View, stations: list[StationView], inputs: Inputs | None
    ) -> None:
        self.data, self.view, self.stations, self.inputs = data, view, stations, inputs
        self.tasks = [task for station in stations for task in station.tasks]
        self.two_sided = all(station.workplaces[0].side for station in stations)
        self.names = [station.name for station in stations]
        if inputs and not view.staffed and not view.result.stations[0].name:
            self.names.append(str(len(stations) + 1))
        self.bars = [bar for at in range(len(self.names)) for bar in self._bars(at)]
        self.takt = self.cell("takt", inputs.takt if inputs and inputs.takt else view.cycle)
        self._digits = _decimals(view)
        self._place_tasks()
        self._time_tasks()
        self._load_bars()

    def cell(self, header: str, content: Any) -> Formula:
        """Keep one value on the hidden sheet."""
        return self.data.column(header, [content])[0]

    def rounded(self, time: Formula) -> Formula:
        """Return a time with no more decimals than people want to read."""
        return ROUND(time, self._digits)

    def _bars(self, at: int) -> list[Bar]:
        name, station = self.names[at], self.stations[at] if at < len(self.stations) else None
        if self.two_sided:
            return [Bar(f"{name} {side}", at + 1, 1, station) for side in ("left", "right")]
        return [
            Bar(name, at + 1, station.copies * len(station.workplaces) if station else 1, station)
        ]

    def _entered(self, header: str, source: Range | None, written: list[Any]) -> Range:
        """Return what each task's row holds in a column that may be edited."""
        if source is None:
            return self.data.column(header, written)
        cells = (INDEX(source, row) for row in self.rows)
        clean = N if header == "time" else TRIM if header == "station" else _word
        return self.data.column(header, map(clean, cells))

    def _place_tasks(self) -> None:
        column, tasks, inputs = self.data.column, self.tasks, self.inputs
        rows: Iterable[Any] = [task.key + 1 for task in tasks]
        if inputs and inputs.ids:
            # Rows are found by id, so that the table may be sorted.
            rows = map(inputs.ids.find, column("id", [inputs.ids.value[t.key] for t in tasks]))
            rows = (MAX(1, row) for row in rows)
        self.rows = column("row", rows)
        written = [task.station for task in tasks]
        if inputs and inputs.station:
            raw = [
                station.name or str(at) for at, station in enumerate(self.view.result.stations, 1)
            ]
            self.known = column("stations", raw + self.names[len(raw) :])
            entered = self._entered("station", inputs.station, [])
            self.positions = column("position", map(self.known.find, entered))
        else:
            self.positions = column("position", written)
        self._changes = [at.differs(old) for at, old in zip(self.positions, written, strict=True)]

        self.bar_of, self.legs = self.positions, None
        if self.view.u_line:
            legs = ["back" if task.returning else "out" for task in tasks]
            self.legs = self._followed("leg", inputs.leg if inputs else None, legs)
        if self.two_sided:
            rights = {task.key for at in self.stations for task in at.workplaces[1].tasks}
            sides = ["right" if task.key in rights else "left" for task in tasks]
            self.sides = self._followed("side", inputs.workplace if inputs else None, sides)
            pairs = zip(self.positions, self.sides, strict=True)
            self.bar_of = column("bar", (at * 2 - IF(s.equals("right"), 0, 1) for at, s in pairs))

    def _followed(self, header: str, source: Range | None, written: list[Any]) -> Range:
        """Return an entered column, whose changes count as edits."""
        entered = self._entered(header, source, written)
        pairs = zip(self._changes, entered, strict=True)
        self._changes = [OR(changed, cell.differs(cell.value)) for changed, cell in pairs]
        return entered

    def _time_tasks(self) -> None:
        column, view, tasks = self.data.column, self.view, self.tasks
        instance, times = view.result.instance, [task.time or 0 for task in tasks]
        self.ids = [instance.ids[task.key] for task in tasks] if instance else []
        self.own_times: Range | None = None
        if self.inputs and instance and view.staffed:
            skills = [
                instance.operator_times.get(s.operator or "", {}) for s in view.result.stations
            ]
            own = [column("own time", [float(s.get(t, -1)) for t in self.ids]) for s in skills]
            self.own_times = column(
                "time here, or -1",
                (
                    INDEX(across([c[i] for c in own]), MAX(1, at))
                    for i, at in enumerate(self.positions)
                ),
            )
            pairs = zip(self.own_times, times, strict=True)
            self.times = column("time", (IF(here < 0, usual, here) for here, usual in pairs))
        else:
            self.times = self._followed("time", self.inputs.times if self.inputs else None, times)
        if any(len(at.workplaces) > 1 for at in self.stations) and not self.two_sided:
            crews = zip(self.times, map(self._crew, tasks), strict=True)
            self.times = column("work", (time * crew for time, crew in crews))
        changed = column("changed", (IF(change, 1, 0) for change in self._changes))
        self.edited = self.cell("edited", OR(SUM(changed) > 0, self.takt.differs(self.takt.value)))

    def _crew(self, task: TaskView) -> int:
        return sum(task in place.tasks for place in self.stations[task.station - 1].workplaces) or 1

    def _summed(self, amounts: Range, *, shared: bool = True) -> list[Formula]:
        sums = [sum_if(self.bar_of, at, amounts) for at in range(1, len(self.bars) + 1)]
        pairs = zip(sums, self.bars, strict=True)
        return [total / bar.people if shared and bar.people > 1 else total for total, bar in pairs]

    def _load_bars(self) -> None:
        column, bars = self.data.column, self.bars
        self.fixed = {
            kind: column(kind, spent)
            for kind in ("load", "setup", "walk")
            if any(spent := [self._spent(at, kind) for at in range(len(bars))])
        }
        """The times that stay as written: setups, and loads whose tasks' times are unknown."""
        self.work = column("work", self._summed(self.times))
        self.loads = column(
            "load",
            (SUM(w, *(f[at] for f in self.fixed.values())) for at, w in enumerate(self.work)),
        )
        # As for `check`, an emptied last station drops off the line unless it has a name.
        reached = len(self.stations) if self.view.result.stations[0].name else MAX(self.positions)
        last = self.cell("last station", IF(self.edited, reached, len(self.stations)))
        counts = self._summed(column("one", [1] * len(self.tasks)), shared=False)
        self.people = column(
            "people",
            (
                IF(count > 0 if self.view.scheduled else last > bar.number - 1, bar.people, 0)
                for count, bar in zip(counts, bars, strict=True)
            ),
        )
        self.count = last if self.view.scheduled else SUM(self.people)
        self.margins, self.chances = self._spread()
        needs = zip(self.loads, self.margins or [0] * len(bars), strict=True)
        self.over = column("over", (IF(a + b > self.takt * TOLERANCE, 1, 0) for a, b in needs))
        self.uses = self._uses()

    def _spent(self, at: int, kind: str) -> float:
        station = self.bars[at].station
        if station is None:
            return 0
        spent = station.workplaces[at % 2].spent(kind) if self.two_sided else station.spent(kind)
        return spent / self.bars[at].people

    def _spread(self) -> tuple[Range | None, Range | None]:
        """Return each bar's margin and its chance of finishing on time, where those are known."""
        column, result = self.data.column, self.view.result
        if not (self.view.variable and result.instance):
            return None, None
        variances = column(
            "variance", [float(result.instance.variances.get(t, 0)) for t in self.ids]
        )
        sums = zip(self._summed(variances, shared=False), self.bars, strict=True)
        spreads = column("deviation", (SQRT(total) / bar.people for total, bar in sums))
        chances = (
            IF(
                spread > 0,
                NORMSDIST((self.takt - load) / spread),
                IF(load > self.takt * TOLERANCE, 0, 1),
            )
            for load, spread in zip(self.loads, spreads, strict=True)
        )
        z = max((at.margin / at.deviation for at in result.stations if at.deviation), default=0)
        margins = column("margin", (spread * z for spread in spreads)) if z else None
        return margins, column("on time", chances)

    def _uses(self) -> list[Use]:
        column, result, first = self.data.column, self.view.result, self.stations[0]
        instance, own, uses = result.instance, result.stations[0], []

        def amounts(values: Any) -> Range:
            return column("amount", [float(values.get(task, 0)) for task in self.ids])

        def as_written(readings: Iterable[Reading]) -> list[Any]:
            values = {at: reading.value for at, reading in enumerate(readings, 1)}
            return [values.get(bar.number) for bar in self.bars]

        for index, (name, reading) in enumerate(zip(own.usage, first.usage, strict=False)):
            cells = as_written(station.usage[index] for station in self.stations)
            if instance and name in instance.attributes:
                each = amounts(instance.attributes[name])
                cells = [sum_if(self.positions, bar.number, each) for bar in self.bars]
            limit = reading.limit or 0
            uses.append(Use(f"{reading.name} used", column("used", cells), limit, True))
        for index, (name, reading) in enumerate(zip(own.model_loads, first.models, strict=False)):
            cells = as_written(station.models[index] for station in self.stations)
            if instance and name in instance.model_times:
                cells = self._summed(amounts(instance.model_times[name]))
            binding = result.mix_rule == "each"
            uses.append(Use(f"Load of {reading.name}", column("model", cells), self.takt, binding))
        return uses


def _word(cell: Formula) -> Formula:
    return LOWER(TRIM(cell))


def _decimals(view: View) -> int:
    """Keep the decimals of short task times, and otherwise about four digits of the cycle time."""
    times = [view.cycle, *(task.time or 0 for task in view.tasks.values())]
    if not view.parallel and all(math.isclose(time, round(time, 4)) for time in times):
        return 4
    return max(3 if view.parallel else 2, 3 - math.floor(math.log10(view.cycle or 1)))
