"""The restriction tags of .alb files: zoning, excluded stations and further capacities.

After `<end>`, where other tools stop reading, `convert` writes what the format has no tag for:
`<attribute names>`, `<time unit>`, and `<last station>`, whose exclusions go on for ever.
"""

from __future__ import annotations

import itertools
import re
from typing import Any

from albp_rs.io.formats.numbered import Line, Number, NumberedFile
from albp_rs.model.words import quoted

Sections = dict[str, list[Line]]

RULE_TAGS = {
    "linked tasks",
    "incompatible tasks",
    "tasks excluded from station",
    "number of task attributes",
    "task attribute values",
    "attribute bounds per station",
}
_MOST_ATTRIBUTES = 1000
_NO_BOUND = ("", "n.a.", "n.a", "na", "-")


def read_rules(sections: Sections, trailer: Sections, file: NumberedFile) -> dict[str, Any]:
    """Return the keywords of `Instance` that the restriction tags state."""
    fields: dict[str, Any] = {"time_unit": next((x for _, x in trailer.get("time unit", ())), None)}
    if RULE_TAGS.isdisjoint(sections):
        return fields
    names = _attribute_names(sections, trailer, file)
    return fields | {
        "together": file.pairs(sections.get("linked tasks", ())),
        "apart": file.pairs(sections.get("incompatible tasks", ())),
        "allowed_stations": _allowed(sections, trailer, file),
        "attributes": _attributes(sections, names, file),
        "limits": _limits(sections, names, file),
    }


def _allowed(sections: Sections, trailer: Sections, file: NumberedFile) -> dict[str, str]:
    excluded: dict[str, set[int]] = {}
    for line, text in sections.get("tasks excluded from station", ()):
        name, colon, stations = text.partition(":")
        if not colon:
            file.fault(line, f"{quoted(text)} is not a task and its stations, such as 3:1,2.")
        elif task := file.task(line, name):
            excluded.setdefault(task, set()).update(
                file.count(line, station, f"a station of task {task}")
                for station in re.findall(r"[^\s,;]+", stations)
            )
    last = [file.count(*line, "the last station") for line in trailer.get("last station", ())]
    allowed = {}
    for task, barred in excluded.items():
        edges = [0, *sorted(barred)]
        ranges = [f"{a + 1}-{b - 1}" for a, b in itertools.pairwise(edges) if b > a + 1]
        if not ranges or edges[-1] not in last:
            ranges.append(f"{edges[-1] + 1}-")
        if barred:
            allowed[task] = ";".join(ranges)
    return allowed


def _attribute_names(sections: Sections, trailer: Sections, file: NumberedFile) -> dict[str, str]:
    count = 0
    for line, text in sections.get("number of task attributes", ()):
        count = int(file.amount(line, text, "the number of task attributes"))
        if count > _MOST_ATTRIBUTES:
            file.fault(line, f"{count:,} attributes are too many; {_MOST_ATTRIBUTES:,} fit.")
            count = 0
    stated = dict(text.partition(":")[::2] for _, text in trailer.get("attribute names", ()))
    if len(set(stated.values())) < len(stated):
        file.faults.add("", "<attribute names> gives two attributes the same name.")
    return {key: stated.get(key) or f"attribute{key}" for key in map(str, range(1, count + 1))}


def _attribute(line: int, text: str, names: dict[str, str], file: NumberedFile) -> str | None:
    name = names.get(text.strip())
    if name is None:
        declared = f"<number of task attributes> declares {len(names)}"
        file.fault(line, f"there is no attribute {quoted(text)}; {declared}.")
    return name


def _attributes(
    sections: Sections, names: dict[str, str], file: NumberedFile
) -> dict[str, dict[str, Number]]:
    values: dict[str, dict[str, Number]] = {name: {} for name in names.values()}
    for line, text in sections.get("task attribute values", ()):
        if not (match := re.fullmatch(r"([^,]+),([^:]+):(.+)", text)):
            file.fault(line, f"{quoted(text)} is not task,attribute:value, such as 3,1:20.")
            continue
        task, name = file.task(line, match[1]), _attribute(line, match[2], names, file)
        if task and name:
            if task in values[name]:
                file.fault(line, f"task {task} is given {name} twice.")
            values[name][task] = file.amount(line, match[3].strip(), f"{name} of task {task}")
    return values


def _limits(sections: Sections, names: dict[str, str], file: NumberedFile) -> dict[str, Number]:
    limits: dict[str, Number] = {}
    for line, text in sections.get("attribute bounds per station", ()):
        key, _, bounds = text.partition(":")
        # Some files give `lower,upper`, so a comma here is never a decimal sign.
        lower, _, upper = (part.strip().lower() for part in bounds.rpartition(","))
        name = _attribute(line, key, names, file)
        if lower not in _NO_BOUND and file.amount(line, lower, "the lower bound") > 0:
            file.fault(
                line,
                f"{quoted(text)} in <attribute bounds per station> states a lower bound, which "
                "albp-rs does not model. Write attribute:upper, with a point for decimals.",
            )
        if name and upper not in _NO_BOUND:
            limit = file.amount(line, upper, f"the bound on {name}")
            limits[name] = min(limit, limits.get(name, limit))
    return limits
