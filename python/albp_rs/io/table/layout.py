"""Find the table in a sheet: its header row, and the rows under it."""

from __future__ import annotations

import dataclasses
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from albp_rs.io.faults import too_large
from albp_rs.io.table.cells import MAX_CELLS, Row, Sheet, filled, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, says_none
from albp_rs.io.table.headings import ID_ROLES, Heading, exact_role, understand, unit_of
from albp_rs.io.table.numbers import looks_numeric
from albp_rs.io.table.unquoted import rejoin_lists
from albp_rs.io.table.vocabulary import key

_ROWS_SEARCHED = 60
_COLUMNS_SEARCHED = 100
_TELLING = {*ID_ROLES, "time", "cycle", "predecessors", "successors", "from", "to", "station"}
_ARC_HEADERS = (
    {"from", "to"},
    {"predecessors", "successors"},
    {"task", "predecessors"},
    {"task", "successors"},
)


def header_score(row: Row, named: Sequence[str] = ()) -> int:
    """Say how much a row looks like a header: 0 unless it names two things that a table holds."""
    cells = filled(row[:_COLUMNS_SEARCHED])
    texts = [cell for cell in cells if isinstance(cell, str) and not looks_numeric(cell)]
    # "Prepared by:" is the key of a form, and a row that is half numbers is data or a form.
    texts = [text for text in texts if len(texts) == len(cells) or not text.endswith(":")]
    if len(texts) < 2 or not (named or len(texts) == len(cells) or any(map(exact_role, texts))):
        return 0
    wanted = {key(name) for name in named}
    points: dict[str | None, int] = {}
    for heading in map(understand, texts):
        if wanted and key(heading.name) in wanted:
            points[heading.text] = 3
        elif heading.role in _TELLING:
            # "N" and "T" are ids as often as headers.
            sure = heading.exact and not (len(heading.text) == 1 and heading.text.isupper())
            points[heading.role] = max(points.get(heading.role, 0), 3 if sure else 1)
        elif heading.topic in ("rating", "allowance"):
            points["time"] = 3
    score = sum(points.values())
    return score if len(points) > 1 and score >= (3 if len(texts) == len(cells) else 6) else 0


def blocks(sheet: Sheet, named: Sequence[str]) -> list[Sheet]:
    """Split a sheet where a table of arcs starts or ends."""
    starts, in_arcs, seen_header = [0], False, False
    for at, row in enumerate(sheet.rows):
        cells = filled(row)
        if (
            {*map(type, cells)} != {str}
            or len(cells) < 2
            or any(str(c)[0].isdigit() for c in cells)
        ):
            continue
        arcs = len(cells) == 2 and {exact_role(text_of(cell)) for cell in cells} in _ARC_HEADERS
        tasks = not arcs and (in_arcs or not seen_header) and header_score(row, named) > 0
        if (arcs and (seen_header or at > _ROWS_SEARCHED)) or (tasks and in_arcs):
            starts.append(at)
        if arcs or tasks:
            in_arcs, seen_header = arcs, True
    if len(starts) == 1:
        return [sheet]
    return [
        dataclasses.replace(
            sheet, rows=sheet.rows[a:b], first=sheet.first + a, merged=[] if a else sheet.merged
        )
        for a, b in zip(starts, [*starts[1:], None], strict=True)
    ]


def find_table(sheet: Sheet, context: Context, header_row: int | None = None) -> Table:
    """Return the sheet's table, which may have no header and no rows. `header_row` 0 is none."""
    named = context.reading.named_columns
    used = [at for at, row in enumerate(sheet.rows) if row.count(None) < len(row)]
    top = used[:_ROWS_SEARCHED]
    scores = {at: header_score(sheet.rows[at], named) for at in top}
    header = max(top, key=lambda at: (scores[at], len(filled(sheet.rows[at]))), default=None)
    if header_row is not None:
        header = header_row - sheet.first if header_row else None
    elif header is None or not scores[header]:
        if _lies_on_its_side(sheet, used, named):
            _check_size(sheet, used, context)
            turned = [list(cells) for cells in zip_longest(*sheet.rows)]
            return find_table(Sheet(turned, sheet.name, sheet.where, "column"), context)
        header = used[0] if sheet.headed and used else _header_by_shape(sheet, top)
    above = [at for at in used if header is not None and at < header]
    body = used if header is None else used[len(above) + 1 :]
    titles = [] if header is None else [text_of(cell) for cell in sheet.rows[header]]
    if header is not None and body and _continues_header(titles, sheet.rows[body[0]]):
        titles, body = _joined(titles, sheet.rows[body[0]]), body[1:]
    elif header and header - 1 in above and _heads_the_header(sheet.rows[header - 1], titles):
        upper = sheet.rows[above.pop()]
        titles = [own or text_of(over) for own, over in zip_longest(titles, upper)]
    headings = [understand(title) for title in titles]
    _check_size(sheet, body, context)
    rows = [sheet.rows[at] for at in body]
    if sheet.separator:
        rows = rejoin_lists(rows, headings, context.reading)
    columns = [
        Column(index, heading or Heading(), cells or (None,) * len(body))
        for index, (heading, cells) in enumerate(zip_longest(headings, zip_longest(*rows)))
    ]
    kept = [column for column in columns if column.heading.text or column.values]
    return Table(sheet, kept, body, header, above)


