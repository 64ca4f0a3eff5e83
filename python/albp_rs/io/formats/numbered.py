"""What .alb and .IN2 files share: tasks numbered from 1, and one fact a line."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction

from albp_rs.io.faults import Faults, too_large
from albp_rs.limits import MAX_ARCS, MAX_TASKS
from albp_rs.model.words import quoted

Number = int | Fraction
Line = tuple[int, str]

MAX_LINES = 2 * MAX_ARCS
_NUMBER = re.compile(r"-?(\d{1,30}([.,]\d{0,30})?|[.,]\d{1,30}|\d{1,30}/[1-9]\d{0,30})", re.ASCII)
_PAIR = re.compile(r"(\S+?)\s*[,;\s]\s*(\S+)")


def numbered_lines(text: str, first: int = 1) -> Iterator[Line]:
    """Yield the lines that are not blank, stripped, each with its number."""
    for number, line in enumerate(text.split("\n"), first):
        if line := line.strip():
            yield number, line


def check_line_count(text: str, source: str) -> None:
    """Refuse a file that holds more lines than any instance within the limits needs."""
    if (count := text.count("\n")) > MAX_LINES:
        raise too_large(source, f"{count:,} lines", f"{MAX_TASKS:,} tasks and {MAX_ARCS:,} arcs")


def check_arc_count(text: str, source: str) -> None:
    """Refuse too many `i,j` lines before any is parsed."""
    if (count := min(text.count(","), text.count("\n") + 1)) > MAX_ARCS:
        raise too_large(source, f"{count:,} precedence relations", f"{MAX_ARCS:,}")


class NumberedFile:
    """Parses the values on a file's lines, and records those that are wrong."""

    def __init__(self, source: str) -> None:
        self.faults = Faults(source)
        self.ids: dict[str, str] = {}

    def fault(self, line: int, message: str) -> None:
        """Record a fault on a line."""
        self.faults.add(f"line {line}", message, line)

    def declare_tasks(self, line: int, text: str) -> None:
        """Take the task count, without which nothing else can be read."""
        count = self.count(line, text, "the number of tasks")
        self.faults.raise_if_any()
        if count > MAX_TASKS:
            raise too_large(self.faults.source, f"{count:,} tasks", f"{MAX_TASKS:,}")
        self.ids = {task: task for task in map(str, range(1, count + 1))}

    def amount(self, line: int, text: str, what: str) -> Number:
        """Parse a number that is not negative."""
        if text.isdecimal() and len(text) < 30:
            return int(text)
        if not _NUMBER.fullmatch(text):
            self.fault(line, f"{what} is {quoted(text)}, which is not a number.")
        elif (value := Fraction(text.replace(",", "."))) < 0:
            self.fault(line, f"{what} is {text}; it cannot be negative.")
        else:
            return value
        return 1

    def count(self, line: int, text: str, what: str) -> int:
        """Parse a whole number from 1."""
        value = self.amount(line, text, what)
        if value < 1 or value != int(value):
            self.fault(line, f"{what} is {text}; it must be a whole number from 1.")
        return max(1, int(value))

    def task(self, line: int, text: str) -> str | None:
        """Return the id of the task that `text` names."""
        task = self.ids.get(text.strip().lstrip("0"))
        if task is None:
            self.fault(line, f"there is no task {quoted(text)}; tasks are 1 to {len(self.ids)}.")
        return task

    def pairs(self, lines: Iterable[Line]) -> list[tuple[str, str]]:
        """Parse `i,j` lines."""
        pairs, ids = [], self.ids
        for line, text in lines:
            left, _, right = text.partition(",")
            first, second = ids.get(left), ids.get(right)
            if first is None or second is None:
                if match := _PAIR.fullmatch(text[:100]):
                    first, second = self.task(line, match[1]), self.task(line, match[2])
                else:
                    self.fault(line, f"{quoted(text)} is not a pair of tasks, such as 1,2.")
            if first and second:
                pairs.append((first, second))
        return pairs
