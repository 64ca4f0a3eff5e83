"""Pools on the caller's own `concurrent.futures` executor."""

from __future__ import annotations

import contextlib
import os
import pickle
import sys
import tempfile
import threading
from collections.abc import Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from albp_rs.errors import InputError
from albp_rs.many.jobs import Job
from albp_rs.many.pool import Pool, Threads
from albp_rs.many.work import Report, solve_group, solve_parcel
from albp_rs.model.result import Result
from albp_rs.model.words import quoted
from albp_rs.solving.options import Flag, cores


def pool_for(executor: object, workers: int | None, threads: int) -> Pool:
    """Return the pool that runs jobs of `threads` threads each on `executor`."""
    if executor is None:
        return Threads(workers or max(1, cores() // threads))
    distributed = sys.modules.get("distributed")
    if distributed and isinstance(executor, distributed.Client):
        from albp_rs.many.cluster import Cluster

        return Cluster(executor, workers)
    if not isinstance(executor, Executor):
        raise InputError(
            "executor must be a concurrent.futures.Executor or a Dask client, "
            f"not {quoted(executor)}."
        )
    # The standard executors have no public way to tell their size.
    size = getattr(executor, "_max_workers", None) or cores()
    kind = OnThreads if type(executor) is ThreadPoolExecutor else OnProcesses
    return kind(executor, workers, size)


class OnThreads(Pool):
    """A `ThreadPoolExecutor`."""

    def __init__(self, executor: Executor, workers: int | None, size: int) -> None:
        super().__init__(workers or size)
        self._executor = executor
        self._stop = threading.Event()

    def submit(self, jobs: Sequence[Job]) -> Future[Report]:
        return self._executor.submit(solve_group, jobs, self.patience, self._stop)

    def close(self, unfinished: Sequence[Future[Any]]) -> None:
        self._stop.set()
        for future in unfinished:
            future.cancel()


class Distant(Pool):
    """Workers in other processes, to which jobs travel as bytes."""

    in_process = False
    group_seconds = 0.1
    largest_group = 512

    def parcel(self, jobs: Sequence[Job], stop: Flag) -> bytes:
        return pickle.dumps((jobs, self.patience, stop), pickle.HIGHEST_PROTOCOL)

    def report(self, future: Future[Any], jobs: Sequence[Job]) -> Report:
        report: Report = pickle.loads(future.result())
        for job, outcome in zip(jobs, report.outcomes, strict=False):
            if isinstance(outcome, Result) and outcome.instance is None:
                outcome.instance = job.instance
        return report


class _StopFile:
    """A flag that processes on this machine can see. Elsewhere it is simply never set."""

    def __init__(self) -> None:
        self.path = os.path.join(tempfile.gettempdir(), f"albp-rs-stop-{os.urandom(12).hex()}")

    def is_set(self) -> bool:
        return os.access(self.path, os.F_OK)


class OnProcesses(Distant):
    """Any other executor. Cancelling a future does not reach one that has been handed over."""

    def __init__(self, executor: Executor, workers: int | None, size: int) -> None:
        super().__init__(workers or size)
        self._executor = executor
        self._stop = _StopFile()

    def submit(self, jobs: Sequence[Job]) -> Future[bytes]:
        return self._executor.submit(solve_parcel, self.parcel(jobs, self._stop))

    def close(self, unfinished: Sequence[Future[Any]]) -> None:
        started = [future for future in unfinished if not future.cancel()]
        path = Path(self._stop.path)

        def tidy(_: object) -> None:
            if all(future.done() for future in started):
                path.unlink(missing_ok=True)

        if started:
            with contextlib.suppress(OSError):
                path.touch()
                for future in started:
                    future.add_done_callback(tidy)
