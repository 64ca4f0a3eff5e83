"""From a time study to standard times: observed mean × rating × (1 + allowance) × frequency."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from albp_rs.io.table.cells import Cell
from albp_rs.io.table.context import Context
from albp_rs.io.table.durations import agree, convert, read_times
from albp_rs.io.table.factors import FACTORS, parse_factors
from albp_rs.io.table.grid import Column, Table, names
from albp_rs.io.table.numbers import NotANumberError, Number, decimal_sign
from albp_rs.io.table.rules import merged_down
from albp_rs.io.table.time_columns import TimeColumns
from albp_rs.model.numbers import Exact, exact, ratio, show
from albp_rs.model.words import listing, safe

_MOST_SHOWN = 12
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
        self.sources: dict[str, str] = {}
        """Where each factor comes from, as a message calls it."""
        self.stated: Mapping[str, Cell] = {}
        self.unit: str | None = None
        self.times: dict[str, Any] = {}
        self.scale: dict[str, Exact] = {}
        """By task, its time over the one in the table."""
        self.observations: dict[str, list[Exact]] = {}

    def read(self, stated: Mapping[str, Cell]) -> dict[str, Any]:
        """Return the keywords of `Instance`. `stated` are the sheet's factors for all tasks."""
        self.stated = stated
        base, models = self.columns.base, self.columns.models
        read, self.unit = self._times([*base, *models.values(), *self.columns.extra], self.context)
        own, read = read[: len(base)], read[len(base) :]
        self._require_times(own or read[: len(models)])
        kinds = self._kinds_to_apply()
        factors = {kind: self._factor(kind, self.context) for kind in kinds}
        factors = {kind: values for kind, values in factors.items() if values}
        self._explain_unapplied(kinds, own)
        self._question_plain_times(factors)
        extra = read[len(models) :]
        fields: dict[str, Any] = {"time_unit": self.unit, "times": None}
        if base:
            records = self._records(own, factors)
            self.times = self._standard(records) if records else self._as_they_stand(own[0])
            self.scale = {
                t: Fraction(self.times[t]) / (r["observed"] or 1) for t, r in records.items()
            }
            self._show(records, factors)
            self._gather_observations(own)
            self._pass_over_copies(records)
            fields["times"] = self._with_extra(self.times, extra)
            fields |= {"time_study": records} if records else {}
        fields["model_times"] = {}
        for name, times in zip(models, read, strict=False):
            records = self._records([times], factors)
            own_times = self._standard(records) if records else self._as_they_stand(times)
            fields["model_times"][name] = self._with_extra(own_times, extra)
        if factors and not base:
            self._show({}, factors)
        return fields

    def _times(
        self, columns: Sequence[Column], context: Context
    ) -> tuple[list[list[Number | None]], str | None]:
        return read_times(self.table, [self.table.same(c) for c in columns], self.ids, context)

    def _require_times(self, columns: Sequence[Sequence[Number | None]]) -> None:
        for task, rows in self.groups.items():
            if task and all(times[at] is None for times in columns for at in rows):
                row = self.table.rows[rows[0]]
                self.context.fault(
                    self.table.sheet,
                    row,
                    f"task {safe(task)} has no time in column {names(self.columns.columns)}. Enter "
                    "one, or 0 if it takes none. If it is no task, pass --skip-row "
                    f"{row + self.table.sheet.first}.",
                )

    def _as_they_stand(self, times: Sequence[Number | None]) -> dict[str, Any]:
        return {task: times[rows[0]] for task, rows in self.groups.items()}

    def _with_extra(
        self, times: dict[str, Any], extra: Sequence[Sequence[Number | None]]
    ) -> dict[str, Any]:
        if not extra:
            return times
        return {
            task: sum(_exact(x or 0) for x in (time, *(c[self.groups[task][0]] for c in extra)))
            for task, time in times.items()
            if time is not None
        }

    def _kinds_to_apply(self) -> Sequence[str]:
        columns = self.columns.columns
        if self.context.reading.time_column is not None or columns[0].heading.marked:
            return ()
        topics = {column.heading.topic for column in columns}
        return (
            _STILL_TO_APPLY.get(str(topics.pop()), [*FACTORS]) if len(topics) == 1 else [*FACTORS]
        )

    def _factor(self, kind: str, context: Context) -> list[Exact]:
        """Return a factor for each row, or nothing if it would change no time."""
        table, neutral = self.table, FACTORS[kind].neutral
        flag = getattr(context.reading, kind, None)
        default: Exact | None = None
        if (cell := self.stated.get(kind) if flag is None else flag) is not None:
            source = f"the {kind} that the sheet states" if flag is None else f"--{kind}"
            (read,) = parse_factors(kind, [str(cell)], "," if "," in str(cell) else ".")
            if isinstance(read, NotANumberError):
                raise context.refusal(f"{source} {read}.")
            default, self.sources[kind] = read, source
        values: list[Exact | None] = [None] * len(table.rows)
        if column := factor_column(table, kind, context):
            values = self._factor_cells(kind, column, context)
            self.sources[kind] = f"column {column.name}"
            context.uses[column.index] = kind
            self.context.explained.add(column.index)
            blank = [task for task, rows in self.groups.items() if values[rows[0]] is None]
            if blank and default is None and kind != "frequency":
                context.warn(
                    f"Column {column.name} is blank for {listing(blank, 4)}, so {neutral:.0%} was "
                    f"taken. Fill it in, or give the {kind} of such tasks with --{kind}.",
                    {f"Take {neutral:.0%}": {kind: f"{neutral:.0%}"}},
                    column=column.index,
                )
            elif flag is not None and not blank:
                context.warn(
                    f"--{kind} was not applied, since column {column.name} gives every task its "
                    f"own. To set the column aside, pass --column {table.handle(column)}=ignore.",
                    {"Ignore the column": {"roles": {table.handle(column): "ignore"}}},
                    column=column.index,
                )
        usual = neutral if default is None else default
        factors = [usual if value is None else value for value in values]
        return factors if any(value != neutral for value in factors) else []

    def _factor_cells(self, kind: str, column: Column, context: Context) -> list[Exact | None]:
        table, values = self.table, list[Exact | None]()
        sign = decimal_sign(column.values, context.reading.decimal, table.sheet.separator)
        read = parse_factors(kind, merged_down(table, column), sign, column.heading.text)
        for row, task, value in zip(table.rows, self.ids, read, strict=True):
            if isinstance(value, NotANumberError):
                context.fault(table.sheet, row, f"the {kind} of task {safe(task)} {value}.")
                value = FACTORS[kind].neutral
            values.append(value)
        for task, rows in self.groups.items():
            given = [value for at in rows if (value := values[at]) is not None]
            if kind != "rating" and len(set(given)) > 1:
                message = f"the rows of task {safe(task)} differ in their {kind}. Give it one."
                context.fault(table.sheet, table.rows[rows[0]], message)
            for at in rows if given else ():
                values[at] = given[0] if values[at] is None else values[at]
        return values

    def _records(
        self, columns: Sequence[Sequence[Number | None]], factors: Mapping[str, Sequence[Exact]]
    ) -> dict[str, dict[str, Exact]]:
        """Return each task's arithmetic, or nothing if there is none to do."""
        if not factors and len(columns) == 1 and len(self.groups) == len(self.ids):
            return {}
        records: dict[str, dict[str, Exact]] = {}
        for task, rows in self.groups.items():
            seen = [(at, _exact(x)) for at in rows for c in columns if (x := c[at]) is not None]
            if not seen:
                continue
            total = sum(time for _, time in seen)
            record: dict[str, Exact] = {
                "observations": len(seen),
                "observed": ratio(total, len(seen)),
            }
            records[task] = record | {
                kind: factors[kind][rows[0]] if kind in factors else factor.neutral
                for kind, factor in FACTORS.items()
            }
            if "rating" in factors and total:
                # Each observation may have a rating of its own.
                rated = sum(time * factors["rating"][at] for at, time in seen)
                records[task]["rating"] = Fraction(rated) / total
        return records

    @staticmethod
    def _standard(records: Mapping[str, Mapping[str, Exact]]) -> dict[str, Exact]:
        return {
            task: r["observed"] * r["rating"] * (1 + r["allowance"]) * r["frequency"]
            for task, r in records.items()
        }

    def _gather_observations(self, own: Sequence[Sequence[Number | None]]) -> None:
        """Keep each task's observations for their spread, also where another column is the time."""
        if self.columns.time and self.columns.observations:
            trial = Context("", self.context.reading)
            own = self._times(self.columns.observations, trial)[0]
            own = [] if trial.faults else own
        if len(own) > 1 or (own and len(self.groups) < len(self.ids)):
            self.observations = {
                task: [_exact(x) for at in rows for c in own if (x := c[at]) is not None]
                for task, rows in self.groups.items()
            }
        readings = [x for column in own for x in column if x is not None]
        if (
            len(own) > 1 < len(self.groups)
            and len(readings) > 5
            and readings == sorted(set(readings))
        ):
            self.context.warn(
                f"The observations in columns {names(self.columns.observations, 3)} rise from cell "
                "to cell, like the readings of a running stopwatch, but each was taken as one "
                "task's time. If they are readings, enter their differences.",
                column=self.columns.observations[0].index,
            )

    def _pass_over_copies(self, records: Mapping[str, Mapping[str, Exact]]) -> None:
        """Find the other columns of times that only repeat these, or their observed mean."""
        known = [self.times, {task: record["observed"] for task, record in records.items()}]
        for column in self.table.with_role("time"):
            if column.index not in self.context.uses and column.is_numeric:
                (times,), unit = self._times([column], Context("", self.context.reading))
                own = [
                    convert(t or 0, unit, self.unit) for t in self._as_they_stand(times).values()
                ]
                if any(agree(own, [*each.values()]) for each in known):
                    self.context.explained.add(column.index)

    def _show(
        self, records: Mapping[str, Mapping[str, Exact]], factors: Mapping[str, Sequence[Exact]]
    ) -> None:
        if not records and not factors:
            return
        many = any(record["observations"] > 1 for record in records.values())
        first = "mean of the observations" if many else f"column {names(self.columns.columns)}"
        words = {"rating": "rating", "allowance": "(1 + allowance)", "frequency": "frequency"}
        formula = " × ".join([first, *(words[kind] for kind in factors)])
        sources = listing(f"{kind} from {self.sources[kind]}" for kind in factors)
        self.context.note(f"Standard time = {formula}{f', with {sources}' * bool(factors)}.")
        for task, r in list(records.items())[:_MOST_SHOWN]:
            parts = [show(r["observed"], digits=6) + f" (mean of {r['observations']})" * many]
            parts += [show(r[kind] + (kind == "allowance"), digits=6) for kind in factors]
            result = f" = {show(self.times[task], self.unit, 6)}" * bool(factors)
            self.context.note(f"  {safe(task)}: {' × '.join(parts)}{result}")
        if len(records) > _MOST_SHOWN:
            self.context.note(f"  and so on for {len(records) - _MOST_SHOWN} more.")

    def _question_plain_times(self, factors: Mapping[str, Sequence[Exact]]) -> None:
        """A header such as "Time" does not say whether the sheet's factors are in it already."""
        column = self.columns.columns[0]
        unasked = [self.sources[kind] for kind in factors if self.sources[kind][0] != "-"]
        if unasked and column.heading.topic is None and not column.heading.told:
            handle = self.table.handle(column)
            fixes = {"Apply them": "observed", "Take the time as it stands": "time"}
            advice = f"Settle it with --column {handle}=observed, or --column {handle}=time if it"
            if self.columns.models:
                fixes, advice = {}, "Pass --column COLUMN=ignore for each if it"
            self.context.warn(
                f"Column {column.name} was taken for observed time, and adjusted by "
                f"{listing(unasked)}. {advice} is standard time already.",
                {label: {"roles": {handle: role}} for label, role in fixes.items()},
                column=column.index,
            )

    def _explain_unapplied(
        self, applied: Sequence[str], own: Sequence[Sequence[Number | None]]
    ) -> None:
        """Warn of the factors left out, unless the time is known to hold them already."""
        column, reading = self.columns.columns[0], self.context.reading
        kinds = [kind for kind in FACTORS if kind not in applied]
        if not kinds or column.heading.marked:
            return
        if column.heading.topic == "standard_time":
            self.context.explained |= {c.index for c in self.table.about("rating", "allowance")}
        trial = Context(self.context.source, reading)
        factors = {kind: values for kind in FACTORS if (values := self._factor(kind, trial))}
        doubted = [kind for kind in kinds if kind in factors]
        flagged = [kind for kind in kinds if getattr(reading, kind, None) is not None]
        self.sources |= {kind: f"--{kind}" for kind in flagged}
        agrees = self._agrees(own[0], factors, trial) if own and not applied else None
        if reading.time_column is not None and column.heading.topic != "standard_time":
            why = "is named with --time-column, so it counts as it stands"
        else:
            why = f"is {'rated' if applied else 'standard'} time already"
            if column.heading.told or agrees:
                doubted = []
            elif agrees is None:
                # A standard time holds rating and allowance, but may be for one repetition.
                doubted = [kind for kind in doubted if kind == "frequency"]
            else:
                why += ", though it does not follow from the observations"
        handle = self.table.handle(column)
        if left := [self.sources[kind] for kind in dict.fromkeys([*doubted, *flagged])]:
            role = "normal_time" if doubted == ["frequency"] and not flagged else "observed"
            dropped = " in place of --time-column" * (reading.time_column is not None)
            source = self.columns.observed[:1] if agrees is False else []
            other = self.table.handle(source[0]) if source else handle
            apply = {other: role} if not source else {handle: "ignore"}
            flags = " ".join(f"--column {name}={role}" for name, role in apply.items())
            stands = f"drop --{flagged[0]}" if flagged else f"pass --column {handle}=time"
            self.context.warn(
                f"Column {column.name} {why}: {listing(left)} {'were' if left[1:] else 'was'} "
                f"not applied. To apply, pass {flags}{dropped}; if it is right as it is, {stands}"
                f"{dropped * (not flagged)}.",
                {
                    "Apply": {"roles": apply, "time_column": None},
                    "Take the time as it stands": {"roles": {handle: "time"}, "time_column": None}
                    | dict.fromkeys(flagged),
                },
                column=column.index,
            )
        elif present := [self.sources[kind] for kind in kinds if kind in factors]:
            self.context.note(f"Column {column.name} {why}, so it holds {listing(present)}.")

    def _agrees(
        self, times: Sequence[Number | None], factors: Mapping[str, Sequence[Exact]], trial: Context
    ) -> bool | None:
        """Whether the standard times follow from the observed ones; None if there are none."""
        if not self.columns.observed or not factors:
            return None
        observed, unit = self._times(self.columns.observed, trial)
        worked_out = self._standard(self._records(observed, factors))
        ratios = [
            float(convert(worked_out[task], unit, self.unit)) / float(time)
            for task, time in self._as_they_stand(times).items()
            if time and task in worked_out
        ]
        # An allowance may be counted as a share of the day, or be in no column at all.
        fits = bool(ratios) and math.isclose(min(ratios), max(ratios), rel_tol=0.1)
        return None if trial.faults else fits


def factor_column(table: Table, kind: str, context: Context) -> Column | None:
    """Return the column of a factor. A "rating" from 1 to 5 or a "frequency" in words is none."""
    found = []
    for column in filter(lambda column: column.values, table.about(kind)):
        sign = decimal_sign(column.values, context.reading.decimal, table.sheet.separator)
        read = parse_factors(kind, column.values, sign, column.heading.text)
        wrong = sum(isinstance(value, NotANumberError) for value in read)
        scores = (
            kind == "rating"
            and set(column.texts) - {"", "1"}
            and all(len(t) < 2 for t in column.texts)
        )
        if column.heading.told or not (
            3 * wrong > len(read) + 1 or wrong == len(read) or scores or column.heading.unit
        ):
            found.append(column)
    return found[0] if len(found) == 1 else None


def _exact(number: Number) -> Exact:
    return exact(number, "A time")
