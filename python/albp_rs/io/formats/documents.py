"""JSON text, and the nested documents that hold a line's tables and figures."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from itertools import islice
from numbers import Number
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.faults import too_large
from albp_rs.io.formats.records import is_columns, to_sheet
from albp_rs.io.formats.remarks import Remarks
from albp_rs.io.table.arc_tables import relation_named
from albp_rs.io.table.cells import MAX_CELLS, Sheet, clean, text_of
from albp_rs.io.table.durations import convert
from albp_rs.io.table.headings import understand, unit_of
from albp_rs.limits import MAX_ARCS, MAX_TASKS
from albp_rs.model.numbers import exact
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
    "operator_times": "operator_times",
}
# Other programs use these words for other things, such as a count of each machine.
_IF_OF_TASKS = ("variances", "machines", "sides", "crews")
_TASK_ROLES = ("task", "time")
_RULE = re.compile(
    r"(?i)(^|_)(max|min)|limit|demand|allowance|layout|parallel|set-?up|changeover|skill"
)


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
    document: Any, source: str, most_rows: int, remarks: Remarks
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
    parts = {str(k): v for k, v in document.items() if not (parallel and k in columns)}
    for name in [name for name in parts if _holds_tasks(name, parts[name])]:
        sheets.append(to_sheet(parts.pop(name), source, most_rows, name))
    keys = _OtherKeys(sheets, source, most_rows)
    keys.read(parts)
    if keys.cycle_unit and keys.unit:
        cycle = exact(keys.fields["cycle_time"], f"{source}: the cycle time")
        keys.fields["cycle_time"] = convert(cycle, keys.cycle_unit, keys.unit)
    if keys.unread:
        remarks.notes.append(f"Keys not read: {listing(map(quoted, keys.unread))}.")
    if keys.doubtful:
        remarks.warnings.append(
            f"Key {listing(map(quoted, keys.doubtful))} was not read, and may state work or a "
            "rule. If so, give that as an option or in the tasks; if not, remove the key."
        )
    return sheets + keys.sheets, keys.fields


class _OtherKeys:
    """Sorts what stands beside a document's tasks into settings, further tables and the rest."""

    def __init__(self, tasks: list[Sheet], source: str, most_rows: int) -> None:
        self.source, self.most_rows = source, most_rows
        self.known = {text_of(cell) for sheet in tasks for row in sheet.rows for cell in row}
        headings = (understand(text_of(c)) for sheet in tasks for c in next(iter(sheet.rows), ()))
        self.unit = next((h.unit for h in headings if h.role == "time" and h.unit), None)
        self.cycle_unit: str | None = None
        self.fields: dict[str, Any] = {}
        self.sheets: list[Sheet] = []
        self.unread: list[str] = []
        self.doubtful: list[str] = []

    def read(self, parts: Mapping[Any, Any], path: str = "") -> None:
        """Take in the keys of the document, or of an object such as its `config`."""
        for name, value in parts.items():
            if _is_nested(value) and len(value):
                self._block(str(name), value, f"{path}{name}")
            elif not (_is_nested(value) or value is None or name == "format_version"):
                self._single(str(name), value, f"{path}{name}")

    def _block(self, name: str, value: Any, path: str) -> None:
        is_object = isinstance(value, Mapping)
        if is_object and name in _BY_TASK:
            self.fields[_BY_TASK[name]] = value
        elif is_object and name in _IF_OF_TASKS and self._is_of_tasks(value):
            self.fields[name] = value
        elif name in ("setups", "return_setups") and _is_triples(value):
            self.fields[name] = {(first, second): time for first, second, time in value}
        elif relation_named(name):
            self.sheets.append(to_sheet(value, self.source, MAX_ARCS + 1, name))
        elif is_object and _is_settings(value) and not self._is_of_tasks(value):
            self.read(value, f"{path}.")
        elif _RULE.search(name):
            self.doubtful.append(path)
        elif not self.known or self._is_of_tasks(value):
            self.sheets.append(to_sheet(value, self.source, self.most_rows, name))
        else:
            self.doubtful.append(path)

    def _single(self, name: str, value: Any, path: str) -> None:
        heading = understand(name)
        setting = _SETTINGS.get(heading.role or "") if heading.exact else None
        if setting == "time_unit":
            self.unit = self.unit or unit_of(str(value))
        elif setting == "cycle_time" and setting not in self.fields:
            self.cycle_unit = heading.unit
        if setting or name in ("name", "stations", "service_level"):
            if self.fields.setdefault(setting or name, value) != value and name != "name":
                self.doubtful.append(path)
        elif name == "space_limit":
            self.fields["limits"] = {**self.fields.get("limits", {}), "space": value}
        elif heading.role in ("cycle", "station_count") or _RULE.search(name):
            self.doubtful.append(path)
        else:
            self.unread.append(path)

    def _is_of_tasks(self, value: Any) -> bool:
        """Whether most of a block's entries name something in the table of tasks."""
        entries = list(islice(value.items() if isinstance(value, Mapping) else value, 100))
        return 2 * sum(not self.known.isdisjoint(_leaves(e, 2)) for e in entries) > len(entries)


def _leaves(value: Any, depth: int) -> list[str]:
    if not (depth and _is_nested(value)):
        return [text_of(clean(value))] if isinstance(value, (str, Number)) and value != "" else []
    inner = [*value, *value.values()] if isinstance(value, Mapping) else value
    return [leaf for each in islice(inner, 20) for leaf in _leaves(each, depth - 1)]


def _is_triples(value: Any) -> bool:
    return all(
        isinstance(entry, (list, tuple)) and len(entry) == 3 and not any(map(_is_nested, entry))
        for entry in value
    )


def _is_nested(value: Any) -> bool:
    return isinstance(value, (Mapping, list, tuple)) or bool(getattr(value, "shape", ()))


def _is_settings(block: Mapping[Any, Any]) -> bool:
    """Whether an object holds a setting or arcs, or else only single values under words."""
    names = [str(name) for name in islice(block, 100)]
    if any(understand(name).role in _SETTINGS or relation_named(name) for name in names):
        return True
    if any(isinstance(inner, Mapping) and _is_settings(inner) for inner in block.values()):
        return True
    return all(isinstance(value, str) for value in block.values()) and min(map(len, names)) > 2


def _holds_tasks(name: str, value: Any) -> bool:
    heading = understand(name)
    return _is_nested(value) and len(value) > 0 and heading.exact and heading.role in _TASK_ROLES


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
        if _holds_tasks(str(name), value):
            return True
    return False
