"""Reports as CSV."""

from __future__ import annotations

from collections.abc import Sequence

from albp_rs.io import table_to_csv
from albp_rs.io.writing.line import line_table
from albp_rs.model.result import Result
from albp_rs.report.comparison import Comparison
from albp_rs.report.tradeoff import Sweep
from albp_rs.report.view import View


def line_bytes(view: View, extension: str) -> bytes:
    return table_to_csv(line_table(view.result))


def sweep_bytes(results: Sequence[Result], extension: str) -> bytes:
    return table_to_csv(Sweep(results).table())


def comparison_bytes(comparison: Comparison, extension: str) -> bytes:
    return table_to_csv(comparison.table())
