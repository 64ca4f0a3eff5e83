"""The private Rust extension: integer arrays in, a line out, with the GIL released."""

from collections.abc import Callable, Mapping, Sequence
from typing import final

import numpy as np
from numpy.typing import NDArray

__version__: str
MAX_TASKS: int
MAX_ARCS: int
MAX_STATIONS: int
MAX_PARALLEL: int
MAX_TOTAL: int
"""The largest sum of one row of `times` or `sizes`, and the largest cycle time or limit."""

@final
class Outcome:
    """What a run found. Tasks and stations count from 0."""

    @property
    def status(self) -> str:
        """`optimal`, `feasible`, `infeasible` or `unknown`."""
    @property
    def order(self) -> NDArray[np.int64]:
        """Every task, in the order in which the product meets them; empty without a line."""
    @property
    def station(self) -> NDArray[np.int64]:
        """Each task's station; empty without a line."""
    @property
    def returning(self) -> NDArray[np.bool_]:
        """Whether each task is on a U-line's way back; empty without a line."""
    @property
    def copies(self) -> NDArray[np.int64]:
        """Each station's parallel copies. Its length is the station count, empty ones included."""
    @property
    def reversed(self) -> bool:
        """Whether the line is one of the reverse instance, to be read backwards."""
    @property
    def cycle_time(self) -> int:
        """The cycle time given, or else the shortest that the line allows (at least 1)."""
    @property
    def lower_bound(self) -> int:
        """On station copies; on the cycle time; or, for efficiency, on their product."""
    @property
    def moves_lower_bound(self) -> int:
        """On the moved tasks, among lines whose objective is no worse than this one's."""
    @property
    def iterations(self) -> int: ...
    @property
    def history(self) -> list[tuple[float, int | None, int]]:
        """Seconds, best objective value and lower bound, each time that either improved."""
    @property
    def interrupt(self) -> BaseException | None:
        """What `poll` or a signal handler raised to end the run, if anything."""

def solve(
    times: NDArray[np.int64],
    arcs: NDArray[np.int64],
    reverse_arcs: NDArray[np.int64],
    *,
    cycle_time: int | None = None,
    stations: tuple[int, int] | None = None,
    efficiency: bool = False,
    u_line: bool = False,
    sizes: NDArray[np.int64] | None = None,
    limits: Sequence[int] | None = None,
    together: NDArray[np.int64] | None = None,
    apart: NDArray[np.int64] | None = None,
    allowed: NDArray[np.int64] | None = None,
    max_parallel: int = 1,
    current: NDArray[np.int64] | None = None,
    max_moves: int | None = None,
    start: NDArray[np.int64] | None = None,
    method: str = "auto",
    parameters: Mapping[str, float] | None = None,
    direction: str = "both",
    smooth: str = "off",
    time_limit: float = 10.0,
    iterations: int | None = None,
    threads: int = 1,
    seed: int = 0,
    memory_limit: int = 1 << 30,
    poll: Callable[[float, int | None, int], bool] | None = None,
) -> Outcome:
    """Balance a line. Bad arguments, and a method that cannot serve them, raise ValueError.

    Parameters
    ----------
    times
        Shape (rows, tasks). At a station of k copies every row sums to at most k cycles.
        Row 0 guides the search and is the one levelled; further rows are single models.
    arcs, reverse_arcs
        Shape (arcs, 2): the precedence graph, and the same with every arc turned round.
    cycle_time, stations, efficiency
        `cycle_time` alone: fewest station copies. `stations=(M, M)` alone: shortest cycle time
        on at most M copies. Both: any line on at most M copies, which is then `optimal`.
        `stations=(A, B)` with `efficiency`: least copies times cycle time.
    sizes, limits
        Shape (capacities, tasks), and each row's limit at a station, whatever its copies.
    together, apart
        Shape (pairs, 2).
    allowed
        Shape (ranges, 3): task, first and last station. A task with no row may go anywhere.
    current, max_moves
        Each task's station on the old line, or -1 for a new task, which never counts as moved.
        The fewest moves become the second objective, and `optimal` covers both.
    start
        Each task's station on a line to start from; ignored unless it is valid.
    poll
        Called about every 20 ms with the seconds, best objective value and lower bound.
        Returning true ends the run.
    """
