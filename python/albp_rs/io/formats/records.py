"""Python values as sheets: records, data frames, and the shapes that JSON takes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sized
from itertools import islice, zip_longest
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.faults import too_large
from albp_rs.io.table.arc_tables import relation_named
from albp_rs.io.table.cells import MAX_CELLS, Sheet, clean
from albp_rs.io.table.headings import ID_ROLES, LIST_ROLES, understand
from albp_rs.model.words import quoted

_CONTAINERS = (Mapping, list, tuple)


def to_sheet(value: Any, source: str, most_rows: int, name: str = "") -> Sheet:
    """Return one table: records, rows, columns by header, values by id, or a data frame."""
    if isinstance(value, Sized) and not hasattr(value, "ndim") and len(value) > most_rows:
        raise too_large(source, f"{len(value):,} rows", f"{most_rows:,}")
    header, rows = _table(value, source, name)
    listed = [] if header is None else [header]
    cells = 0
    for row in islice(rows, most_rows + 1):
        listed.append(row := list(islice(row, MAX_CELLS)))
        if (cells := cells + len(row)) > MAX_CELLS:
            raise too_large(source, f"over {MAX_CELLS:,} cells", f"{MAX_CELLS:,}")
    if len(listed) > most_rows + 1:
        raise too_large(source, f"over {most_rows:,} rows", f"{most_rows:,}")
    grid = [list(map(clean, row)) for row in listed]
    where = quoted(name) if name else ""
    if header is None:
        return Sheet(grid, name, where)
    return Sheet(grid, name, where, noun="record", first=0, headed=True)


def _table(value: Any, source: str, name: str) -> tuple[list[Any] | None, Iterable[Iterable[Any]]]:
    if hasattr(value, "itertuples"):  # pandas
        if any(value.index.names) or value.index.dtype.kind not in "iu":
            unnamed = {"index": "id"} if "index" not in value.columns else {}
            value = value.reset_index(allow_duplicates=True).rename(columns=unnamed)
        columns = [value.iloc[:, at] for at in range(value.shape[1])]
        rows = zip(*(c.to_numpy() if c.dtype.kind == "f" else c for c in columns), strict=True)
        numbered = list(value.columns) == list(range(len(columns)))
        return None if numbered else list(value.columns), rows
    if hasattr(value, "iter_rows") and hasattr(value, "schema"):  # Polars
        return list(value.columns), value.iter_rows()
    if hasattr(value, "to_pydict"):  # Arrow
        value = value.to_pydict()
    if hasattr(value, "dtype") and hasattr(value, "items"):  # a pandas Series
        return ["id", _role(name)], value.items()
    if getattr(getattr(value, "dtype", None), "names", None):  # a NumPy record array
        return list(value.dtype.names), value
    if isinstance(value, Mapping):
        return _from_mapping(value, source, name)
    if not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        raise InputError(
            f"Cannot read {quoted(value)}. Give a path, a list of records or a data frame."
        )
    return _from_items(value, source, name)


def _role(name: str) -> str:
    """Return the header of the values in a table that is only named."""
    relation = relation_named(name)
    if relation == "arcs":
        return "successors"  # A graph as lists of neighbours.
    return relation or (name if understand(name).role == "time" else "time")


def _from_mapping(value: Mapping[Any, Any], source: str, name: str) -> tuple[Any, Any]:
    items = list(value.items())
    if is_columns(value):
        if all(isinstance(cells, Mapping) for _, cells in items):
            keys = dict.fromkeys(key for _, cells in items for key in cells)
            rows = ([key, *(cells.get(key) for _, cells in items)] for key in keys)
            named = any(understand(str(header)).role in ID_ROLES for header in value)
            return (list(value), (row[1:] for row in rows)) if named else (["id", *value], rows)
        return list(value), zip_longest(*value.values())
    if items and all(isinstance(record, Mapping) for _, record in items):
        return _from_items(({"id": key, **record} for key, record in items), source, name)
    if relation_named(name) is None and all(isinstance(row, (list, tuple)) for _, row in items):
        return None, ([key, *row] for key, row in items)
    return ["id", _role(name)], items


def is_columns(value: Mapping[Any, Any]) -> bool:
    """Whether a mapping goes from headers to columns, one of them of times."""
    columns = list(islice(value.values(), 1000))
    if not columns or not all(isinstance(c, Sized) and not isinstance(c, str) for c in columns):
        return False
    firsts = [next(iter(c.values() if isinstance(c, Mapping) else c), None) for c in columns]
    roles = [understand(str(header)).role for header in islice(value, 1000)]
    nested = [r for r, first in zip(roles, firsts, strict=False) if isinstance(first, _CONTAINERS)]
    same_length = len(set(map(len, columns))) == 1 and len(set(map(type, columns))) == 1
    pairs = any(r in LIST_ROLES and _is_pairs(c) for r, c in zip(roles, columns, strict=False))
    known = {"time", "predecessors", "from", "id"}.intersection(roles) or (
        len(set(roles) - {None}) == 1 < len(columns) and roles[0] == "task" and roles[1] is None
    )
    return same_length and bool(known) and not pairs and set(nested) <= set(LIST_ROLES)


def _is_pairs(items: Any) -> bool:
    """Some task has no predecessors, so a list of nothing but pairs is a list of arcs."""
    return all(isinstance(item, _CONTAINERS) and len(item) == 2 for item in items)


def _from_items(value: Iterable[Any], source: str, name: str) -> tuple[Any, Any]:
    items = [_as_record(item) for item in islice(value, MAX_CELLS // 2)]
    records = sum(isinstance(item, Mapping) for item in items)
    if not records:
        if not any(isinstance(item, Iterable) and not isinstance(item, str) for item in items):
            return [_role(name)], ([item] for item in items)
        return None, (
            i if isinstance(i, Iterable) and not isinstance(i, str) else [i] for i in items
        )
    if records < len(items):
        at = next(at for at, item in enumerate(items) if not isinstance(item, Mapping))
        raise InputError(f"{source}: record {at + 1} is {quoted(items[at])}, not a record.")
    flat = [_flat(record) for record in items]
    header = list(dict.fromkeys(key for record in flat for key in record))
    return header, ([record.get(key) for key in header] for record in flat)


def _as_record(item: Any) -> Any:
    if hasattr(item, "_asdict"):
        return item._asdict()
    if hasattr(item, "__dataclass_fields__"):
        return {field: getattr(item, field, None) for field in item.__dataclass_fields__}
    return item


def _flat(record: Mapping[Any, Any]) -> dict[Any, Any]:
    """Spread `{"times": {"A": 4}}` into the column `times A`."""
    flat = {}
    for key, value in record.items():
        if isinstance(value, Mapping):
            prefix = "" if key == "attributes" else f"{key} "
            flat.update({f"{prefix}{inner}": each for inner, each in value.items()})
        else:
            flat[key] = value
    return flat
