"""Setup times from a sheet: a list of pairs, or a matrix from each row to each column."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

from albp_rs.io.companions.crossing import (
    LINES_SEARCHED,
    Source,
    Subjects,
    stated_unit,
    subjects_of,
    time_in,
    turned,
)
from albp_rs.io.faults import Faults, too_large
from albp_rs.io.formats.remarks import Remarks
from albp_rs.io.options import Reading
from albp_rs.io.table.cells import Row, filled, text_of
from albp_rs.io.table.grid import says_none
from albp_rs.io.table.headings import understand, unit_of
from albp_rs.io.table.numbers import NotANumberError, looks_numeric
from albp_rs.io.table.row_signs import is_figure
from albp_rs.limits import MAX_ARCS
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Exact
from albp_rs.model.words import counted, listing, quoted

Setups = dict[tuple[str, str], Exact]

_RETURN = re.compile(r"(?i)return|back|rück|retour")
_TO_BEFORE_FROM = re.compile(r"(?i)\s*to\b.*\bfrom\b")


class _Entry(NamedTuple):
    """Where a setup's two ends and its time stand, each as a row and a column."""

    start: tuple[int, int]
    end: tuple[int, int]
    time: tuple[int, int]
    is_return: bool = False
    unit: str | None = None


def setups_of(
    named: Mapping[str, Source], instance: Instance, reading: Reading, remarks: Remarks
) -> dict[str, Any]:
    """Return the keywords of `Instance` that ``setups`` and ``return_setups`` give."""
    found: dict[str, Setups] = {}
    if "setups" in named:
        forward, back = _read(named["setups"], instance, reading, remarks)
        if back is None and reading.return_setups is None:
            back = forward
            remarks.notes.append(
                "The same setups are paid from a station's last task back to its first. "
                "--return-setups gives others, or none."
            )
        found["setups"] = {(a, b): time for (a, b), time in forward.items() if a != b}
        found["return_setups"] = back if back and reading.return_setups is None else {}
    if "return_setups" in named:
        forward, back = _read(named["return_setups"], instance, reading, remarks)
        found["return_setups"] = forward if back is None else back
    return found


def _read(
    source: Source, instance: Instance, reading: Reading, remarks: Remarks
) -> tuple[Setups, Setups | None]:
    """Return a sheet's setups, and its return setups if it has a column of them."""
    grid, ways = source.grid(), subjects_of(instance)
    entries, titles, shape = _as_pairs(grid, ways) or _as_matrix(grid, ways, source)
    ends = {grid[row][column] for entry in entries for row, column in entry[:2]}
    subjects = max(ways, key=lambda way: sum(way.find(cell) is not None for cell in ends))
    sign, unit = source.sign(reading), stated_unit([*titles, source.sheet.name])
    faults = Faults(source.name)
    stated: dict[tuple[bool, str, str], Exact] = {}
    for entry in entries:
        start, end, cell = (grid[row][column] for row, column in entry[:3])
        first, second = subjects.find(start), subjects.find(end)
        is_total = (first is None and is_figure(start)) or (second is None and is_figure(end))
        if says_none(cell) or is_total:
            continue
        if first is None or second is None:
            text, place = (start, entry.start) if first is None else (end, entry.end)
            what = f"{quoted(text_of(text))} names no {subjects.noun}."
            hint = subjects.names.suggest(text_of(text))
            faults.add(source.address(*place), what + hint, place[0])
            continue
        try:
            time = time_in(cell, sign, entry.unit or unit, instance)
            if stated.setdefault((entry.is_return, first, second), time) != time:
                raise NotANumberError("but an earlier row gives this pair another time")
        except NotANumberError as error:
            # A matrix often has a mark such as X on its diagonal.
            if first != second or looks_numeric(cell):
                what = f"the setup is {quoted(text_of(cell))}, {error}."
                faults.add(source.address(*entry.time), what, entry.time[0])
    faults.raise_if_any()
    tasks = subjects.tasks
    if (count := sum(len(tasks[a]) * len(tasks[b]) for _, a, b in stated)) > 2 * MAX_ARCS:
        raise too_large(source.name, f"{count:,} setups", f"{MAX_ARCS:,} each way")
    both: tuple[Setups, Setups] = {}, {}
    for (is_return, first, second), time in stated.items():
        if time:
            both[is_return].update(dict.fromkeys(product(tasks[first], tasks[second]), time))
    remarks.notes.append(
        f"Setups from {source.name}, as {shape}: {counted(len(both[0]), 'pair')} of tasks."
    )
    if shape != "a list" and _is_triangle(entries, grid) and len(stated) > 2:
        remarks.warnings.append(
            f"The matrix in {source.name} is blank on one side of its diagonal, so those setups "
            "are 0. If it holds both ways, fill in the other side; if not, put a 0 there."
        )
    return both[0], both[1] if any(entry.is_return for entry in entries) else None


