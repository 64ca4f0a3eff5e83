"""Turn the items given to `solve_many` into jobs, in the caller's process."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

from albp_rs.errors import AlbpError, InputError
from albp_rs.model.instance import Instance
from albp_rs.model.words import quoted
from albp_rs.parameters import PARAMETERS
from albp_rs.solving.options import Flag, Options

Source: TypeAlias = Instance | str | os.PathLike[str]
Item: TypeAlias = Source | tuple[Source, Mapping[str, Any]] | AlbpError


class Job(NamedTuple):
    """An instance and the keywords of `solve`."""

    instance: Instance
    options: dict[str, Any]


class Jobs:
    """The options that all items share, checked once."""

    def __init__(self, options: dict[str, Any]) -> None:
        checked = check_shared(options)
        self.cancel: Flag | None = checked.cancel
        self.threads = checked.threads or 1
        self._shared = {k: v for k, v in options.items() if k != "cancel"}
        self._shared["threads"] = self.threads

    def make(self, items: Iterable[Item], *, travelling: bool) -> Iterator[Job | AlbpError]:
        """Return each item's job or error, lazily. Travelling jobs refer to no file."""
        if travelling:
            self._shared = _portable(self._shared)
        return (self._job(item, travelling) for item in items)

    def _job(self, item: object, travelling: bool) -> Job | AlbpError:
        if type(item) is Instance:
            return Job(item, self._shared)
        if isinstance(item, AlbpError):
            return item
        try:
            options = self._shared
            if isinstance(item, tuple | list) and len(item) == 2 and isinstance(item[1], Mapping):
                item, own = item
                options = options | (_portable(own) if travelling else dict(own))
                if options.pop("cancel", None) is not None:
                    raise InputError("Give cancel to solve_many itself, not to one instance.")
            return Job(_instance(item, options), options)
        except Exception as error:
            return as_outcome(error)


def check_shared(options: Mapping[str, Any]) -> Options:
    """Refuse what no instance's own options could put right."""
    deferred: set[str] = set()
    if options.get("demand") is None or options.get("available") is None:
        deferred |= {"demand", "available", "oee"}
    if "method" not in options:
        deferred |= {parameter.name for parameter in PARAMETERS}
    return Options.from_keywords(**{k: v for k, v in options.items() if k not in deferred})


def as_outcome(error: BaseException) -> AlbpError:
    """Return an error that pickles, and that keeps no stack frames alive."""
    if isinstance(error, AlbpError):
        error.__context__ = error.__cause__ = None
        return error.with_traceback(None)
    return AlbpError(f"This instance failed with {type(error).__name__}: {error}")


def _instance(source: object, options: Mapping[str, Any]) -> Instance:
    if isinstance(source, Instance):
        return source
    if isinstance(source, str | os.PathLike):
        from albp_rs.io import read

        return read(source, models=list(options.get("mix") or ()))
    raise InputError(
        f"Expected an Instance, a path, or a pair of one and its options, not {quoted(source)}."
    )


def _portable(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return options that mean the same in a process that has none of our files."""
    if options.get("progress") is not None:
        raise InputError("progress cannot be called from another process. Leave it out.")
    portable = {k: dict(v) if isinstance(v, Mapping) else v for k, v in options.items()}
    if isinstance(portable.get("from_result"), str | os.PathLike):
        from albp_rs.io import read_line

        portable["from_result"] = read_line(portable["from_result"])
    return portable
