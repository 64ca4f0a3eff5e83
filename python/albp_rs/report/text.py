"""Numbers and users' text, as every report writes them."""

from __future__ import annotations

import re

# Control characters drive terminals and are illegal in XML; directional overrides reorder the
# text around them; lone surrogates cannot be encoded.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Return text on one line, with every control character spelt out as an escape."""
    return _UNPRINTABLE.sub(_spell, text)


def _spell(match: re.Match[str]) -> str:
    return " " if match[0] in "\t\n\r" else ascii(match[0])[1:-1]
