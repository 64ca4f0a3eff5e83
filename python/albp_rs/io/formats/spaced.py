"""Tables whose cells are parted by spaces alone, as when pasted from a page or a PDF."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from albp_rs.io.faults import not_a_table
from albp_rs.io.formats.remarks import Remarks
from albp_rs.io.table.cells import Row, clean_text
from albp_rs.io.table.grid import says_none
from albp_rs.io.table.headings import ID_ROLES, LIST_ROLES, understand, unit_of
from albp_rs.io.table.layout import header_score
from albp_rs.io.table.numbers import looks_numeric
from albp_rs.io.table.vocabulary import starts_with
from albp_rs.model.words import listing, quoted

# Quotes, brackets, the commas of a list and an "and" hold words together.
_WORD = re.compile(r'"([^"]*)"(?!\S)|((?:\([^()]*\)|\[[^\[\]]*\]|, +|\s(?:and|&)\s|\S)+)')
_ALIGNED_CELL = re.compile(r"\S+(?: \S+)*")
_TELLING = (*ID_ROLES, *LIST_ROLES, "time")
_SAMPLE_ROWS = 40
_MOST_WORDS = 40
_MOST_HEADERS = 200
_ADVICE = "Put tabs or semicolons between the cells."


def split_spaced(
    lines: Sequence[str], source: str, named: Sequence[str], remarks: Remarks
) -> list[Row]:
    """Return each line's cells."""
    top = [line for line in lines[:_SAMPLE_ROWS] if line.strip()]
    if sum(len(re.findall(r"\S {2,}(?=\S)", line)) for line in top) >= len(top):
        return _by_position(lines, named)
    rows = [_words(line) for line in lines]
    scores = [header_score(list(row), named) for row in rows[:_SAMPLE_ROWS]]
    if max(scores) > 0:
        head = scores.index(max(scores))
        if body := _by_meaning(rows[head], rows[head + 1 :], head + 2, source, remarks):
            titles: list[Row] = [[clean_text(line)] for line in lines[:head]]
            return titles + body
    return [list(map(clean_text, row)) for row in rows]


def _by_position(lines: Sequence[str], named: Sequence[str]) -> list[Row]:
    """Split columns that runs of spaces align. A short row's cells go under the nearest headers."""
    found = [list(_ALIGNED_CELL.finditer(line)) for line in lines]
    rows: list[Row] = [[clean_text(cell[0]) for cell in cells] for cells in found]
    head = max(range(len(rows[:_SAMPLE_ROWS])), key=lambda at: header_score(rows[at], named))
    spans = [cell.span() for cell in found[head]] if header_score(rows[head], named) else []
    for at, cells in enumerate(found[head + 1 :], head + 1):
        if 1 < len(cells) < len(spans) <= _MOST_WORDS:
            under = [_nearest(cell.span(), spans) for cell in cells]
            if len(placed := dict(zip(under, rows[at], strict=True))) == len(cells):
                rows[at] = [placed.get(column) for column in range(len(spans))]
    return rows


def _nearest(cell: tuple[int, int], spans: Sequence[tuple[int, int]]) -> int:
    gaps = [max(start, cell[0]) - min(stop, cell[1]) for start, stop in spans]
    return gaps.index(min(gaps))


def _words(line: str) -> list[str]:
    """Split a line at its spaces, but keep a unit with the number or the header before it."""
    words: list[str] = []
    for in_quotes, bare in _WORD.findall(line):
        unit = (len(bare) > 1 and unit_of(bare)) or bare == "s"
        if words and (bare[:1] == "(" or (unit and (bare[0] == "[" or words[-1][-1:].isdigit()))):
            words[-1] += f" {bare}"
        else:
            words.append(in_quotes or bare)
    return words


class _Split(NamedTuple):
    """One way to part a row's words into cells."""

    cells: list[str]
    names_strangers: bool = False
    """Whether a list of tasks holds a word that starts no row."""
    is_doubtful: bool = False


