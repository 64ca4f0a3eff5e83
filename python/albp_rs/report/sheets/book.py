"""A thin layer over XlsxWriter through which text can only be written as text."""

from __future__ import annotations

import io
import math
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any

import xlsxwriter

from albp_rs.errors import InputError
from albp_rs.io.writing.sheets import write_text
from albp_rs.report import palette
from albp_rs.report.sheets.formulas import Formula, Range
from albp_rs.report.text import shorten, width

_LONGEST_CELL = 32_767
_LONGEST_PROSE = 2500
"""More would not show in a row of Excel's greatest height."""
_ROW_HEIGHT = 15
_HEADER = {"bold": True, "bg_color": palette.GRID, "bottom": 1, "text_wrap": True}
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 16},
    "bold": {"bold": True},
    "muted": {"font_color": palette.MUTED},
    "alert": {"font_color": palette.ALERT},
    "warning": {"bg_color": "#fff6e0"},
    "header": _HEADER,
    "centred header": {"align": "center", **_HEADER},
    "band": {"bold": True, "font_size": 13, "bg_color": palette.BLUE},
    "figure": {"bold": True, "align": "right"},
    "percent figure": {"bold": True, "align": "right", "num_format": "0.0%"},
    "remark": {"font_color": palette.MUTED, "align": "left", "indent": 1},
    "number": {"align": "center"},
    "percent": {"align": "center", "num_format": "0.0%"},
    "changed": {"align": "center", "bold": True, "bg_color": "#fff6e0"},
    "input": {"align": "center", "bg_color": "#e8f1fb", "border": 1, "border_color": palette.BLUE},
    "over": {"align": "center", "bold": True, "font_color": palette.ALERT},
    "wrap": {"text_wrap": True},
    "waste": {"italic": True, "font_color": palette.MUTED},
}
_HIGHLIGHTS: dict[str, dict[str, Any]] = {
    "red": {"bold": True, "font_color": palette.ALERT, "bg_color": "#fbd5d1"},
    "amber": {"bg_color": palette.YELLOW},
    "struck": {"font_strikeout": True, "font_color": palette.MUTED},
}


class Book:
    """A workbook in memory."""

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        self.file = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        self._formats: dict[tuple[str, bool], Any] = {}

    def style(self, name: str, *, wrapped: bool = False) -> Any:
        if (name, wrapped) not in self._formats:
            look = {"valign": "top", "text_wrap": wrapped} | _STYLES[name]
            self._formats[name, wrapped] = self.file.add_format(look)
        return self._formats[name, wrapped]

    def close(self) -> bytes:
        self.file.close()
        return self._buffer.getvalue()


class Sheet:
    """A worksheet, filled from the top down or column by column.

    Unless it is `live`, formulas are written as their values.
    """

    def __init__(self, book: Book, name: str, *, live: bool = False) -> None:
        self.book, self.name, self.live = book, name, live
        self.row = self._column = 0
        self.widths: list[float] = []
        self.page = book.file.add_worksheet(name)
        self.page.set_landscape()
        self.page.fit_to_pages(1, 0)
        self.page.set_margins(0.5, 0.5, 0.5, 0.6)
        self.page.set_footer("&L&A&R&P / &N")

    def set_widths(self, widths: Iterable[float]) -> None:
        """Size the columns, in letters."""
        self.widths = list(widths)
        for column, size in enumerate(self.widths):
            self.page.set_column(column, column, size)

    def add(self, cells: Iterable[Any] = (), style: str | Mapping[int, str] = "plain") -> None:
        """Write the next row, in one style or with a style for some columns."""
        for column, cell in enumerate(cells):
            name = style if isinstance(style, str) else style.get(column, "plain")
            self.put(self.row, column, cell, name)
        self.row += 1

    def prose(self, text: str, style: str = "plain", label: str | None = None) -> None:
        """Write the next row as text that wraps across the columns, perhaps after a label."""
        text, first = shorten(text, _LONGEST_PROSE), int(label is not None)
        look = self.book.style(style, wrapped=True)
        self.put(self.row, 0, label, "plain")
        self.page.merge_range(self.row, first, self.row, len(self.widths) - 1, "", look)
        write_text(self.page, self.row, first, text, look)
        # Excel does not fit the height of merged cells.
        lines = math.ceil(width(text) / sum(self.widths[first:])) or 1
        self.page.set_row(self.row, _ROW_HEIGHT * lines)
        self.row += 1

    def header(self, cells: Sequence[str], over_text: Container[int]) -> None:
        """Write a row of headers, centred as numbers are, but for those over columns of text."""
        styles = ["header" if at in over_text else "centred header" for at in range(len(cells))]
        self.add(cells, dict(enumerate(styles)))

    def table(self, table: Mapping[str, Sequence[Any]], styles: Mapping[int, str]) -> None:
        """Fill the sheet with one table."""
        texts = [any(isinstance(cell, str) for cell in cells) for cells in table.values()]
        self.header(list(table), {at for at, text in enumerate(texts) if text} - set(styles))
        for cells in zip(*table.values(), strict=True):
            self.add(cells, styles)
        self.set_widths(
            4 + max(7, *(width(cell[:50]) for cell in (header, *cells) if isinstance(cell, str)))
            for header, cells in table.items()
        )
        self.page.freeze_panes(1, 0)
        self.page.repeat_rows(0)
        self.page.autofilter(0, 0, self.row - 1, len(table) - 1)

    def column(self, header: str, cells: Iterable[Any]) -> Range:
        """Write the next column, and return its cells for formulas to use."""
        every = list(cells)
        for row, cell in enumerate([header, *every]):
            self.put(row, self._column, cell, "plain")
        self._column += 1
        values = [cell.value if isinstance(cell, Formula) else cell for cell in every]
        return Range(self.name, self._column - 1, 1, values)

    def named(self, name: str, formula: Formula) -> Formula:
        """Give cells a name. Only so can a highlight depend on another sheet."""
        self.book.file.define_name(name, f"={formula.text}")
        return Formula(name, formula.value)

    def highlight(self, cells: tuple[int, int, int, int], test: str, look: str) -> None:
        """Highlight cells, given as first row, first column, last row and last column."""
        shown = self.book.file.add_format(_HIGHLIGHTS[look])
        rule = {"type": "formula", "criteria": f"={test}", "format": shown}
        self.page.conditional_format(*cells, rule)

    def put(self, row: int, column: int, cell: Any, style: str) -> None:
        """Write one cell."""
        value = cell.value if isinstance(cell, Formula) else cell
        look = self.book.style("number" if style == "plain" and type(value) is not str else style)
        if self.live and isinstance(cell, Formula):
            text = cell.text.replace(f"'{self.name}'!", "")
            self.page.write_formula(row, column, text, look, value)
        elif isinstance(value, str):
            if len(value) > _LONGEST_CELL:
                raise InputError(
                    f"Row {row + 1} of sheet {self.name} needs {len(value):,} characters in one "
                    f"cell, and a workbook holds {_LONGEST_CELL:,}. Write .csv or .json instead."
                )
            write_text(self.page, row, column, value, look)
        elif value is not None:
            self.page.write_number(row, column, float(value), look)
