"""Write a file whole or not at all, and never over an input."""

from __future__ import annotations

import contextlib
import os
import stat
from collections.abc import Iterable

from albp_rs.errors import InputError

FilePath = str | os.PathLike[str]

_IN_USE = "it is open in Excel or another program. Close it, or choose another name"


def write_atomically(path: FilePath, data: bytes) -> None:
    """Replace the file at `path` with `data`. On failure the old file is left as it was."""
    try:
        if _is_stream(path):
            with open(path, "wb") as stream:
                stream.write(data)
        else:
            # Resolving keeps a symbolic link, and replaces the file that it points to.
            _replace(os.path.realpath(path), data)
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None


def ensure_writable(path: FilePath, inputs: Iterable[FilePath | None] = ()) -> None:
    """Raise `InputError` if `path` cannot be written, or is one of `inputs`."""
    if any(_same_file(path, source) for source in inputs if source is not None):
        raise InputError(f"{path} is an input, and is never overwritten. Choose another name.")
    try:
        if os.path.isdir(path) or os.fspath(path).endswith(("/", os.sep)):
            raise OSError("it is a folder")
        with contextlib.suppress(FileNotFoundError):
            os.stat(path)
            if not os.access(path, os.W_OK):
                raise OSError("it is read-only")
            if os.path.isfile(path):
                _ensure_closed(os.path.realpath(path))
        if not _is_stream(path):
            scratch = _scratch_name(os.path.realpath(path))
            open(scratch, "xb").close()
            os.unlink(scratch)
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None


def _ensure_closed(target: str) -> None:
    """Raise `OSError` if a spreadsheet program has the file open."""
    try:
        open(target, "r+b").close()
    except PermissionError:
        raise OSError(_IN_USE) from None
    # Windows has just answered. Elsewhere files are not locked, and the programs leave a marker.
    folder, name = os.path.split(target)
    for marker in () if os.name == "nt" else (f"~${name}", f".~lock.{name}#"):
        if os.path.exists(os.path.join(folder, marker)):
            raise OSError(f"{_IN_USE}. If it is closed, delete {marker} beside it")


def _replace(target: str, data: bytes) -> None:
    scratch = _scratch_name(target)
    try:
        with open(scratch, "xb") as file:
            with contextlib.suppress(OSError):
                os.chmod(scratch, stat.S_IMODE(os.stat(target).st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(scratch, target)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(scratch)
        raise


def _same_file(first: FilePath, second: FilePath) -> bool:
    try:
        return os.path.samefile(first, second)
    except (OSError, ValueError):
        return False


def _is_stream(path: FilePath) -> bool:
    """Whether `path` is a device or a pipe, which is written to and must not be replaced."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _scratch_name(target: str) -> str:
    return os.path.join(os.path.dirname(target), f".albp-{os.urandom(6).hex()}.tmp")


def _unwritable(path: FilePath, error: Exception) -> InputError:
    if isinstance(error, FileNotFoundError):
        reason = "its folder does not exist"
    elif getattr(error, "winerror", None) in (5, 32) and os.path.isfile(path):
        reason = _IN_USE
    else:
        reason = getattr(error, "strerror", None) or str(error)
    return InputError(f"Cannot write {path}: {reason}.")
