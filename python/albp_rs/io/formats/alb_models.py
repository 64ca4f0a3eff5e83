"""The tags of .alb files for stations that are no plain sum: z, setups and sides."""

from __future__ import annotations

import re
from typing import Any

from albp_rs.io.formats.alb_rules import Sections
from albp_rs.io.formats.numbered import Number, NumberedFile
from albp_rs.model.words import quoted

SETUP_TAGS = {"setup times forward": "setups", "setup times backward": "return_setups"}
MODEL_TAGS = {*SETUP_TAGS, "z_alpha", "task directions", "mated-station number"}
SIDES = {"L": "left", "R": "right", "E": "either"}


def read_models(sections: Sections, file: NumberedFile) -> dict[str, Any]:
    """Return the keywords of `Instance` that these tags state."""
    fields: dict[str, Any] = {}
    for line, text in sections.get("z_alpha", [])[:1]:
        fields["z"] = file.amount(line, text, "z")
    for tag, keyword in SETUP_TAGS.items():
        if tag in sections:
            fields[keyword] = _setups(sections, tag, file)
    for line, text in sections.get("mated-station number", [])[:1]:
        fields |= {"stations": file.count(line, text, "the number of stations")}
    if sections.get("task directions") or "stations" in fields:
        fields |= {"layout": "two-sided", "sides": _sides(sections, file)}
    return fields


def _setups(sections: Sections, tag: str, file: NumberedFile) -> dict[tuple[str, str], Number]:
    setups: dict[tuple[str, str], Number] = {}
    for line, text in sections[tag]:
        pair, colon, value = text.partition(":")
        if not colon:
            file.fault(line, f"{quoted(text)} is not two tasks and a time, such as 1,2:5.")
            continue
        for first, second in file.pairs([(line, pair.strip())]):
            time = file.amount(line, value.strip(), "the setup time")
            if setups.setdefault((first, second), time) != time:
                file.fault(line, f"the setup from {first} to {second} is given twice.")
    # No task follows itself, but a lone one returns to itself.
    return {(a, b): time for (a, b), time in setups.items() if a != b or "backward" in tag}


def _sides(sections: Sections, file: NumberedFile) -> dict[str, str]:
    sides: dict[str, str] = {}
    for line, text in sections.get("task directions", ()):
        if not (match := re.fullmatch(r"(\d+)[\s:,]+([LRE])", text.upper())):
            file.fault(
                line, f"{quoted(text)} is not a task and its side, L, R or E, such as `3 L`."
            )
        elif task := file.task(line, match[1]):
            if task in sides:
                file.fault(line, f"task {task} is given a side twice.")
            sides[task] = SIDES[match[2]]
    return sides