def _as_pairs(grid: list[Row], ways: list[Subjects]) -> tuple[list[_Entry], Row, str] | None:
    used = [at for at, row in enumerate(grid) if len(filled(row)) > 1]
    for top in used[:LINES_SEARCHED]:
        roles = [understand(text_of(cell)).role for cell in grid[top]]
        start = next((at for at, r in enumerate(roles) if r in ("from", "predecessors")), None)
        end = next((at for at, r in enumerate(roles) if r in ("to", "successors")), None)
        if start is not None and end is not None:
            return _listed(grid, top, start, end)
    columns = [at for at, cells in enumerate(turned(grid)) if filled(cells)]
    if len(columns) != 3 or not used:
        return None
    names = [any(way.find(grid[used[0]][at]) for way in ways) for at in columns]
    # A matrix of two tasks has three columns as well, but a corner that names neither.
    if names[0] == names[1]:
        return _listed(grid, used[0] - names[0], columns[0], columns[1])
    return None


def _listed(
    grid: list[Row], top: int, start: int, end: int
) -> tuple[list[_Entry], Row, str] | None:
    header = grid[top] if top >= 0 else [None] * len(grid[0])
    rest = [at for at in range(len(header)) if at not in (start, end)]
    numeric = [at for at in rest if any(looks_numeric(row[at]) for row in grid[top + 1 :])]
    back = [at for at in rest if _RETURN.search(text_of(header[at])) and at in numeric]
    forward = [at for at in numeric if at not in back]
    if len(forward) > 1:
        forward = [at for at in forward if _is_time(text_of(header[at]))]
    if len(forward) > 1 or len(back) > 1 or not (forward or back):
        return None
    units = {at: unit_of(text_of(header[at])) for at in forward + back}
    per_row = [at for at in rest if understand(text_of(header[at])).role == "unit"]
    entries = []
    for (row, cells), at in product(enumerate(grid[top + 1 :], top + 1), forward + back):
        if cells[start] is cells[end] is None and (unit := unit_of(text_of(cells[at]))):
            units[at] = unit
        else:
            own = unit_of(text_of(cells[per_row[0]])) if per_row else None
            entries.append(
                _Entry((row, start), (row, end), (row, at), at in back, own or units[at])
            )
    return entries, [header[at] for at in forward + back], "a list"


def _is_time(title: str) -> bool:
    heading = understand(title)
    return heading.role == "time" or heading.topic == "extra_time" or bool(heading.unit)


def _as_matrix(
    grid: list[Row], ways: list[Subjects], source: Source
) -> tuple[list[_Entry], Row, str]:
    def edge(lines: list[Row]) -> int | None:
        """Return the first line in which most cells name something, and each something else."""
        for at, line in enumerate(lines[:LINES_SEARCHED]):
            counts = (len({way.find(cell) for cell in line} - {None}) for way in ways)
            if (count := max(counts)) > 1 and 2 * count > len(filled(line)):
                return at
        return None

    top = edge(grid)
    left = None if top is None else edge(turned(grid[top + 1 :]))
    if top is None or left is None or not _are_edges(grid, top, left, ways):
        raise source.refusal(
            "no setups were found. List them under `from`, `to` and one `time` (and perhaps "
            "`return`), or give a matrix with tasks along the top and down the left, such as "
            f"{listing(map(quoted, ways[0].tasks), 3)}."
        )
    titles = [cell for row in grid[:top] for cell in row] + grid[top][: left + 1]
    is_turned = bool(_TO_BEFORE_FROM.match(text_of(grid[top][left])))

    # A column of remarks has no number.
    columns = [
        at
        for at, cells in enumerate(turned(grid[top:]))
        if at > left and (any(way.find(cells[0]) for way in ways) or any(map(looks_numeric, cells)))
    ]

    def entries() -> Iterator[_Entry]:
        for row, column in product(range(top + 1, len(grid)), columns):
            if grid[row][column] is not None:
                ends = [(row, left), (top, column)]
                yield _Entry(ends[is_turned], ends[not is_turned], (row, column))

    way = "from each column to each row" if is_turned else "from each row to each column"
    return list(entries()), titles, f"a matrix {way}"


def _are_edges(grid: list[Row], top: int, left: int, ways: list[Subjects]) -> bool:
    """In a matrix without edges, small times name numbered tasks by accident."""
    names = filled(grid[top][left + 1 :])
    before = [*grid[:top], *turned(grid)[:left]]
    if not names or any(sum(map(looks_numeric, line)) >= len(names) > 1 for line in before):
        return False
    return not looks_numeric(grid[top][left]) or len(set(names)) == len(ways[0].tasks)


def _is_triangle(entries: list[_Entry], grid: list[Row]) -> bool:
    """Whether every pair is given in just one direction, as in a table of distances."""
    pairs = {frozenset(grid[r][c] for r, c in entry[:2]) for entry in entries}
    count = len(frozenset().union(*pairs))
    return len(entries) == len(pairs) >= count * (count - 1) // 2
