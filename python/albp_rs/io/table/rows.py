"""Tell the tasks from the totals, headings and notes around them.

A row that refers to a task, or that another row refers to, is always a task.
"""

from __future__ import annotations

import functools
import math
import re
from collections import Counter
from collections.abc import Sequence

from albp_rs.io.table.cells import Cell, filled, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.durations import parse_duration
from albp_rs.io.table.grid import Column, Table
from albp_rs.io.table.headings import understand
from albp_rs.io.table.ids import Ids, stating
from albp_rs.io.table.numbers import NotANumberError, looks_numeric
from albp_rs.io.table.vocabulary import is_term, starts_with, terms, words
from albp_rs.model.words import counted, quoted

_MOST_SHOWN = 12


def likely_tasks(table: Table) -> Table:
    """Return the rows that are surely neither notes nor totals, by which to judge the columns."""
    rows = [filled(table.sheet.rows[row]) for row in table.rows]
    least = min(2, max(map(len, rows), default=0))
    kept = [at for at, row in enumerate(rows) if len(row) >= least and not _is_footer(row)]
    header = filled(table.sheet.rows[table.header]) if table.header is not None else None
    return table.only([at for at in kept if rows[at] != header] or range(len(rows)))


def _is_footer(row: list[Cell]) -> bool:
    short = (cell for cell in row[1:4] if isinstance(cell, str) and len(cell) < 15)
    return _is_figure(row[0]) or any(_figure_kind(text) == "total" for text in short)


