"""The benchmark format for unlike operators, of Chaves, Miralles and Lorena.

It holds the task count, a row for each task with each operator's time or `Inf`, arcs as `i j`, and
perhaps `-1 -1`. There are as many stations as operators.
"""

from __future__ import annotations

import re
from itertools import islice
from typing import Any

from albp_rs.io.formats.in2 import before_end
from albp_rs.io.formats.numbered import Number, NumberedFile, check_line_count, numbered_lines
from albp_rs.model.words import counted

_TIME = r"(?:[\d.]+|inf)"
_START = re.compile(rf"\s*\d{{1,9}}[ \t]*\n\s*{_TIME}(?:[ \t]+{_TIME})+[ \t]*(\n|$)", re.I | re.A)


def is_operator_times(text: str) -> bool:
    """Whether the text is a count, and then rows of times that are not numbered themselves."""
    if not _START.match(text):
        return False
    if re.search(r"(?i)\binf\b", text):
        return True
    (count,), *rows = (line.split() for _, line in numbered_lines(before_end(text)))
    times, arcs = rows[: int(count)], rows[int(count) :]
    firsts = [row[0] for row in times]
    is_numbered = any(firsts == [str(n + start) for n in range(len(times))] for start in (0, 1))
    is_even = len(set(map(len, times))) == 1 and all(len(arc) == 2 for arc in arcs)
    return is_even and not is_numbered and bool(arcs or "-1" in text)


def parse_operator_times(text: str, source: str) -> dict[str, Any]:
    """Return the keywords of `Instance`. Operators, like tasks, are numbered from 1."""
    check_line_count(text, source)
    file, lines = NumberedFile(source), numbered_lines(before_end(text))
    file.declare_tasks(*next(lines))
    rows = [(line, row.split()) for line, row in islice(lines, len(file.ids))]
    times: dict[str, dict[str, Number]] = {str(at + 1): {} for at in range(len(rows[0][1]))}
    for task, (line, cells) in zip(file.ids, rows, strict=False):
        if len(cells) != len(times):
            found = f"{counted(len(cells), 'time')} for {counted(len(times), 'operator')}"
            file.fault(line, f"task {task} has {found}.")
        for (operator, own), cell in zip(times.items(), cells, strict=False):
            if cell.lower() != "inf":
                own[task] = file.amount(line, cell, f"operator {operator}'s time for task {task}")
    if len(rows) < len(file.ids):
        declared = f"{counted(len(file.ids), 'task')} but holds {counted(len(rows), 'row')}"
        file.faults.add("", f"it declares {declared} of times; it may be cut off.")
    arcs = file.pairs(lines)
    file.faults.raise_if_any()
    # Every task is listed for the first operator, which keeps the tasks and their order.
    listed = times | {"1": dict.fromkeys(file.ids) | times["1"]}
    return {"operator_times": listed, "precedences": arcs, "stations": len(times)}
