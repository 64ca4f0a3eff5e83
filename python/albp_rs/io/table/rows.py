"""Tell the tasks from the totals, headings and notes around them.

A row is left out quietly only on sure signs. One that lists a task, or that a list names, is a
task. Any other doubt keeps the row and warns.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping
from typing import NamedTuple

from albp_rs.io.table.cells import Row, filled, text_of
from albp_rs.io.table.grid import says_none
from albp_rs.io.table.headings import understand
from albp_rs.io.table.ids import is_code, stating
from albp_rs.io.table.layout import header_score
from albp_rs.io.table.numbers import looks_numeric
from albp_rs.io.table.row_signs import SURE, RowSigns, is_figure, shape
from albp_rs.io.table.sums import Sum, find_sums
from albp_rs.io.table.vocabulary import is_term, mentions, starts_with


class Verdict(NamedTuple):
    """Why a row is left out, if it is, and what it may be instead, if that is in doubt."""

    reason: str | None = None
    doubt: str | None = None


_TOWERING, _TOWERING_AT_END = 2, 1.5
"""Among linked rows, one that is not is in doubt if it is this much longer than all that are."""
_MOST_TRIED = 50
_FIGURE_WORDS = ("summary", "time", "rating", "allowance")

TASK = Verdict()
FIGURE = Verdict("not a task")
_TOTAL = Verdict("a total")
_MAY_SUM = Verdict(None, "may only sum other rows")
_MAY_BE_TAKT = Verdict(None, "may state the takt")
_MAY_BE_FIGURE = Verdict(None, "may not be work")
_FIGURES = {
    "total": (_TOTAL, _MAY_SUM),
    "cycle": (Verdict("the takt"), _MAY_BE_TAKT),
    "summary": (FIGURE, _MAY_BE_FIGURE),
}
OTHER_TABLE = Verdict("another table", "may be tasks under other headers")


def judge_rows(signs: RowSigns, told: Mapping[int, Verdict]) -> list[Verdict]:
    """Return a verdict on each row. `told` are the user's own."""
    return _Judge(signs, told).verdicts()


