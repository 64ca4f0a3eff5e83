"""A batch's progress bar and its closing summary."""

from __future__ import annotations

import contextlib
from collections import Counter
from collections.abc import Callable, Iterator
from time import perf_counter

from albp_rs.many.batch.records import STATUSES
from albp_rs.model.words import counted


class Tally:
    """The statuses so far, those of an earlier run included."""

    def __init__(self, total: int, earlier: Counter[str]) -> None:
        self.total = total
        self.counts = earlier.copy()
        self._earlier = earlier.total()
        self._started = perf_counter()

    def statuses(self) -> str:
        found = [(self.counts[status], status) for status in STATUSES if self.counts[status]]
        return ", ".join(counted(n, s) if s == "error" else f"{n} {s}" for n, s in found)

    def summary(self) -> str:
        done, seconds = self.counts.total(), perf_counter() - self._started
        share = "" if done == self.total else f"{done} of "
        earlier = f" ({self._earlier} from an earlier run)" if self._earlier else ""
        head = f"{share}{counted(self.total, 'instance')} in {seconds:.1f} s{earlier}"
        return f"{head}: {self.statuses()}." if done else f"{head}."

    @contextlib.contextmanager
    def counting(self, *, show: bool) -> Iterator[Callable[[str], None]]:
        """Yield a function that counts one status, and moves a bar if one is shown."""
        if not show:
            yield lambda status: self.counts.update([status])
            return
        from rich import progress
        from rich.console import Console

        columns = (
            progress.BarColumn(bar_width=20),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.description}"),
        )
        console = Console(stderr=True)
        with progress.Progress(
            *columns, console=console, transient=True, redirect_stdout=False
        ) as bar:
            task = bar.add_task(self.statuses(), total=self.total, completed=self._earlier)

            def count(status: str) -> None:
                self.counts[status] += 1
                bar.update(task, advance=1, description=self.statuses())

            yield count
