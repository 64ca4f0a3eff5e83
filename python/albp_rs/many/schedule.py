"""Keep a pool busy with groups of jobs, and hand their outcomes back in order.

Everything here, reading the input included, happens on the caller's thread.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError, Future
from queue import Empty, SimpleQueue
from time import perf_counter
from typing import Any

from albp_rs.errors import AlbpError
from albp_rs.many.jobs import Job
from albp_rs.many.pool import Pool, WorkerLost
from albp_rs.many.work import Outcome
from albp_rs.solving.options import Flag

# How far, for each worker, the input is read past the oldest outcome not yet yielded. This
# bounds memory, and is what the other workers can get on with while one instance is slow.
_GROUPS_AHEAD = 4
_WEIGHT_AHEAD = 500_000

# The time of small instances says nothing of a large one, so that travels alone.
_MOST_TASKS_IN_COMPANY = 200
_POLL_SECONDS = 0.05


class _Slot:
    """One item's place in the order."""

    __slots__ = ("alone", "job", "outcome", "weight")

    def __init__(self, job: Job | AlbpError) -> None:
        self.outcome: Outcome | None = None
        self.weight = 0
        if isinstance(job, AlbpError):
            self.outcome = job
        else:
            self.job = job
            self.alone = job.instance.num_tasks > _MOST_TASKS_IN_COMPANY
            self.weight = job.instance.num_tasks + len(job.instance._contents.arcs) // 8


class Schedule:
    """One run of `solve_many`."""

    def __init__(self, source: Iterator[Job | AlbpError], pool: Pool, cancel: Flag | None) -> None:
        self._source: Iterator[Job | AlbpError] | None = source
        self._pool = pool
        self._cancel = cancel
        self._slots: deque[_Slot] = deque()
        self._weight = 0
        self._unsent: deque[_Slot] = deque()
        self._running: dict[int, tuple[Future[Any], list[_Slot]]] = {}
        self._finished: SimpleQueue[Future[Any]] = SimpleQueue()
        self._group_size = 1
        self._failure: Exception | None = None

    def outcomes(self) -> Generator[Outcome, None, None]:
        slots = self._slots
        try:
            while not self._cancelled():
                busy = self._read() | self._send()
                self._collect(wait=not busy and bool(self._running))
                while slots and (outcome := slots[0].outcome) is not None:
                    self._weight -= slots.popleft().weight
                    yield outcome
                    if self._cancelled():
                        return
                if self._source is None and not self._unsent and not self._running:
                    if self._failure is not None:
                        raise self._failure
                    return
        finally:
            self._pool.close([future for future, _ in self._running.values()])

    def _cancelled(self) -> bool:
        return self._cancel is not None and self._cancel.is_set()

    def _has_idle_workers(self) -> bool:
        # One group waits behind each running one, to cover the time of a hand-over.
        return len(self._running) < 2 * self._pool.size

    def _read(self) -> bool:
        """Read up to one group's worth of input. Return whether there was a call for any."""
        pool = self._pool
        room = _GROUPS_AHEAD * pool.largest_group * pool.size - len(self._slots)
        wanted = self._group_size - len(self._unsent)
        if self._source is None or not 0 < wanted <= room or not self._has_idle_workers():
            return False
        if self._weight > _WEIGHT_AHEAD * pool.size:
            return False
        # A slow source must not hold back the jobs, or the outcomes, that are already here.
        deadline = perf_counter() + pool.group_seconds
        try:
            for _ in range(wanted):
                slot = _Slot(next(self._source))
                self._slots.append(slot)
                self._weight += slot.weight
                if slot.outcome is None:
                    self._unsent.append(slot)
                    if slot.alone:
                        break
                if perf_counter() > deadline:
                    break
        except StopIteration:
            self._source = None
        except Exception as error:
            self._source, self._failure = None, error
        return True

    def _send(self) -> bool:
        """Submit one group. Return whether there was one, and a worker for it."""
        unsent = self._unsent
        if not unsent or not self._has_idle_workers():
            return False
        group = [unsent.popleft()]
        if not group[0].alone:
            while unsent and len(group) < self._group_size and not unsent[0].alone:
                group.append(unsent.popleft())
        try:
            future = self._pool.submit([slot.job for slot in group])
        except Exception as error:
            self._give_up(error)
        else:
            self._running[id(future)] = future, group
            future.add_done_callback(self._finished.put)
        return True

    def _collect(self, *, wait: bool) -> None:
        try:
            future = self._finished.get(wait, _POLL_SECONDS)
            while True:
                self._take(future, self._running.pop(id(future))[1])
                future = self._finished.get_nowait()
        except Empty:
            pass

    def _take(self, future: Future[Any], group: list[_Slot]) -> None:
        pool = self._pool
        try:
            outcomes, seconds = pool.report(future, [slot.job for slot in group])
        except WorkerLost:
            self._isolate(group)
        except (Exception, CancelledError) as error:
            self._give_up(error)
        else:
            for slot, outcome in zip(group, outcomes, strict=False):
                slot.outcome = outcome
            self._put_back(group[len(outcomes) :])
            if len(outcomes) < len(group):
                # It met a slow job, and those behind it may be slow too.
                self._group_size = 1
            else:
                fitting = int(pool.group_seconds * len(group) / max(seconds, 1e-9))
                self._group_size = max(1, min(fitting, 2 * self._group_size, pool.largest_group))

    def _isolate(self, group: list[_Slot]) -> None:
        """Find the job that ends its workers by trying each alone."""
        if len(group) == 1:
            group[0].outcome = AlbpError(
                "Every worker that tried this instance died. If they ran out of memory, "
                "lower --memory-limit."
            )
            return
        for slot in group:
            slot.alone = True
        self._put_back(group)

    def _put_back(self, slots: list[_Slot]) -> None:
        self._unsent.extendleft(reversed(slots))

    def _give_up(self, error: BaseException) -> None:
        """Start nothing more. What comes before the gap is still yielded."""
        self._source = None
        self._unsent.clear()
        self._failure = AlbpError(f"The executor failed with {type(error).__name__}: {error}")
        self._failure.__cause__ = error
