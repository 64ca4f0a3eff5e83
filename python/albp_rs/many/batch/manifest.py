"""A manifest: a table with a `file` column, and a column for each option that varies."""

from __future__ import annotations

import csv
import io
import os
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import takewhile
from typing import Any, NamedTuple

from albp_rs.errors import InputError
from albp_rs.io.formats.decoding import decode
from albp_rs.io.formats.files import load
from albp_rs.io.formats.remarks import Remarks
from albp_rs.model.words import quoted, refusal, suggestion
from albp_rs.parameters import FILE_OPTIONS

_MOST_ROWS = 1_048_576
_OWN_COLUMNS = ("file", "id")


class Row(NamedTuple):
    """A row's file, id and flags, or why it cannot be used."""

    file: str
    id: str | None
    flags: dict[str, Any]
    fault: str | None = None


def read_manifest(
    path: str, known: Mapping[str, str], convert: Callable[[str, str], Any], remarks: Remarks
) -> Iterator[Row]:
    """Yield the rows.

    `known` gives the option for each header that stands for one. `convert` gives the value of an
    option's text, or raises ValueError.
    """
    rows = [(at, cells) for at, cells in enumerate(_cells(path, remarks), 1) if any(cells)]
    # Titles, and Excel's `sep=;`, may stand above the header.
    titles = list(takewhile(lambda row: _is_title(row[1]), rows))
    rows = rows[len(titles) :] or rows
    if len(rows) < 2:
        raise InputError(f"{path} needs a header row with a file column, and rows below it.")
    columns = _columns(rows[0][1], known, path)
    folder = os.path.dirname(path)
    for at, cells in rows[1:]:
        given = {name: cell for name, cell in zip(columns, cells, strict=False) if cell}
        file, own_id = given.get("file"), given.get("id")
        flags, faults = {}, []
        if file is None:
            faults.append("The file cell is blank.")
        if "" in given or any(cells[len(columns) :]):
            faults.append("A cell has no header. Put quotes round a value that holds a comma.")
        for name, text in given.items():
            if name in known:
                try:
                    flags[name] = convert(name, _located(name, text, folder))
                except ValueError as error:
                    faults.append(f"Column {name}: {str(error).rstrip('.')}.")
        fault = f"{path}: row {at}: {' '.join(faults)}" if faults else None
        yield Row(os.path.join(folder, file) if file else path, own_id, flags, fault)


def _is_title(cells: list[str]) -> bool:
    return sum(map(bool, cells)) == 1 and "file" not in map(str.lower, cells)


def _located(name: str, text: str, folder: str) -> str:
    """Files count from the manifest's folder. What is no file there may name a sheet."""
    beside = os.path.join(folder, text)
    is_file = name == "from_result" or (name in FILE_OPTIONS and os.path.isfile(beside))
    return beside if is_file else text


def _columns(headers: list[str], known: Mapping[str, str], path: str) -> list[str]:
    names, faults = [], []
    for header in headers:
        name = re.sub(r"[-\s]+", "_", header.lower().lstrip("-"))
        name = known.get(name, name)
        if name and not name.startswith("#"):
            if name in names:
                faults.append(f"{path}: there are two columns {quoted(header)}. Remove one.")
            elif name not in known and name not in _OWN_COLUMNS:
                hint = suggestion(name, [*_OWN_COLUMNS, *known])
                faults.append(
                    f"{path}: the column {quoted(header)} is not an option.{hint} "
                    "To have a column ignored, begin its header with #."
                )
        names.append(name)
    if "file" not in names:
        raise InputError(f"{path} has no column named file. Its first row must be the headers.")
    if faults:
        raise refusal(faults)
    return names


def _cells(path: str, remarks: Remarks) -> list[list[str]]:
    data = load(path)
    if data.startswith((b"PK", b"\xd0\xcf")):
        from albp_rs.io.formats.workbook import parse_workbook
        from albp_rs.io.table.cells import text_of

        sheets = parse_workbook(data, path, _MOST_ROWS, None, remarks)
        visible = [sheet for sheet in sheets if not sheet.hidden]
        return [list(map(text_of, row)) for sheet in visible[:1] for row in sheet.rows]
    # File names must stay exactly as written, so this is not the forgiving reader of time studies.
    text = decode(data, path, None, remarks)
    header = re.search(r"(?im)^(.*[,;\t])?[ \"]*file[ \"]*([,;\t].*)?$", text)
    separator = max(",;\t", key=(header[0] if header else "").count)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return [[cell.strip() for cell in row] for row in reader]
    except csv.Error as error:
        raise InputError(f"{path}: line {reader.line_num}: {error}. Check its quotes.") from None
