"""Results for people: the terminal, HTML, workbooks and pictures.

`view` says what there is to show; the subpackages each draw it in one medium, and are imported
only when that medium is asked for.
"""

from __future__ import annotations

import importlib
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from albp_rs.errors import InputError

if TYPE_CHECKING:
    from types import ModuleType

    from albp_rs.model.result import Result

# Each of these modules has line_bytes(result, extension) and sweep_bytes(results, extension).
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


def save(result: Result, path: str | os.PathLike[str]) -> None:
    """Write one result, atomically, as the kind of file that the extension names."""
    from albp_rs.io.atomic import write_atomically

    extension = extension_of(path)
    write_atomically(path, _writer(extension).line_bytes(result, extension))


def save_sweep(results: Sequence[Result], path: str | os.PathLike[str]) -> None:
    """Write the results of a sweep likewise."""
    from albp_rs.io.atomic import write_atomically

    extension = extension_of(path)
    write_atomically(path, _writer(extension).sweep_bytes(results, extension))


def notebook_html(result: Result) -> str:
    """Return a fragment of HTML without scripts, for a notebook cell."""
    from albp_rs.report.page import notebook

    return notebook(result)


def _writer(extension: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{_WRITERS[extension]}")
