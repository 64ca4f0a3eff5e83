"""Results for people: the terminal, HTML, workbooks and pictures.

`view` says what there is to show; the subpackages each draw it in one medium, and are imported
only when that medium is asked for.
"""

from __future__ import annotations

import importlib
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from albp_rs.errors import InputError

if TYPE_CHECKING:
    from types import ModuleType

    from albp_rs.model.instance import Instance
    from albp_rs.model.result import Result

# Each of these modules has line_bytes, sweep_bytes and comparison_bytes.
_WRITERS = {
    "html": "page",
    "htm": "page",
    "xlsx": "sheets.workbook",
    "csv": "sheets.table",
    "json": "document",
    "svg": "pictures.files",
    "png": "pictures.files",
    "pdf": "pictures.files",
}


def extension_of(path: str | os.PathLike[str]) -> str:
    """Return the kind of file that `path` asks for. Raise `InputError` if it cannot be made."""
    extension = os.path.splitext(path)[1][1:].lower()
    if extension not in _WRITERS:
        raise InputError(
            f"Cannot tell what to write to {os.fspath(path)}. "
            "End its name in .html, .xlsx, .csv, .json, .svg, .png or .pdf."
        )
    if _WRITERS[extension].startswith("pictures"):
        from albp_rs.report.pictures import require_matplotlib

        require_matplotlib()
    return extension


def render(result: Result, extension: str, colour_by: str | None = None) -> bytes:
    """Return the file of a kind such as ``xlsx``, with tasks coloured by station or by a column."""
    from albp_rs.report.view import View

    writer = _writer(extension_of(f"report.{extension}"))
    return bytes(writer.line_bytes(View(result, colour_by), extension))


def render_comparison(lines: Mapping[str, Result], extension: str) -> bytes:
    """Return a file that sets lines side by side, by name. The first is the baseline."""
    from albp_rs.report.comparison import Comparison

    writer = _writer(extension_of(f"comparison.{extension}"))
    return bytes(writer.comparison_bytes(Comparison(lines), extension))


def save(result: Result, path: str | os.PathLike[str], colour_by: str | None = None) -> None:
    """Write one result, atomically, as the kind of file that the extension names."""
    _write(path, render(result, extension_of(path), colour_by))


def save_sweep(results: Sequence[Result], path: str | os.PathLike[str]) -> None:
    """Write the results of a sweep likewise."""
    extension = extension_of(path)
    _write(path, _writer(extension).sweep_bytes(results, extension))


def save_comparison(lines: Mapping[str, Result], path: str | os.PathLike[str]) -> None:
    """Write a comparison likewise."""
    _write(path, render_comparison(lines, extension_of(path)))


def require_column(instance: Instance, name: str) -> None:
    """Raise `InputError` unless tasks can be coloured by this column."""
    from albp_rs.report.columns import find_column

    find_column(instance, name)


def _write(path: str | os.PathLike[str], content: bytes) -> None:
    from albp_rs.io.atomic import write_atomically

    write_atomically(path, content)


def notebook_html(result: Result) -> str:
    """Return a fragment of HTML without scripts, for a notebook cell."""
    from albp_rs.report.page import notebook

    return notebook(result)


def _writer(extension: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{_WRITERS[extension]}")
