"""Results as JSON."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from albp_rs.model.documents import FORMAT_VERSION
from albp_rs.model.result import Result

if TYPE_CHECKING:
    from albp_rs.report.comparison import Comparison
    from albp_rs.report.view import View


def json_text(document: dict[str, Any]) -> str:
    """Return a document in ASCII, which survives any terminal or pipe and cannot steer one."""
    return json.dumps(document, indent=2) + "\n"


def sweep_document(results: Sequence[Result]) -> dict[str, Any]:
    """Return the document of a sweep: one result for each station count."""
    return {"format_version": FORMAT_VERSION, "results": [result.to_dict() for result in results]}


def comparison_document(lines: Mapping[str, Result]) -> dict[str, Any]:
    """Return each line's result, and the tasks that are not where the first line has them."""
    from albp_rs.report.comparison import Comparison

    return {"format_version": FORMAT_VERSION, "lines": Comparison(lines).documents()}


def line_bytes(view: View, extension: str) -> bytes:
    return json_text(view.result.to_dict()).encode()


def sweep_bytes(results: Sequence[Result], extension: str) -> bytes:
    return json_text(sweep_document(results)).encode()


def comparison_bytes(comparison: Comparison, extension: str) -> bytes:
    return json_text(comparison_document(comparison.lines)).encode()
