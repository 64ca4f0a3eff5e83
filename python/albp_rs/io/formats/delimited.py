"""CSV, TSV and their kin: find the separator, and split the text into cells."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from albp_rs.errors import InputError
from albp_rs.io.faults import not_a_table, too_large
from albp_rs.io.formats.remarks import Remarks
from albp_rs.io.table.cells import MAX_CELLS, Row, Sheet, clean_text, filled
from albp_rs.io.table.layout import header_score
from albp_rs.io.table.numbers import looks_numeric
from albp_rs.limits import MAX_ARCS, MAX_FILE_BYTES

GUARDED = re.compile(r"'+[=+\-@\t\r]")
"""Text behind the apostrophe that keeps a spreadsheet from running it as a formula."""

_SEPARATORS = ("\t", ";", "|", ",", "，")
_SAMPLE_ROWS = 40
_SAMPLE_TEXT = 1 << 15


def parse_delimited(
    text: str, source: str, most_rows: int, remarks: Remarks, named: Sequence[str] = ()
) -> Sheet:
    """Return the text's cells."""
    if len(re.findall("[\x01-\x08\x0e-\x1a]", text[:200])) > 2:
        raise not_a_table(source, "it is neither text nor a workbook. Save it as CSV or XLSX.")
    if csv.field_size_limit() < len(text):
        csv.field_size_limit(MAX_FILE_BYTES)
    if stated := re.match(r'"?sep=(.)"?\n', text, re.I):
        separator, text = stated[1], "\n" + text[stated.end() :]
    else:
        separator = _separator(text[:_SAMPLE_TEXT], named)
    if separator == "|":
        text = re.sub(r"(?m)^[|: ]*-[-|: ]*$", "", text)
    # Spreadsheets pad a file with rows of bare separators.
    end = text.find("\n", len(text.rstrip(separator + "\n ")))
    text = text[:end] if end >= 0 else text
    cells = text.count(separator) + text.count("\n")
    if cells > MAX_CELLS:
        raise too_large(source, f"{cells:,} cells and list entries", f"{MAX_CELLS:,}")
    if text.count("\n") > MAX_ARCS + 1000:
        raise too_large(source, f"over {MAX_ARCS:,} rows", f"{most_rows:,}")
    if separator == " ":
        from albp_rs.io.formats.spaced import split_spaced

        if len(lines := text.split("\n")) > most_rows:
            raise too_large(source, f"over {most_rows:,} rows", f"{most_rows:,}")
        return Sheet(split_spaced(lines, source, named, remarks), separator=separator)
    try:
        raw = list(islice(_reader(text, separator), most_rows + 1))
    except (csv.Error, TypeError, ValueError) as error:
        raise InputError(f"{source} cannot be read as a table: {error}.") from None
    if len(raw) > most_rows:
        raise too_large(source, f"over {most_rows:,} rows", f"{most_rows:,}")
    if '"' in text:
        _check_quotes(text, raw, separator, source)
    if "'" in text:
        raw = [[cell[1:] if GUARDED.match(cell) else cell for cell in row] for row in raw]
    return Sheet([list(map(clean_text, row)) for row in raw], separator=separator)


def _reader(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)


def _separator(sample: str, named: Sequence[str]) -> str:
    scores = {each: _score(sample, each, named) for each in _SEPARATORS if each in sample}
    best = max(scores, key=scores.__getitem__, default=",")
    header, data, even = scores.get(best, (0, 0, 0))
    if not header and " " in sample:
        spaced = _score(re.sub(r"(?m)^# \w+:.*", "", sample), " ", named)
        lines = len(sample.split("\n", _SAMPLE_ROWS))
        if (spaced[0] >= 6 and spaced[1] > 0) or (2 * max(data, even) < lines < 2 * spaced[1]):
            return " "
    return best


def _score(sample: str, separator: str, named: Sequence[str]) -> tuple[int, int, int]:
    """Rate a separator by the header that it reveals, the rows of data, and their evenness."""
    try:
        raw = list(islice(_reader(sample, separator), _SAMPLE_ROWS))
    except csv.Error:
        return 0, 0, 0
    rows: list[Row] = [list(map(clean_text, row[:100])) for row in raw if len(row) > 1]
    data = [row for row in rows if len(filled(row)) > 1 and any(map(looks_numeric, row))]
    header = max((header_score(row, named) for row in rows), default=0)
    return header, len(data), max(Counter(map(len, rows)).values(), default=0)


def _check_quotes(text: str, rows: list[list[str]], separator: str, source: str) -> None:
    """Refuse a stray quote, which would swallow the rows up to the next one."""
    broken = [(at, cell) for at, row in enumerate(rows, 1) for cell in row if "\n" in cell]
    if not broken:
        return
    width = Counter(map(len, rows)).most_common(1)[0][0]
    suspects = [at for at, cell in broken if _holds_rows(cell, separator, width)]
    reader, count = _reader(text, separator, strict=True), 0
    try:
        for _ in reader:
            count += 1
    except csv.Error:
        suspects += [at for at, _ in broken if at > count]
    if suspects:
        raise InputError(
            f"{source}: row {min(suspects)}: a quote opens here and is not closed in the same "
            'row, so the rows after it would be lost. Close it, or write it as "" inside quotes.'
        )


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    lines = [line.split(separator) for line in cell.split("\n")[1:] if ", " not in line]
    return width > 1 and any(len(line) == width and any(map(looks_numeric, line)) for line in lines)
