"""Markdown tables that also read well in a terminal."""

from collections.abc import Mapping, Sequence


def table(records: Sequence[Mapping[str, object]]) -> str:
    """Return a table with a column for each key that any record has."""
    headers = list(dict.fromkeys(key for record in records for key in record))
    rows = [headers, *([_cell(record.get(key)) for key in headers] for record in records)]
    widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    padded = (" | ".join(map(str.ljust, row, widths)) for row in rows)
    return "".join(f"| {row} |\n" for row in padded) if records else ""


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return "" if value is None else str(value)
