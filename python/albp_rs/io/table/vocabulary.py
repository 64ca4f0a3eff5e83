"""Look words up in `vocabulary.txt`, whatever their case, accents and spacing."""

from __future__ import annotations

import functools
import os
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

# Scripts without spaces count each character as a word, so one rule finds terms in all of them.
_WORD = re.compile("[^\\W\\d_](?<![\x00-\u2fff])|(?:[^\\W\\d_](?<=[\x00-\u2fff]))+|\\d+|[#∑]")
_ASCII_WORD = re.compile(r"[a-z]+|\d+|#")
_ACCENT = re.compile("[\u0300-\u036f]")
CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_LONGEST_TERM = 6
_LONGEST_TEXT = 120


class _Terms(NamedTuple):
    whole: frozenset[str]
    inside: frozenset[str]
    endings: tuple[str, ...]


def words(text: str) -> list[str]:
    """Split text into words in lower case, without accents."""
    text = text[:_LONGEST_TEXT]
    if text.isascii():
        return _ASCII_WORD.findall(text.lower())
    return _WORD.findall(_plain(text))


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKD", text.replace("ı", "i").replace("º", "").casefold())
    return unicodedata.normalize("NFC", _ACCENT.sub("", text).lower())


def key(text: str) -> str:
    """Return the form in which terms are compared."""
    return "".join(words(text))


@functools.cache
def _sections() -> dict[str, str]:
    with open(os.path.join(os.path.dirname(__file__), "vocabulary.txt"), encoding="utf-8") as file:
        parts = re.split(r"\n\[(\w+)\]", file.read())
    return dict(zip(parts[1::2], parts[2::2], strict=True))


@functools.cache
def _terms(kind: str) -> _Terms:
    lines = re.findall(r"\n[a-z]+: (.*)", _sections()[kind])
    # One pass over the whole section gives each term's `key` far sooner than a call for each.
    listed = " | ".join(lines)
    keys = re.sub(r"[^\w#∑|]", "", _plain(listed)).split("|")
    terms = [(term[0], spelt) for term, spelt in zip(listed.split(" | "), keys, strict=True)]
    return _Terms(
        frozenset(term for _, term in terms),
        frozenset(term for mark, term in terms if mark != "="),
        tuple(term for mark, term in terms if mark == "~"),
    )


def terms(kind: str) -> frozenset[str]:
    """Return the keys of every term of a kind."""
    return _terms(kind).whole


def is_term(text: str, kind: str) -> bool:
    """Whether the text is, as a whole, a term of this kind."""
    return key(text) in _terms(kind).whole


def phrases(parts: Sequence[str]) -> set[str]:
    """Return the key of every run of words that could be a term."""
    return {
        "".join(parts[start:stop])
        for start in range(len(parts))
        for stop in range(start + 1, min(start + _LONGEST_TERM, len(parts)) + 1)
    }


def holds(runs: set[str], kind: str) -> bool:
    """Whether one of the `phrases` of a text is a term of this kind."""
    known = _terms(kind)
    if not known.inside.isdisjoint(runs):
        return True
    return bool(known.endings) and any(run.endswith(known.endings) for run in runs)


def mentions(text: str, kind: str) -> bool:
    """Whether the text is, or holds, a term of this kind."""
    return bool(mentioning({text: key(text)}, kind))


def mentioning(keys: Mapping[str, str], kind: str) -> set[str]:
    """Return the texts that are, or hold, a term of this kind. `keys` gives each text's `key`."""
    known, every = _terms(kind), " ".join(keys.values())
    # Few texts spell a term even across their words, and that is far quicker to see.
    spelt = [term for term in known.inside if term in every]
    likely = [text for term in spelt for text, whole in keys.items() if term in whole]
    return {text for text, whole in keys.items() if whole in known.whole} | {
        text
        for text in {*likely}
        if holds(phrases(words(text)) | phrases(words(CAMEL.sub(" ", text))), kind)
    }


def starts_with(text: str, kind: str) -> bool:
    """Whether the text opens with a term of this kind."""
    parts = words(text)[:_LONGEST_TERM]
    return any("".join(parts[: n + 1]) in _terms(kind).inside for n in range(len(parts)))


def count_known(cells: Iterable[str]) -> int:
    """Count the cells whose letters beyond ASCII spell a usual header or "none"."""
    kinds = ("id", "serial", "task", "label", "time", "predecessors", "successors", "none")
    count = 0
    for cell in {cell for cell in cells if not cell.isascii()}:
        letters = re.findall(r"[^\W\d_]+", cell)
        runs = set().union(*(phrases(words(word)) for word in letters if not word.isascii()))
        count += any(len(run) > 1 and run in terms(kind) for run in runs for kind in kinds)
    return count
