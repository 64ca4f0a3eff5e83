"""Huo et al.'s integer programme for the fewest stations (their eqs. 1 to 5), as an LP file."""

from bisect import bisect_right, insort
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from albp_rs.errors import InputError
from albp_rs.limits import MAX_TOTAL
from albp_rs.model.graph import Pairs, successors, topological_order
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Column, Numeric, positive, show
from albp_rs.model.words import listing, option, safe

_MOST_TERMS = 10_000_000
_TERMS_A_LINE = 6  # some readers take only 255 characters a line
_RULES = {
    "together": "tasks that must share a station (together)",
    "apart": "tasks that must not share a station (apart)",
    "allowed_stations": "allowed stations",
    "limits": "limits on further capacities",
    "model_times": "mixed models",
    "current_stations": "rebalancing (current stations)",
    "service_level": "a service level",
    "z": "a safety margin (z)",
    "operator_times": "operators' own times",
    "setups": "setups",
    "return_setups": "return setups",
}


def milp_text(instance: Instance, cycle_time: Numeric | None = None) -> str:
    """Return the model of a straight line in CPLEX's LP format. Its optimum is the station count.

    The paper minimises the sum of j y_j over the stations past the lower bound. Here the open
    stations come first and are simply counted, which has the same optimal lines.

    Raises
    ------
    InputError
        If the instance has a rule that the model lacks, no cycle time, or no line.
    """
    unmodelled = [words for name, words in _RULES.items() if getattr(instance, name)]
    unmodelled += [f"the layout {instance.layout}"] * (instance.layout not in (None, "straight"))
    unmodelled += ["crews"] * any(people > 1 for people in instance.crews.values())
    if unmodelled:
        raise InputError(
            f"An LP file models only times and precedences, not {listing(unmodelled, last='or')}. "
            "Remove those rules, or write JSON, which keeps them."
        )
    given = instance.cycle_time if cycle_time is None else cycle_time
    if given is None:
        raise InputError(f"An LP file needs a cycle time. Give {option('cycle_time')}.")
    exact_cycle = positive(given, option("cycle_time"))
    times, scale = Column.of(list(instance.times.values()))
    if sum(times) > MAX_TOTAL:
        raise InputError("The times have too many digits for an LP file to be exact. Round them.")
    if too_long := [task for task, time in instance.times.items() if time > exact_cycle]:
        raise InputError(
            f"There is no line to model: task {listing(too_long)} takes longer than the cycle "
            f"time of {show(exact_cycle, instance.time_unit)}."
        )

    # Loads are whole after scaling, so rounding the cycle down changes no line.
    cycle = max(1, min(int(exact_cycle * scale), sum(times)))
    position = {task: at for at, task in enumerate(instance.ids)}
    named = [(position[first], position[second]) for first, second in instance.precedences]
    arcs = np.array(named, dtype=np.int64).reshape(-1, 2)
    most = _greedy_stations(times, cycle, arcs)
    heads, tails = (_stations_needed(times, cycle, each) for each in (arcs[:, ::-1], arcs))
    windows = [range(head, most + 2 - tail) for head, tail in zip(heads, tails, strict=True)]
    terms = 3 * sum(map(len, windows)) + sum(len(windows[a]) + len(windows[b]) for a, b in named)
    if terms > _MOST_TERMS:
        raise InputError(
            f"The LP file would hold {terms:,} terms, over the limit of {_MOST_TERMS:,}. "
            "Export a smaller line, or use a longer cycle time."
        )
    notes = [
        "Fewest stations. x_i_j: task i is at station j. y_j: station j is open.",
        *([f"Times are multiplied by {scale}."] if scale > 1 else []),
        *(f"Task {i} is {safe(ascii(task))}" for i, task in enumerate(instance.ids, 1)),
    ]
    model = _model(times, cycle, named, windows, most)
    return "\n".join([*(f"\\ {note}" for note in notes), *model, ""])


def _greedy_stations(times: Sequence[int], cycle: int, arcs: Pairs) -> int:
    """Return an upper bound: the stations used by always placing the longest task that fits."""
    after = successors(len(times), arcs)
    waiting = np.bincount(arcs[:, 1], minlength=len(times)).tolist()
    ready = sorted((time, task) for task, time in enumerate(times) if not waiting[task])
    stations, room = 1, cycle
    while ready:
        if fitting := bisect_right(ready, (room, len(times))):
            time, task = ready.pop(fitting - 1)
            room -= time
            for follower in after[task]:
                waiting[follower] -= 1
                if not waiting[follower]:
                    insort(ready, (times[follower], follower))
        else:
            stations, room = stations + 1, cycle
    return stations


def _stations_needed(times: Sequence[int], cycle: int, arcs: Pairs) -> list[int]:
    """Return how many stations each task and all that follow it fill, at least."""
    count, weights = len(times), np.array(times, dtype=np.int64)
    after = successors(count, arcs)
    closed = [1 << task for task in range(count)]
    needed = [1] * count
    for task in reversed(topological_order(count, arcs)):
        for follower in after[task]:
            closed[task] |= closed[follower]
        packed = np.frombuffer(closed[task].to_bytes(count // 8 + 1, "little"), np.uint8)
        work = int(weights @ np.unpackbits(packed, count=count, bitorder="little"))
        needed[task] = max(1, -(-work // cycle))
    return needed


def _model(
    times: Sequence[int], cycle: int, arcs: list[tuple[int, int]], windows: list[range], most: int
) -> Iterator[str]:
    stations = range(1, most + 1)
    least = max(1, -(-sum(times) // cycle))
    loads: dict[int, list[str]] = {j: [] for j in stations}
    yield "Minimize"
    yield f" stations: {_wrapped(f'+ y_{j}' for j in stations)}"
    yield "Subject To"
    for i, (time, window) in enumerate(zip(times, windows, strict=True), 1):
        yield f" assign_{i}: {_wrapped(f'+ x_{i}_{j}' for j in window)} = 1"
        for j in window:
            if time:
                loads[j].append(f"+ {time} x_{i}_{j}")
            else:
                # Eq. 4 alone would let a task of no time sit at a closed station.
                yield f" open_{i}_{j}: x_{i}_{j} - y_{j} <= 0"
    for j in stations:
        yield f" load_{j}: {_wrapped([*loads[j], f'- {cycle} y_{j}'])} <= 0"
        yield f" used_{j}: y_{j} = 1" if j <= least else f" used_{j}: y_{j} - y_{j - 1} <= 0"
    for first, second in arcs:
        earlier = [f"+ {j} x_{first + 1}_{j}" for j in windows[first]]
        later = [f"- {j} x_{second + 1}_{j}" for j in windows[second]]
        yield f" order_{first + 1}_{second + 1}: {_wrapped(earlier + later)} <= 0"
    yield "Binaries"
    yield f" {_wrapped(f'y_{j}' for j in stations)}"
    for i, window in enumerate(windows, 1):
        yield f" {_wrapped(f'x_{i}_{j}' for j in window)}"
    yield "End"


def _wrapped(terms: Iterable[str]) -> str:
    every = list(terms)
    starts = range(0, len(every), _TERMS_A_LINE)
    return "\n  ".join(" ".join(every[start : start + _TERMS_A_LINE]) for start in starts)
