"""A table, as cells by header, in the bytes of a CSV, XLSX or ODS file. Text stays text."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.table.headings import LIST_ROLES, understand
from albp_rs.model.intake import Cell
from albp_rs.model.words import quoted

Columns = Mapping[str, Sequence[Cell]]

# A spreadsheet runs text that starts so, unless it is only dashes or a number.
_FORMULA = re.compile(r"(?!-+$|-\d+\.?\d*$)'*[=+\-@\t\r]")
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_CELL = 32_767
_PIECE = re.compile(rf"(?s)(.{{1,{_LONGEST_CELL}}})(?:[,;] ?|\Z)")
_ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet"
_ODS_NAMESPACE = 'xmlns:{0}="urn:oasis:names:tc:opendocument:xmlns:{0}:1.0"'


def _rows(table: Columns) -> list[Sequence[Cell]]:
    return [list(table), *zip(*table.values(), strict=True)]


def table_to_csv(table: Columns, separator: str = ",") -> bytes:
    """Return the table as UTF-8, with a mark for Excel if it holds more than ASCII.

    Text that a spreadsheet would run as a formula gets an apostrophe, which `read` removes.
    """
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(map(_guarded, row) for row in _rows(table))
    text = out.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")


def _guarded(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    # Before Python 3.11 the csv module refuses NUL.
    return "'" * bool(_FORMULA.match(cell)) + cell.replace("\x00", "")


def table_to_xlsx(table: Columns) -> bytes:
    """Return a workbook of one sheet."""
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet("tasks"), book.add_format({"bold": True})
        for row, cells in enumerate(_rows(within_cells(table))):
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    text = cell.encode("utf-8", "replace").decode()
                    write_text(sheet, row, column, text, None if row else bold)
                elif cell is not None:
                    sheet.write_number(row, column, cell)
        sheet.freeze_panes(1, 0)
        sheet.autofit()
    return out.getvalue()


def within_cells(table: Columns) -> dict[str, Sequence[Cell]]:
    """Return the table with no text that Excel would cut off.

    A long list of tasks runs on into further columns. Other text that is too long is refused.
    """
    fitted: dict[str, Sequence[Cell]] = {}
    for header, cells in table.items():
        long = [at for at, cell in enumerate(cells) if len(str(cell)) > _LONGEST_CELL]
        if not long:
            fitted[header] = cells
            continue
        if understand(header).role not in LIST_ROLES or any(
            str(cells[at])[0] == "[" for at in long
        ):
            raise InputError(
                f"Row {long[0] + 2} of column {quoted(header)} has {len(str(cells[long[0]])):,} "
                f"characters, and a cell in Excel holds {_LONGEST_CELL:,}. Write .csv or .json."
            )
        pieces = [_PIECE.findall(str(c)) if at in long else [c] for at, c in enumerate(cells)]
        for number, column in enumerate(zip_longest(*pieces), 1):
            fitted[f"{header} {number}" if number > 1 else header] = column
    return fitted


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Put text in a cell of an XlsxWriter sheet, where it stays text."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for its own rich text, and would not escape it.
        styles = [style] if style else []
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *styles)
    else:
        sheet.write_string(row, column, text, style)


def table_to_ods(table: Columns) -> bytes:
    """Return an OpenDocument spreadsheet of one sheet."""
    import zipfile

    rows = (
        f"<table:table-row>{''.join(map(_ods_cell, r))}</table:table-row>" for r in _rows(table)
    )
    spaces = " ".join(map(_ODS_NAMESPACE.format, ("office", "table", "text")))
    content = (
        f'<office:document-content {spaces} office:version="1.2"><office:body><office:spreadsheet>'
        f'<table:table table:name="tasks">'
        f'<table:table-column table:number-columns-repeated="{len(table)}"/>{"".join(rows)}'
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    entry = '<manifest:file-entry manifest:full-path="{}" manifest:media-type="{}"/>'
    manifest = (
        f'<manifest:manifest {_ODS_NAMESPACE.format("manifest")} manifest:version="1.2">'
        f"{entry.format('/', _ODS_TYPE)}{entry.format('content.xml', 'text/xml')}"
        "</manifest:manifest>"
    )
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", _ODS_TYPE, zipfile.ZIP_STORED)
        for name, xml in (("META-INF/manifest.xml", manifest), ("content.xml", content)):
            archive.writestr(name, '<?xml version="1.0" encoding="UTF-8"?>\n' + xml)
    return out.getvalue()


def _ods_cell(cell: Cell) -> str:
    from html import escape

    if cell is None:
        return "<table:table-cell/>"
    value = '"string"' if isinstance(cell, str) else f'"float" office:value="{cell!r}"'
    text = escape(_NOT_XML.sub("\ufffd", str(cell))).replace("\n", "</text:p><text:p>")
    text = re.sub("(?<= ) ", "<text:s/>", text)
    return f"<table:table-cell office:value-type={value}><text:p>{text}</text:p></table:table-cell>"
