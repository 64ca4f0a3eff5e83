"""JSON text, and the nested documents that hold a line's tables and figures."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.faults import too_large
from albp_rs.io.formats.records import is_columns, to_sheet
from albp_rs.io.table.arc_tables import relation_named
from albp_rs.io.table.cells import MAX_CELLS, Sheet
from albp_rs.io.table.headings import understand
from albp_rs.limits import MAX_ARCS, MAX_TASKS
from albp_rs.model.words import listing, quoted

_START = re.compile(r"\s*(//.*\n\s*)*(\{\s*[\"}']|\[\s*([\[{\]\"']|[\d.]+\s*,))")
_SETTINGS = {"cycle": "cycle_time", "station_count": "stations", "unit": "time_unit"}
_BY_TASK = {
    "spaces": "spaces",
    "labels": "labels",
    "allowed_stations": "allowed_stations",
    "current_station": "current_stations",
    "current_stations": "current_stations",
    "attributes": "attributes",
    "limits": "limits",
}


def is_json(text: str) -> bool:
    """Whether the text starts as JSON does."""
    return _START.match(text, 0, 1 << 16) is not None


def parse_json(text: str, source: str) -> Any:
    """Return a JSON document, or the list of those that stand one after another."""
    if (values := sum(map(text.count, ",[{"))) > MAX_CELLS:
        raise too_large(source, f"{values:,} values", f"{MAX_CELLS:,}")
    if (timed := text.count('"time"')) > 3 * MAX_TASKS:
        raise too_large(source, f"{timed:,} times", f"{MAX_TASKS:,} tasks")

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            last = {key: at for at, (key, _) in enumerate(pairs)}
            twice = next(key for at, (key, _) in enumerate(pairs) if last[key] != at)
            raise InputError(f"{source}: the key {quoted(twice)} is repeated. Keep one.")
        return found

    decoder = json.JSONDecoder(object_pairs_hook=without_repeats, parse_constant=str)
    blank = re.compile(r"\s*(?://.*\s*)*")
    documents, at = [], 0
    try:
        while (at := blank.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        hint = "It is cut off" if error.pos >= len(text) else error.msg
        if text[: error.pos].rstrip().endswith(",") and text[error.pos : error.pos + 1] in "]}":
            hint = "JSON allows no comma after the last item"
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{source}: {place}: this is not valid JSON. {hint}.") from None
    except (RecursionError, ValueError):
        raise InputError(f"{source}: the JSON is nested too deeply or has a huge number.") from None
    return documents[0] if len(documents) == 1 else documents


def document_sheets(
    document: Any, source: str, most_rows: int, notes: list[str]
) -> tuple[list[Sheet], dict[str, Any]]:
    """Return a document's tables, and the keywords of `Instance` that it gives directly."""
    for _ in range(5):
        # A wrapper such as {"line": {...}}.
        inner = next(iter(document.values())) if _is_mapping(document, 1) else None
        if isinstance(inner, Mapping) and _names_a_table(inner):
            document = inner
    split = document.get("data") if isinstance(document, Mapping) else None
    if isinstance(split, list) and "columns" in document:
        document = [document["columns"], *split]
    if not isinstance(document, Mapping) or is_columns(document) or not _names_a_table(document):
        return [to_sheet(document, source, most_rows)], {}
    # Lists of ids and of times that run in parallel are the columns of one table.
    columns = {name: value for name, value in document.items() if _is_column(str(name), value)}
    parallel = len(columns) > 1 and len(set(map(len, columns.values()))) == 1
    sheets = [to_sheet(columns, source, most_rows)] if parallel else []
    fields, unused = dict[str, Any](), []
    for name, value in document.items():
        if parallel and name in columns:
            continue
        heading = understand(name := str(name))
        nested = isinstance(value, (Mapping, list, tuple)) or hasattr(value, "shape")
        if value is None or (nested and not len(value)) or name == "format_version":
            continue
        if nested and name in _BY_TASK and isinstance(value, Mapping):
            fields[_BY_TASK[name]] = value
        elif nested:
            most = MAX_ARCS + 1 if relation_named(name) else most_rows
            sheets.append(to_sheet(value, source, most, name))
        elif heading.exact and (setting := _SETTINGS.get(heading.role or "")):
            fields[setting] = value
        elif name in ("name", "stations"):
            fields[name] = value
        elif name == "space_limit":
            fields["limits"] = {**fields.get("limits", {}), "space": value}
        else:
            unused.append(quoted(name))
    if unused:
        notes.append(f"Keys not read: {listing(unused)}.")
    return sheets, fields


def _is_column(name: str, value: Any) -> bool:
    flat = isinstance(value, list) and not any(isinstance(v, (Mapping, list)) for v in value)
    return flat and relation_named(name) is None and understand(name).role is not None


def _is_mapping(value: Any, size: int) -> bool:
    return isinstance(value, Mapping) and len(value) == size


def _names_a_table(document: Mapping[Any, Any]) -> bool:
    """Whether the keys name a line's parts, as "tasks" does, and are not task ids."""
    for name, value in document.items():
        if isinstance(value, (list, tuple)) and value and isinstance(value[0], Mapping):
            return True
        heading = understand(str(name))
        is_table = isinstance(value, (Mapping, list, tuple)) or hasattr(value, "shape")
        if is_table and heading.exact and heading.role in ("task", "time"):
            return True
    return False
