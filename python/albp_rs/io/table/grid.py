"""A table cut out of a sheet: columns with headings, over some of the sheet's rows."""

from __future__ import annotations

import dataclasses
import functools
import re
from collections.abc import Iterable, Sequence

from albp_rs.io.table.cells import Cell, Sheet, letter, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.headings import Heading
from albp_rs.io.table.numbers import decimal_sign, looks_numeric
from albp_rs.io.table.vocabulary import is_term, key
from albp_rs.model.words import listing, quoted, safe

SAMPLE = 100
"""The cells of a column that are enough to tell what it holds."""
_PLACES = re.compile(r"[A-Za-z]{0,11} ?\d\d?( ?[-,;/] ?[A-Za-z]{0,11} ?\d\d?)*")


@dataclasses.dataclass(eq=False)
class Column:
    """A column's heading, and its cell in each row of the table."""

    index: int
    heading: Heading
    cells: Sequence[Cell]

    @property
    def role(self) -> str | None:
        """The role that the header states."""
        return self.heading.role

    @property
    def name(self) -> str:
        """What messages call the column: its header, or else its letter."""
        return quoted(self.heading.text) if self.heading.text else letter(self.index)

    @functools.cached_property
    def texts(self) -> list[str]:
        """Each cell as text."""
        return [cell if isinstance(cell, str) else text_of(cell) for cell in self.cells]

    @functools.cached_property
    def values(self) -> list[Cell]:
        """The cells that are not blank."""
        return [cell for cell in self.cells if cell is not None]

    @functools.cached_property
    def sample(self) -> list[Cell]:
        """Some of the values, evenly spread."""
        return self.values[:: len(self.values) // SAMPLE + 1]

    @functools.cached_property
    def is_numeric(self) -> bool:
        """Whether most of the values are numbers or times."""
        said = [cell for cell in self.sample if not says_none(cell)]
        return 2 * sum(map(looks_numeric, said)) >= len(said) > 0

    @functools.cached_property
    def is_amount(self) -> bool:
        """Whether it is numeric, but perhaps for signs such as those of 12% and 4x."""
        bare = [text_of(cell).strip("%x× ") for cell in self.sample if not says_none(cell)]
        return self.is_numeric or 2 * sum(map(looks_numeric, bare)) >= len(bare) > 0

    @functools.cached_property
    def lists_places(self) -> bool:
        """Whether its cells are such as "1, 2", "2-3" and "WS1; WS4", and some name several."""
        texts = [text_of(cell) for cell in self.sample if not says_none(cell)]
        found = [_PLACES.fullmatch(text) for text in texts]
        return all(found) and any(m and m[1] and not looks_numeric(m[0]) for m in found)

    @functools.cached_property
    def is_unique(self) -> bool:
        """Whether nearly every row has a value of its own."""
        return len(set(self.values)) >= max(1, 0.9 * len(self.cells) - 1)


@dataclasses.dataclass
class Table:
    """The rows under a header."""

    sheet: Sheet
    columns: list[Column]
    rows: list[int]
    """Each row's position in the sheet."""
    header: int | None
    around: list[int]
    """The rows above, which are not blank."""

    def only(self, kept: Sequence[int]) -> Table:
        """Return the table with the rows at some of its positions."""
        if len(kept) == len(self.rows):
            return self
        columns = [Column(c.index, c.heading, [c.cells[at] for at in kept]) for c in self.columns]
        return dataclasses.replace(self, columns=columns, rows=[self.rows[at] for at in kept])

    def same(self, column: Column) -> Column:
        """Return this table's version of a column of a table that it was cut from, or cut."""
        return self._by_index[column.index]

    @functools.cached_property
    def _by_index(self) -> dict[int, Column]:
        return {column.index: column for column in self.columns}

    def with_role(self, *roles: str | None) -> list[Column]:
        """Return the columns of these roles; the marked ones alone, if there are any."""
        found = [column for column in self.columns if column.role in roles]
        return [column for column in found if column.heading.marked] or found

    def about(self, *topics: str) -> list[Column]:
        """Return the columns on these topics; the marked ones alone, if there are any."""
        found = [column for column in self.columns if column.heading.topic in topics]
        return [column for column in found if column.heading.marked] or found

    def sign(self, column: Column, context: Context) -> str | None:
        """Return the decimal sign of a column's numbers, if anything shows it."""
        return decimal_sign(column.values, context.reading.decimal, self.sheet.separator)

    def fault(self, at: int, column: Column, task: str, message: str, context: Context) -> None:
        """Record a fault in a task's cell. `message` goes on from "column C of task 4"."""
        owner = f" of task {safe(task)}" * bool(task)
        context.fault(self.sheet, self.rows[at], f"column {column.name}{owner} {message}")

    def handle(self, column: Column) -> str:
        """Return a name for a column that any shell passes on and `named` finds."""
        text = column.heading.text
        is_word = text.isascii() and text.isidentifier() and text.lower() != "none"
        if is_word and len(self.headed(text)) == 1:
            return text
        return str(column.index + 1) if self.headed(letter(column.index)) else letter(column.index)

    def after(self, column: Column) -> Iterable[Column]:
        """Yield the columns that adjoin this one on the right."""
        while following := self._by_index.get(column.index + 1):
            yield (column := following)

    def headed(self, name: str) -> list[Column]:
        """Return the columns whose header is `name`, by the strictest comparison that finds any."""
        wanted, columns = key(name), self.columns
        return (
            [c for c in columns if c.heading.text == name.strip()]
            or [c for c in columns if wanted and key(c.heading.text) == wanted]
            or [c for c in columns if wanted and key(c.heading.name) == wanted]
            or [
                c
                for c in columns
                if wanted and key(re.split(r"[(\[]", c.heading.text)[0]) == wanted
            ]
        )

    def named(self, name: str | int, flag: str, context: Context) -> Column:
        """Return the column that an option names by its header, letter or number."""
        found = (self.headed(name) if isinstance(name, str) else []) or [
            c for c in self.columns if str(name).upper() in (letter(c.index), str(c.index + 1))
        ]
        if len(found) == 1:
            return found[0]
        if found:
            letters = listing(map(self.handle, found), last="or")
            raise context.refusal(f"{flag} {quoted(name)} fits several columns. Write {letters}.")
        raise context.refusal(
            f"{flag} {quoted(name)} names no column. The columns are {names(self.columns, 30)}."
        )


def names(columns: Iterable[Column], most: int = 8) -> str:
    """List columns for a message."""
    return listing((column.name for column in columns), most)


def says_none(cell: Cell) -> bool:
    """Whether a cell is blank, a dash or a word for "none"."""
    if not isinstance(cell, str):
        return cell is None
    if not cell.strip("-‐‑‒–—―−ー－_./\\[](){}∅Øø× "):
        return True
    return len(cell) < 20 and cell[0] != "#" and is_term(cell, "none")
