"""Runs requests' work on threads, so that a quick request never waits for a long one.

Nobody can tell beforehand whether a search will be long. So every one starts in one of a few
quick slots. If it is still running after a moment, it moves to a long slot and carries on. If
none is free, it is stopped, joins the queue, and starts again when its turn comes.
"""

import asyncio
import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from time import perf_counter
from typing import Any, TypeVar

from starlette.exceptions import HTTPException
from starlette.requests import Request

from albp_rs.web.caps import Caps
from albp_rs.web.messages import busy

QUICK_SLOTS = 4
_QUICK_SECONDS = 0.1
_SMALL_BYTES, _SMALL_SECONDS, _AFTER_A_SLOW_ONE = 4096, 0.005, 20

T = TypeVar("T")


class Search:
    """The two ways to end a search early. It is the `cancel` flag of `solve`."""

    def __init__(self) -> None:
        self.stopped = False
        """For good: the best line so far is the answer."""
        self.deferred_at = math.inf
        """From then until it has a slot: the line so far is thrown away."""
        self.gave_way = False
        """Whether it was cut short for that. Work that cannot be stopped never asks."""

    @property
    def deferred(self) -> bool:
        return perf_counter() >= self.deferred_at

    def resume(self) -> None:
        self.deferred_at, self.gave_way = math.inf, False

    def stop(self) -> None:
        self.stopped = True

    def is_set(self) -> bool:
        self.gave_way = self.deferred
        return self.stopped or self.gave_way


class Jobs:
    """The threads and the queue of one server."""

    def __init__(self, caps: Caps) -> None:
        self._caps = caps
        self._threads = ThreadPoolExecutor(QUICK_SLOTS + caps.solves, "albp-rs")
        self._quick, self._long = asyncio.Semaphore(QUICK_SLOTS), asyncio.Semaphore(caps.solves)
        self._queued = self._not_tried = 0
        self._searches: set[Search] = set()
        self._closing = False

    async def run(self, request: Request, work: Callable[[], T], search: Search | None = None) -> T:
        """Do a request's work. If it watches a `search`, it is stopped when the client leaves."""
        search = search or Search()
        with ExitStack() as afterwards:
            self._searches.add(search)
            afterwards.callback(self._searches.discard, search)
            async with self._quick:
                running = self._start(work)
                await asyncio.wait([running], timeout=_QUICK_SECONDS)
                if running.done():
                    return running.result()
                gone = asyncio.ensure_future(request.receive())
                gone.add_done_callback(lambda _: search.stop())
                afterwards.callback(gone.cancel)
                if self._long.locked():
                    search.deferred_at = 0
                    answer = await running
                    if search.stopped or not search.gave_way:
                        return answer
                else:
                    await self._long.acquire()
            if search.deferred:
                await self._wait_for_long_slot(gone)
            afterwards.callback(self._long.release)
            if search.deferred:
                search.resume()
                running = self._start(work)
            return await running

    async def run_small(self, request: Request, work: Callable[[], T], search: Search) -> T:
        """As `run`, but first try a small request's search right here, on the event loop.

        A line of twenty tasks is solved sooner than it is handed to a thread and back. This holds
        up all other requests, so the search gives way when the solver first looks up, after some
        20 ms, and after a slow one the next few are not tried.
        """
        self._not_tried -= 1
        if len(request.scope["body"]) <= _SMALL_BYTES and self._not_tried < 0:
            search.deferred_at = perf_counter() + _SMALL_SECONDS
            answer = work()
            if search.deferred:
                self._not_tried = _AFTER_A_SLOW_ONE
            if not search.gave_way:
                return answer
            search.resume()
        return await self.run(request, work, search)

    def close(self) -> None:
        """Have every running search answer with its best line, and start no other."""
        self._closing = True
        for search in list(self._searches):
            search.stop()

    def _start(self, work: Callable[[], T]) -> asyncio.Future[T]:
        if self._closing:
            raise HTTPException(503, "The server is shutting down.")
        return asyncio.get_running_loop().run_in_executor(self._threads, work)

    async def _wait_for_long_slot(self, gone: asyncio.Future[Any]) -> None:
        if self._long.locked() and self._queued >= self._caps.queue:
            raise busy(f"The queue of long searches is full, at {self._caps.queue} (--max-queue).")
        self._queued += 1
        turn = asyncio.ensure_future(self._long.acquire())
        try:
            await asyncio.wait([turn, gone], return_when=asyncio.FIRST_COMPLETED)
        finally:
            self._queued -= 1
            gave_up = turn.cancel()
        if gave_up:
            raise HTTPException(400, "The client went away.")
