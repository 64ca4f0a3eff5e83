"""A pool on a Dask cluster. Dask itself runs a lost worker's groups again elsewhere."""

from __future__ import annotations

import contextlib
import uuid
from collections.abc import Sequence
from concurrent.futures import Future
from time import monotonic
from typing import Any

from distributed import KilledWorker, get_worker

from albp_rs.errors import InputError
from albp_rs.many.executors import Distant
from albp_rs.many.jobs import Job
from albp_rs.many.pool import WorkerLost
from albp_rs.many.work import Report, solve_parcel

_RECOUNT_SECONDS = 2.0


class _Released:
    """Set, on a worker, once nobody waits for the task any more. It then stays set."""

    def __init__(self, key: str) -> None:
        self.key = key
        self._seen = False

    def is_set(self) -> bool:
        if not self._seen:
            task = get_worker().state.tasks.get(self.key)
            self._seen = task is not None and task.state == "cancelled"
        return self._seen


class Cluster(Distant):
    """The workers of a Dask client, which may come and go."""

    group_seconds = 0.25

    def __init__(self, client: Any, workers: int | None) -> None:
        if client.asynchronous:
            raise InputError("solve_many needs a Dask client made with asynchronous=False.")
        super().__init__(workers or 1)
        self._client = client
        self._recount_at = float("inf") if workers else 0.0

    def submit(self, jobs: Sequence[Job]) -> Future[bytes]:
        if monotonic() >= self._recount_at:
            self.size = max(1, sum(self._client.nthreads().values()))
            self._recount_at = monotonic() + _RECOUNT_SECONDS
        key = f"albp-rs-{uuid.uuid4().hex}"
        parcel = self.parcel(jobs, _Released(key))
        future: Future[bytes] = self._client.submit(solve_parcel, parcel, key=key)
        return future

    def report(self, future: Future[Any], jobs: Sequence[Job]) -> Report:
        try:
            return super().report(future, jobs)
        except KilledWorker:
            raise WorkerLost from None
        finally:
            self.close([future])

    def close(self, unfinished: Sequence[Any]) -> None:
        for future in unfinished:
            with contextlib.suppress(Exception):  # The client may have gone first.
                future.release()
