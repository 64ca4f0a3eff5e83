"""The errors that the package raises. All of them pickle."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from albp_rs.model.result import Result


class AlbpError(Exception):
    """The base of the package's own errors."""


class InputError(AlbpError, ValueError):
    """A file, value or option cannot be used. The message says which, and what to do."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a run.

    Attributes
    ----------
    result
        The best line so far, checked. Its status is ``unknown`` if there was none yet.
    """

    def __init__(self, result: Result) -> None:
        super().__init__("interrupted; the best line so far is in .result")
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.result,)
