"""The columns that say with what, where and by how many a task is done."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from albp_rs.io.table.cells import text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, says_none
from albp_rs.io.table.ids import whole_number
from albp_rs.io.table.rules import merged_down
from albp_rs.io.table.vocabulary import is_term
from albp_rs.model.words import quoted, safe


def read_resources(
    table: Table, ids: Sequence[str], stations: dict[str, int], context: Context
) -> dict[str, Any]:
    """Return the keywords of `Instance` for machines, sides, crews and today's operators."""
    fields: dict[str, Any] = {}
    machines = [c for c in table.about("machine") or table.about("tool") if c.values]
    machines = [c for c in machines if c.heading.told or not _holds_times(c, table)]
    if machines and machines[0].index not in context.uses:
        context.uses[machines[0].index] = "machine"
        kinds = _texts(table, machines[0], ids)
        fields["machines"] = _one_spelling(
            {t: k for t, k in kinds.items() if not is_term(k, "by_hand")}
        )
    for topic, keyword, parse, advice in (
        ("side", "sides", _side, "left, right or either"),
        ("current_side", "current_sides", _side, "left or right"),
        ("crew", "crews", _crew, "a whole number of people"),
    ):
        for column in table.about(topic)[:1]:
            if values := _parsed(table, column, ids, parse, advice, context):
                context.uses[column.index], fields[keyword] = topic, values
    # Beside a `station` column, a plain "operator" belongs to that line, and not to today's.
    plain = [] if table.with_role("station") else table.about("operator")
    for column in (table.about("current_operator") or plain)[:1] if stations else ():
        own = context.trial() if column in plain else context
        places = _places(table, column, ids, stations, own)
        if not own.faults and not (column in plain and column.is_numeric):
            context.uses[column.index], fields["current_operators"] = "current_operator", places
    return fields


def _holds_times(column: Column, table: Table) -> bool:
    """Whether "Machine" is the time that it runs, as beside "Manual" and "Walk"."""
    numbered = all(text.isdecimal() and int(text) for text in column.texts if text)
    timely = column.heading.unit or table.about("extra_time") or not numbered
    return column.is_numeric and bool(timely)


def _texts(table: Table, column: Column, ids: Sequence[str]) -> dict[str, str]:
    cells = zip(ids, merged_down(table, column), strict=True)
    return {task: text_of(cell) for task, cell in cells if not says_none(cell)}


def _one_spelling(kinds: dict[str, str]) -> dict[str, str]:
    """Make one kind of "Overlock" and "overlock"."""
    first: dict[str, str] = {}
    return {t: first.setdefault(" ".join(k.casefold().split()), k) for t, k in kinds.items()}


def _side(text: str) -> str | None:
    return next((side for side in ("left", "right", "either") if is_term(text, side)), None)


def _crew(text: str) -> int | None:
    return int(whole_number(text) or 0) or None


def _parsed(
    table: Table,
    column: Column,
    ids: Sequence[str],
    parse: Callable[[str], object],
    advice: str,
    context: Context,
) -> dict[str, Any]:
    """Read a column, unless it holds something else, as a "crew" of A and B does."""
    texts = _texts(table, column, ids)
    values = {task: parse(text) for task, text in texts.items()}
    wrong = [task for task, value in values.items() if value is None]
    if wrong and not column.heading.told:
        if len(wrong) < len(values):
            handle = table.handle(column)
            context.explained.add(column.index)
            context.warn(
                f"Column {column.name} was not used, since task {safe(wrong[0])} has "
                f"{quoted(texts[wrong[0]])}. Write {advice}, or pass --column {handle}=ignore.",
                {"Ignore it": {"roles": {handle: "ignore"}}},
                column=column.index,
            )
        return {}
    for at, task in enumerate(ids):
        if task in texts and values[task] is None:
            table.fault(at, column, task, f"is {quoted(texts[task])}. Write {advice}.", context)
    return values


def _places(
    table: Table, column: Column, ids: Sequence[str], stations: dict[str, int], context: Context
) -> dict[str, int]:
    """Return each operator's station on today's line."""
    places: dict[str, int] = {}
    operators = _texts(table, column, ids)
    for row, task in zip(table.rows, ids, strict=True):
        if task in operators and task in stations:
            name = operators[task]
            if places.setdefault(name, stations[task]) != stations[task]:
                message = f"operator {quoted(name)} stands at two stations. Give them one."
                context.fault(table.sheet, row, message)
    return places
