"""Recognise text that is no table, but would pass for one if it were split into cells."""

from __future__ import annotations

import re

from albp_rs.io.faults import not_a_table

_SAMPLE = 1 << 15
_MARKUP = ("<?xml", "<html", "<!doctype", "<table", "%pdf", "{\\rtf")
_STATEMENT = (
    r"(?im)^[ \t]*(?:"
    r"(?:param|set)\b[^\n,]{0,80}:="  # AMPL and MathProg
    r"|(?:sets?|parameters?|scalars?)\s+\w+(?:\([\w, ]+\))?[^\n,;/]{0,60}/[^/]+/\s*;"  # GAMS
    r"|(?:[\w.+\[\]]+:? ){0,3}[\w\[\]]+[ \t]*:?=[ \t]*(?:[\w.]+\()?#?[\[{]"  # An array is assigned.
    r")"
)
_NUMBERS_ALONE = re.compile(r"[-\d\s.,;:|/()\[\]*]+")
_SPACED_NUMBERS = re.compile(r"[ \t]*[\d.]+ +[\d.]+[\d. ]*[;:|/]")


def refuse_foreign(text: str, source: str) -> None:
    """Raise `InputError` for markup, a model's data, or numbers in another program's layout."""
    sample = text[:_SAMPLE]
    if sample.lstrip().lower().startswith(_MARKUP):
        raise not_a_table(source, "this is HTML, XML, RTF or PDF. Save its table as XLSX or CSV.")
    if ("=" in sample or ";" in sample) and re.search(_STATEMENT, sample):
        raise not_a_table(
            source, "this is a program or a model's data, as for AMPL or GAMS, and not a table."
        )
    if _NUMBERS_ALONE.fullmatch(sample) and _has_own_layout(text):
        raise not_a_table(
            source, "its rows of numbers are not all of one kind, and no header explains them."
        )


def _has_own_layout(text: str) -> bool:
    """Whether bare numbers are other than a row for each task."""
    lines = [line for line in text.split("\n") if re.search(r"\d", line)]
    if 2 * sum(bool(_SPACED_NUMBERS.match(line)) for line in lines) > len(lines):
        return True
    rows = [line.split() for line in lines]
    if any(mark in text for mark in "\t;|") or all("," in row[0] for row in rows):
        return False
    widths = set(map(len, rows))
    repeats = len({row[0] for row in rows}) < len(rows)
    return len(widths) > 1 and (1 in widths or repeats)
