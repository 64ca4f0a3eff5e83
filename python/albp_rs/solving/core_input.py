"""What the Rust core is given. Every position counts from 0.

The binding reads these records by the names of their fields.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from albp_rs.model.graph import Pairs

Integers: TypeAlias = Sequence[int]


class VariableTimes(NamedTuple):
    """A station fits if its mean does, and (cycle - mean)^2 >= z^2 * variance."""

    variances: Integers
    """By task, in time units squared."""
    z: tuple[int, int]
    """Numerator and denominator."""


class Operators(NamedTuple):
    """Each station has one operator, who has no other."""

    times: Sequence[Sequence[int | None]]
    """By operator and task. None stands for a task that the operator cannot do."""
    pinned: Sequence[tuple[int, int]] = ()
    """Operator and station."""
    current: Sequence[int | None] = ()
    """Each operator's station on the old line, if any."""


class Setups(NamedTuple):
    """Times between a station's tasks, which add up. Columns also charge the return."""

    forward: Sequence[tuple[int, int, int]] = ()
    """A task, the next task, and the time between them."""
    backward: Sequence[tuple[int, int, int]] = ()
    """A station's last task, its first, and the time of the return."""
    changeovers: Sequence[tuple[Integers, int]] = ()
    """Each task's class, and the time of a change of class."""
    walks: Sequence[Integers] = ()
    """Each task's position, in time units."""


class TwoSided(NamedTuple):
    """A station has a left and a right workplace."""

    sides: Sequence[str]
    """By task: ``left``, ``right`` or ``either``."""


class Crews(NamedTuple):
    """Several operators share a station and one product."""

    people: Integers
    """How many each task needs at once."""
    max_operators: int


StationModel: TypeAlias = VariableTimes | Operators | Setups | TwoSided | Crews


class Machines(NamedTuple):
    """The kinds of machine that tasks need."""

    kinds: Sequence[int | None]
    """By task."""
    stock: Sequence[int | None]
    """By kind, the most station copies that hold it. None sets no limit."""
    max_per_station: int | None = None
    fewest: bool = False
    """Whether to reduce the machines once the objective is settled."""


class Problem(NamedTuple):
    """Tasks, and the rules that a line must keep."""

    times: Sequence[Integers]
    """Rows by task. At a station of k copies every row sums to at most k cycles.

    Row 0 guides the search and is the one levelled; further rows are single models.
    """
    arcs: Pairs
    reverse_arcs: Pairs
    """The reverse instance: `arcs`, each turned round."""
    u_line: bool = False
    station_model: StationModel | None = None
    """None stands for a sum of times."""
    capacities: Sequence[tuple[Integers, int]] = ()
    """Each task's size, and the limit at a station whatever its copies."""
    together: Pairs | None = None
    apart: Pairs | None = None
    allowed: Sequence[tuple[int, int, int]] = ()
    """Task, first and last station. A task with no entry may go anywhere."""
    machines: Machines | None = None
    max_parallel: int = 1
    current: Sequence[int | None] = ()
    """Each task's station on the old line, or None for a new task, which never counts as moved.

    The fewest moves become a further objective, and ``optimal`` covers it.
    """
    max_moves: int | None = None


class Objective(NamedTuple):
    """What to optimise. Station counts are counts of copies.

    A cycle time alone: the fewest stations (SALBP-1). ``stations=(M, M)`` alone: the shortest
    cycle time on at most M (SALBP-2). Both: any such line, which is then optimal (SALBP-F).
    ``stations=(A, B)`` with `efficiency`: the least stations times cycle time (SALBP-E).
    """

    cycle_time: int | None = None
    stations: tuple[int, int] | None = None
    efficiency: bool = False


class Options(NamedTuple):
    """How to search."""

    method: str
    parameters: Mapping[str, float]
    direction: str
    smooth: str
    time_limit: float
    iterations: int | None
    threads: int
    seed: int
    memory_limit: int
    """In bytes."""
    start: Integers | None = None
    """Each task's station on a line to start from. It is ignored unless it is valid."""


class PlainLine(NamedTuple):
    """A line with precedences, a sum of times and no further rule. The binding scales it."""

    times: Integers
    arcs: Pairs
    reverse_arcs: Pairs
    u_line: bool
    cycle_time: int | None
    stations: int | None


class PlainArrays(NamedTuple):
    """Many plain lines, laid out as for `solve_arrays`. Nothing else may hold these arrays."""

    times: NDArray[np.float64]
    arcs: NDArray[np.uint32]
    reverse_arcs: NDArray[np.uint32]
    task_offsets: NDArray[np.int64]
    arc_offsets: NDArray[np.int64]
    u_line: bool
    cycle_time: NDArray[np.float64] | None
    stations: NDArray[np.float64] | None
