"""Results drawn with Matplotlib, which is an optional dependency."""

from __future__ import annotations

from importlib.util import find_spec

from albp_rs.errors import InputError

MISSING = (
    "Pictures need Matplotlib. Install it with `pip install matplotlib`, "
    "or write .html, which needs nothing more."
)


def require_matplotlib() -> None:
    """Raise `InputError` unless the `plot` extra is installed."""
    if find_spec("matplotlib") is None:
        raise InputError(MISSING)
