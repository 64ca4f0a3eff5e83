"""The .alb format: sections that open with a tag, until `<end>`."""

from __future__ import annotations

import re
from typing import Any

from albp_rs.io.formats.alb_models import MODEL_TAGS, read_models
from albp_rs.io.formats.alb_rules import RULE_TAGS, Sections, read_rules
from albp_rs.io.formats.numbered import (
    Number,
    NumberedFile,
    check_arc_count,
    check_line_count,
    numbered_lines,
)
from albp_rs.model.words import counted, listing, quoted

_TAG = re.compile(r"\n[ \t]*<([^<>\n]{1,100})>")
_START = re.compile(r"^[ \t]*<\s*(number of tasks|task times|cycle time)\s*>", re.I | re.M)
_TIME = re.compile(r"([^\s:]+)\s*[:\s]\s*(\S+)(?:\s+(\S+))?")
_SINGLE = ("number of tasks", "cycle time", "number of stations", "mated-station number", "z_alpha")
_TAGS = {*_SINGLE, *RULE_TAGS, *MODEL_TAGS, "task times", "precedence relations"}
# Sections that describe an instance without constraining it.
_REMARK = re.compile(r"order strength|comments?|name|source|(optimal|best known) .*")


def is_alb(text: str) -> bool:
    """Whether the text has the tags of an .alb file."""
    return _START.search(text, 0, 4096) is not None


def parse_alb(text: str, source: str) -> dict[str, Any]:
    """Return the keywords of `Instance`."""
    check_line_count(text, source)
    file = NumberedFile(source)
    sections, trailer = _split(text, file)
    if not sections.get("number of tasks"):
        file.faults.add("", "<number of tasks> is missing or empty.")
        file.faults.raise_if_any()
    for tag in _SINGLE:
        for line, value in sections.get(tag, [])[1:]:
            file.fault(line, f"<{tag}> takes one value, and {quoted(value)} is a second.")
    fields: dict[str, Any] = {}
    file.declare_tasks(*sections["number of tasks"][0])
    for line, value in sections.get("cycle time", [])[:1]:
        # Files that fix the number of stations write a cycle time of 0.
        fields["cycle_time"] = file.amount(line, value, "the cycle time") or None
    for line, value in sections.get("number of stations", [])[:1]:
        fields["stations"] = file.count(line, value, "the number of stations")
    fields |= _times(sections, file)
    fields["precedences"] = file.pairs(sections.get("precedence relations", ()))
    fields |= read_rules(sections, trailer, file) | read_models(sections, file)
    file.faults.raise_if_any()
    return fields


def _split(text: str, file: NumberedFile) -> tuple[Sections, Sections]:
    """Return the sections before `<end>` and those after it."""
    head, *parts = _TAG.split("\n" + text)
    sections: Sections = {}
    trailer: Sections = {}
    line, ended = head.count("\n"), False
    for name, body in zip(parts[::2], parts[1::2], strict=True):
        tag = " ".join(name.lower().split())
        line += 1
        if ended or tag in _TAGS:
            check_arc_count(body, file.faults.source)
            (trailer if ended else sections).setdefault(tag, []).extend(numbered_lines(body, line))
        elif tag == "end":
            ended = True
        elif body.strip() and not _REMARK.fullmatch(tag):
            file.fault(
                line,
                f"<{tag}> states something that albp-rs does not model, so a line found without "
                "it could be wrong. Remove the section to solve without it.",
            )
        line += body.count("\n")
    if not ended:
        file.fault(line, "the file stops without <end>; it may be cut off.")
    return sections, trailer


def _times(sections: Sections, file: NumberedFile) -> dict[str, Any]:
    """Return the times, and the variances that follow them in a file with <z_alpha>."""
    times: dict[str, Number] = {}
    variances: dict[str, Number] = {}
    is_variable = "z_alpha" in sections
    expected = "a task, its mean and its variance, such as `3 25 4.5`"
    for line, text in sections.get("task times", ()):
        if not (match := _TIME.fullmatch(text[:100])) or bool(match[3]) != is_variable:
            wanted = expected if is_variable else "a task and its time, such as `3 25`"
            file.fault(line, f"{quoted(text)} is not {wanted}.")
        elif task := file.task(line, match[1]):
            if task in times:
                file.fault(line, f"task {task} is given a time twice.")
            times[task] = file.amount(line, match[2], f"the time of task {task}")
            if is_variable:
                variances[task] = file.amount(line, match[3], f"the variance of task {task}")
    if missing := [task for task in file.ids if task not in times]:
        file.faults.add(
            "",
            f"it declares {counted(len(file.ids), 'task')}, but <task times> has no time for "
            f"task {listing(missing)}.",
        )
    return {"times": {task: times.get(task, 0) for task in file.ids}, "variances": variances}
