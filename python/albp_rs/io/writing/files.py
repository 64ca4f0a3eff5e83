"""Write an instance in the format that a path's extension names, and lose nothing unasked."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Collection

from albp_rs.errors import InputError
from albp_rs.io.atomic import FilePath, write_atomically
from albp_rs.io.writing import sheets
from albp_rs.io.writing.losses import on_reading_back
from albp_rs.model.instance import Instance
from albp_rs.model.words import listing, quoted

Losses = dict[str, str]
"""What a file does not hold: each loss's name, and what it means here."""

_TABLES: dict[str, Callable[[sheets.Columns], bytes]] = {
    ".csv": sheets.table_to_csv,
    ".tsv": lambda table: sheets.table_to_csv(table, "\t"),
    ".xlsx": sheets.table_to_xlsx,
    ".ods": sheets.table_to_ods,
}
EXTENSIONS = (*_TABLES, ".json", ".alb", ".lp")
_NAMED_APART = ("variance", "std_dev", "cv", "machine", "side", "crew")
"""Columns that are either held, or lost under a name of their own."""
# Allowing the loss of a whole allows that of its parts.
_PART_OF = {
    **dict.fromkeys(["variances", "machines", "sides", "crews"], "columns"),
    "station-names": "current-stations",
}


def extension_of(path: FilePath) -> str:
    """Return the extension of a path, if it names a format that can be written."""
    extension = os.path.splitext(path)[1].lower()
    if extension not in EXTENSIONS:
        raise InputError(f"Cannot write {path}: use {listing(EXTENSIONS, last='or')}.")
    return extension


def write_instance(instance: Instance, path: FilePath, allow_loss: Collection[str] = ()) -> Losses:
    """Write an instance, and return the losses, all of which `allow_loss` must name."""
    extension = extension_of(path)
    data, losses = _render(instance, extension)
    # An LP file is not read back, and what would change its optimum is refused outright.
    allowed = {"all"} if extension == ".lp" else set(allow_loss)
    refused = [name for name in losses if allowed.isdisjoint((name, _PART_OF.get(name), "all"))]
    if refused:
        raise InputError(
            f"{path} would lose information:\n"
            + "".join(f"  {name}: {losses[name]}\n" for name in refused)
            + f"Write .json, which holds everything, or pass --allow-loss {','.join(losses)}."
        )
    write_atomically(path, data)
    return losses


def _render(instance: Instance, extension: str) -> tuple[bytes, Losses]:
    if extension == ".json":
        document = instance.to_dict()
        document.pop("notes", None)
        entries = (f" {json.dumps(key)}: {_json(value)}" for key, value in document.items())
        return ("{\n" + ",\n".join(entries) + "\n}\n").encode("utf-8", "backslashreplace"), {}
    if extension == ".lp":
        from albp_rs.io.milp import milp_text

        if instance.cycle_time is None:
            raise InputError("The LP model needs a cycle time. Pass --cycle-time.")
        unused = [name for name in ("variances", "machines", "sides") if getattr(instance, name)]
        losses = dict.fromkeys(unused, "the model has only times and precedences")
        return milp_text(instance, instance.cycle_time).encode(), losses
    if extension == ".alb":
        from albp_rs.io.writing.alb import alb_text, numbered

        held = numbered(instance)
        data = alb_text(held).encode("utf-8", "replace")
        return data, _beyond_alb(instance, held) | _changed(held, data)
    from albp_rs.io.writing.table import instance_table

    data = _TABLES[extension](instance_table(instance))
    return data, _changed(instance, data)


def _json(value: object) -> str:
    """One task a line."""
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n  " + ",\n  ".join(map(_json, value)) + "\n ]"
    return json.dumps(value, ensure_ascii=False)


def _changed(instance: Instance, data: bytes) -> Losses:
    try:
        changed = on_reading_back(instance, data)
    except InputError as error:
        raise InputError(f"This format cannot hold the instance; write .json. {error}") from None
    return dict.fromkeys(changed, "they would not read back exactly as they are")


def _beyond_alb(instance: Instance, held: Instance) -> Losses:
    losses = {}
    if set(instance.ids) != set(map(str, range(1, instance.num_tasks + 1))):
        losses["ids"] = "the tasks are numbered 1 to n instead"
    if instance.labels:
        losses["descriptions"] = "the format has no place for them"
    if instance.model_times:
        instead = "the plain times are" if instance.has_times else "their unweighted mean is"
        losses["models"] = f"the format has one time a task, so {instead} written"
    if instance.current_stations or instance.current_operators:
        losses["current-stations"] = "the format has no place for today's line"
    if instance.variances and not held.variances:
        losses["variances"] = "the format holds them only with a z; give --z"
    if instance.sides and not held.sides:
        losses["sides"] = "the format holds them only for a two-sided line"
    if instance.operator_times:
        losses["operators"] = "the format has one time a task"
    absent = {
        "service-level": instance.service_level,
        "layout": instance.layout == "u",
        "machines": instance.machines,
        "crews": any(people > 1 for people in instance.crews.values()),
        "station-names": instance.station_names,
    }
    losses |= {name: "the format has no place for that" for name, given in absent.items() if given}
    if extra := _other_columns(instance):
        losses["columns"] = f"{listing(map(quoted, extra))}; --limit keeps one as a capacity"
    return losses


def _other_columns(instance: Instance) -> list[str]:
    """Return the user's columns that say something the instance was not read from."""
    from albp_rs.io.table.headings import LIST_ROLES, understand
    from albp_rs.model.numbers import plain

    held = [instance.times, *instance.attributes.values(), *instance.model_times.values()]
    known = [[str(plain(values.get(task, 0))) for task in instance.ids] for values in held]
    known += [list(instance.ids), [instance.labels.get(task, "0") for task in instance.ids]]
    stated = (*LIST_ROLES, "allowed_stations", "current_station", "cycle", "station_count", "unit")
    timed = [header for header in instance.columns if understand(header).role == "time"]
    return [
        header
        for header, cells in instance.columns.items()
        if understand(header).role not in stated
        and understand(header).topic not in _NAMED_APART
        and timed != [header]
        and header.removesuffix(" limit") not in instance.limits
        and any(cell is not None for cell in cells)
        and [str(cell or 0) for cell in cells] not in known
    ]
