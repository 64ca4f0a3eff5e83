"""The choices that settle how a table is read."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Sequence
from typing import Any

from albp_rs.errors import InputError
from albp_rs.model.units import unit_name
from albp_rs.model.words import quoted, suggestion


@dataclasses.dataclass(frozen=True)
class Reading:
    """The keywords of `read`, checked. `read` describes them."""

    sheet: str | int | None = None
    id_column: str | int | None = None
    time_column: str | int | None = None
    predecessor_column: str | int | None = None
    successor_column: str | int | None = None
    station_column: str | int | None = None
    precedences: Any = None
    time_unit: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    models: Sequence[str] | None = None
    capacities: Sequence[str] | None = None

    @classmethod
    def of(cls, given: dict[str, Any]) -> Reading:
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
        return [name for name in (*names, *(self.models or ())) if isinstance(name, str)]

    @property
    def says_no_precedences(self) -> bool:
        """Whether the user stated that no column holds precedences."""
        return str(self.predecessor_column).lower() == "none" and bool(self.predecessor_column)


def _checked(name: str, value: Any) -> Any:
    if name == "precedences":
        return value
    if name == "time_unit":
        return unit_name(value, "The time unit")
    if name in ("models", "capacities"):
        many = isinstance(value, Iterable) and not isinstance(value, str)
        return tuple(map(str, value if many else [value]))
    if name == "decimal" and value not in ("point", "comma"):
        raise InputError(f"decimal is {quoted(value)}. Use 'point' or 'comma'.")
    if not isinstance(value, str if name == "encoding" else (str, int)):
        raise InputError(f"{name} is {quoted(value)}, which is not a name.")
    return value
