"""What sheets of skills and of setups share: an edge that names tasks, or kinds of machine."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import NamedTuple

from albp_rs.errors import InputError
from albp_rs.io.options import Reading
from albp_rs.io.table.cells import MAX_CELLS, Cell, Row, Sheet, letter, text_of
from albp_rs.io.table.durations import convert, parse_duration
from albp_rs.io.table.headings import understand
from albp_rs.io.table.ids import Ids
from albp_rs.io.table.numbers import NotANumberError, decimal_sign
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Exact, exact

LINES_SEARCHED = 20


class Source(NamedTuple):
    """A sheet, and what messages call it."""

    sheet: Sheet
    name: str

    def grid(self) -> list[Row]:
        """Return the rows, all of one length."""
        rows = self.sheet.rows
        width = max(map(len, rows), default=0)
        if width * len(rows) > MAX_CELLS:
            raise self.refusal(f"it has over {MAX_CELLS:,} cells.")
        return [[*row, *[None] * (width - len(row))] for row in rows]

    def sign(self, reading: Reading) -> str | None:
        """Return the decimal sign of the sheet's numbers, if anything shows it."""
        cells = (cell for row in self.sheet.rows for cell in row)
        return decimal_sign(cells, reading.decimal, self.sheet.separator)

    def address(self, row: int, column: int) -> str:
        """Name a cell as a spreadsheet does."""
        return f"cell {letter(column)}{row + self.sheet.first}"

    def refusal(self, message: str) -> InputError:
        """Return the error for something that stops the reading."""
        return InputError(f"{self.name}: {message}")


class Subjects(NamedTuple):
    """One way for a sheet to name tasks: by id, by description, or by their kind of machine."""

    noun: str
    names: Ids
    tasks: dict[str, list[str]]
    """The tasks that each name stands for."""

    def find(self, cell: Cell) -> str | None:
        """Return the name that a cell spells."""
        return None if cell is None else self.names.find(text_of(cell))


def subjects_of(instance: Instance) -> list[Subjects]:
    """Return the ways to name this instance's tasks, the most direct first."""
    alone = {task: [task] for task in instance.ids}
    found = [Subjects("task", Ids(instance.ids), alone)]
    if len(set(instance.labels.values())) == len(instance.labels) > 0:
        found.append(Subjects("task", Ids(instance.labels.values(), instance.labels), alone))
    kinds: dict[str, list[str]] = {}
    for task, kind in instance.machines.items():
        kinds.setdefault(kind, []).append(task)
    return found + [Subjects("machine", Ids(kinds), kinds)] * bool(kinds)


def turned(rows: Sequence[Row]) -> list[Row]:
    """Return the columns as rows."""
    return [list(cells) for cells in zip_longest(*rows)]


def stated_unit(texts: Sequence[Cell]) -> str | None:
    """Return the time unit that one of a sheet's titles or headers gives."""
    headings = (understand(text) for text in texts if isinstance(text, str))
    return next((heading.unit for heading in headings if heading.unit and heading.name), None)


def time_in(cell: Cell, sign: str | None, unit: str | None, instance: Instance) -> Exact:
    """Return a cell's time in the unit of the tasks. `unit` is the sheet's own, if it has one."""
    number, own = parse_duration(cell, sign)
    if own and not instance.time_unit:
        raise NotANumberError("but the unit of the task times is not known; give --time-unit")
    return exact(convert(Fraction(exact(number, "A time")), own or unit, instance.time_unit), "It")
