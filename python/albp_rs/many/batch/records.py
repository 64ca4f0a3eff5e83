"""One line of a batch's output: a result document, or an error, and where it came from."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any, NamedTuple

from albp_rs.errors import AlbpError, InputError
from albp_rs.io.formats.files import HelperError
from albp_rs.model.documents import FORMAT_VERSION, opened
from albp_rs.model.result import Result

if TYPE_CHECKING:
    from albp_rs.many.batch.entries import Entry

STATUSES = ("optimal", "feasible", "infeasible", "unknown", "error")
OPENING = json.dumps({"format_version": FORMAT_VERSION, "file": ""})[:-2].encode()
"""How every line begins."""


class Record(NamedTuple):
    """What resuming needs of a stored line."""

    number: int
    path: str
    fingerprint: str | None
    status: str
    has_warnings: bool


def document(entry: Entry, outcome: Result | AlbpError) -> dict[str, Any]:
    """Return the line for an entry."""
    line: dict[str, Any] = {"format_version": FORMAT_VERSION, "file": entry.file}
    if entry.id is not None:
        line["id"] = entry.id
    fingerprint: str | None = entry.fingerprint
    if isinstance(outcome, Result):
        line |= outcome.to_dict()
        line["reading"] = list(outcome.instance.notes) if outcome.instance else []
    else:
        line |= {"status": "error", "error": str(outcome)}
        if isinstance(outcome, HelperError) or not isinstance(outcome, InputError):
            fingerprint = None  # The input was not to blame, so resuming tries it again.
    line["options"] = entry.stated
    line["resume"] = {"path": entry.path, "fingerprint": fingerprint}
    return line


def encode(line: dict[str, Any]) -> bytes:
    """Escaping all but ASCII keeps users' text from breaking a line or steering a terminal."""
    return json.dumps(line).encode() + b"\n"


def decode(text: bytes, name: str, number: int) -> Record:
    """Read a stored line, or refuse the file."""
    try:
        line = opened(json.loads(text), f"line {number} of {name}")
        path, fingerprint = line["resume"]["path"], line["resume"]["fingerprint"]
        known = isinstance(path, str) and isinstance(fingerprint, str | None)
        if known and line["status"] in STATUSES:
            return Record(number, path, fingerprint, line["status"], bool(line.get("warnings")))
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError):
        pass
    raise InputError(
        f"{name}, line {number}: this is not a line that batch writes. Remove it, and its "
        "instance will be solved again, or choose another output file."
    )
