"""The line that shows how a search is going."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import TYPE_CHECKING

from albp_rs.model.station import Progress
from albp_rs.report.text import number

if TYPE_CHECKING:
    from rich.live import Live

_QUIET_SECONDS = 0.15
"""Most runs are over by then, and show nothing."""
_FRAME_SECONDS = 0.1


class _Display:
    def __init__(self, time_limit: float, measure: str) -> None:
        self.time_limit, self.measure = time_limit, measure
        self.live: Live | None = None
        # A sweep restarts the solver's clock at each station count, so the display has its own.
        self.started, self.drawn = perf_counter(), 0.0

    def __call__(self, progress: Progress) -> None:
        seconds, (_, best, bound) = perf_counter() - self.started, progress
        if seconds < _QUIET_SECONDS or seconds - self.drawn < _FRAME_SECONDS:
            return
        self.drawn = seconds
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        from albp_rs.report.terminal import bar

        if self.live is None:
            self.live = Live(
                console=Console(stderr=True),
                transient=True,
                auto_refresh=False,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self.live.start()
        share, plain = seconds / max(self.time_limit, seconds), self.live.console.options.ascii_only
        text = Text.assemble((bar(share, 10, plain), "cyan"))
        text.append(f" {seconds:.1f} s  {self.measure}: ")
        text.append("no line yet" if best is None else f"best {number(best)}", "bold")
        text.append(f", lower bound {number(bound)}")
        text.append("  (Ctrl-C stops)", "dim")
        self.live.update(text, refresh=True)


@contextmanager
def live_progress(time_limit: float, measure: str) -> Iterator[Callable[[Progress], None] | None]:
    """Yield a progress callback for `solve`, or None when output is piped."""
    if not all(stream is not None and stream.isatty() for stream in (sys.stdout, sys.stderr)):
        yield None
        return
    display = _Display(time_limit, measure)
    try:
        yield display
    finally:
        if display.live is not None:
            display.live.stop()
