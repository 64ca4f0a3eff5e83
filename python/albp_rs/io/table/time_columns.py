"""Choose the column of times, or one column for each model."""

from __future__ import annotations

import dataclasses
import datetime as dt
import re
from collections.abc import Sequence
from itertools import product

from albp_rs.errors import InputError
from albp_rs.io.faults import not_a_table
from albp_rs.io.options import Reading
from albp_rs.io.table.context import Context
from albp_rs.io.table.durations import agree, convert, try_times
from albp_rs.io.table.grid import Column, Table, names, says_none
from albp_rs.io.table.headings import TIME_TOPICS, Heading, unnumbered
from albp_rs.io.table.model_columns import (
    EXPLICIT_MODEL,
    like_a_model,
    model_column,
    model_names,
    says_model,
)
from albp_rs.io.table.repeats import trial_column
from albp_rs.io.table.vocabulary import holds, is_term, mentions, phrases, words

NO_TIMES = Heading(role="time", exact=True, told="time")
"""Heads the zeros that stand for the times until the skills give them."""


@dataclasses.dataclass
class TimeColumns:
    """Where the times are."""

    time: Column | None = None
    models: dict[str, Column] = dataclasses.field(default_factory=dict)
    observations: list[Column] = dataclasses.field(default_factory=list)
    """A column for each observation. They give the times, unless `time` does."""
    mean: Column | None = None
    """The observed time, where `time` is worked out from it."""
    extra: list[Column] = dataclasses.field(default_factory=list)

    @property
    def base(self) -> list[Column]:
        """The columns of the tasks' own times, as against the models'."""
        return [self.time] if self.time else self.observations

    @property
    def observed(self) -> list[Column]:
        """The columns from which a standard time could be worked out again."""
        return [self.mean] if self.mean else self.observations

    @property
    def columns(self) -> list[Column]:
        """The columns of which a task must fill one."""
        return [*self.base, *self.models.values()]


def stated_times(table: Table, context: Context) -> list[Column]:
    """Return the columns that the options or the headers say hold times."""
    reading = context.reading
    if reading.time_column is not None:
        return [table.named(reading.time_column, "--time-column", context)]
    own = [c for c in table.columns if c.role == "time" and c.heading.topic != "extra_time"]
    if told := [column for column in own if column.heading.told]:
        return told
    cycles = [
        c
        for c in table.with_role("cycle")
        if _varies(c) and not (_counts_rows(c) and is_term(c.heading.name, "trial"))
    ]
    found = table.with_role("time") + cycles
    if any(column.heading.marked for column in found):
        return [column for column in found if column.heading.marked]
    trials = trial_column(table)
    found = [
        c for c in found if not (c is trials or c.heading.told or c.heading.topic == "extra_time")
    ]
    return [c for c in found if c.is_numeric] or [c for c in found if c.heading.exact][:1]


def left_to_skills(table: Table, context: Context) -> Table:
    """Return the table with times of zero, if it has none and the skills may give them."""
    skills = context.skills
    if skills is None or context.reading.models or stated_times(table, context):
        return table
    unknown = any(column.is_numeric for column in table.with_role(None, "model"))
    if unknown and skills.rows != table.sheet.rows:
        return table
    index = max(len(row) for row in table.sheet.rows) + 1
    zeros = Column(index, NO_TIMES, [0] * len(table.rows))
    return dataclasses.replace(table, columns=[*table.columns, zeros])


def observation_columns(table: Table, context: Context) -> list[Column]:
    """Return the columns such as "Obs 1", "Obs 2". "T1" may be a model, but not in a study."""
    if told := [column for column in table.columns if column.heading.told == "observed"]:
        return told if len(told) > 1 else []
    if context.reading.models:
        return []
    series: dict[str, dict[int, Column]] = {}
    for column in table.columns:
        numbers = re.findall(r"\d{1,9}", column.heading.name)
        if (
            len(numbers) == 1
            and not column.heading.told
            and (column.is_numeric or not column.values)
        ):
            series.setdefault(unnumbered(column.heading.name), {})[int(numbers[0])] = column
    for stem, found in series.items():
        columns = [column for column in found.values() if column.values]
        if len(columns) < 2:
            continue
        first = columns[0]
        if first.heading.topic == "observed" or mentions(first.heading.name, "trial"):
            return columns
        vague = len(stem) < 2 or (first.role == "time" and not says_model(first))
        in_study = _has_factors(table, context) or table.about("observed")
        if vague and in_study and sorted(found) == [*range(1, len(found) + 1)]:
            return columns
    return []