class _Judge:
    def __init__(self, signs: RowSigns, told: Mapping[int, Verdict]) -> None:
        self.signs, self.found = signs, dict(told)
        self.rows = range(len(signs.ids))
        self.figures = {at: kind for at in self.rows if (kind := signs.figure(at))}
        self.plain = [t for at, t in enumerate(signs.times) if t and at not in self.figures]
        usual = (
            t
            for at, t in enumerate(signs.times)
            if t and not (signs.oddness[at] or at in self.figures)
        )
        self.longest = max(usual, default=0)
        self.takts = {at for at in signs.mentioning["cycle"] if signs.times[at]}

    def verdicts(self) -> list[Verdict]:
        signs, found = self.signs, self.found
        self._set_aside_other_text()
        for at, kind in self.figures.items():
            # A total may also count the entries of the other columns, and so seem to list a task.
            counts = kind == "total" and signs.has_odd_id(at) and is_figure(signs.ids[at])
            if (
                at not in found
                and self._is_surely(at, kind)
                and (counts or not signs.is_linked(at))
            ):
                found[at] = _FIGURES[kind][0]
        apart = {at for at in self.takts if not signs.is_linked(at)}
        apart |= {at for at, verdict in found.items() if verdict.reason}
        times = [None if at in apart else time for at, time in enumerate(signs.times)]
        stand_out = {at for at, odd in enumerate(signs.oddness) if odd and not signs.is_linked(at)}
        for at, fit in find_sums(times, signs.table.rows, stand_out).items():
            if verdict := self._as_sum(at, fit):
                found.setdefault(at, verdict)
        for at in self.rows:
            if at not in found:
                found[at] = self._untimed(at) if signs.times[at] is None else self._timed(at)
        return [found[at] for at in self.rows]

    def _set_aside_other_text(self) -> None:
        """Find repeated headers, comments, and tables of something else."""
        signs, table = self.signs, self.signs.table
        header = table.sheet.rows[table.header] if table.header is not None else []
        hashed = 2 * sum(task[0] in "#/" for task in signs.usual) > len(signs.usual)
        elsewhere = False
        for at, cells in enumerate(signs.cells):
            row = table.sheet.rows[table.rows[at]]
            if signs.times[at] is None and len(cells) > 1 and not any(map(looks_numeric, cells)):
                if cells == filled(header) or (header_score(row) and _same_roles(row, header)):
                    self.found.setdefault(at, Verdict("a repeated header"))
                    elsewhere = False
                elif self._starts_another_table(at, row):
                    elsewhere = True
            comment = table.sheet.separator and text_of(cells[0]).startswith(("# ", "//"))
            if elsewhere:
                self.found.setdefault(at, OTHER_TABLE)
            elif comment and not hashed:
                self.found.setdefault(at, Verdict("a comment"))

    def _starts_another_table(self, at: int, row: Row) -> bool:
        """Whether other headers, such as "Station, Load", stand here."""
        cells = filled(row)
        known = sum(understand(text_of(cell)).exact for cell in cells[:20])
        opens = at > 0 and (self.signs.after_gap(at) or self.signs.times[at - 1] is None)
        heads = header_score(row) >= 6 or (known > 1 and not any(map(says_none, cells)))
        return opens and heads and at + 1 < len(self.rows)

    def _is_surely(self, at: int, kind: str) -> bool:
        """Whether a row named "Total", "Takt" or "Average" is that, and no task of that name."""
        signs, time = self.signs, self.signs.times[at]
        if time is None:
            return kind == "total" or not signs.has_usual_id(at) or "name" in signs.shapes
        if signs.has_odd_id(at) or is_term(signs.names[at], "subtotal"):
            return True
        follows = self.found.get(at - 1) in [sure for sure, _ in _FIGURES.values()]
        set_off = signs.after_gap(at) or follows
        if kind != "summary":
            return time >= self.longest or set_off or " " in signs.names[at]
        if signs.has_ids and "name" not in signs.shapes:
            return False
        total = sum(self.plain)
        mean = total / max(1, len(self.plain))
        statistic = time > total or time == self.longest or math.isclose(time, mean, rel_tol=0.02)
        return set_off or statistic

    def _as_sum(self, at: int, fit: Sum) -> Verdict | None:
        """Weigh the signs that a row's time is the sum of others by design, and not by chance."""
        signs, odd = self.signs, self.signs.oddness[at]
        if signs.is_linked(at):
            # Project plans link their summary rows, but several that part the table are no chance.
            parts_table = fit.is_close and 1 < fit.rows < fit.covers - 1
            return _MAY_SUM if odd > 1 or parts_table else None
        set_off = signs.after_gap(at) or signs.after_gap(at + 1)
        weight = odd + signs.has_links + set_off + (fit.covers > 0) + (fit.covers > 3)
        fits = fit.is_close and (fit.is_section or odd >= SURE) and (fit.rows > 1 or fit.covers)
        # Project planners give the whole product the id 0.
        marked = odd or (fit.covers and (set_off or signs.ids[at] == "0"))
        if marked and fits and weight >= SURE:
            return _TOTAL
        if fit.is_section:
            # Nobody leaves a lone subtotal with nothing but the next id to tell it by.
            return _MAY_SUM if weight or (fit.rows > 2 and not is_code(signs.names[at])) else None
        return _MAY_SUM if weight > 1 else None

    def _timed(self, at: int) -> Verdict:
        signs, kind = self.signs, self.figures.get(at)
        time, below = signs.times[at] or 0, at >= self._end
        after_total = self.found.get(at - 1) == _TOTAL
        # Figures about the whole line stand at the ends of the table.
        at_end = at in (signs.first, signs.last) or after_total
        towers = time > self._longest_linked * (_TOWERING_AT_END if at_end else _TOWERING)
        if not (kind or at in self.takts or below or at_end or towers or signs.oddness[at]):
            return TASK
        if signs.is_linked(at):
            return _FIGURES[kind][1] if kind in ("total", "cycle") else TASK
        if kind:
            return _FIGURES[kind][1]
        task, odd_id, longest = signs.ids[at], signs.has_odd_id(at), time >= self.longest
        if at in self.takts:
            return _FIGURES["cycle"][0] if odd_id and longest else _MAY_BE_TAKT
        like_figure = any(mentions(signs.names[at], word) for word in _FIGURE_WORDS)
        if odd_id and task and shape(task) == "name" and not signs.labels[at]:
            # In "Demand per day, 480, pcs", the unit stands where a task has its predecessors.
            has_unit = stating(column.cells[at] for column in signs.lists)
            if task.endswith(":") or (below and (like_figure or has_unit)):
                return FIGURE
        if at in signs.mentioning["total"]:
            return _MAY_SUM if longest or odd_id or at_end or signs.has_links else TASK
        unlike = signs.oddness[at] + (odd_id and (longest or below or signs.after_gap(at)))
        doubtful = (
            unlike > 1
            or (signs.has_links and (towers or below))
            or (below and self._follows_total)
            or (like_figure and at_end and (longest or after_total))
        )
        return _MAY_BE_FIGURE if doubtful else TASK

    @functools.cached_property
    def _longest_linked(self) -> float:
        signs = self.signs
        if signs.table.about("frequency"):
            return math.inf  # Work that is seldom done may well be long.
        by_time = sorted(self.rows, key=lambda at: -(signs.times[at] or 0))
        linked = (signs.times[at] for at in by_time[:_MOST_TRIED] if signs.is_linked(at))
        return next(linked, None) or math.inf

    @functools.cached_property
    def _end(self) -> int:
        """The first row after a gap or total from which no row is linked or numbered."""
        signs, end = self.signs, len(self.rows)
        for at in range(signs.last if signs.usual or self.plain else 0, 0, -1):
            numbered = signs.has_usual_id(at) and "name" not in signs.shapes
            if signs.times[at] is not None and self.found.get(at) != _TOTAL:
                if numbered or signs.is_linked(at):
                    break
                if signs.after_gap(at) or self.found.get(at - 1) == _TOTAL:
                    end = at
            elif self.found.get(at) == _TOTAL:
                break
        return end

    @property
    def _follows_total(self) -> bool:
        last = self._end - 1
        return self.found.get(last) == _TOTAL and not is_term(self.signs.names[last], "subtotal")

    def _untimed(self, at: int) -> Verdict:
        """A row without a time is a note, unless it looks like a task: then it is a fault."""
        reason = self._why_no_task(at)
        return Verdict(reason) if reason and not self.signs.is_linked(at) else TASK

    def _why_no_task(self, at: int) -> str | None:
        signs = self.signs
        task, rows, last = signs.ids[at], signs.table.rows, signs.last
        alone = len(signs.cells[at]) == 1
        if not task.strip("-–— "):
            inside = signs.first < at < last and signs.labels[at] and not signs.has_ids
            return None if inside and not (alone and signs.labels[at].isupper()) else "no time"
        if alone and at > last and any(signs.labels) and task.isdecimal():
            return "only a number"
        if not signs.has_usual_id(at):
            return "a note" if alone or at > last or not signs.time_cells[at] else None
        if "name" not in signs.shapes:
            return "a note" if starts_with(task, "remark") or task.endswith(":") else None
        # Where ids are names, a task without a time looks like a note, and must not pass as one.
        after_gap = at > last and rows[at] - rows[last] > at - last
        before_gap = at < signs.first and signs.table.header is None and alone
        heading = alone and task.isupper() and not any(map(str.isupper, signs.usual))
        wordy = len(task.split()) > max(4, *(len(name.split()) + 1 for name in signs.usual[:200]))
        marked = task[0] in "*#(" or ":" in task or starts_with(task, "remark")
        closed = at > last and self.found.get(last) == _TOTAL
        noted = marked or wordy or heading or closed or at in signs.mentioning["cycle"]
        return "a note" if noted or after_gap or before_gap else None


def _same_roles(row: Row, header: Row) -> bool:
    """Whether a second header differs from the first in its wording only."""
    pairs = zip(*([understand(text_of(c)) for c in each] for each in (row, header)), strict=False)
    return bool(header) and all((a.role, a.unit) == (b.role, b.unit) for a, b in pairs if a.role)
