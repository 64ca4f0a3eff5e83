"""Find the tasks that a cell names, whatever separates them."""

from __future__ import annotations

import functools
import json
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from albp_rs.io.table.cells import Cell, is_error, text_of
from albp_rs.io.table.grid import says_none
from albp_rs.io.table.vocabulary import is_term, terms
from albp_rs.model.words import suggestion

_WHOLE = re.compile(r"\d{1,18}(\.0*)?|\d(\.\d{1,18})?[eE]\+\d\d?", re.ASCII)
_BRACKETS = ("[]", "()", "{}", '""', "''")
LINK_TYPE = re.compile(
    r"(?<=\d):? ?\(?(?:(FS|fs|EA|FD|FC|FI|TI)|SS|FF|SF|AA|EE|AE|DD|DF|CC|CF)\b\)?"
    r"( ?[-+] ?\d+(?:[.,]\d+)? ?[^\d,;]*)?"
)
"""What project planners write after a predecessor: finish-to-start or another type, and a lag."""
_NO_DIGITS = str.maketrans("123456789", "000000000")
_SUGGESTION_BUDGET = 100_000


# From the surest to the least sure. A separator that an id holds is tried both ways.
_SURE = (r"\n", "[;；]", r"\|", "[,，、]")
_CONJUNCTION = rf"(?<!\s)\s+(?:[&+/]|{'|'.join(sorted(terms('and')))})\s+"
_DASH = "[-–—]"
_PATTERNS = (*_SURE, _CONJUNCTION, r"\s+", r"[/\\]", "[&+·・和]", _DASH, r"\.")
_SEPARATORS = [f"({pattern})" for pattern in _PATTERNS]


class Named(NamedTuple):
    """The tasks that a cell names, and its parts that name none."""

    tasks: list[str]
    unknown: list[str]


def whole_number(text: str) -> str | None:
    """Return "3" for 3, 03, 3.0 and 3.0E+00."""
    if _WHOLE.fullmatch(text) and (value := Decimal(text)) == int(value):
        return str(int(value))
    return None


