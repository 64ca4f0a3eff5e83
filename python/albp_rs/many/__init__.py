"""Many lines at once: on this machine's cores, on an executor, or on a Dask cluster."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

from albp_rs.errors import AlbpError, InputError
from albp_rs.limits import MAX_THREADS
from albp_rs.many.executors import pool_for
from albp_rs.many.jobs import Item, Jobs
from albp_rs.many.schedule import Schedule
from albp_rs.model.numbers import whole
from albp_rs.model.result import Result
from albp_rs.model.words import option, quoted

if TYPE_CHECKING:
    from distributed import Client


def solve_many(
    instances: Iterable[Item],
    *,
    executor: Executor | Client | None = None,
    workers: int | None = None,
    **options: Any,
) -> Generator[Result | AlbpError, None, None]:
    """Solve instances side by side, and yield one outcome for each, in input order.

    The input is read as it is needed, a bounded way ahead, so it may be endless. Ctrl-C, or
    closing the generator, stops the work in hand.

    Parameters
    ----------
    instances
        Each is an `Instance` or the path of a file to read here, or a pair of one of those and
        a dict of its own options, which override `options`.
    executor
        A `concurrent.futures.Executor` or a Dask client, which is left open. By default,
        threads in this process.
    workers
        How many instances to solve at once. By default, the cores divided by `threads`, or the
        size of the executor.
    **options
        As for `solve`, for each instance, except that `threads` is 1 by default and that
        setting `cancel` ends the iteration.

    Yields
    ------
    Result or AlbpError
        An instance that cannot be read or solved yields its error, and the rest go on.

    Raises
    ------
    InputError
        At once, for an option that is wrong whatever the instance.
    AlbpError
        If the executor breaks. As for an exception from `instances` itself, the outcomes that
        come before it are yielded first.
    """
    if isinstance(instances, str | bytes | os.PathLike | Mapping) or not _iterable(instances):
        raise InputError(f"solve_many takes a list of instances or paths, not {quoted(instances)}.")
    if workers is not None:
        workers = whole(workers, option("workers"), 1, MAX_THREADS if executor is None else 10**6)
    jobs = Jobs(options)
    pool = pool_for(executor, workers, jobs.threads)
    source = jobs.make(instances, travelling=not pool.in_process)
    return Schedule(source, pool, jobs.cancel).outcomes()


def _iterable(value: object) -> bool:
    return isinstance(value, Iterable) or hasattr(value, "__getitem__")
