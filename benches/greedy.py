"""A station-by-station heuristic for straight lines that keeps every plant rule."""

from collections.abc import Sequence
from math import inf
from random import Random

from benches import verify
from benches.problem import Capacity, Line, Problem, Stop


class Greedy:
    """Tasks that must share a station, and those between them, are placed as one block."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.followers = problem.followers()
        self.blocks = _blocks(problem, self.followers)
        block = {task: at for at, tasks in enumerate(self.blocks) for task in tasks}
        self.after: list[set[int]] = [set() for _ in self.blocks]
        self.apart: list[set[int]] = [set() for _ in self.blocks]
        self.waiting = [0] * len(self.blocks)
        for first, second in {(block[a], block[b]) for a, b in problem.arcs}:
            if first != second:
                self.after[first].add(second)
                self.waiting[second] += 1
        for a, b in problem.apart:
            self.apart[block[a]].add(block[b])
            self.apart[block[b]].add(block[a])
        self.time_rows = [self._summed(row) for row in problem.time_rows()]
        self.capacities = [self._summed(row) for row in problem.capacities.values()]
        self.opens = [max(problem.allowed.get(t, (1, 0))[0] for t in b) for b in self.blocks]
        closes = [problem.allowed.get(task, (1, inf))[1] for task in range(problem.size)]
        due = [
            min(closes[t] for t in tasks) if problem.allowed else inf for tasks in self.followers
        ]
        self.due = [min(due[task] for task in tasks) for tasks in self.blocks]

    def best(self, tries: int) -> Line | None:
        """Return the best valid line of some priority rules and random blends of them."""
        problem, rng = self.problem, Random(0)
        rows = [*problem.time_rows(), *problem.capacities.values()]
        size = [sum(sizes[t] / limit for sizes, limit in rows) for t in range(problem.size)]
        weight = [sum(size[t] for t in tasks) for tasks in self.followers]
        rules = [(weight, 0.0), (size, 0.0), (weight, inf)]
        if problem.current:
            rules.append(([-problem.current.get(t, 0) for t in range(problem.size)], 0.0))
        while len(rules) < tries:
            blend = rng.random() * max(size) / max(weight)
            noisy = [
                (s + blend * w) * rng.uniform(1, 1.1) for s, w in zip(size, weight, strict=True)
            ]
            rules.append((noisy, rng.choice((1, 2, 4, 8))))
        lines = [line for rule in rules if (line := self.line(*rule))]
        return min(lines, key=lambda line: verify.rank(problem, line), default=None)

    def line(self, priority: Sequence[float], foresight: float = 0) -> Line | None:
        """Fill stations by priority, but first with blocks due within `foresight` stations."""
        ranks = [-max(priority[task] for task in tasks) for tasks in self.blocks]
        waiting, line = list(self.waiting), list[Stop]()
        ready = [block for block, count in enumerate(waiting) if not count]
        while ready:
            station = len(line) + 1
            keys = [
                (due if due <= station + foresight else inf, rank)
                for due, rank in zip(self.due, ranks, strict=True)
            ]
            fills = [
                (*self._fill(station, copies, ready, waiting, keys), copies)
                for copies in range(1, self.problem.max_parallel + 1)
            ]
            times = self.time_rows[0].sizes
            placed, ready, waiting, copies = max(
                fills, key=lambda fill: (sum(times[b] for b in fill[0]) / fill[3], len(fill[0]))
            )
            if not placed and station >= max(self.opens):
                return None
            line.append(Stop([task for b in placed for task in self.blocks[b]], (), copies))
        return None if any(verify.violations(self.problem, line)) else line

    def _fill(
        self,
        station: int,
        copies: int,
        ready: list[int],
        waiting: list[int],
        keys: list[tuple[float, float]],
    ) -> tuple[list[int], list[int], list[int]]:
        rows = [sizes for sizes, _ in (*self.time_rows, *self.capacities)]
        room = [row.limit * copies for row in self.time_rows] + [c.limit for c in self.capacities]
        ready, waiting, placed = list(ready), list(waiting), list[int]()
        while True:
            fits = [
                b for b in ready if self.opens[b] <= station and self.apart[b].isdisjoint(placed)
            ]
            for sizes, left in zip(rows, room, strict=True):
                fits = [block for block in fits if sizes[block] <= left]
            if not fits:
                return placed, ready, waiting
            placed.append(block := min(fits, key=keys.__getitem__))
            ready.remove(block)
            room = [left - sizes[block] for sizes, left in zip(rows, room, strict=True)]
            for follower in self.after[block]:
                waiting[follower] -= 1
                if not waiting[follower]:
                    ready.append(follower)

    def _summed(self, row: Capacity) -> Capacity:
        return Capacity([sum(row.sizes[task] for task in b) for b in self.blocks], row.limit)


def _blocks(problem: Problem, followers: list[set[int]]) -> list[list[int]]:
    """Return the strongly connected sets once each `together` pair is an arc both ways."""
    reach = [set(tasks) for tasks in followers]
    for pair in problem.together:
        joined = reach[pair[0]] | reach[pair[1]]
        for tasks in reach:
            if not tasks.isdisjoint(pair):
                tasks |= joined
    blocks: dict[int, list[int]] = {}
    # A task has more followers than any of its followers has, so this order is topological.
    for task in sorted(range(problem.size), key=lambda task: -len(followers[task])):
        blocks.setdefault(min(t for t in reach[task] if task in reach[t]), []).append(task)
    return list(blocks.values())
