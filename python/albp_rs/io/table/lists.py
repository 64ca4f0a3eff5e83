"""Read a column of task lists, with the forms that only the whole column can settle."""

from __future__ import annotations

import functools
import re
from collections.abc import Sequence

from albp_rs.io.faults import too_large
from albp_rs.io.table.cells import Cell, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table
from albp_rs.io.table.ids import LINK_TYPE, Ids, count_resolved, is_code, natural, stating
from albp_rs.limits import MAX_ARCS
from albp_rs.model.words import listing, quoted

_DATE = re.compile(r"\d{4}-\d\d-\d\d( .*)?")
_DOTTED = re.compile(r"(\d{1,9})\.(\d{1,9})")
_RANGE = re.compile(r"(\w{1,12})\s*(-|–|\.{2,3}|…|~|～|\s(?:to|bis|à|thru|through)\s)\s*(\w{1,12})")
_HAS_RANGE = re.compile(r"[-–…~～]|\.\.|\s(?:to|bis|à|thru|through)\s")
_SEPARATOR = re.compile(r"[,;|\n，、]")


class Tasks:
    """A table's tasks, and the ways in which a column may refer to them."""

    def __init__(self, ids: Sequence[str], other_names: Sequence[Column], numbered: bool) -> None:
        self.ids, self.numbered = ids, numbered
        self.own = Ids(ids)
        self._other_names = other_names

    @functools.cached_property
    def order(self) -> list[str]:
        """The ids as a range runs through them."""
        return sorted(self.own.exact, key=natural)

    @functools.cached_property
    def rank(self) -> dict[str, int]:
        """Each id's position in `order`."""
        return {task: at for at, task in enumerate(self.order)}

    def index_for(self, cells: Sequence[Cell]) -> tuple[Ids, str]:
        """Return the spellings that these cells use, and their name unless they are the ids."""
        said = stating(cells)
        if 2 * count_resolved(self.own, said) >= len(said):
            return self.own, ""
        ways = [
            (Ids(column.texts, self.ids), f"column {column.name}")
            for column in self._other_names
            if len(set(column.values)) == len(column.values)
        ]
        if not any(task.isdecimal() for task in self.ids):
            numbers = [re.sub(r"^\D*", "", task) for task in self.ids]
            if all(map(str.isdecimal, numbers)) and len(set(numbers)) == len(numbers):
                ways.append((Ids(numbers, self.ids), "the number in their ids"))
            ways.append((positions(self.ids), "their position in the table"))
        fitting = (way for way in ways if 2 * count_resolved(way[0], said) > len(said))
        return next(fitting, (self.own, ""))

    def by_position(self, index: Ids) -> bool:
        """Whether numbers stand for the tasks' places in the table, and not for their ids."""
        return self.numbered or index is not self.own


def positions(ids: Sequence[str]) -> Ids:
    """Return the index in which 1 is the first task."""
    return Ids(map(str, range(1, len(ids) + 1)), ids)


def read_lists(
    table: Table, column: Column, owners: Sequence[str], tasks: Tasks, context: Context
) -> list[list[str]]:
    """Return the tasks that each cell names. `owners` are the rows' own tasks, if they have any."""
    index, way = tasks.index_for(column.sample)
    if way:
        context.note(f"Lists of tasks refer to them by {way}.")
    too_many = too_large(context.source, f"over {MAX_ARCS:,} precedences", f"{MAX_ARCS:,}")
    if sum(map("".join(column.texts).count, ",;")) > MAX_ARCS:
        raise too_many
    reader = _ListReader(table, column, owners, index, tasks, context)
    lists, total = [], 0
    for at, text in enumerate(column.texts):
        lists.append((index.spelt_exactly(text) or reader.read(at)) if text else [])
        if (total := total + len(lists[-1])) > MAX_ARCS:
            raise too_many
    reader.settle_decimals(lists)
    return lists


