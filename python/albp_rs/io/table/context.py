"""What every step of reading one file shares, and what the reading has come to so far."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from albp_rs.errors import InputError
from albp_rs.io.faults import Faults
from albp_rs.io.options import Reading
from albp_rs.io.table.cells import Sheet

if TYPE_CHECKING:
    from albp_rs.io.table.grid import Table

Fixes = Mapping[str, Mapping[str, Any]]
"""The keywords of `read` that would settle a doubt, under a few words on what each choice does."""


class Doubt(NamedTuple):
    """Where a warning points in the sheet of tasks, and what settles it."""

    row: int | None
    column: int | None
    fixes: Fixes


class Context:
    """The options, what is said about the reading, and the choices made."""

    def __init__(self, source: str, reading: Reading) -> None:
        self.source = source
        self.reading = reading
        self.edits: dict[tuple[int, int], str] = {}
        """Text that replaces cells of the sheet of tasks, by row number and column index."""
        self.opens_files = True
        """Whether an option such as `precedences` may name a file."""
        self.skills: Sheet | None = None
        """The sheet of skills, whose times can stand in for the tasks' own."""
        self.notes: list[str] = []
        self.warnings: dict[str, Doubt] = {}
        self.faults = Faults(source)
        self.faulty_rows: list[tuple[Sheet, int, str]] = []
        self.sheet: Sheet | None = None
        self.table: Table | None = None
        """The sheet and the table of tasks, with all their rows, once they are chosen."""
        self.rivals: list[Table] = []
        """Other tables whose headers say that they hold tasks."""
        self.uses: dict[int, str] = {}
        """The role in which each column was read, by its index."""
        self.explained: set[int] = set()
        """The other columns that need no warning, such as the same times in another unit."""
        self.left_out: dict[int, str] = {}
        self.tasks: dict[int, str] = {}
        """Why a row is no task, or else its task, by its position in the sheet."""

    def fault(self, sheet: Sheet, row: int, message: str) -> None:
        """Record a fault in a row, and go on."""
        self.faults.add(sheet.place(row), message, row + sheet.first)
        self.faulty_rows.append((sheet, row, message))

    def note(self, message: str) -> None:
        """Say something certain about the reading, once."""
        if message not in self.notes:
            self.notes.append(message)

    def warn(
        self,
        message: str,
        fixes: Fixes | None = None,
        *,
        row: int | None = None,
        column: int | None = None,
    ) -> None:
        """Say that work or a rule depends on a guess. `row` is as the user's program numbers it."""
        self.warnings.setdefault(message, Doubt(row, column, fixes or {}))

    def trial(self) -> Context:
        """Return a context whose faults and words count for nothing, to try a reading in."""
        trial = Context(self.source, self.reading)
        trial.explained = self.explained
        return trial

    def refusal(self, message: str) -> InputError:
        """Return the error for something that stops the reading."""
        return InputError(f"{self.source}: {message}")
