"""The signs by which one row shows itself to be a task, a total or a note."""

from __future__ import annotations

import functools
import re
from collections import Counter
from collections.abc import Sequence

from albp_rs.io.table.cells import Cell, filled
from albp_rs.io.table.durations import parse_duration
from albp_rs.io.table.grid import Column, Table
from albp_rs.io.table.ids import Ids, stating
from albp_rs.io.table.numbers import NotANumberError, decimal_sign, looks_numeric
from albp_rs.io.table.vocabulary import key, mentioning, terms, words

_LAST_ROWS = 10
_DIGITS = re.compile(r"\d+")
SURE = 3
"""The weight of signs from which a row that sums others is certainly no task."""


class RowSigns:
    """How each row of a table compares with the others. Rows go by their position in it."""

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
        self.cells = [filled(table.sheet.rows[row]) for row in table.rows]
        self.time_cells = [filled(r) for r in zip(*(c.cells for c in times), strict=True)]
        sign = decimal_sign(times[0].values, None, table.sheet.separator)
        self.times = [_rough_time(cells, sign) for cells in self.time_cells]
        timed = [at for at, time in enumerate(self.times) if time is not None]
        self.first, self.last = (timed[0], timed[-1]) if timed else (0, len(blank))
        self.usual = [self.ids[at] for at in timed if self.ids[at] and not is_figure(self.ids[at])]
        self.names = [self._name(at) for at in range(len(blank))]
        """The words that name each row: its description, its id, or else its first text."""
        # Ids differ mostly in their digits, so there are few patterns to judge.
        self._patterns = {task: _DIGITS.sub("0", task) for task in self.ids}
        patterns, shapes = Counter(map(self._patterns.__getitem__, self.usual)), Counter[str]()
        for pattern, count in patterns.items():
            shapes[shape(pattern)] += count
        (commonest, most), *others = shapes.most_common() or [("", 0)]
        self.shapes = {commonest} | {kind for kind, count in others if 2 * count > most + 2}
        self._usual_patterns = {
            p for p in {*self._patterns.values()} - {""} if shape(p) in self.shapes
        }
        pattern, count = (patterns.most_common(1) or [("", 0)])[0]
        self._pattern = pattern if 2 * count > len(self.usual) and commonest != "name" else None
        self._in_capitals = 2 * sum(self.names[at].isupper() for at in timed) > len(timed)
        # What tells a row's tasks apart: the id and description, or else whatever most rows fill.
        telling = [c for c in (ids, labels) if c] or [
            c for c in table.columns if c not in (*times, *lists)
        ]
        self._telling = [
            c for c in telling if 2 * sum(c.cells[at] is not None for at in timed) > len(timed)
        ]
        self._labelled = labels in self._telling

    def _name(self, at: int) -> str:
        if named := self.labels[at] or self.ids[at]:
            return named
        return next((c for c in self.cells[at] if isinstance(c, str) and not looks_numeric(c)), "")

    def figure(self, at: int) -> str | None:
        """Return `total`, `summary` or `cycle` if the row is named as such a figure."""
        named = self.labels[at] or (self.has_usual_id(at) and not self._labelled)
        if named:
            return figure_kind(self.names[at]) or (
                figure_kind(self.ids[at]) if self.has_odd_id(at) else None
            )
        cells = self.cells[at][:20]
        kinds = (figure_kind(cell) for cell in cells if isinstance(cell, str))
        return next(filter(None, kinds), None)

    @functools.cached_property
    def mentioning(self) -> dict[str, set[int]]:
        """The rows whose id or name holds a word for `total`, `section` or `cycle`."""
        texts = {*self.names, *(task for task in self.ids if task.isalpha() or " " in task)}
        keys, found = {text: key(text) for text in texts}, {}
        for kind in ("total", "section", "cycle"):
            hits = mentioning(keys, kind)
            rows = enumerate(zip(self.ids, self.names, strict=True)) if hits else ()
            found[kind] = {at for at, own in rows if not hits.isdisjoint(own)}
        return found

    def has_usual_id(self, at: int) -> bool:
        """Whether the id is a number, code, letter or name like most of the others."""
        return self._patterns[self.ids[at]] in self._usual_patterns

    def has_odd_id(self, at: int) -> bool:
        """Whether the table has ids, and this row's is missing or of another kind."""
        return self.has_ids and self._patterns[self.ids[at]] not in self._usual_patterns

    def after_gap(self, at: int) -> bool:
        """Whether a blank row stands right above."""
        rows = self.table.rows
        return 0 < at < len(rows) and rows[at] - rows[at - 1] > 1

    @functools.cached_property
    def oddness(self) -> list[int]:
        """The weight of the signs, in each timed row's name alone, that it is no task."""
        return [self._oddness(at) if time else 0 for at, time in enumerate(self.times)]

    def _oddness(self, at: int) -> int:
        task, name = self.ids[at], self.names[at]
        nameless = not (task or self.labels[at]) and {c.cells[at] for c in self._telling} == {None}
        if nameless or at in self.mentioning["total"]:
            return SURE
        shouted = len(name) > 3 and name.isupper() and not self._in_capitals
        return (
            (self.has_ids and not task)
            + (self.has_odd_id(at) or self._pattern not in (None, self._patterns[task]))
            + (self._labelled and not self.labels[at])
            + (at in self.mentioning["section"] or shouted)
        )

    def is_linked(self, at: int) -> bool:
        """Whether the row lists a task, or a list names it."""
        listed = map(self._index.split, stating(column.cells[at] for column in self.lists))
        # A sentence may hold a number by chance.
        if any(named.tasks and len(named.unknown) < 3 for named in listed):
            return True
        own = self._keys[at]
        return own in self._index.exact and (own in self._lists or own in self._named)

    @property
    def has_links(self) -> bool:
        """Whether most rows are linked, so that it means something if one is not."""
        return 3 * len(self._named) >= len(self.usual or self.ids)

    @functools.cached_property
    def _keys(self) -> list[str]:
        """What lists call each row: mostly its id, but it may be its description or position."""
        numbered = [str(at + 1) for at in range(len(self.ids))]
        ways = [self.ids, self.labels, numbered] if self.has_ids else [self.labels, numbered]
        sample = stating(cell for column in self.lists for cell in column.sample)
        sample += stating(self.references)
        for keys in ways:
            index = Ids(keys)
            if 2 * sum(bool(index.split(cell).tasks) for cell in sample) >= len(sample):
                return keys
        return self.ids

    @functools.cached_property
    def _index(self) -> Ids:
        return Ids(self._keys)

    @functools.cached_property
    def _lists(self) -> set[Cell]:
        return {*self.references, *(cell for column in self.lists for cell in column.values)}

    @functools.cached_property
    def _named(self) -> set[str]:
        return {task for cell in self._lists for task in self._index.split(cell).tasks}


