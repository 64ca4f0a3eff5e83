"""The choices that settle how a table is read."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from albp_rs.errors import InputError
from albp_rs.model.units import unit_name
from albp_rs.model.words import listing, quoted, suggestion

COLUMN_ROLES = {
    "id": "The task's id",
    "description": "What the task is",
    "time": "The task's time, which counts as it stands",
    "observed": "Observed time, before rating, allowance and frequency; may be several columns",
    "normal_time": "Rated time, before allowance and frequency",
    "extra_time": "Further work, added to the task's time; may be several columns",
    "model": "One model's times; a column for each model",
    "unit": "The unit of the row's time",
    "rating": "The pace observed, such as 110%",
    "allowance": "Time added for rest and delays, such as 12%; several columns add up",
    "frequency": "How often the task is done for each unit, such as 4 or 1/10",
    "std_dev": "The standard deviation of the time",
    "variance": "The variance of the time",
    "cv": "The time's coefficient of variation",
    "predecessors": "Tasks that come before",
    "successors": "Tasks that come after",
    "together": "Tasks that must share its station",
    "apart": "Tasks that must not share its station",
    "allowed_stations": "The stations that it may go to",
    "space": "The space that it needs",
    "machine": "The kind of machine or tool that it needs",
    "side": "Left, right or either",
    "crew": "The people that it needs at once",
    "current_station": "Its station on today's line, which is to be rebalanced",
    "current_operator": "Who does it on today's line",
    "station": "Its station on a line to check",
    "ignore": "Only carried along",
}
"""What `roles` can make of a column."""


@dataclasses.dataclass(frozen=True)
class Reading:
    """The keywords of `read`, checked. `read` describes them."""

    sheet: str | int | None = None
    header_row: int | None = None
    """0 if the table has no header."""
    id_column: str | int | None = None
    time_column: str | int | None = None
    predecessor_column: str | int | None = None
    successor_column: str | int | None = None
    station_column: str | int | None = None
    roles: Mapping[str | int, str] | None = None
    skip_rows: Sequence[str] | None = None
    keep_rows: Sequence[str] | None = None
    rating: Any = None
    allowance: Any = None
    precedences: Any = None
    time_unit: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    models: Sequence[str] | None = None
    capacities: Sequence[str] | None = None
    used_columns: Sequence[str] | None = None
    skills: Any = None
    skills_as: str | None = None
    setups: Any = None
    return_setups: Any = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Reading:
        """Check keywords that a user gave."""
        known = [field.name for field in dataclasses.fields(cls)]
        checked = {}
        for name, value in given.items():
            if name not in known:
                raise InputError(f"{name} is not an option of reading.{suggestion(name, known)}")
            if value is not None:
                checked[name] = _checked(name, value)
        return cls(**checked)

    @property
    def named_columns(self) -> list[str]:
        """The headers that the options name, which help to find the header row."""
        names = [self.id_column, self.time_column, self.predecessor_column, self.successor_column]
        names += self.models or ()
        return [name for name in names if isinstance(name, str) and not _is_none(name)]

    @property
    def says_no_precedences(self) -> bool:
        """Whether the user stated that no column holds precedences."""
        return _is_none(self.predecessor_column)

    @property
    def says_no_ids(self) -> bool:
        """Whether the user asked for the tasks to be numbered."""
        return _is_none(self.id_column)


def _is_none(name: object) -> bool:
    return isinstance(name, str) and name.lower() == "none"


def _checked(name: str, value: Any) -> Any:
    if name in ("precedences", "skills", "setups", "return_setups", "rating", "allowance"):
        return value
    if name == "time_unit":
        return unit_name(value, "The time unit")
    if name in ("models", "capacities", "used_columns", "skip_rows", "keep_rows"):
        return tuple(map(str, _several(value)))
    if name == "roles":
        return _roles(value)
    if name == "header_row":
        if not (_is_none(value) or (str(value).isdecimal() and len(str(value)) < 9)):
            raise InputError(f"header_row is {quoted(value)}. Give a row's number, or 'none'.")
        return 0 if _is_none(value) else int(value)
    if name == "decimal" and value not in ("point", "comma"):
        raise InputError(f"decimal is {quoted(value)}. Use 'point' or 'comma'.")
    if not isinstance(value, str if name == "encoding" else (str, int)):
        raise InputError(f"{name} is {quoted(value)}, which is not a name.")
    return value


def _several(value: Any) -> Iterable[Any]:
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _roles(value: Any) -> dict[str | int, str]:
    """Read a mapping, or texts such as ``Qty=frequency``."""
    if not isinstance(value, Mapping):
        value = dict(str(text).rpartition("=")[::2] for text in _several(value))
    roles = {}
    for column, given in value.items():
        role = str(given).strip().lower().replace("-", "_").replace(" ", "_")
        if column == "" or not isinstance(column, (str, int)):
            raise InputError("--column takes a column and its role, as in --column Qty=frequency.")
        if role not in COLUMN_ROLES:
            near, known = suggestion(role, COLUMN_ROLES), listing(COLUMN_ROLES, len(COLUMN_ROLES))
            raise InputError(
                f"Column {quoted(column)} cannot be {quoted(given)}.{near} The roles are {known}."
            )
        roles[column] = role
    return roles
