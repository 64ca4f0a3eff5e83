"""The errors that the package raises. All of them pickle."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from albp_rs.model.result import Result


class AlbpError(Exception):
    """The base of the package's own errors."""


class InputError(AlbpError, ValueError):
    """A file, value or option cannot be used. The message says which, and what to do."""


class OutOfMemory(AlbpError, MemoryError):
    """The machine had no more memory to give."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a run.

    Attributes
    ----------
    result
        The best line so far, checked. Its status is ``unknown`` if there was none yet.
    results
        The same, after the results that a sweep had already finished.
    """

    def __init__(self, result: Result, earlier: Sequence[Result] = ()) -> None:
        super().__init__("interrupted; the best line so far is in .result")
        self.result = result
        self.results = [*earlier, result]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.result, self.results[:-1])