def _by_meaning(
    words: list[str], rows: list[list[str]], first: int, source: str, remarks: Remarks
) -> list[Row] | None:
    """Group the header's words into the columns that fit the rows best, and split the rows so."""
    ids = {row[0].casefold() for row in rows if row}
    sample = [row for row in rows[:_SAMPLE_ROWS] if _is_data(row)]

    def misfit(header: list[str]) -> tuple[int, ...]:
        roles = _roles(header)
        splits = [_split(row, roles, ids) for row in sample]
        return (
            splits.count(None),
            sum(split.names_strangers for split in splits if split),
            sum(len(row) != len(header) for row in sample),
            -len(header),
        )

    headers = [h for h in islice(_groupings(words), _MOST_HEADERS) if "time" in _roles(h)]
    if not headers:
        return None
    header = min(headers, key=misfit)
    roles, doubtful = _roles(header), []
    table = [header]
    for number, row in enumerate(rows, first):
        split = _split(row, roles, ids) if _is_data(row) else _Split(_aside(row, roles))
        if split is None:
            raise not_a_table(
                source,
                f"row {number}, {quoted(' '.join(row))}, does not split at its spaces into "
                f"{listing(map(quoted, header))}. {_ADVICE}",
            )
        table.append(split.cells)
        doubtful += [str(number)] * split.is_doubtful
    if doubtful:
        remarks.warnings.append(
            f"Row {listing(doubtful)} could be split at other spaces, which would change a time "
            f"or a predecessor. {_ADVICE}"
        )
    return [list(map(clean_text, row)) for row in table]


def _roles(header: list[str]) -> list[str | None]:
    roles = [understand(title).role for title in header]
    # Names of several words can be told from what follows them only if that is a number.
    if roles[0] == "task" and roles[1:2] == ["time"] and {*roles} <= {*_TELLING}:
        roles[0] = "label"
    return ["label" if role == "task" and at else role for at, role in enumerate(roles)]


def _groupings(words: list[str]) -> Iterator[list[str]]:
    """Yield each way to join neighbouring words into headers, such as `Mean Time`."""
    if not words or len(words) > _MOST_WORDS:
        yield words
        return
    for stop in range(1, min(len(words), 5) + 1):
        heading = understand(title := " ".join(words[:stop]))
        telling = sum(understand(word).role in _TELLING for word in words[:stop])
        if stop == 1 or heading.exact or (heading.role and telling < 2):
            yield from ([title, *rest] for rest in _groupings(words[stop:]))


def _is_data(row: list[str]) -> bool:
    return any(map(looks_numeric, row[1:])) and not starts_with(row[0], "total")


def _aside(row: list[str], roles: list[str | None]) -> list[str]:
    """Return a remark as one cell, and a total with its sum under the times."""
    if len(row) < 2 or not looks_numeric(row[-1]):
        return row if len(row) <= len(roles) else [" ".join(row)]
    return [" ".join(row[:-1]), *[""] * (roles.index("time") - 1), row[-1]]


def _split(row: list[str], roles: list[str | None], ids: set[str]) -> _Split | None:
    lists = [at for at, role in enumerate(roles) if role in LIST_ROLES]

    def names_strangers(cells: list[str]) -> bool:
        listed = (word for at in lists for word in re.split(r"[\s,;&]+", cells[at].casefold()))
        return not all(word in ids or word in ("0", "and") or says_none(word) for word in listed)

    every = list(islice(_splits(row, roles), _MOST_HEADERS)) if len(row) <= _MOST_WORDS else []
    if sound := [cells for cells in every if not names_strangers(cells)]:
        # The first has the shortest description. Its list may have taken a description's last word.
        loose = any(len(_words(sound[0][at])) > 1 for at in lists)
        return _Split(sound[0], is_doubtful=loose and len(sound) > 1)
    exact = [cells for cells in every if all(cells)]
    return _Split((exact or every)[0], names_strangers=True) if every else None


def _splits(words: list[str], roles: list[str | None]) -> Iterator[list[str]]:
    """Yield each way to deal words to columns: any number to a list, and one number to a time."""
    if not roles:
        yield from [[]] * (not words)
        return
    role, several = roles[0], range(1, len(words) + 1)
    counts = [*several, 0] if role in LIST_ROLES else several if role == "label" else [1]
    if role not in _TELLING and "time" not in roles:
        counts = [min(1, len(words))] if roles[1:] else [len(words)]
    for count in counts:
        cell = " ".join(words[:count])
        if count <= len(words) and (role != "time" or looks_numeric(cell) or says_none(cell)):
            yield from ([cell, *rest] for rest in _splits(words[count:], roles[1:]))
