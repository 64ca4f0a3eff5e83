"""The variances of the tasks' times: from a column that states them, or from the observations."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from albp_rs.io.table.cells import text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.durations import convert, parse_duration
from albp_rs.io.table.factors import parse_share
from albp_rs.io.table.grid import Column, Table, says_none
from albp_rs.io.table.numbers import NotANumberError
from albp_rs.io.table.study import Study
from albp_rs.model.numbers import Exact, exact
from albp_rs.model.words import listing, quoted

_KINDS = ("variance", "std_dev", "cv")


def read_variances(table: Table, ids: list[str], study: Study, context: Context) -> dict[str, Any]:
    """Return the keyword of `Instance` for the variances, if anything gives them."""
    found = {column: str(column.heading.topic) for column in table.about(*_KINDS)}
    if not found and table.about("observed"):
        # "Std" is a standard time as a rule, but beside a mean it is the deviation.
        found = {c: "std_dev" for c in table.headed("std") if c.index not in context.uses}
    if study.times and (columns := [column for column in found if _is_spread(column)]):
        column = min(columns, key=lambda c: (not c.heading.told, _KINDS.index(found[c])))
        context.uses[column.index] = found[column]
        return {"variances": _stated(table, column, ids, study, context)}
    variances = {}
    for task, seen in study.observations.items():
        if len(seen) > 1 and (mean := Fraction(sum(seen), len(seen))):
            variance = sum((each - mean) ** 2 for each in seen) / Fraction(len(seen) - 1)
            variances[task] = _short(variance * (_time(study, task) / mean) ** 2)
    if variances:
        once = [task for task in ids if len(study.observations.get(task, ())) < 2]
        none = f" Tasks with fewer than two have none: {listing(once)}." if once else ""
        context.note(f"The spread of the observations gives each time's variance.{none}")
    return {"variances": variances} if variances else {}


def _is_spread(column: Column) -> bool:
    """In a plant, "variance" is also the actual time less the standard, which may be negative."""
    if column.heading.told:
        return column.heading.told in _KINDS
    return column.is_amount and not any(text[:1] in "-−" and text[1:] for text in column.texts)


def _stated(
    table: Table, column: Column, ids: list[str], study: Study, context: Context
) -> dict[str, Exact]:
    sign = table.sign(column, context)
    kind, amounts, percent = context.uses[column.index], dict[str, Exact](), set[str]()
    for at, (task, cell) in enumerate(zip(ids, column.cells, strict=True)):
        try:
            if kind == "std_dev" and "%" not in text_of(cell) + column.heading.text:
                number, unit = parse_duration(cell, sign)
                number = convert(number, unit or column.heading.unit, study.unit)
                amounts[task] = exact(number, "A deviation")
            else:
                amounts[task], is_percent = parse_share(cell, sign)
                percent |= {task} if is_percent else set()
        except NotANumberError as error:
            if not says_none(cell):
                table.fault(at, column, task, f"is {quoted(text_of(cell))}, {error}.", context)
    if kind == "cv" or percent or "%" in column.heading.text:
        # A spreadsheet stores the cell 12% as 0.12, and no task's deviation is twice its time.
        most = max((x for task, x in amounts.items() if task not in percent), default=0)
        all_percent = most > (1 if "%" in column.heading.text else 2)
        return {
            task: _short(
                (x * _time(study, task) / (100 if all_percent or task in percent else 1)) ** 2
            )
            for task, x in amounts.items()
        }
    if kind == "variance":
        per_unit = Fraction(convert(1, column.heading.unit, study.unit)) ** 2
        return {t: _short(x * per_unit * study.scale(t) ** 2) for t, x in amounts.items()}
    return {task: _short((x * study.scale(task)) ** 2) for task, x in amounts.items()}


def _time(study: Study, task: str) -> Fraction:
    return Fraction(exact(study.times.get(task) or 0, "A time"))


def _short(variance: Exact) -> Exact:
    """Round what has no short form, or the variances' common denominator would grow without end."""
    return variance if variance.denominator <= 10**6 else Fraction(f"{float(variance):.10g}")
