"""What every step of reading one file shares."""

from __future__ import annotations

from albp_rs.errors import InputError
from albp_rs.io.faults import Faults
from albp_rs.io.options import Reading
from albp_rs.io.table.cells import Sheet


class Context:
    """The options, the notes on how the file was read, and its faults."""

    def __init__(self, source: str, reading: Reading) -> None:
        self.source = source
        self.reading = reading
        self.notes: list[str] = []
        self.faults = Faults(source)

    def fault(self, sheet: Sheet, row: int, message: str) -> None:
        """Record a fault in a row, and go on."""
        self.faults.add(sheet.place(row), message, row + sheet.first)

    def note(self, message: str) -> None:
        """Say something about the reading, once."""
        if message not in self.notes:
            self.notes.append(message)

    def refusal(self, message: str) -> InputError:
        """Return the error for something that stops the reading."""
        return InputError(f"{self.source}: {message}")
