"""A line by task position."""

from collections.abc import Sequence
from typing import NamedTuple

from albp_rs.model.numbers import Exact


class Sequenced(NamedTuple):
    """One workplace's tasks in working order, and their starts if those are known."""

    side: str | None
    tasks: Sequence[int]
    starts: Sequence[Exact] = ()
    """Numerators over the denominator of the task times."""


class Line(NamedTuple):
    """Each station's tasks on the way out and on the way back, and its copies."""

    out: list[list[int]]
    back: list[list[int]]
    copies: list[int]
    operators: Sequence[str | None] = ()
    """By station, where operators differ."""
    workplaces: Sequence[Sequence[Sequenced]] = ()
    """By station, where stations have several."""

    def stations(self) -> list[list[int]]:
        """Return each station's tasks on both legs."""
        if not any(self.back):
            return self.out
        return [out + back for out, back in zip(self.out, self.back, strict=True)]

    def tasks(self, at: int) -> list[int]:
        """Return the tasks on both legs of one station, counted from 0."""
        return self.out[at] + self.back[at]

    def station_of(self) -> dict[int, int]:
        """Return each task's station, from 1."""
        return {task: at for at, tasks in enumerate(self.stations(), 1) for task in tasks}
