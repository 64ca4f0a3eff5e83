"""Warn of the columns and tables that were not read, but look as if they matter."""

from __future__ import annotations

import re
from collections.abc import Sequence

from albp_rs.io.table.cells import text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.factors import parse_share
from albp_rs.io.table.grid import SAMPLE, Column, Table
from albp_rs.io.table.headings import ID_ROLES, LIST_ROLES
from albp_rs.io.table.ids import Ids, count_resolved, stating
from albp_rs.io.table.numbers import NotANumberError, looks_numeric
from albp_rs.io.table.task_rows import row_numbers, skips
from albp_rs.io.table.vocabulary import mentions
from albp_rs.model.words import listing, quoted

_STATIONS = re.compile(r"\d\s*[-,;/]\s*\D{0,3}\d")
_MOST_REPEATS = 25
_Guess = tuple[str, Sequence[str]]
"""What a column may do, and the roles in which it would."""


def asked_for(table: Table, context: Context) -> list[Column]:
    """Return the columns that the caller will use itself."""
    wanted = [*(context.reading.used_columns or ()), *(context.reading.capacities or ())]
    return [column for name in wanted for column in table.headed(name)]


def warn_of_columns(table: Table, tasks: Ids, context: Context) -> None:
    """Warn of each unused column that may change the work or state a rule."""
    # A time that the package wrote already holds whatever changed the work.
    final = any(column.heading.marked for column in table.with_role("time"))
    wanted = asked_for(table, context)
    for column in table.columns:
        settled = column.heading.told or column in wanted or column.index in context.explained
        if column.index in context.uses or settled or not stating(column.sample):
            continue
        guess = None if final else _as_work(column, table, context)
        if guess := guess or _as_rule(column, table, tasks, context):
            (what, roles), handle = guess, table.handle(column)
            flags = listing((f"--column {handle}={role}" for role in (*roles, "ignore")), last="or")
            context.warn(
                f"Column {column.name} was not used, but may {what}. "
                + (f"Settle it with {flags}." if roles else f"If it does not, pass {flags}."),
                {
                    f"Read it as {role.replace('_', ' ')}": {"roles": {handle: role}}
                    for role in roles
                }
                | {"Ignore it": {"roles": {handle: "ignore"}}},
                column=column.index,
            )


def _as_work(column: Column, table: Table, context: Context) -> _Guess | None:
    heading, values = column.heading, set(column.texts) - {"", "-"}
    if heading.topic in ("rating", "allowance", "frequency"):
        if heading.unit:
            return "add to the work", ["extra_time"]
        return f"state a {heading.topic} in a form that is not known", []
    often = "say how often a task is done", ["frequency"]
    multiplies = mentions(heading.name, "multiplier") and not mentions(heading.name, "predecessors")
    if not column.is_amount:
        if multiplies and all(text[0].isdigit() for text in values):
            return f"{often[0]}, which takes numbers without words", []
        if len(set(column.texts)) > 1 and mentions(heading.name, "condition"):
            return "say that some tasks are not done on every unit", []
        return None
    if heading.topic in ("extra_time", "machine"):
        return "add to the work", ["extra_time"]
    if column.role == "time" and heading.topic is None and not mentions(heading.text, "study"):
        reading, told = context.reading, any(c.heading.told for c in table.with_role("time"))
        chosen = told or reading.time_column is not None or reading.models
        return None if chosen or mentions(heading.name, "total") else ("hold the times", ["time"])
    if values <= {"1", "1.0", "100", "100%"} or mentions(heading.name, "score"):
        return None
    if mentions(heading.name, "people") and all(map(str.isdecimal, values)):
        return "say how many people a task needs at once", ["crew"]
    if multiplies:
        return often
    kinds = [kind for kind in ("rating", "allowance") if mentions(heading.name, kind)]
    if not kinds and _is_unknown(column) and context.skills is None:
        kinds = _factors_like(column, table)
    return often if kinds == ["frequency"] else ("change the work", kinds) if kinds else None


def _is_unknown(column: Column) -> bool:
    """Whether there is a header, but one that says nothing: "to" inside it does not count."""
    return bool(column.heading.text) and column.role in (None, "from", "to")


