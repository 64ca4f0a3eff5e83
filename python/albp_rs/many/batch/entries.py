"""What a batch is asked to solve: files, each with its options and a fingerprint of both."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.formats.files import load
from albp_rs.io.options import Reading
from albp_rs.model.lazy import lazy
from albp_rs.model.words import listing
from albp_rs.parameters import FILE_OPTIONS
from albp_rs.solving.options import Options

SUFFIXES = (
    *(".alb", ".in2", ".csv", ".tsv", ".txt", ".json"),
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
)
# Where a value is a name, "01" is not "1".
_NAMES = {*FILE_OPTIONS, "absent", "lock", *(field.name for field in fields(Reading))}


@dataclass
class Entry:
    """One instance to solve.

    Attributes
    ----------
    file, path
        The file as it was named, and as seen from the results, wherever the command is run.
    flags
        The flags of reading and solving that were given.
    id, fault
        A manifest row's own name, and why the row cannot be used.
    """

    file: str
    path: str
    flags: Mapping[str, Any]
    id: str | None = None
    fault: str | None = None

    @lazy
    def stated(self) -> dict[str, Any]:
        """The flags as JSON values."""
        return {k: v if k in _NAMES else _plain(v) for k, v in self.flags.items()}

    @lazy
    def fingerprint(self) -> str:
        """Changes with the content of any file that is read, and with any option's value.

        Stored results depend on this formula: changing it would make them all outdated.
        """
        flags = {k: v for k, v in self.stated.items() if v != getattr(Options, k, None)}
        for name in FILE_OPTIONS:
            if name in flags:
                flags[name] = _digest(flags[name]) or flags[name]
        facts = [_digest(self.file), flags, self.id, self.fault]
        text = json.dumps(facts, sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:32]


def _plain(value: object) -> object:
    """Return 10 for ``"10.0"``. What JSON cannot hold exactly as a number stays text."""
    if isinstance(value, Mapping):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, int):
        return value
    if not re.fullmatch(r"\d+(\.\d+)?", text := str(value)) or len(text) > 15:
        return text
    return int(number) if (number := float(text)).is_integer() else number


def _digest(path: str) -> str | None:
    if not os.path.isfile(path):
        # A pipe can be read only once, so nothing can vouch that it is unchanged.
        return os.urandom(16).hex() if os.path.exists(path) else None
    with contextlib.suppress(InputError):
        return hashlib.sha256(load(path)).hexdigest()
    return None


def seen_from(folder: str, file: str) -> str:
    """Return a file's path from a folder, the same however either was named."""
    with contextlib.suppress(ValueError):  # It is on another Windows drive, or is no valid name.
        parent, name = os.path.split(file)
        file = os.path.join(os.path.realpath(parent), name)
        file = os.path.relpath(file, folder)
    return file.replace(os.sep, "/")


def find_files(paths: Iterable[str], left_out: Collection[str]) -> tuple[list[str], list[str]]:
    """Return the files named or within the folders named, and those of other kinds there."""
    files, others = list[str](), list[str]()
    for path in paths:
        if not os.path.isdir(path):
            files.append(path)
            continue
        before = len(files)
        for folder, folders, names in os.walk(path, onerror=_unreadable):
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            # `~$` marks the lock that Excel keeps beside an open workbook.
            for name in sorted(name for name in names if not name.startswith((".", "~$"))):
                file = os.path.join(folder, name)
                if os.path.realpath(file) not in left_out:
                    wanted = name.lower().endswith(SUFFIXES) and os.path.isfile(file)
                    (files if wanted else others).append(file)
            linked = (os.path.join(folder, name) for name in folders)
            others += filter(os.path.islink, linked)
        if len(files) == before:
            kinds = listing(SUFFIXES, most=len(SUFFIXES), last="or")
            raise InputError(f"The folder {path} holds no file that ends in {kinds}.")
    return files, others


def _unreadable(error: OSError) -> None:
    raise InputError(f"Cannot read {error.filename}: {error.strerror}.")
