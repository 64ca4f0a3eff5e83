"""Gather a file's faults, so that one message reports them all."""

from __future__ import annotations

from albp_rs.errors import InputError

MOST_LISTED = 100


class Faults:
    """The faults found so far, each with its place in the file."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._found: dict[str, int] = {}

    def __len__(self) -> int:
        return len(self._found)

    def add(self, place: str, message: str, order: int = 0) -> None:
        """Record a fault. Faults are listed by rising `order`, such as a row number."""
        self._found.setdefault(f"{place}: {message}" if place else message, order)

    def raise_if_any(self) -> None:
        """Raise one `InputError` that lists the faults, if there are any."""
        lines = sorted(self._found, key=self._found.__getitem__)
        if len(lines) == 1:
            raise InputError(f"{self.source}: {lines[0]}")
        if lines:
            more = len(lines) - MOST_LISTED
            shown = lines[:MOST_LISTED] + [f"and {more:,} more."] * (more > 0)
            raise InputError("\n  ".join([f"{self.source} has {len(lines):,} faults:", *shown]))


def too_large(source: str, what: str, limit: str) -> InputError:
    """Return the error for a file that is past a size limit."""
    return InputError(f"{source} is too large: it has {what}, and the limit is {limit}.")


def not_a_table(source: str, why: str) -> InputError:
    """Return the error for a file that holds no table of tasks, with the layout that would do."""
    return InputError(
        f"{source}: {why}\nA table of tasks has a header, and a row for each task:\n\n"
        '  task,time,predecessors\n  base,24,\n  arm,27,base\n  test,36,"base, arm"\n\n'
        "`albp-rs template line.xlsx` writes a sheet to fill in, with every column explained."
    )