def _factors_like(column: Column, table: Table) -> list[str]:
    """Return the factors that a column under an unknown header looks like."""
    try:
        numbers = [
            parse_share(1 if cell is None else cell, ".")[0] for cell in column.cells[:SAMPLE]
        ]
    except NotANumberError:
        return []
    # Most tasks are done once. A column that only rises numbers the stations or sections.
    counts = all(number.denominator == 1 for number in numbers) and 1 < max(numbers) < _MOST_REPEATS
    if (
        counts
        and numbers.count(1) == max(map(numbers.count, numbers))
        and numbers != sorted(numbers)
    ):
        return ["frequency"]
    # Factors are judged to the nearest 5%, unlike shares that are worked out, or that make a whole.
    percents = [number * 100 if number < 3 else number for number in numbers]
    is_round = all(p % 5 == 0 and 0 < p <= 150 for p in percents) and sum(percents) != 100
    is_percent = "%" in column.heading.text + "".join(column.texts)
    if is_round and (is_percent or (table.about("observed") and min(percents) >= 60)):
        return ["rating", "allowance", "frequency"]
    return []


def _as_rule(column: Column, table: Table, tasks: Ids, context: Context) -> _Guess | None:
    name, said = column.heading.name, stating(column.sample)
    texts = [text_of(cell) for cell in said]
    # Only an option sets a list of tasks aside, and other code reads what the package writes.
    if column.role in LIST_ROLES or column.heading.topic == "written":
        return None
    used = [c for c in table.columns if context.uses.get(c.index) == "id"]
    if name and any(c.heading.name == name and c.texts != column.texts for c in used):
        return "start a second table of tasks, which belongs under the first", []
    ruling = mentions(name, "rule")
    if mentions(name, "station") and column.role != "aside":
        # A line may name each station once, in its first row; pins are few, and anywhere.
        pins = column.cells[0] is None and 2 * len(column.values) <= len(column.cells)
        sparse = pins or (None in column.cells and not column.heading.exact)
        if ruling or sparse or any(_STATIONS.search(text) for text in texts):
            return "restrict the tasks' stations", ["allowed_stations"]
    own = sum(column.texts[at] == c.texts[at] for c in used for at in range(len(table.rows)))
    # Small numbers name tasks by accident, but lists of them do not.
    listed = not all(map(looks_numeric, said)) or any(_STATIONS.search(text) for text in texts)
    free = column.role not in (*ID_ROLES, "station", "time") or not column.heading.exact
    if (listed or ruling) and free and not own and column.heading.topic is None:
        sparse = len(said) < len(column.cells)
        if sparse and count_resolved(tasks, said) == len(said):
            return "state a rule between tasks", ["predecessors", "together", "apart"]
    if _is_unknown(column) and column.lists_places:
        return "restrict the tasks' stations", ["allowed_stations"]
    if (ruling and not column.heading.exact) or mentions(name, "zone"):
        return "state a rule", []
    for text in texts if column.heading.topic is None else ():
        if " " in text and _states_rule(text, tasks):
            return f"state a rule, as in {quoted(text[:50])}", []
    return None


def _states_rule(remark: str, tasks: Ids) -> bool:
    if mentions(remark, "station") and mentions(remark, "rule"):
        return True
    names_task = not tasks.exact.keys().isdisjoint(re.findall(r"[\w-]+", remark))
    return names_task and (mentions(remark, "together") or mentions(remark, "apart"))


def warn_of_tables(unused: Sequence[Table], own: Table, tasks: Ids, context: Context) -> None:
    """Say which other tables were passed over, and warn of those that hold figures or tasks."""
    places = []
    for table in unused:
        sheet, name = table.sheet, table.sheet.where or table.sheet.place(table.header or 0)
        places.append(name)
        rows = [row for row in table.rows if not skips(sheet, row, context)]
        names_tasks = any(count_resolved(tasks, column.sample) > 1 for column in table.columns)
        has_data = len(table.columns) > 1 and (
            names_tasks or any(c.is_numeric for c in table.columns)
        )
        if sheet.name == own.sheet.name and rows and has_data:
            numbers = row_numbers(sheet, table.rows)
            context.warn(
                f"The table in {sheet.noun}s {numbers} was not read. If it holds tasks or arcs, "
                f"head it like the first or as `from` and `to`; if not, pass --skip-row {numbers}.",
                {"Leave out": {"skip_rows": [numbers]}},
                row=table.rows[0] + sheet.first,
            )
        elif sheet.name != own.sheet.name and has_data and context.reading.sheet is None:
            context.warn(
                f"{name[0].upper()}{name[1:]} was not read. If it holds the tasks, name it with "
                f"--sheet; if it does not matter, pass --sheet {quoted(own.sheet.name)}.",
                {"It does not matter": {"sheet": own.sheet.name}},
            )
    if places:
        context.note(f"Not read: {listing(places)}.")
