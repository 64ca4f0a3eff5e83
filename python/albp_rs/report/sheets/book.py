"""A thin layer over XlsxWriter through which text can only be written as text."""

from __future__ import annotations

import io
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any

import xlsxwriter

from albp_rs.errors import InputError
from albp_rs.io.writing.sheets import write_text
from albp_rs.report import palette
from albp_rs.report.text import width

_LONGEST_CELL = 32_767
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 16},
    "bold": {"bold": True},
    "muted": {"font_color": palette.MUTED},
    "header": {"bold": True, "bg_color": palette.GRID, "bottom": 1},
    "centred header": {"align": "center", "bold": True, "bg_color": palette.GRID, "bottom": 1},
    "figure": {"bold": True, "align": "left"},
    "number": {"align": "center"},
    "percent": {"align": "center", "num_format": "0.0%"},
    "over": {"align": "center", "bold": True, "font_color": palette.ALERT},
    "wrap": {"text_wrap": True},
}


class Book:
    """A workbook in memory."""

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        self.file = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        self.styles = {
            name: self.file.add_format({"valign": "top", **style})
            for name, style in _STYLES.items()
        }

    def close(self) -> bytes:
        self.file.close()
        return self._buffer.getvalue()


class Sheet:
    """A worksheet that is filled from the top down."""

    def __init__(self, book: Book, name: str) -> None:
        self.book, self.name, self.row = book, name, 0
        self.page = book.file.add_worksheet(name)
        self.page.set_landscape()
        self.page.fit_to_pages(1, 0)

    def add(self, cells: Iterable[Any] = (), style: str | Mapping[int, str] = "plain") -> None:
        """Write the next row, in one style or with a style for some columns."""
        for column, cell in enumerate(cells):
            name = style if isinstance(style, str) else style.get(column, "plain")
            if isinstance(cell, str):
                self._text(column, cell, self.book.styles[name])
            elif cell is not None:
                name = "number" if name == "plain" else name
                self.page.write_number(self.row, column, float(cell), self.book.styles[name])
        self.row += 1

    def header(self, cells: Sequence[str], over_text: Container[int]) -> None:
        """Write a row of headers, centred as numbers are, but for those over columns of text."""
        styles = ["header" if at in over_text else "centred header" for at in range(len(cells))]
        self.add(cells, dict(enumerate(styles)))

    def table(self, table: Mapping[str, Sequence[Any]], styles: Mapping[int, str]) -> None:
        """Fill the sheet with one table."""
        texts = [any(isinstance(cell, str) for cell in cells) for cells in table.values()]
        self.header(list(table), {at for at, text in enumerate(texts) if text})
        for cells in zip(*table.values(), strict=True):
            self.add(cells, styles)
        for column, (header, values) in enumerate(table.items()):
            widest = max(width(cell[:50]) for cell in (header, *values) if isinstance(cell, str))
            self.page.set_column(column, column, min(50, max(widest, 7)) + 3)
        self.page.freeze_panes(1, 0)
        self.page.repeat_rows(0)
        self.page.autofilter(0, 0, self.row - 1, len(table) - 1)

    def _text(self, column: int, text: str, style: Any) -> None:
        if len(text) > _LONGEST_CELL:
            raise InputError(
                f"Row {self.row + 1} of sheet {self.name} needs {len(text):,} characters in one "
                f"cell, and a workbook holds {_LONGEST_CELL:,}. Write .csv or .json instead."
            )
        write_text(self.page, self.row, column, text, style)
