"""Cut a table down to its tasks, as the signs and the options say, and tell what was left out."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from albp_rs.io.table.cells import Cell, Sheet, filled, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Table
from albp_rs.io.table.layout import header_score
from albp_rs.io.table.numbers import looks_numeric
from albp_rs.io.table.repeats import trial_column
from albp_rs.io.table.roles import Roles
from albp_rs.io.table.row_signs import RowSigns, is_figure, shape
from albp_rs.io.table.rows import FIGURE, OTHER_TABLE, TASK, Verdict, judge_rows
from albp_rs.model.words import counted, listing, quoted

_MOST_SHOWN = 12
_NUMBERS = re.compile(r"\d{1,7}(-\d{1,7})?( ?, ?\d{1,7}(-\d{1,7})?)*", re.ASCII)
_SKIPPED = Verdict("as told")


class TaskRows(NamedTuple):
    """The rows of tasks, and the positions in the sheet of the others."""

    table: Table
    others: list[int]
    skipped: set[int]
    """The rows of `table` that the user skips, but that precedences or the numbering count on."""


def skips(sheet: Sheet, row: int, context: Context) -> bool:
    """Whether `--skip-row` gives this row's number."""
    if not (names := context.reading.skip_rows):
        return False
    return any(row + sheet.first in span for name in names for span in _spans(name))


def _spans(name: str) -> list[range]:
    ends = [part.split("-") for part in name.split(",")] if _NUMBERS.fullmatch(name) else []
    return [range(int(each[0]), int(each[-1]) + 1) for each in ends]


def row_numbers(sheet: Sheet, rows: Iterable[int]) -> str:
    """Write rows as `--skip-row` takes them: 4,7-9."""
    numbered = enumerate(row + sheet.first for row in rows)
    runs = ([n for _, n in run] for _, run in groupby(numbered, lambda pair: pair[1] - pair[0]))
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def task_rows(whole: Table, roles: Roles, elsewhere: Sequence[Cell], context: Context) -> TaskRows:
    """Sort the rows. `elsewhere` are references to the tasks from other tables."""
    if roles.beside:
        # The arcs may run on below the last task.
        pairs = {roles.beside.owner.index, *(column.index for column in roles.beside.lists)}
        own = [column.cells for column in whole.columns if column.index not in pairs]
        whole = whole.only([at for at, row in enumerate(zip(*own, strict=True)) if filled(row)])
    signs = RowSigns(
        whole,
        roles.ids and whole.same(roles.ids),
        roles.labels and whole.same(roles.labels),
        [whole.same(column) for column in roles.times.columns],
        [whole.same(column) for column in roles.lists],
        elsewhere,
    )
    reading = context.reading
    skip = _named(signs, reading.skip_rows or (), "--skip-row", context)
    keep = _named(signs, reading.keep_rows or (), "--keep-row", context)
    told = _written(signs, roles) | _observations(signs)
    told |= dict.fromkeys(skip, _SKIPPED) | dict.fromkeys(keep, TASK)
    verdicts = judge_rows(signs, told)
    by_row = dict(zip(whole.rows, verdicts, strict=True))
    context.left_out = dict.fromkeys(whole.around, "above the table")
    context.left_out |= {row: verdict.reason for row, verdict in by_row.items() if verdict.reason}
    _note(signs, context)
    _warn(signs, verdicts, context)
    _warn_of_rows_above(signs, context)
    kept = [at for at, verdict in enumerate(verdicts) if not verdict.reason]
    ids = {signs.ids[at] for at in kept}
    bridges = {
        at
        for at in skip - keep
        if (signs.ids[at] not in {*ids, ""} and signs.is_linked(at))
        or (not signs.has_ids and signs.times[at] is not None and not signs.figure(at))
    }
    if not kept:
        raise context.refusal("the table has no tasks: no row has both an id and a time.")
    others = [row for row in context.left_out if by_row.get(row) != _SKIPPED]
    others = [row for row in others if not skips(whole.sheet, row, context)]
    return TaskRows(
        whole.only(sorted({*kept, *bridges})), others, {whole.rows[at] for at in bridges}
    )


def _written(signs: RowSigns, roles: Roles) -> dict[int, Verdict]:
    """Where the package has added a column of ids, the rows that it fills are tasks."""
    rows = range(len(signs.ids)) if roles.ids and roles.ids.heading.marked else ()
    return {at: TASK for at in rows if signs.ids[at] and not signs.figure(at)}


