"""The private Rust extension: integers in, a line out, with the GIL released."""

from collections.abc import Callable, Sequence
from typing import final

import numpy as np
from numpy.typing import NDArray

from albp_rs.solving.core_input import Objective, Options, PlainArrays, PlainLine, Problem
from albp_rs.solving.plain import CheckedLine

__version__: str
MAX_TASKS: int
MAX_ARCS: int
MAX_STATIONS: int
MAX_PARALLEL: int
MAX_TOTAL: int
"""The largest sum of one row of times or sizes, and the largest cycle time or limit."""

@final
class Outcome:
    """What a run found. Tasks and stations count from 0."""

    @property
    def status(self) -> str:
        """`optimal`, `feasible`, `infeasible` or `unknown`."""
    @property
    def order(self) -> list[int]:
        """Every task, in the order in which the product meets them; empty without a line."""
    @property
    def station(self) -> list[int]:
        """Each task's station; empty without a line."""
    @property
    def returning(self) -> list[bool]:
        """Whether each task is on a U-line's way back; empty without a line."""
    @property
    def copies(self) -> list[int]:
        """Each station's parallel copies. Its length is the station count, empty ones included."""
    @property
    def operator(self) -> list[int | None]:
        """Each station's operator, if it has one; empty unless operators differ."""
    @property
    def workplaces(self) -> list[int]:
        """Each task's workplaces as bits, 1 left and 2 right; empty unless there are several."""
    @property
    def starts(self) -> list[int]:
        """When each task starts within the cycle; empty likewise."""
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
    def second_bound(self) -> int:
        """With several workplaces: on the operators or, if they come first, on the stations."""
    @property
    def machines_lower_bound(self) -> int:
        """On the machines needed in all, where the fewest were asked for."""
    @property
    def iterations(self) -> int: ...
    @property
    def history(self) -> list[tuple[float, int | None, int]]:
        """Seconds, best objective value and lower bound, each time that either improved."""
    @property
    def interrupt(self) -> BaseException | None:
        """What `poll` or a signal handler raised to end the run, if anything."""

def solve(
    problem: Problem,
    objective: Objective,
    options: Options,
    poll: Callable[[float, int | None, int], bool] | None = None,
) -> Outcome:
    """Balance a line. Bad arguments, and a method that cannot serve them, raise ValueError.

    `poll` is called about every 20 ms with the seconds, the best objective value and the lower
    bound. Returning true ends the run.
    """

@final
class Columns:
    """What `solve_arrays` found, as in `many.arrays.Lines`. `status` holds codes."""

    station: NDArray[np.int64]
    order: NDArray[np.int64]
    returning: NDArray[np.bool_]
    status: NDArray[np.uint8]
    num_stations: NDArray[np.int64]
    largest_load: NDArray[np.float64]
    lower_bound: NDArray[np.float64]

def solve_arrays(
    arrays: PlainArrays, options: Options, cancelled: Callable[[], bool] | None
) -> Columns:
    """Scale, solve and check each line on one thread, `options.threads` at once.

    A line with bad input, or with numbers that need rounding, is left with the status ``deferred``.
    """

def solve_plain(
    lines: Sequence[PlainLine],
    ids: Sequence[tuple[str, ...]],
    options: Options,
    patience: float,
    cancelled: Callable[[], bool] | None,
) -> tuple[list[CheckedLine | None], BaseException | None]:
    """Scale, solve and check lines in turn, starting none after `patience` seconds.

    None stands for a line that must go the general way. An exception from a signal handler or from
    `cancelled` ends the run, and is returned.
    """

def task_order(count: int, arcs: object) -> list[int] | None:
    """Return `model.graph.topological_order`, for an int64 array of distinct arcs with no fault."""

def check_plain(
    problem: PlainLine,
    stations: int,
    order: Sequence[int],
    station: Sequence[int],
    returning: Sequence[bool],
) -> list[int] | None:
    """Return the loads of a line that the Rust checker finds valid, or else None."""