def _check_size(sheet: Sheet, rows: list[int], context: Context) -> None:
    width = max((len(sheet.rows[at]) for at in rows), default=0)
    if (cells := width * len(sheet.rows)) > MAX_CELLS:
        raise too_large(context.source, f"a table of {cells:,} cells", f"{MAX_CELLS:,}")


def _lies_on_its_side(sheet: Sheet, used: list[int], named: Sequence[str]) -> bool:
    """Whether the headers run down the first column, as in textbooks."""
    if sheet.noun != "row" or len(used) > _ROWS_SEARCHED:
        return False
    firsts = [filled(sheet.rows[at])[0] for at in used]
    timed = any(understand(text_of(cell)).role == "time" for cell in firsts)
    wide = sum(len(filled(sheet.rows[at])) > 2 for at in used) > 1
    return timed and wide and header_score(firsts, named) >= 6


def _header_by_shape(sheet: Sheet, top: list[int]) -> int | None:
    """Find a header in unknown words: the last row with text over the fullest numeric column."""
    counts = Counter(
        index
        for at in top
        for index, cell in enumerate(sheet.rows[at][:_COLUMNS_SEARCHED])
        if looks_numeric(cell)
    )
    if not counts:
        return None
    numeric = {index for index, count in counts.items() if count == max(counts.values())}
    data_rows, header = 0, None
    for at in top:
        row = sheet.rows[at]
        if any(map(looks_numeric, row[:_COLUMNS_SEARCHED])):
            data_rows += 1
            continue
        over = [row[index] for index in numeric if index < len(row)]
        alone = len(filled(row)) == 1 and len(filled(sheet.rows[top[-1]])) > 1
        # A task whose time is a word, right under other tasks, is not a header.
        after_data = at - 1 in top and any(map(looks_numeric, sheet.rows[at - 1]))
        opens = not data_rows or (not after_data and 2 * data_rows < max(counts.values()))
        units = header is not None and not data_rows and _continues_header([], row)
        if opens and not (alone or units or all(map(says_none, over))):
            header = at
    return header


def _continues_header(titles: list[str], row: Row) -> bool:
    """Whether a row under the header holds units, or the parts of a merged header."""
    cells = filled(row)
    numbers = [text_of(cell) for cell in cells if looks_numeric(cell)]
    # Observations are numbered 1, 2, 3 under one title.
    counts = len(numbers) > 2 and numbers == [str(n + 1) for n in range(len(numbers))]
    if numbers and not (counts and titles):
        return False
    pairs = [(understand(title or ""), cell) for title, cell in zip_longest(titles, row)]
    if not numbers and any(
        h.role in ("time", "cycle", None) and c and unit_of(text_of(c)) for h, c in pairs
    ):
        return not any(h.role in ID_ROLES and c and len(text_of(c)) < 2 and not says_none(c)
                       for h, c in pairs)  # fmt: skip
    no_id = all(cell is None for heading, cell in pairs if heading.role in ID_ROLES)
    return bool(titles) and no_id and any(cell and not heading.text for heading, cell in pairs)


def _joined(titles: list[str], row: Row) -> list[str]:
    joined, group = [], ""
    for title, cell in zip_longest(titles, row):
        group = title or (group if cell else "")
        part = "" if says_none(cell) else text_of(cell)
        if unit_of(part):
            joined.append(f"{title or ''} ({part.strip('()[]')})")
        elif part and understand(group).role not in ID_ROLES:
            joined.append(f"{group} {part}".strip())
        else:
            joined.append(title or part)
    return joined


def _heads_the_header(upper: Row, titles: list[str]) -> bool:
    """Whether the row above names columns that the header leaves blank, as merged cells do."""
    gaps = [over for own, over in zip_longest(titles, upper) if not own and over is not None]
    return len(filled(upper)) > 1 and any(understand(text_of(over)).exact for over in gaps)
