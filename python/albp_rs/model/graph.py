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


def descendants(count: int, arcs: Pairs, tasks: Iterable[int]) -> set[int]:
    """Return the tasks that follow any of these, directly or not."""
    after, found, queue = successors(count, arcs), set[int](), list(tasks)
    for task in queue:
        queue += (new := set(after[task]) - found)
        found |= new
    return found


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


def in_working_order(groups: Sequence[Sequence[int]], arcs: Pairs) -> list[list[int]]:
    """Order each group of tasks, as near to its given order as the arcs within it allow."""
    place = {task: (k, at) for k, group in enumerate(groups) for at, task in enumerate(group)}
    within: list[list[tuple[int, int]]] = [[] for _ in groups]
    for first, second in arcs.tolist():
        if first in place and second in place and place[first][0] == place[second][0]:
            within[place[first][0]].append((place[first][1], place[second][1]))
    return [
        [group[at] for at in topological_order(len(group), np.array(pairs))]
        if any(first > second for first, second in pairs)
        else list(group)
        for group, pairs in zip(groups, within, strict=True)
    ]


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


def components(count: int, arcs: Pairs) -> list[list[int]]:
    """Return the strongly connected components, by Kosaraju's two passes."""
    after, before = successors(count, arcs), successors(count, arcs[:, ::-1])
    finished: list[int] = []
    seen: set[int] = set()
    # The first frame is a root, -1, that precedes every task.
    stack = [(-1, iter(range(count)))]
    while stack:
        task, followers = stack[-1]
        following = next((each for each in followers if each not in seen), None)
        if following is None:
            finished.append(task)
            stack.pop()
        else:
            seen.add(following)
            stack.append((following, iter(after[following])))
    groups = []
    for root in reversed(finished[:-1]):
        if root in seen:
            seen.remove(root)
            groups.append(group := [root])
            for task in group:
                found = seen.intersection(before[task])
                seen -= found
                group.extend(found)
    return groups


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
