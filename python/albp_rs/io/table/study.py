"""From a time study to standard times: observed mean × rating × (1 + allowance) × frequency."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from albp_rs.io.table.cells import Cell
from albp_rs.io.table.context import Context
from albp_rs.io.table.durations import agree, convert, read_times, try_times
from albp_rs.io.table.factors import FACTORS, Applied, read_factors
from albp_rs.io.table.grid import Table, names
from albp_rs.io.table.numbers import Number
from albp_rs.io.table.study_notes import (
    Record,
    explain_unapplied,
    question_outliers,
    question_plain_times,
    question_readings,
    show_arithmetic,
    standard_time,
)
from albp_rs.io.table.time_columns import TimeColumns
from albp_rs.model.numbers import Exact, exact, ratio
from albp_rs.model.words import safe

Times = Sequence[Number | None]
"""A column's time in each row."""

_STILL_TO_APPLY = {"standard_time": (), "normal_time": ("allowance", "frequency")}


class Study:
    """The tasks' times. `ids` are those of the rows: a task has several if it was observed so."""

    def __init__(
        self, table: Table, columns: TimeColumns, ids: list[str], context: Context
    ) -> None:
        self.table, self.columns, self.ids, self.context = table, columns, ids, context
        self.groups: dict[str, list[int]] = {}
        for at, task in enumerate(ids):
            self.groups.setdefault(task, []).append(at)
        self.unit: str | None = None
        self.times: dict[str, Any] = {}
        self.records: dict[str, Record] = {}
        """Each task's arithmetic, if there was any to do."""
        self.observations: dict[str, list[Exact]] = {}

    def read(self, stated: Mapping[str, Cell]) -> dict[str, Any]:
        """Return the keywords of `Instance`. `stated` are the sheet's factors for all tasks."""
        columns, context = self.columns, self.context
        read, self.unit = read_times(
            self.table, [*columns.columns, *columns.extra], self.ids, context
        )
        own, extra = read[: len(columns.base)], read[len(columns.columns) :]
        models = dict(zip(columns.models, read[len(own) :], strict=False))
        self._require_times(own or [*models.values()])
        kinds = self._kinds_to_apply()
        factors = read_factors(kinds, self.table, self.groups, stated, context)
        if len(kinds) < len(FACTORS):
            every = read_factors([*FACTORS], self.table, self.groups, stated, context.trial())
            agrees = self._follows_from_observed(own[0], every) if own and not kinds else None
            left = {kind: factor for kind, factor in every.items() if kind not in kinds}
            explain_unapplied(self.table, columns, left, agrees, context)
        if len(self.groups) == len(self.ids) and not columns.observations:
            question_plain_times(self.table, columns, factors, context)
        if own:
            self.records = self._records(own, factors)
            self.times = self._times(own, self.records)
            self._gather_observations(own)
            self._pass_over_copies()
        show_arithmetic(self.records, factors, columns, self.unit, context)
        return {
            "time_unit": self.unit,
            "times": self._with_extra(self.times, extra) if own else None,
            "time_study": self.records or None,
            "model_times": {
                name: self._with_extra(self._times([times], self._records([times], factors)), extra)
                for name, times in models.items()
            },
        }

    def _require_times(self, columns: Sequence[Times]) -> None:
        sheet = self.table.sheet
        for task, rows in self.groups.items():
            if task and all(times[at] is None for times in columns for at in rows):
                row = self.table.rows[rows[0]]
                self.context.fault(
                    sheet,
                    row,
                    f"task {safe(task)} has no time in column {names(self.columns.columns)}. Enter "
                    f"one, or 0 if it takes none. If it is no task, pass --skip-row "
                    f"{row + sheet.first}.",
                )

    def _kinds_to_apply(self) -> Sequence[str]:
        first, *others = (column.heading for column in self.columns.columns)
        if first.marked or (self.context.reading.time_column is not None and not first.told):
            return ()
        alike = all(other.topic == first.topic for other in others)
        return _STILL_TO_APPLY.get(str(alike and first.topic), [*FACTORS])

    def _records(
        self, columns: Sequence[Times], factors: Mapping[str, Applied]
    ) -> dict[str, Record]:
        if not factors and len(columns) == 1 and len(self.groups) == len(self.ids):
            return {}
        records: dict[str, Record] = {}
        for task, rows in self.groups.items():
            if seen := [
                (at, _exact(x)) for at in rows for c in columns if (x := c[at]) is not None
            ]:
                total = sum(time for _, time in seen)
                record = records[task] = {"observations": len(seen)}
                record["observed"] = ratio(total, len(seen))
                for kind, factor in FACTORS.items():
                    record[kind] = (
                        factors[kind].values[rows[0]] if kind in factors else factor.neutral
                    )
                if "rating" in factors and total:
                    # Each observation may have a rating of its own.
                    rated = sum(time * factors["rating"].values[at] for at, time in seen)
                    record["rating"] = ratio(rated, total)
        return records

    def _times(self, columns: Sequence[Times], records: Mapping[str, Record]) -> dict[str, Any]:
        if records:
            return {task: standard_time(record) for task, record in records.items()}
        return {task: columns[0][rows[0]] for task, rows in self.groups.items()}

    def _with_extra(self, times: dict[str, Any], extra: Sequence[Times]) -> dict[str, Any]:
        if not extra:
            return times
        return {
            task: sum(_exact(x or 0) for x in (time, *(c[self.groups[task][0]] for c in extra)))
            for task, time in times.items()
            if time is not None
        }

    def _gather_observations(self, own: Sequence[Times]) -> None:
        """Keep each task's observations for their spread, also where another column is the time."""
        if self.columns.time and self.columns.observations:
            own = try_times(self.table, self.columns.observations, self.context)[0]
        elif len(own) > 1:
            question_readings(own, self.columns.observations, self.context)
        if len(own) > 1 or (own and len(self.groups) < len(self.ids)):
            self.observations = {
                task: [_exact(x) for at in rows for c in own if (x := c[at]) is not None]
                for task, rows in self.groups.items()
            }
            if not (self.columns.time and self.columns.observations):
                question_outliers(self.observations, self.context)

    def _pass_over_copies(self) -> None:
        """Find the other columns of times that only repeat these, or their observed mean."""
        known = [[*self.times.values()], [record["observed"] for record in self.records.values()]]
        for column in self.table.with_role("time"):
            if column.index not in self.context.uses and column.is_numeric:
                read, unit = try_times(self.table, [column], self.context)
                times = self._times(read, {}).values() if read else ()
                if any(
                    agree([convert(t or 0, unit, self.unit) for t in times], k) for k in known if k
                ):
                    self.context.explained.add(column.index)

    def _follows_from_observed(self, times: Times, factors: Mapping[str, Applied]) -> bool | None:
        """Whether the standard times are the observed ones, adjusted. None if there are none."""
        observed, unit = try_times(self.table, self.columns.observed, self.context)
        if not observed or not factors:
            return None
        worked_out = self._times(observed, self._records(observed, factors))
        ratios = [
            float(convert(worked_out[task], unit, self.unit)) / float(time)
            for task, time in self._times([times], {}).items()
            if time and task in worked_out
        ] or [0.0]
        # The standard may be rounded, and may hold an allowance that no column shows.
        return math.isclose(min(ratios), max(ratios), rel_tol=0.1) and 0.7 < max(ratios) < 1.06

    def scale(self, task: str) -> Exact:
        """Return a task's time over the one in the table."""
        record = self.records.get(task)
        return standard_time({**record, "observed": 1}) if record else 1


def _exact(number: Number) -> Exact:
    return exact(number, "A time")