def likely_tasks(table: Table) -> Table:
    """Return the rows that are surely neither notes nor totals, by which to judge the columns."""
    rows = [filled(table.sheet.rows[row]) for row in table.rows]
    least = min(2, max(map(len, rows), default=0))
    # A total may stand in any column of the last rows; further up, it comes first in its row.
    footer = len(rows) - _LAST_ROWS
    kept = [
        at
        for at, row in enumerate(rows)
        if len(row) >= least and not is_figure(row[0]) and not (at >= footer and _has_total(row))
    ]
    header = filled(table.sheet.rows[table.header]) if table.header is not None else None
    return table.only([at for at in kept if rows[at] != header] or range(len(rows)))


def _has_total(row: list[Cell]) -> bool:
    return any(isinstance(c, str) and figure_kind(c) in ("total", "cycle") for c in row[:20])


def is_figure(cell: Cell) -> bool:
    """Whether a cell is a word such as "Total", "Average" or "Takt"."""
    return isinstance(cell, str) and figure_kind(cell) is not None


def figure_kind(text: str) -> str | None:
    """Return `total`, `summary` or `cycle` for the title of such a figure."""
    if not 0 < len(text) < 50 or text[0].isdigit() or text[-1].isdigit():
        return None
    name = "".join(words(re.sub(r"[(\[].*[)\]]", "", text)))
    return next((kind for kind in ("total", "summary", "cycle") if name in terms(kind)), None)


def shape(text: str) -> str:
    """Return `number`, `code`, `letter` or `name`."""
    if text.isdecimal():
        return "number"
    if any(map(str.isdigit, text)) and len(text.split()) < 3:
        return "number" if re.fullmatch(r"[\d.,]+[a-zA-Z]?", text) else "code"
    return "letter" if len(text) < 3 and text.isalpha() and text.isascii() else "name"


def _rough_time(cells: list[Cell], sign: str | None) -> float | None:
    """Return a row's first time, as near as telling a total needs."""
    for cell in cells:
        try:
            return float(parse_duration(cell, sign or ("," if "," in str(cell)[-4:] else "."))[0])
        except NotANumberError:
            continue
    return None
