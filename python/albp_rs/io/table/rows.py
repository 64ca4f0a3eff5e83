"""Tell the tasks from the totals, headings and notes around them.

A total or a note that refers to a task, or that another row refers to, is a task after all.
"""

from __future__ import annotations

import functools
import math
from collections import Counter
from collections.abc import Sequence

from albp_rs.io.table.cells import Cell, filled, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, says_none
from albp_rs.io.table.headings import understand
from albp_rs.io.table.ids import Ids, stating
from albp_rs.io.table.numbers import looks_numeric
from albp_rs.io.table.row_signs import figure_kind, is_figure, near, rough_time, shape
from albp_rs.io.table.vocabulary import is_term, starts_with, terms, words
from albp_rs.model.words import counted, quoted

_MOST_SHOWN = 12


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
        self.times = [rough_time(cells) for cells in self.cells]
        timed = [at for at, time in enumerate(self.times) if time is not None]
        self.first, self.last = (timed[0], timed[-1]) if timed else (0, len(blank))
        self.usual = [self.ids[at] for at in timed if self.ids[at] and not is_figure(self.ids[at])]
        (commonest, most), *others = Counter(map(shape, self.usual)).most_common() or [("", 0)]
        self.shapes = {commonest} | {kind for kind, count in others if 2 * count > most + 2}
        self.total = self.subtotal = self.longest = 0.0
        self.count = self.since_subtotal = 0
        self.closed = self.below = self.elsewhere = False
        self._hashed = 2 * sum(task[0] in "#/" for task in self.usual) > len(self.usual)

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
                    grand = not title or (is_figure(title) and not is_term(title, "subtotal"))
                    self.closed = grand and at >= self._last_sure and near(time, self.total)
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
            if self.times[at] and (listing or figure_kind(self._title(at)) == "total"):
                return at
        return 0

    def _title(self, at: int) -> str:
        row = self.table.sheet.rows[self.table.rows[at]]
        worded = (cell for cell in row if isinstance(cell, str) and not looks_numeric(cell))
        return self.ids[at] or self.labels[at] or next(worded, "")

    def _is_linked(self, at: int, reason: str) -> bool:
        if reason in ("a repeated header", "a comment", "another table"):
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
        self.elsewhere = self.elsewhere or self._starts_another_table(at, row)
        if self.elsewhere:
            return "another table"
        if sheet.separator and text_of(row[0]).startswith(("# ", "//")) and not self._hashed:
            return "a comment"
        usual_id = bool(task) and shape(task) in self.shapes
        if usual_id and "name" not in self.shapes and time is not None:
            # A numbered last row may still be the total.
            return "a total" if self._sums(time) and is_term(self.labels[at], "total") else None
        title = self._title(at)
        kind = figure_kind(title)
        if time is None:
            return "a total" if kind == "total" else self._untimed(at, usual_id, len(row))
        if kind == "total" and (self._sums(time) or at >= self.last or time > self.longest):
            return "a total"
        nameless = not (task or self.labels[at]) and (self.has_ids or not title)
        nameless = nameless and len(self.table.columns) > 1
        mentions_total = not terms("total").isdisjoint(words(title)) or starts_with(title, "total")
        apart = self._after_gap(at)
        # A total in an unknown language: an odd id, or the last of many rows, holds the sum.
        odd = bool(task) and not self.labels[at] and (not usual_id or at == self.last)
        odd = odd and (apart or any(self.labels) or self.count > (7 if usual_id else 3))
        if (mentions_total or odd or nameless) and self._sums(time):
            return "a total"
        if self.closed:
            return "after the total"
        if kind and (not usual_id or apart or kind == "cycle" or self._is_statistic(time)):
            return "not a task"
        worded = bool(task) and not usual_id and shape(task) == "name"
        self.below = worded and at > self._last_sure and (apart or self.below)
        return "not a task" if worded and (self.below or task.endswith(":")) else None

    def _after_gap(self, at: int) -> bool:
        return at > 0 and self.table.rows[at] - self.table.rows[at - 1] > 1

    def _starts_another_table(self, at: int, row: list[Cell]) -> bool:
        """Whether a header of something other than tasks, such as "Station, Load", stands here."""
        if not self._after_gap(at) or not len(row) > 1 or at + 1 == len(self.ids):
            return False
        if not all(isinstance(cell, str) and not looks_numeric(cell) for cell in row):
            return False
        headings = [understand(text_of(cell)) for cell in row[:20]]
        about_tasks = any(heading.role in ("id", "task", "serial") for heading in headings)
        known = sum(heading.exact for heading in headings)
        return known > 1 and not about_tasks and not any(map(says_none, row))

    def _is_statistic(self, time: float) -> bool:
        """Whether "Average" or "Max" holds what it says, and so is not a task of that name."""
        mean = self.total / max(1, self.count)
        return time > self.total or time == self.longest or math.isclose(time, mean, rel_tol=0.02)

    def _sums(self, time: float) -> bool:
        return (self.count > 1 and near(time, self.total)) or (
            self.since_subtotal > 1 and near(time, self.subtotal)
        )

    def _untimed(self, at: int, usual_id: bool, cells: int) -> str | None:
        task, rows = self.ids[at], self.table.rows
        if not task.strip("-–— "):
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
