"""Run cases one after another, or in a process for each core."""

import argparse
import os
import re
import signal
import sys
from collections.abc import Callable, Container, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from benches.rows import Case, Row, append


def add_arguments(parser: argparse.ArgumentParser, time_limit: float | None) -> None:
    """Add the options that every benchmark of many cases has."""
    add = parser.add_argument
    add("--time-limit", type=float, default=time_limit, metavar="S", help="seconds a run")
    add(
        "--filter",
        type=pattern,
        default="",
        metavar="REGEX",
        help="only the cases whose name matches",
    )
    add("--jobs", type=count, default=1, help="cases at once, each in its own process")
    add("--save", type=Path, metavar="JSONL", help="append each run to this file")


def count(text: str) -> int:
    """Read a whole number above zero."""
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def run_all(
    work: Callable[[Case], list[Row]],
    cases: Sequence[Case],
    args: Any,
    threads: int = 1,
    saved: Container[object] = (),
) -> list[Row]:
    """Save each case's rows as soon as it ends. Ctrl-C keeps those that have."""
    if not cases:
        raise SystemExit("No case is selected.")
    if args.jobs > 1 and args.jobs * threads > cores():
        raise SystemExit(f"{args.jobs} jobs of {threads} threads do not fit {cores()} cores.")
    rows: list[Row] = []
    append(args.save, [])
    try:
        for done, batch in enumerate(_mapped(work, cases, args.jobs), 1):
            append(args.save, (row for row in batch if row.key not in saved))
            rows += batch
            for row in batch:
                for fault in row.faults:
                    print(f"FAULT {row.case}, {row.column}: {fault}", file=sys.stderr)
            if sys.stderr.isatty():
                print(f"{done}/{len(cases)}", end="\r", file=sys.stderr)
    except KeyboardInterrupt:
        print("Interrupted: these are the cases that ended.", file=sys.stderr)
    return rows


def _mapped(
    work: Callable[[Case], list[Row]], cases: Sequence[Case], jobs: int
) -> Iterator[list[Row]]:
    if jobs == 1:
        yield from map(work, cases)
        return
    executor = ProcessPoolExecutor(jobs, get_context("spawn"), _start_worker, (work,))
    try:
        for future in as_completed([executor.submit(_work_on, case) for case in cases]):
            yield future.result()
    finally:
        executor.shutdown(cancel_futures=True)


# The work may hold thousands of saved rows, so it is sent once and not with each case.
_work: list[Callable[[Case], list[Row]]] = []


def _start_worker(work: Callable[[Case], list[Row]]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _work.append(work)


def _work_on(case: Case) -> list[Row]:
    return _work[0](case)
