"""Scholl's .IN2 format: the task count, one time a line, arcs as `i,j`, an optional `-1,-1`."""

from __future__ import annotations

import re
from itertools import islice
from typing import Any

from albp_rs.io.formats.numbered import (
    NumberedFile,
    check_arc_count,
    check_line_count,
    numbered_lines,
)
from albp_rs.model.words import counted

_START = re.compile(r"\s*\d+[ \t]*(\n\s*-?\d[\d.]*[ \t]*(\n|$)|$)", re.ASCII)
_ROW = re.compile(r"[\d.]+(\s+[\d.]+)+")
_END = re.compile(r"\n[ \t]*-1[ \t]*[, ][ \t]*-1\b")


def is_in2(text: str) -> bool:
    """Whether the text starts as an .IN2 file does."""
    if not _START.match(text):
        return False
    # Other programs' files also open with a count, but go on with rows of several times.
    count, *lines = (line for _, line in islice(numbered_lines(text[:4096]), 50))
    return not any(_ROW.fullmatch(line) for line in lines[: int(count[:9])])


def before_end(text: str) -> str:
    """Return the text up to `-1,-1`. What follows that is comment."""
    return _END.split(text, maxsplit=1)[0]


def parse_in2(text: str, source: str) -> dict[str, Any]:
    """Return the keywords of `Instance`."""
    check_line_count(text, source)
    text = before_end(text)
    check_arc_count(text, source)
    file, lines = NumberedFile(source), numbered_lines(text)
    file.declare_tasks(*next(lines))
    times = {}
    for task, (line, value) in zip(file.ids, lines, strict=False):
        if "," in value:
            break
        times[task] = file.amount(line, value, f"the time of task {task}")
    if len(times) < len(file.ids):
        file.faults.add(
            "",
            f"it declares {counted(len(file.ids), 'task')} but holds "
            f"{counted(len(times), 'time')}; it may be cut off. "
            "(A plain column of times needs a header, such as `time`.)",
        )
    arcs = file.pairs(lines)
    file.faults.raise_if_any()
    return {"times": times, "precedences": arcs}