def _observations(signs: RowSigns) -> dict[int, Verdict]:
    """Where a column counts the observations, it tells them from their means and sums."""
    trials = trial_column(signs.table)
    return {
        at: FIGURE if is_figure(text) else TASK
        for at, text in enumerate(trials.texts if trials else ())
        if is_figure(text) or (text and signs.times[at] is not None and not signs.figure(at))
    }


def _named(signs: RowSigns, names: Sequence[str], flag: str, context: Context) -> set[int]:
    """Return the rows that an option names, by number or else by id or description."""
    table, found = signs.table, set[int]()
    numbers = [row + table.sheet.first for row in table.rows]
    last = len((context.sheet or table.sheet).rows)
    for name in names:
        spans, wanted = _spans(name), name.strip().casefold()
        rows = {at for at, n in enumerate(numbers) if any(n in span for span in spans)} or {
            at
            for at, task in enumerate(signs.ids)
            if wanted and wanted in (task.casefold(), signs.names[at].casefold())
        }
        # Other blocks of the sheet can be skipped too.
        outside = flag == "--skip-row" and any(span.start <= last for span in spans)
        if not rows and not outside:
            noun = table.sheet.noun
            raise context.refusal(
                f"{flag} {quoted(name)} names no {noun} of the table. Give a task's id or "
                f"description, or a {noun}'s number, from {numbers[0]} to {numbers[-1]}."
            )
        found |= rows
    return found


def _title(signs: RowSigns, at: int) -> str:
    return quoted((signs.names[at] or text_of(signs.cells[at][0]))[:30])


def _note(signs: RowSigns, context: Context) -> None:
    sheet, shown = signs.table.sheet, []
    # Rows that hold a time are the ones that could have been tasks, so all of them are named.
    timed = {row for row, time in zip(signs.table.rows, signs.times, strict=True) if time}
    for number, (row, reason) in enumerate(context.left_out.items()):
        if number < _MOST_SHOWN or row in timed:
            cells = filled(sheet.rows[row])
            title = quoted(text_of(next(filter(is_figure, cells), cells[0]))[:30])
            shown.append(f"{sheet.noun} {row + sheet.first} ({reason}: {title})")
    if more := len(context.left_out) - len(shown):
        shown.append(f"{more} more without a time")
    if shown:
        context.note(f"Left out {counted(len(context.left_out), sheet.noun)}: {', '.join(shown)}.")


def _warn(signs: RowSigns, verdicts: Sequence[Verdict], context: Context) -> None:
    """Give one warning for all the rows that share a doubt."""
    table, sheet = signs.table, signs.table.sheet
    for verdict in dict.fromkeys(each for each in verdicts if each.doubt):
        positions = [at for at, each in enumerate(verdicts) if each == verdict]
        rows = [table.rows[at] for at in positions]
        if not any(looks_numeric(cell) for at in positions for cell in signs.cells[at]):
            continue
        named = (f"{table.rows[at] + sheet.first} ({_title(signs, at)})" for at in positions)
        noun = sheet.noun.capitalize() + "s" * (len(rows) > 1)
        numbers, many = row_numbers(sheet, rows), len(rows) > 1
        fixes = {"Leave out": {"skip_rows": [numbers]}, "Keep as work": {"keep_rows": [numbers]}}
        advice = f"Settle it with --skip-row {numbers} or --keep-row {numbers}."
        done = "kept as tasks" if many else "kept as a task"
        if verdict == OTHER_TABLE:
            del fixes["Keep as work"]
            done = "left out"
            advice = f"Put any tasks under the first header, or pass --skip-row {numbers}."
        context.warn(
            f"{noun} {listing(named, 4)} {'were' if many else 'was'} {done}, but {verdict.doubt}. "
            f"{advice}",
            fixes,
            row=rows[0] + sheet.first,
        )


def _warn_of_rows_above(signs: RowSigns, context: Context) -> None:
    """Titles and forms stand above the header as a rule, but so may another table of tasks."""
    sheet, headed, rows = signs.table.sheet, False, []
    for row in signs.table.around:
        cells = filled(sheet.rows[row])
        headed = headed or header_score(sheet.rows[row]) >= 6
        like_an_id = shape(text_of(cells[0])) in signs.shapes - {"name"}
        timed = any(map(looks_numeric, cells[1:])) and not any(map(is_figure, cells))
        if timed and (headed or like_an_id) and not skips(sheet, row, context):
            rows.append(row)
    if rows:
        numbers = row_numbers(sheet, rows)
        context.warn(
            f"What stands above the header in {sheet.noun}{'s' * (len(rows) > 1)} {numbers} was "
            f"left out, but may be tasks. Move them below it, or pass --skip-row {numbers}.",
            {"Leave out": {"skip_rows": [numbers]}},
            row=rows[0] + sheet.first,
        )
