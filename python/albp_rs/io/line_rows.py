"""Where each row of a table puts its task: at which station and leg, with whom, and when."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from albp_rs.io.table.cells import Cell, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, says_none
from albp_rs.io.table.ids import whole_number
from albp_rs.io.table.numbers import decimal_sign, parse_amount
from albp_rs.io.table.rules import merged_down, read_named_stations
from albp_rs.io.table.vocabulary import is_term
from albp_rs.limits import MAX_OPERATORS, MAX_PARALLEL, MAX_TASKS
from albp_rs.model.numbers import exact, plain
from albp_rs.model.words import quoted, safe

ORDER_COLUMN = "work_order"

_Value = TypeVar("_Value")


class Place(NamedTuple):
    """One task's place on a line."""

    task: str
    station: int
    is_back: bool = False
    copies: int = 1
    order: int | None = None
    operator: str | None = None
    workplaces: tuple[str, ...] = ()
    """``left`` or ``right``, or the numbers of the people at the station who do the task."""
    start: float | None = None


class LineRows:
    """Reads the columns of a line. Faults go to the context."""

    def __init__(self, table: Table, ids: Sequence[str], context: Context) -> None:
        self.table, self.ids, self.context = table, ids, context
        self.is_two_sided = False

    def places(self, column: Column, saved_names: Any) -> tuple[list[Place], Sequence[str]]:
        """Return the place of each row that has a station, and the stations' names."""
        table = self.table
        stations, names = self._stations(column, saved_names)
        # A "Leg" column of a table maker's own is not about U-lines.
        legs = [c for c in table.with_role("leg") if {"out", "back"} & {*map(str.lower, c.texts)}]
        # Nor is a column of a plant's order numbers about the order of work.
        orders = [c for c in table.headed(ORDER_COLUMN) if c.heading.text == ORDER_COLUMN]
        people = f"Write left, right, or numbers from 1 to {MAX_OPERATORS}."
        workplaces = self._read(self._workplace_columns(column), _workplaces, people)
        self.is_two_sided = any(
            own and not own[0].isdecimal() for own in workplaces if table.headed("workplace")
        )
        is_today = column.role == "current_station"
        starts = table.headed("start") if any(workplaces) else []
        sign = decimal_sign(starts[0].values if starts else (), None, table.sheet.separator)
        rows = zip(
            self._read(legs, {"out": False, "back": True}.__getitem__, "Write out or back."),
            self._counts(table.with_role("copies"), MAX_PARALLEL),
            self._counts(orders, MAX_TASKS),
            self._operators(table.about("current_operator", *["operator"] * (not is_today))),
            workplaces,
            self._read(starts, lambda t: plain(exact(parse_amount(t, sign), "")), "Write a time."),
            strict=True,
        )
        return [
            Place(
                self.ids[at], stations[at], bool(back), copies or 1, order, name, own or (), start
            )
            for at, (back, copies, order, name, own, start) in enumerate(rows)
            if at in stations
        ], names

    def _stations(self, column: Column, saved: Any) -> tuple[dict[int, int], Sequence[str]]:
        """Saved names keep their order, and the stations that are empty."""
        texts = [text_of(cell) for cell in merged_down(self.table, column)]
        known = {str(n): at for at, n in enumerate(saved, 1)} if isinstance(saved, list) else {}
        if known and set(texts) <= {*known, ""}:
            return {at: known[text] for at, text in enumerate(texts) if text}, list(known)
        return read_named_stations(self.table, column, self.ids, self.context)

    def _workplace_columns(self, stations: Column) -> list[Column]:
        own = [column for column in self.table.headed("workplace") if column is not stations]
        own = [c for c in own if re.fullmatch(r"(?i)(left|right|\d|,|\s)+", "".join(c.texts[:9]))]
        topic = "current_side" if stations.role == "current_station" else "side"
        sides = [c for c in self.table.about(topic) if any(map(_side, c.texts))]
        return own or sides

    def _operators(self, columns: Sequence[Column]) -> list[str | None]:
        exact_first = sorted(columns, key=lambda column: column.heading.topic != "operator")
        cells = merged_down(self.table, exact_first[0]) if columns else [None] * len(self.ids)
        return [None if cell is None or cell == "-" else text_of(cell) for cell in cells]

    def _counts(self, columns: Sequence[Column], most: int) -> list[int | None]:
        return self._read(
            columns, lambda text: _count(text, most), f"Write a whole number from 1 to {most:,}."
        )

    def _read(
        self, columns: Sequence[Column], parse: Callable[[str], _Value], advice: str
    ) -> list[_Value | None]:
        """Parse the first of some columns. Blank cells, and all if there is none, are None."""
        values: list[_Value | None] = [None] * len(self.ids)
        cells: Sequence[Cell] = merged_down(self.table, columns[0]) if columns else ()
        for at, cell in enumerate(cells):
            try:
                values[at] = None if says_none(cell) else parse(text_of(cell).lower())
            except (KeyError, ValueError):
                what = f"column {columns[0].name} of task {safe(self.ids[at])} is {quoted(cell)}"
                self.context.fault(self.table.sheet, self.table.rows[at], f"{what}. {advice}")
        return values


def _count(text: str, most: int) -> int:
    if not 1 <= (count := int(whole_number(text) or 0)) <= most:
        raise ValueError(text)
    return count


def _side(text: str) -> str | None:
    return next((side for side in ("left", "right") if is_term(text, side)), None)


def _workplaces(text: str) -> tuple[str, ...]:
    if side := _side(text):
        return (side,)
    if is_term(text, "either") or is_term(text, "any"):
        return ()
    return tuple(str(_count(part, MAX_OPERATORS)) for part in re.split(r"[,;\s]+", text))