def _has_factors(table: Table, context: Context) -> bool:
    flags = (context.reading.rating, context.reading.allowance)
    return flags != (None, None) or bool(table.about("rating", "allowance", "frequency"))


def choose_times(table: Table, taken: Sequence[Column], context: Context) -> TimeColumns:
    """Choose among the columns not `taken`, or refuse if two readings are plausible."""
    observations = observation_columns(table, context)
    chosen = _choose(table, [*taken, *observations], bool(observations), context)
    means = [c for c in table.about("observed") if c not in (*observations, chosen.time)]
    means = [column for column in means if column.is_numeric and len(means) == 1]
    return dataclasses.replace(
        chosen,
        observations=[] if chosen.models else observations,
        mean=means[0] if means else None,
        extra=[column for column in table.columns if column.heading.told == "extra_time"],
    )


def _choose(table: Table, taken: Sequence[Column], observed: bool, context: Context) -> TimeColumns:
    reading = context.reading
    stated = stated_times(table, context)
    if reading.models:
        models = {name: model_column(table, name, taken, context) for name in reading.models}
        if len(set(models.values())) < len(models):
            raise context.refusal("two models of --mix name the same column.")
        return TimeColumns(stated[0] if reading.time_column is not None else None, models)
    if reading.time_column is not None:
        return TimeColumns(stated[0])
    stated = [column for column in stated if column not in taken]
    if told := [column for column in stated if column.heading.told == "model"]:
        named = model_names(told)
        named = named if len(named) == len(told) else {table.handle(c): c for c in told}
        return TimeColumns(next((c for c in stated if c not in told), None), named)
    if total := _multiplied_out(table, stated, context):
        return TimeColumns(total)
    has_steps = len({column.heading.topic for column in stated} - {None}) > 1
    in_study = observed or has_steps or _has_factors(table, context)
    if in_study and not any(column.heading.marked for column in stated):
        # A study works from left to right, and its last step counts.
        steps = ([c for c in stated if c.heading.topic == topic] for topic in TIME_TOPICS[1:])
        stated = next(filter(None, steps), [] if observed else stated)
        if observed and not stated:
            return TimeColumns()
    free = [c for c in table.columns if c not in (*taken, *stated) and c.is_numeric]
    free = [column for column in free if not column.heading.told]
    unknown = [c for c in free if c.role in (None, "model") and not _counts_rows(c)]
    if (
        len(stated) == 1
        and is_term(stated[0].heading.name, "in_minutes")
        and not (_varies(stated[0]) or stated[0].heading.told)
    ):
        # One figure repeated down a "SAM" column is more likely a target than every task's time.
        stated += [column for column in unknown if _varies(column) and len(table.rows) > 3]
    candidates = stated or _inferred(table, unknown, free)
    if not candidates and not any(column.is_numeric for column in table.columns):
        raise not_a_table(context.source, f"no column holds times: {names(table.columns, 30)}.")
    if not candidates:
        raise not_a_table(
            context.source,
            f"no column of times was found among {names(table.columns, 30)}. If there is one, "
            "name it with --time-column.",
        )
    return _settle(table, candidates, context)


def _multiplied_out(table: Table, stated: list[Column], context: Context) -> Column | None:
    """Return the column that is a time multiplied by a quantity, and so holds the whole work."""
    reading, numeric = context.reading, [column for column in table.columns if column.is_numeric]
    counts = [c for c in numeric if _varies(c) and mentions(c.heading.name, "multiplier")]
    adjusted = table.about("rating", "allowance") or reading.rating or reading.allowance
    if adjusted or any(column.heading.told or column.heading.marked for column in numeric):
        return None
    totals = [c for c in numeric if c in stated or mentions(c.heading.name, "total")]
    for each, count, total in product(stated, counts, totals):
        trio = [each, count, total]
        rows = [*zip(*try_times(table, trio, context)[0], strict=True)] * (len({*trio}) == 3)
        if rows and agree(
            [float(a or 0) * float(b or 1) for a, b, _ in rows], [r[2] for r in rows]
        ):
            context.note(f"Column {total.name} is {each.name} × {count.name}.")
            context.explained |= {each.index, count.index}
            unit = total.heading.unit or each.heading.unit
            heading = total.heading._replace(topic="standard_time", told="time", unit=unit)
            return Column(total.index, heading, total.cells)
    return None


