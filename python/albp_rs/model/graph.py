"""The precedence graph over task positions. Nothing here recurses."""

from collections import deque
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Pairs: TypeAlias = NDArray[np.int64]
"""Shape (pairs, 2)."""


def successors(count: int, arcs: Pairs) -> list[list[int]]:
    """Return each task's direct successors."""
    after: list[list[int]] = [[] for _ in range(count)]
    for first, second in zip(*arcs.T.tolist(), strict=True):
        after[first].append(second)
    return after


def topological_order(count: int, arcs: Pairs) -> list[int]:
    """Order the tasks, as near to the given order as the arcs allow.

    Tasks on or after a loop are left out.
    """
    if not np.count_nonzero(arcs[:, 0] >= arcs[:, 1]):
        return list(range(count))
    after = successors(count, arcs)
    waiting = np.bincount(arcs[:, 1], minlength=count).tolist()
    ready = [task for task in range(count) if not waiting[task]]
    order = []
    while ready:
        order.append(task := heappop(ready))
        for follower in after[task]:
            waiting[follower] -= 1
            if not waiting[follower]:
                heappush(ready, follower)
    return order


def find_loop(count: int, arcs: Pairs) -> list[int]:
    """Return a short loop with its first task repeated at the end, or nothing."""
    stuck = set(range(count)).difference(topological_order(count, arcs))
    if not stuck:
        return []
    # Every stuck task has a stuck predecessor, so a long enough walk back ends on a loop.
    before = successors(count, arcs[:, ::-1])
    task, seen = min(stuck), set()
    while task not in seen:
        seen.add(task)
        task = next(earlier for earlier in before[task] if earlier in stuck)
    return shortest_path(successors(count, arcs), task, task)


def shortest_path(after: Sequence[Sequence[int]], start: int, goal: int) -> list[int]:
    """Return a shortest path of at least one arc, or nothing."""
    parent: dict[int, int] = {}
    queue = deque([start])
    while queue and goal not in parent:
        task = queue.popleft()
        for follower in after[task]:
            if follower not in parent:
                parent[follower] = task
                queue.append(follower)
    if goal not in parent:
        return []
    path = [goal, parent[goal]]
    while path[-1] != start:
        path.append(parent[path[-1]])
    return path[::-1]


def reachable(after: Sequence[Sequence[int]], starts: Iterable[int]) -> set[int]:
    """Return the tasks `starts` and all that follow them."""
    seen = set(starts)
    stack = list(seen)
    while stack:
        for follower in after[stack.pop()]:
            if follower not in seen:
                seen.add(follower)
                stack.append(follower)
    return seen


def order_strength(order: Sequence[int], arcs: Pairs) -> float:
    """Return the share of all pairs of tasks that precedence orders, directly or not."""
    count = len(order)
    if count < 2:
        return 0.0
    rank = np.argsort(order)
    after = successors(count, count - 1 - rank[arcs])
    # Numbered from the end, a task is followed only by lower numbers, which keeps the ints short.
    closed: list[int] = []
    for task, followers in enumerate(after):
        bits = 1 << task
        for follower in followers:
            bits |= closed[follower]
        closed.append(bits)
    return (sum(bits.bit_count() for bits in closed) - count) / (count * (count - 1) // 2)