def _fold(text: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    return whole_number(text) or text


class Ids:
    """The spellings by which a table refers to its tasks."""

    def __init__(self, spellings: Iterable[str], ids: Iterable[str] | None = None) -> None:
        spellings = list(spellings)
        self.exact = dict(zip(spellings, spellings if ids is None else ids, strict=True))
        self.exact.pop("", None)
        self._suggested = 0

    @functools.cached_property
    def _folded(self) -> dict[str, str | None]:
        folded: dict[str, str | None] = {}
        for spelling, task in self.exact.items():
            name = _fold(spelling)
            folded[name] = None if name in folded else task
        return folded

    @functools.cached_property
    def _spans(self) -> list[int]:
        """For each separator, the most parts into which it cuts an id."""
        # Codes differ mostly in their digits, so few patterns are left to search.
        shapes = {text.translate(_NO_DIGITS) for text in self.exact}
        return [
            1 + min(20, max((len(re.findall(pattern, text)) for text in shapes), default=0))
            for pattern in _SEPARATORS
        ]

    def find(self, text: str) -> str | None:
        """Return the task spelt so, or else so but for case, spacing and leading zeros."""
        return self.exact.get(text) or self._folded.get(_fold(text))

    def suggest(self, text: str) -> str:
        """Return a sentence that names the nearest id, while that stays quick."""
        self._suggested += len(self.exact)
        if self._suggested > _SUGGESTION_BUDGET:
            return ""
        return suggestion(text, self.exact) or suggestion(text.upper(), self.exact)

    def spelt_exactly(self, text: str) -> list[str] | None:
        """Return the tasks of the commonest kind of cell, quickly: ids and commas alone."""
        if task := self.exact.get(text):
            return [task]
        try:
            return None if self._has_commas else [self.exact[p.strip()] for p in text.split(",")]
        except KeyError:
            return None

    @functools.cached_property
    def _has_commas(self) -> bool:
        return any("," in text for text in self.exact)

    def split(self, cell: Cell) -> Named:
        """Return the tasks that a cell lists."""
        if isinstance(cell, tuple):
            return _merged(self._split(item, 0) for item in cell)
        text = text_of(cell)
        if text.startswith('["') and text not in self.exact:
            try:
                return self.split(tuple(map(str, json.loads(text))))
            except (ValueError, RecursionError):
                pass
        if tasks := self.spelt_exactly(text):
            return Named(tasks, [])
        named = self._split(text, 0)
        if named.unknown and LINK_TYPE.search(text):
            return self._split(LINK_TYPE.sub("", text), 0)
        return named

    def _split(self, text: str, level: int) -> Named:
        text = text.strip()
        for _ in range(3):
            if task := self.find(text):
                return Named([task], [])
            if text[:1] + text[-1:] not in _BRACKETS or (level == 0 and text[0] in text[1:-1]):
                break
            text = text[1:-1].strip()
        if says_none(text) or text == "-1" or whole_number(text) == "0":
            return Named([], [])
        if is_error(text):
            return Named([], [text])
        best = None
        for at, pattern in enumerate(_SEPARATORS[level:], level):
            parts = re.split(pattern, text)
            if len(parts) == 1 or (_PATTERNS[at] == _CONJUNCTION and self._are_tasks(parts)):
                continue
            named = self._split_parts(parts, at)
            certain, sure = self._spans[at] == 1, at < len(_SURE)
            negative = _PATTERNS[at] == _DASH and not parts[0]
            if not named.unknown and (named.tasks or sure) and not negative:
                return named
            if best is None and named.unknown and (sure or (certain and named.tasks)):
                best = named
            if certain:
                break
        return best or Named([], [text])

    def _are_tasks(self, parts: list[str]) -> bool:
        """Whether the "e" of "b e k" is a task. In "B e K" it is Portuguese for "and"."""
        word = parts[1].strip()
        other_case = not all(item in self.exact for item in parts[0].split()[-1:])
        return word in self.exact or (other_case and self.find(word) is not None)

    def _split_parts(self, parts: list[str], level: int) -> Named:
        found, at = [], 0
        while at < len(parts):
            longest = min(len(parts), at + 2 * self._spans[level] - 1)
            for stop in range(longest, at + 1, -2):
                if task := self.find("".join(parts[at:stop]).strip()):
                    found.append(Named([task], []))
                    at = stop + 1
                    break
            else:
                part = parts[at]
                if self.find(part) or not (part.isalpha() and is_term(part, "and")):
                    found.append(self._split(part, level + 1))
                at += 2
        return _merged(found)


def _merged(parts: Iterable[Named]) -> Named:
    merged = Named([], [])
    for part in parts:
        merged.tasks.extend(part.tasks)
        merged.unknown.extend(part.unknown)
    return merged


def count_resolved(ids: Ids, cells: Iterable[Cell]) -> int:
    """Count the cells that name tasks and nothing else."""
    return sum(bool(named.tasks) and not named.unknown for named in map(ids.split, cells))


def stating(cells: Iterable[Cell]) -> list[Cell]:
    """Return the cells that say something other than "none"."""
    return [cell for cell in cells if not says_none(cell) and cell not in (0, "0", -1, "-1")]


def is_code(text: str) -> bool:
    """Whether text is a number, a letter or a code such as OP-10, and not a name."""
    return len(text) < 3 or (text.count(" ") < 2 and any(map(str.isdigit, text)))


def natural(text: str) -> list[tuple[int, str]]:
    """A sort key that puts OP2 before OP10."""
    return [(len(p.lstrip("0")), p.lstrip("0")) if p.isdigit() else (0, p.casefold())
            for p in re.split(r"(\d+)", text)]  # fmt: skip
