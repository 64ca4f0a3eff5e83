"""Work out what a stopped batch has left to do."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from albp_rs.many.batch.entries import Entry
from albp_rs.many.batch.records import Record


class Plan(NamedTuple):
    """The entries to solve, the stored lines of the others, and the outdated lines' numbers."""

    todo: list[Entry]
    done: list[Record]
    outdated: set[int]


def plan(entries: Sequence[Entry], records: Iterable[Record]) -> Plan:
    """Match each stored line to at most one entry, whatever the order of either.

    A line about one of these files that matches no entry is outdated. Lines about other files
    are none of this run's business.
    """
    stored: dict[tuple[str, str | None], list[Record]] = {}
    for record in records:
        stored.setdefault((record.path, record.fingerprint), []).append(record)
    seen = {path for path, _ in stored}
    todo, done = [], []
    for entry in entries:
        if entry.path in seen and (matches := stored.get((entry.path, entry.fingerprint))):
            done.append(matches.pop())
        else:
            todo.append(entry)
    ours = {entry.path for entry in entries}
    left = (record for matches in stored.values() for record in matches)
    return Plan(todo, done, {record.number for record in left if record.path in ours})
