"""The cells of a result workbook that a colleague may edit, as its formulas see them."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from albp_rs.io.line_rows import ORDER_COLUMN
from albp_rs.model.instance import Instance
from albp_rs.report.sheets.formulas import Range, as_text

Table = Mapping[str, Sequence[Any]]


class Inputs:
    """Columns of the sheet Tasks, and the takt on the sheet Settings. Any may be missing."""

    def __init__(self, instance: Instance, sheets: Mapping[str, Table]) -> None:
        self._table = sheets["Tasks"]
        times = [float(time) for time in instance.times.values()]
        self.station, self.leg = self._headed("station"), self._headed("leg")
        self.workplace = self._headed("workplace")
        self.ids = self._holding(instance.ids, lambda cell, task: as_text(cell) == task)
        self.times = self._holding(
            times, lambda cell, time: isinstance(cell, int | float) and math.isclose(cell, time)
        )
        settings = sheets.get("Settings", {"setting": [], "value": []})
        values = Range("Settings", 1, 1, settings["value"])
        rows = (at for at, name in enumerate(settings["setting"]) if name == "cycle_time")
        self.takt = next((values[at] for at in rows if type(values.value[at]) is not str), None)

    def _headed(self, header: str) -> Range | None:
        if header not in self._table:
            return None
        return Range("Tasks", list(self._table).index(header), 1, self._table[header])

    def _holding(self, values: Sequence[Any], same: Callable[[Any, Any], bool]) -> Range | None:
        columns = (
            (h, cells) for h, cells in self._table.items() if h not in ("station", ORDER_COLUMN)
        )
        return next(
            (self._headed(h) for h, cells in columns if all(map(same, cells, values))), None
        )
