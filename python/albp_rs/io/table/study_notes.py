"""Show a time study's arithmetic, and say where it may have been done twice or not at all."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from albp_rs.io.table.context import Context
from albp_rs.io.table.factors import Applied
from albp_rs.io.table.grid import Column, Table, names
from albp_rs.io.table.numbers import Number
from albp_rs.io.table.time_columns import TimeColumns
from albp_rs.model.numbers import Exact, show
from albp_rs.model.words import listing, safe

Record = dict[str, Exact]
"""A task's count of `observations`, their mean `observed`, and its three factors."""

_MOST_SHOWN = 12
_FAR = 4


def standard_time(record: Record) -> Exact:
    """Return the time that a task takes of each unit."""
    rated = record["observed"] * record["rating"]
    return rated * (1 + record["allowance"]) * record["frequency"]


def show_arithmetic(
    records: Mapping[str, Record],
    factors: Mapping[str, Applied],
    columns: TimeColumns,
    unit: str | None,
    context: Context,
) -> None:
    """Note the formula, and how it works out for the first tasks."""
    if not records and not factors:
        return
    many = any(record["observations"] > 1 for record in records.values())
    terms = ["mean of the observations" if many else names(columns.columns)]
    terms += [f"(1 + {kind})" if kind == "allowance" else kind for kind in factors]
    apart = [factor.source for factor in factors.values() if not factor.columns]
    context.note(f"Standard time = {' × '.join(terms)}{f', with {listing(apart)}' * bool(apart)}.")
    for task, record in list(records.items())[:_MOST_SHOWN]:
        terms = [show(record["observed"], digits=6) + f" (mean of {record['observations']})" * many]
        terms += [show(record[kind] + (kind == "allowance"), digits=6) for kind in factors]
        result = f" = {show(standard_time(record), unit, 6)}" * bool(factors)
        context.note(f"  {safe(task)}: {' × '.join(terms)}{result}")
    if len(records) > _MOST_SHOWN:
        context.note(f"  and so on for {len(records) - _MOST_SHOWN} more.")


def question_plain_times(
    table: Table, columns: TimeColumns, factors: Mapping[str, Applied], context: Context
) -> None:
    """Warn if a header such as "Time" does not say whether the sheet's factors are in it."""
    column = columns.columns[0]
    unasked = [
        f for f in factors.values() if not (f.is_flag or any(c.heading.told for c in f.columns))
    ]
    if not unasked or column.heading.topic or column.heading.told:
        return
    handle = table.handle(column)
    fixes = {"Apply them": {handle: "observed"}, "Take the time as it stands": {handle: "time"}}
    advice = f"Settle it with --column {handle}=observed, or --column {handle}=time if it"
    if columns.models:
        aside = {table.handle(c): "ignore" for factor in unasked for c in factor.columns}
        fixes, advice = {"Take the times as they stand": aside}, f"Pass {_flags(aside)} if it"
    context.warn(
        f"Column {column.name} was taken for observed time, and adjusted by "
        f"{listing(factor.source for factor in unasked)}. {advice} is standard time already.",
        {label: {"roles": roles} for label, roles in fixes.items()},
        column=column.index,
    )


def question_readings(
    times: Sequence[Sequence[Number | None]], columns: Sequence[Column], context: Context
) -> None:
    """Warn of observations that look like the readings of a watch that was never reset."""
    readings = [float(time) for column in times for time in column if time is not None]
    if len(times[0]) > 1 and len(readings) > 5 and readings == sorted(set(readings)):
        context.warn(
            f"The observations in columns {names(columns, 3)} rise from cell to cell, like the "
            "readings of a running stopwatch, but each was taken as one task's time. If they are "
            "readings, enter their differences.",
            column=columns[0].index,
        )


def question_outliers(observations: Mapping[str, Sequence[Exact]], context: Context) -> None:
    """Warn of an observation so far from the others that it may be a slip of the pen."""
    strays = []
    for task, seen in observations.items():
        middle = sorted(seen)[len(seen) // 2] if len(seen) > 2 else 0
        far = (time for time in seen if middle and not middle <= time * _FAR <= middle * _FAR**2)
        strays += [f"{show(time, digits=6)} for {safe(task)}" for time in far]
    if strays:
        context.warn(
            f"Some observations are far from their task's others, but count in its mean: "
            f"{listing(strays, 4)}. Clear any that is a slip."
        )


def explain_unapplied(
    table: Table,
    columns: TimeColumns,
    left: Mapping[str, Applied],
    agrees: bool | None,
    context: Context,
) -> None:
    """Warn of the factors `left` out, unless the time is known to hold them already.

    `agrees` is whether the time follows from the observations, if there are any.
    """
    column, named = columns.columns[0], context.reading.time_column is not None
    topic, handle = column.heading.topic, table.handle(column)
    held = ("rating", "allowance") if topic == "standard_time" else ()
    context.explained |= {other.index for other in table.about(*held)}
    doubted = dict(left)
    why = f"is {'rated' if topic == 'normal_time' else 'standard'} time already"
    settled = column.heading.told or column.heading.marked
    if named and topic != "standard_time" and not settled:
        why = "is named with --time-column, so it counts as it stands"
    elif agrees is False and not settled:
        why += ", though it does not follow from the observations"
    else:
        # A standard time holds rating and allowance, but may be for one repetition.
        unsure = () if agrees or settled else ("frequency",)
        doubted = {kind: each for kind, each in left.items() if kind in unsure or each.is_flag}
    if not doubted:
        if left:
            sources = listing(factor.source for factor in left.values())
            context.note(f"Column {column.name} {why}, so it was not adjusted by {sources}.")
        return
    flags = [kind for kind, factor in doubted.items() if factor.is_flag]
    apply = {handle: "ignore" if agrees is False else "observed"}
    if [*doubted] == ["frequency"] and agrees is None:
        others = [c for kind, factor in left.items() if kind != "frequency" for c in factor.columns]
        apply |= {table.handle(other): "ignore" for other in others if held}
    instead = " in place of --time-column" * (named and agrees is False)
    stands = f"drop --{' and --'.join(flags)}" if flags else f"pass --column {handle}=time"
    context.warn(
        f"Column {column.name} {why}: it was not adjusted by "
        f"{listing(factor.source for factor in doubted.values())}. To adjust it, pass "
        f"{_flags(apply)}{instead}; if it is right, {stands}.",
        {
            "Adjust it": {"roles": apply, "time_column": None},
            "Take the time as it stands": {"roles": {handle: "time"}, "time_column": None}
            | dict.fromkeys(flags),
        },
        column=column.index,
    )


def _flags(roles: Mapping[str, str]) -> str:
    return " ".join(f"--column {name}={role}" for name, role in roles.items())