def _is_figure(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 30 and _figure_kind(cell) is not None


def _figure_kind(text: str) -> str | None:
    if text[:1].isdigit():
        return None
    name = "".join(words(re.sub(r"[(\[].*[)\]]", "", text)))
    return next((kind for kind in ("total", "summary", "cycle") if name in terms(kind)), None)


def _shape(text: str) -> str:
    if any(map(str.isdigit, text)) and len(text.split()) < 3:
        return "number" if re.fullmatch(r"[\d.,]+[a-zA-Z]?", text) else "code"
    return "letter" if len(text) < 3 and text.isalpha() and text.isascii() else "name"


class RowSorter:
    """Decides, row by row, which rows of a table are tasks."""

    def __init__(
        self,
        table: Table,
        ids: Column | None,
        labels: Column | None,
        times: Sequence[Column],
        lists: Sequence[Column],
        references: Sequence[Cell],
    ) -> None:
        blank = [""] * len(table.rows)
        self.table, self.has_ids, self.lists, self.references = table, bool(ids), lists, references
        self.ids = ids.texts if ids else blank
        self.labels = labels.texts if labels else blank
        self.cells = [filled(list(cells)) for cells in zip(*(c.cells for c in times), strict=True)]
        self.times = [_time(cells) for cells in self.cells]
        timed = [at for at, time in enumerate(self.times) if time is not None]
        self.first, self.last = (timed[0], timed[-1]) if timed else (0, len(blank))
        self.usual = [self.ids[at] for at in timed if self.ids[at] and not _is_figure(self.ids[at])]
        shapes = Counter(map(_shape, self.usual))
        self.shapes = {shape for shape, count in shapes.items() if 4 * count > len(self.usual)}
        self.total = self.subtotal = self.longest = 0.0
        self.count = self.since_subtotal = 0
        self.closed = False

    def sort(self, context: Context) -> tuple[Table, list[int]]:
        """Return the table of tasks and the sheet's other rows, which are noted."""
        kept, left_out = [], dict.fromkeys(self.table.around, "above the table")
        for at, row in enumerate(self.table.rows):
            time = self.times[at] or 0
            reason = self._reason_to_leave_out(at)
            if reason and not self._is_linked(at, reason):
                left_out[row] = reason
                if reason == "a total" and time:
                    title = self._title(at)
                    grand = not title or (_is_figure(title) and not is_term(title, "subtotal"))
                    self.closed = grand and at >= self._last_sure and _near(time, self.total)
                    self.subtotal = self.since_subtotal = 0
            else:
                kept.append(at)
                self.total, self.subtotal = self.total + time, self.subtotal + time
                self.count, self.since_subtotal = self.count + 1, self.since_subtotal + 1
                self.longest, self.closed = max(self.longest, time), False
        self._note(left_out, context)
        return self.table.only(kept), list(left_out)

    def _note(self, left_out: dict[int, str], context: Context) -> None:
        sheet, shown = self.table.sheet, []
        # Rows that hold a time are the ones that could have been tasks, so all of them are named.
        timed = {row for row, time in zip(self.table.rows, self.times, strict=True) if time}
        for number, (row, reason) in enumerate(left_out.items()):
            if number < _MOST_SHOWN or row in timed:
                text = quoted(text_of(filled(sheet.rows[row])[0])[:30])
                shown.append(f"{sheet.noun} {row + sheet.first} ({reason}: {text})")
        if more := len(left_out) - len(shown):
            shown.append(f"{more} more without a time")
        if shown:
            context.note(f"Left out {counted(len(left_out), sheet.noun)}: {', '.join(shown)}.")

    @functools.cached_property
    def _index(self) -> Ids:
        return Ids(self.ids)

    @functools.cached_property
    def _named(self) -> set[str]:
        """The tasks that the lists refer to."""
        cells = {*self.references, *(cell for column in self.lists for cell in column.values)}
        return {task for cell in cells for task in self._index.split(cell).tasks}

    @functools.cached_property
    def _last_sure(self) -> int:
        """The last row that shows the table to go on: one that lists tasks, or a total."""
        for at in range(self.last, 0, -1):
            listing = stating(column.cells[at] for column in self.lists)
            if self.times[at] and (listing or _figure_kind(self._title(at)) == "total"):
                return at
        return 0

    def _title(self, at: int) -> str:
        row = self.table.sheet.rows[self.table.rows[at]]
        worded = (cell for cell in row if isinstance(cell, str) and not looks_numeric(cell))
        return self.ids[at] or self.labels[at] or next(worded, "")

    def _is_linked(self, at: int, reason: str) -> bool:
        if reason == "a repeated header":
            return False
        own = stating(column.cells[at] for column in self.lists)
        listed = [self._index.split(cell) for cell in own]
        # A sentence may hold a number by chance.
        return self.ids[at] in self._named or any(x.tasks and len(x.unknown) < 3 for x in listed)

    def _reason_to_leave_out(self, at: int) -> str | None:
        task, time, sheet = self.ids[at], self.times[at], self.table.sheet
        row = filled(sheet.rows[self.table.rows[at]])
        if self.table.header is not None and row == filled(sheet.rows[self.table.header]):
            return "a repeated header"
        usual_id = bool(task) and _shape(task) in self.shapes
        if usual_id and "name" not in self.shapes and time is not None:
            # A numbered last row may still be the total.
            return "a total" if is_term(self.labels[at], "total") and self._sums(time) else None
        title = self._title(at)
        kind = _figure_kind(title)
        if time is None:
            return "a total" if kind == "total" else self._untimed(at, usual_id, len(row))
        if kind == "total" and (self._sums(time) or at >= self.last or time > self.longest):
            return "a total"
        nameless = not task and (self.has_ids or not title) and not self.labels[at]
        mentions_total = not terms("total").isdisjoint(words(title)) or starts_with(title, "total")
        if (mentions_total or (nameless and len(self.table.columns) > 1)) and self._sums(time):
            return "a total"
        apart = at > 0 and self.table.rows[at] - self.table.rows[at - 1] > 1
        if self.closed:
            return "after the total"
        if kind and (not usual_id or apart or kind == "cycle" or self._is_statistic(time)):
            return "not a task"
        return "not a task" if title.endswith(":") and not usual_id else None

    def _is_statistic(self, time: float) -> bool:
        """Whether "Average" or "Max" holds what it says, and so is not a task of that name."""
        mean = self.total / max(1, self.count)
        return time > self.total or time == self.longest or math.isclose(time, mean, rel_tol=0.02)

    def _sums(self, time: float) -> bool:
        return (self.count > 1 and _near(time, self.total)) or (
            self.since_subtotal > 1 and _near(time, self.subtotal)
        )

    def _untimed(self, at: int, usual_id: bool, cells: int) -> str | None:
        task, rows = self.ids[at], self.table.rows
        if not task:
            inside = self.first < at < self.last and self.labels[at] and not self.has_ids
            return None if inside else "no id and no time"
        if cells == 1 and at > self.last and any(self.labels) and task.isdecimal():
            return "only a number"
        if not usual_id:
            return "a note" if cells == 1 or at > self.last or not self.cells[at] else None
        if "name" not in self.shapes:
            return "a note" if starts_with(task, "remark") or task.endswith(":") else None
        # Where ids are names, a task without a time looks like a note, and must not pass as one.
        after_gap = at > self.last and rows[at] - rows[self.last] > at - self.last
        before_gap = at < self.first and self.table.header is None and cells == 1
        heading = cells == 1 and task.isupper() and not any(map(str.isupper, self.usual))
        wordy = len(task.split()) > max(4, *(len(name.split()) + 1 for name in self.usual[:200]))
        marked = task[0] in "*#(" or ":" in task or starts_with(task, "remark")
        noted = marked or wordy or heading or understand(task).role == "cycle"
        return "a note" if noted or after_gap or before_gap or self.closed else None


def _time(cells: list[Cell]) -> float | None:
    """Return a row's first time, as near as telling a total needs."""
    for cell in cells:
        try:
            return float(parse_duration(cell, "," if "," in str(cell)[-4:] else ".")[0])
        except NotANumberError:
            continue
    return None


def _near(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=0.002)