class _ListReader:
    def __init__(
        self,
        table: Table,
        column: Column,
        owners: Sequence[str],
        index: Ids,
        tasks: Tasks,
        context: Context,
    ) -> None:
        self.table, self.column, self.owners = table, column, owners
        self.index, self.tasks, self.context = index, tasks, context
        self.decimals: dict[int, list[str]] = {}

    def fault(self, at: int, message: str) -> None:
        owner = self.owners[at] if self.owners else ""
        self.table.fault(at, self.column, owner, message, self.context)

    def read(self, at: int) -> list[str]:
        cell, text, find = self.column.cells[at], self.column.texts[at], self.index.find
        if not isinstance(cell, tuple) and (task := find(text)):
            return [task]
        if _DATE.fullmatch(text):
            self.fault(at, f"is the date {text}. Format the column as text and type it again.")
            return []
        if (match := _DOTTED.fullmatch(text)) and (first := find(match[1])) and int(match[2]):
            # As a number, 2,10 has lost its last zero.
            options = [task for zeros in range(4) if (task := find(match[2] + "0" * zeros))]
            if options:
                self.decimals[at] = options
                return [first]
        if isinstance(cell, int) and cell > 99_999:
            groups = self.index.split(f"{cell:,}")
            if not groups.unknown:
                self.context.note(f"The number {cell} was read as the list {cell:,}.")
                return groups.tasks
        if re.match(r"0, [1-9]", text) and not find("0"):
            self.fault(at, "names '0', which is not a task. Tasks count from 1.")
        if isinstance(cell, str) and LINK_TYPE.search(text) and not self.index.split(cell).unknown:
            if any(not plain or lag for plain, lag in LINK_TYPE.findall(text)):
                self.context.warn(
                    f"Column {self.column.name} has links that overlap or lag, which a line cannot "
                    "keep. Each was read as one task simply before the other. Write ids alone."
                )
            return self.index.split(cell).tasks
        found: list[str] = []
        if isinstance(cell, str) and _HAS_RANGE.search(text):
            cell = self._without_ranges(at, text, found)
        named = self.index.split(cell)
        for part in named.unknown[:20]:
            self.fault(at, f"names {quoted(part)}, which is not a task.{self.index.suggest(part)}")
        return found + named.tasks

    def _without_ranges(self, at: int, text: str, found: list[str]) -> str:
        """Add the tasks of each range to `found`, and return the rest of the text."""
        parts, find, rank = _SEPARATOR.split(text), self.index.find, self.tasks.rank
        for number, part in enumerate(parts):
            match = None if find(part.strip()) else _RANGE.fullmatch(part.strip())
            if not (match and (first := find(match[1])) and (last := find(match[3]))):
                continue
            span = self.tasks.order[rank[first] : rank[last] + 1]
            dash = match[2] in "-–"
            if len(span) < 3 - (not dash) or (dash and self._dashes_separate):
                continue
            if dash and not self._commas_separate:
                pair = f"{match[1]}, {match[3]}"
                self.fault(
                    at,
                    f"is {quoted(part)}, which may be two tasks or a range. "
                    f"Write {pair} or {match[1]}..{match[3]}.",
                )
            self.context.note(f"In column {self.column.name}, a-b means all tasks from a to b.")
            found += span
            parts[number] = ""
            if len(found) > MAX_ARCS:
                break
        return ",".join(parts) if found else text

    @functools.cached_property
    def _dashes_separate(self) -> bool:
        """A range has two rising ends, so 5-8-9 and 7-3 are lists; so is a-b for names."""
        if not all(map(is_code, self.tasks.ids)):
            return True
        for text in self.column.texts:
            if re.fullmatch(r"\w+(\s*[-–]\s*\w+)+", text):
                ranks = [self.tasks.rank[task] for task in self.index.split(text).tasks]
                if len(ranks) > 2 or ranks != sorted(ranks):
                    return True
        return False

    @functools.cached_property
    def _commas_separate(self) -> bool:
        return any(map(_SEPARATOR.search, self.column.texts))

    def settle_decimals(self, lists: list[list[str]]) -> None:
        """Complete the lists that a spreadsheet took for decimal numbers."""
        if not self.decimals:
            return
        rank = self.tasks.rank
        owned = zip(self.owners, lists, strict=False)
        sides = {rank[task] < rank[own] for own, tasks in owned if own in rank for task in tasks}
        for at, options in self.decimals.items():
            own, text = self.owners[at] if self.owners else "", text_of(self.column.cells[at])
            options = [task for task in options if task not in (own, *lists[at])] or options
            if len(sides) == 1 and own in rank:
                # Every other reference points one way through the ids, so this one does too.
                options = [t for t in options if (rank[t] < rank[own]) in sides] or options
            if len(options) > 1:
                readings = listing((f"'{lists[at][0]}; {task}'" for task in options), last="or")
                self.fault(at, f"is the number {text}, which may be {readings}. Type it so.")
            lists[at].append(options[0])
        at = min(self.decimals)
        self.context.note(
            f"In column {self.column.name}, numbers such as {self.column.texts[at]} were read as "
            f"lists ({listing(lists[at])})."
        )
