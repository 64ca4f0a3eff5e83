"""A batch's progress bar and its closing summary."""

from __future__ import annotations

import contextlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from time import perf_counter
from typing import Any

from albp_rs.many.batch.records import STATUSES, Record
from albp_rs.model.words import counted

_MOST_SHOWN = 10


class Tally:
    """The statuses so far, those of an earlier run included, and this run's first messages."""

    def __init__(self, total: int, earlier: Sequence[Record]) -> None:
        self.total = total
        self.counts = Counter(record.status for record in earlier)
        self.with_warnings = sum(record.has_warnings for record in earlier)
        self.errors: list[str] = []
        self.warnings: list[str] = []
        self._earlier = len(earlier)
        self._started = perf_counter()

    def add(self, line: Mapping[str, Any]) -> None:
        """Count one line of the output."""
        self.counts[line["status"]] += 1
        if "error" in line:
            # Its first line, and the next if the first only leads up to that.
            _keep(self.errors, line["file"], line["error"].replace(":\n", ": ").partition("\n")[0])
        if warnings := line.get("warnings"):
            self.with_warnings += 1
            more = f" ({len(warnings) - 1} more)" if len(warnings) > 1 else ""
            _keep(self.warnings, line["file"], warnings[0] + more)

    def statuses(self) -> str:
        found = [(self.counts[status], status) for status in STATUSES if self.counts[status]]
        return ", ".join(counted(n, s) if s == "error" else f"{n} {s}" for n, s in found)

    def summary(self) -> str:
        done, seconds = self.counts.total(), perf_counter() - self._started
        share = "" if done == self.total else f"{done} of "
        earlier = f" ({self._earlier} from an earlier run)" if self._earlier else ""
        head = f"{share}{counted(self.total, 'instance')} in {seconds:.1f} s{earlier}"
        doubts = f"; {self.with_warnings} with warnings" if self.with_warnings else ""
        return f"{head}: {self.statuses()}{doubts}." if done else f"{head}."

    @contextlib.contextmanager
    def counting(self, *, show: bool) -> Iterator[Callable[[Mapping[str, Any]], None]]:
        """Yield a function that counts one line, and moves a bar if one is shown."""
        if not show:
            yield self.add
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

            def count(line: Mapping[str, Any]) -> None:
                self.add(line)
                bar.update(task, advance=1, description=self.statuses())

            yield count


def _keep(messages: list[str], file: str, message: str) -> None:
    if len(messages) < _MOST_SHOWN:
        messages.append(message if file in message else f"{file}: {message}")