def _inferred(table: Table, unknown: list[Column], free: list[Column]) -> list[Column]:
    clocks = [c for c in unknown if isinstance(c.values[0], dt.timedelta) or ":" in c.texts[0]]
    likely = [c for c in unknown if 2 * len(c.values) > len(c.cells) or like_a_model(c)]
    timely = [c for c in free if holds(phrases(words(c.heading.name)), "time") or c.role == "cycle"]
    return clocks or likely or timely or [column for column in free if column.role is None]


def _settle(table: Table, candidates: list[Column], context: Context) -> TimeColumns:
    if copy := _same_in_other_units(table, candidates, context):
        return TimeColumns(copy)
    explicit = [column for column in candidates if says_model(column)]
    if len(candidates) == 1 and not EXPLICIT_MODEL.match(candidates[0].heading.name):
        return TimeColumns(candidates[0])
    plain = [c for c in candidates if c.heading.exact and c.role == "time"]
    rest = [column for column in candidates if column not in plain]
    if len(plain) == len(rest) == 1 and not explicit:
        plain, rest = [], candidates
    models = model_names(rest)
    is_set = len(models) == len(rest) and (len(rest) > 1 or bool(explicit)) and len(plain) < 2
    if is_set and not explicit:
        evidence = all(map(like_a_model, rest)) or any(map(_has_gaps, rest))
        is_set = evidence and not any(is_term(name, "study") for name in models)
    guess = context.reading.models is None or bool(explicit)
    if is_set and (plain or guess):
        return TimeColumns(plain[0] if plain else None, models if guess else {})
    if len({(*column.cells, column.heading.unit) for column in candidates}) == 1:
        return TimeColumns(candidates[0])
    raise _several(table, candidates, context)


def _same_in_other_units(table: Table, columns: list[Column], context: Context) -> Column | None:
    """Return the column to use, if all give the same times, each in a unit or form of its own."""
    by_unit = {column.heading.unit: column for column in columns}
    alike = len({column.heading.name for column in columns}) == 1
    if len(columns) < 2 or None in by_unit or not (alike or len(by_unit) == len(columns)):
        return None
    # Each column is in its header's unit here, whichever of them --time-unit asks for.
    plain = Context("", Reading(decimal=context.reading.decimal))
    read, unit = try_times(table, columns, plain)
    step = max(float(convert(_last_place(c), c.heading.unit, unit)) for c in columns)
    if not read or not all(agree(read[0], other, step) for other in read[1:]):
        return None
    # A cycle time without a unit is in that of the times. If it was meant in minutes, seconds
    # make it too short, which is refused; the other way round it would pass.
    chosen = by_unit.get(context.reading.time_unit or "s") or by_unit.get("s") or columns[0]
    context.note(f"Columns {names(columns)} hold the same times.")
    return chosen


def _last_place(column: Column) -> float:
    """Return 0.01 for a column with two decimals, and 0 for one with none."""
    places = max(map(len, re.findall(r"(?<=[.,])\d+", " ".join(column.texts))), default=0)
    return 0.1**places if places else 0


def _several(table: Table, candidates: list[Column], context: Context) -> InputError:
    first, last = table.handle(candidates[0]), table.handle(candidates[-1])
    adjoin = candidates[-1].index - candidates[0].index == len(candidates) - 1
    observed = f" If each is an observation, pass --column {first}:{last}=observed." * adjoin
    added = f" If they add up, pass --column {first}=time --column {last}=extra_time."
    return context.refusal(
        f"columns {names(candidates)} could each hold the times. Choose one, as in --time-column "
        f"{first}. If each is a model's, give their shares with --mix (in Python, name them with "
        f"models=[...]).{added * (len(candidates) == 2)}{observed}"
    )


def _varies(column: Column) -> bool:
    return len(set(column.values)) > 1


def _has_gaps(column: Column) -> bool:
    """A task has one time, but a model may skip it."""
    return any(map(says_none, column.cells))


def _counts_rows(column: Column) -> bool:
    return len(column.cells) > 2 and any(
        column.texts == [str(at + start) for at in range(len(column.cells))] for start in (0, 1)
    )
