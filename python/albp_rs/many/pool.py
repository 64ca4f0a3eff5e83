"""What the schedule needs of the workers, and the default: threads in this process."""

from __future__ import annotations

import threading
import weakref
from abc import ABC, abstractmethod
from collections.abc import Sequence
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any

from albp_rs.many.jobs import Job
from albp_rs.many.work import Report, solve_group


class WorkerLost(Exception):
    """A group keeps ending the workers that run it, but the pool goes on."""


class Pool(ABC):
    """Workers that solve groups of jobs."""

    in_process = True
    group_seconds = 0.02
    """How long a group should take, for the cost of handing it over not to matter."""
    largest_group = 64

    def __init__(self, size: int) -> None:
        self.size = size

    @property
    def patience(self) -> float:
        return 3 * self.group_seconds

    @abstractmethod
    def submit(self, jobs: Sequence[Job]) -> Future[Any]:
        """Start on a group."""

    def report(self, future: Future[Any], jobs: Sequence[Job]) -> Report:
        """Return what a finished future holds, or raise why it holds nothing."""
        report: Report = future.result()
        return report

    @abstractmethod
    def close(self, unfinished: Sequence[Future[Any]]) -> None:
        """Stop the work in hand."""


_Task = tuple[Future[Report], Sequence[Job]]


class Threads(Pool):
    """Threads of our own.

    Python waits for a `ThreadPoolExecutor` before it runs any exit handler, so a program that
    left a generator unfinished would hang until every time limit had passed.
    """

    def __init__(self, size: int) -> None:
        super().__init__(size)
        self._tasks: SimpleQueue[_Task | None] = SimpleQueue()
        self._stop = threading.Event()
        self._threads: list[threading.Thread] = []
        self._end = weakref.finalize(self, _end, self._tasks, self._stop, self._threads)

    def submit(self, jobs: Sequence[Job]) -> Future[Report]:
        if len(self._threads) < self.size:
            arguments = (self._tasks, self.patience, self._stop)
            thread = threading.Thread(target=_serve, args=arguments, name="albp-rs", daemon=True)
            thread.start()
            self._threads.append(thread)
        future: Future[Report] = Future()
        self._tasks.put((future, jobs))
        return future

    def close(self, unfinished: Sequence[Future[Any]]) -> None:
        self._end()


def _serve(tasks: SimpleQueue[_Task | None], patience: float, stop: threading.Event) -> None:
    while (task := tasks.get()) is not None:
        future, jobs = task
        try:
            future.set_result(solve_group(jobs, patience, stop))
        except BaseException as error:
            future.set_exception(error)
    tasks.put(None)


def _end(
    tasks: SimpleQueue[_Task | None], stop: threading.Event, threads: list[threading.Thread]
) -> None:
    stop.set()
    tasks.put(None)  # Each thread passes it on to the next.
    # The garbage collector may close a generator on any thread, a worker among them.
    if threading.current_thread() not in threads:
        for thread in threads:
            thread.join()
