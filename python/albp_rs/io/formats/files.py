"""Load a file's bytes, within the size limit."""

from __future__ import annotations

import os
from typing import IO, Any

from albp_rs.errors import InputError
from albp_rs.io.faults import too_large
from albp_rs.limits import MAX_FILE_BYTES

FILE_LIMIT = f"{MAX_FILE_BYTES >> 20} MB"


class HelperError(InputError):
    """The process that opens workbooks failed. The file may be sound, so a retry may succeed."""


def load(path: str, opened: IO[Any] | None = None) -> bytes:
    """Return the content of a file or a pipe, or of one that the caller has `opened`."""
    try:
        data = _read(path) if opened is None else opened.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except (OSError, ValueError) as error:
        reason = "it is a folder" if os.path.isdir(path) else getattr(error, "strerror", error)
        raise InputError(f"Cannot read {path}: {reason}.") from None
    if data is None or len(data) > MAX_FILE_BYTES:
        raise too_large(path, f"more than {MAX_FILE_BYTES:,} bytes", FILE_LIMIT)
    return data.encode("utf-8", "replace") if isinstance(data, str) else bytes(data)


def _read(path: str) -> bytes | None:
    with open(path, "rb") as file:
        size = os.fstat(file.fileno()).st_size
        # A pipe reports no size, so the read itself is bounded too.
        return None if size > MAX_FILE_BYTES else file.read((size or MAX_FILE_BYTES) + 1)
