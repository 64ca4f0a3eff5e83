"""A layered drawing of the precedence graph (Sugiyama's scheme), in abstract units.

Tasks go into columns so that every arc points right. An arc that skips columns gets a thin
slot in each, so it never runs behind a task and seems to end there.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

_SLOT = 0.2
"""The height that a passing arc takes in a column; a task takes 1."""
_MAX_SLOTS = 20_000
_SWEEPS = 8

Point = tuple[int, float]


@dataclass(frozen=True)
class Layers:
    """Each task's column and height, and the points that each drawn arc passes."""

    places: list[Point]
    routes: dict[tuple[int, int], list[Point]]
    columns: int
    height: float


def arrange(count: int, arcs: Sequence[tuple[int, int]]) -> Layers:
    """Lay out an acyclic graph. Arcs that others imply are left out."""
    after: list[list[int]] = [[] for _ in range(count)]
    for tail, head in arcs:
        after[tail].append(head)
    order = _topological(after)
    after = _reduced(after, order)
    column = _columns(after, order)

    kept = [(tail, head) for tail in order for head in after[tail]]
    slotted = sum(column[head] - column[tail] - 1 for tail, head in kept) <= _MAX_SLOTS
    chains = {}
    for tail, head in kept:
        skipped = range(column[tail] + 1, column[head]) if slotted else range(0)
        chains[tail, head] = [tail, *range(len(column), len(column) + len(skipped)), head]
        column.extend(skipped)

    heights = _heights(count, column, list(chains.values()))
    points = list(zip(column, heights, strict=True))
    routes = {arc: [points[node] for node in chain] for arc, chain in chains.items()}
    return Layers(points[:count], routes, max(column) + 1, max(heights) + 1)


def _topological(after: list[list[int]]) -> list[int]:
    waiting = [0] * len(after)
    for heads in after:
        for head in heads:
            waiting[head] += 1
    ready = [task for task, number in enumerate(waiting) if number == 0]
    order = []
    while ready:
        order.append(heapq.heappop(ready))
        for head in after[order[-1]]:
            waiting[head] -= 1
            if waiting[head] == 0:
                heapq.heappush(ready, head)
    return order


def _reduced(after: list[list[int]], order: list[int]) -> list[list[int]]:
    reach = [0] * len(after)
    reduced: list[list[int]] = [[] for _ in after]
    for task in reversed(order):
        implied = 0
        for head in after[task]:
            implied |= reach[head]
        reduced[task] = [head for head in after[task] if not implied >> head & 1]
        reach[task] = implied | sum(1 << head for head in reduced[task])
    return reduced


def _columns(after: list[list[int]], order: list[int]) -> list[int]:
    room = max(7, round(1.5 * math.sqrt(len(after))))
    column, filled, entering = [0] * len(after), [0] * (len(after) + 1), [0] * len(after)
    for task in order:
        while filled[column[task]] >= room:
            column[task] += 1
        filled[column[task]] += 1
        for head in after[task]:
            column[head] = max(column[head], column[task] + 1)
            entering[head] += 1
    # Moving a task right shortens the arcs in all when more of them leave it than enter it.
    for task in reversed(order):
        if len(after[task]) > entering[task]:
            filled[column[task]] -= 1
            latest = min(column[head] for head in after[task]) - 1
            column[task] = next(at for at in range(latest, -1, -1) if filled[at] < room)
            filled[column[task]] += 1
    rank = {used: index for index, used in enumerate(sorted(set(column)))}
    return [rank[used] for used in column]


def _heights(count: int, column: list[int], chains: list[list[int]]) -> list[float]:
    """Sweep to and fro, drawing each node to its neighbours' mean height."""
    left: list[list[int]] = [[] for _ in column]
    right: list[list[int]] = [[] for _ in column]
    for chain in chains:
        for tail, head in pairwise(chain):
            right[tail].append(head)
            left[head].append(tail)
    both = [a + b for a, b in zip(left, right, strict=True)]
    stacks: list[list[int]] = [[] for _ in range(max(column) + 1)]
    for node, at in enumerate(column):
        stacks[at].append(node)

    height = [0.0] * len(column)
    for sweep, neighbours in enumerate([left, right] * (_SWEEPS // 2) + [left, both, both, both]):
        for stack in reversed(stacks) if sweep % 2 else stacks:
            wish = {
                node: sum(height[other] for other in near) / len(near) if near else height[node]
                for node in stack
                for near in [neighbours[node]]
            }
            stack.sort(key=wish.__getitem__)
            sizes = [1.0 if node < count else _SLOT for node in stack]
            for node, value in zip(stack, _spread([wish[n] for n in stack], sizes), strict=True):
                height[node] = value
    top = min(height)
    return [value - top for value in height]


def _spread(wishes: list[float], sizes: list[float]) -> list[float]:
    """The least-squares heights that keep order and do not overlap (pool adjacent violators)."""
    offsets = [0.0]
    for above, below in pairwise(sizes):
        offsets.append(offsets[-1] + (above + below) / 2)
    pools: list[tuple[float, int]] = []
    for wish, offset in zip(wishes, offsets, strict=True):
        total, members = wish - offset, 1
        while pools and pools[-1][0] / pools[-1][1] > total / members:
            last = pools.pop()
            total, members = total + last[0], members + last[1]
        pools.append((total, members))
    means = [total / members for total, members in pools for _ in range(members)]
    return [mean + offset for mean, offset in zip(means, offsets, strict=True)]
