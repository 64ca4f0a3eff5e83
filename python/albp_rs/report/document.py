"""Results as JSON."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from albp_rs.model.documents import FORMAT_VERSION
from albp_rs.model.result import Result


def json_text(document: dict[str, Any]) -> str:
    """Return a document in ASCII, which survives any terminal or pipe and cannot steer one."""
    return json.dumps(document, indent=2) + "\n"


def sweep_document(results: Sequence[Result]) -> dict[str, Any]:
    """Return the document of a sweep: one result for each station count."""
    return {"format_version": FORMAT_VERSION, "results": [result.to_dict() for result in results]}


def line_bytes(result: Result, extension: str) -> bytes:
    return json_text(result.to_dict()).encode()


def sweep_bytes(results: Sequence[Result], extension: str) -> bytes:
    return json_text(sweep_document(results)).encode()
