"""What a worker does with a group of jobs, wherever it runs."""

from __future__ import annotations

import pickle
from collections.abc import Sequence
from contextlib import suppress
from time import perf_counter
from typing import NamedTuple, TypeAlias

from albp_rs.errors import AlbpError, InputError
from albp_rs.many.jobs import Job, as_outcome
from albp_rs.model.result import Result
from albp_rs.solving import plain
from albp_rs.solving.options import Flag, Options
from albp_rs.solving.solve import solve

Outcome: TypeAlias = Result | AlbpError


class Report(NamedTuple):
    """The outcomes of a group's first jobs, and the time that they took."""

    outcomes: list[Outcome]
    seconds: float


def solve_group(jobs: Sequence[Job], patience: float, stop: Flag) -> Report:
    """Solve jobs in turn, starting none after `patience` seconds.

    A group is sized on a guess that its jobs are quick. When the guess is wrong, the rest go
    back to be shared out, and do not wait in line for this one core.
    """
    started = perf_counter()
    outcomes: list[Outcome] = []
    if stop.is_set():
        return Report(outcomes, 0.0)
    quick = _solve_plain(jobs, patience, stop)
    for (instance, options), result in zip(jobs, quick, strict=False):
        outcome: Outcome
        try:
            outcome = result or solve(instance, cancel=stop, **options)
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A Rust panic is no Exception.
            outcome = as_outcome(error)
        if stop.is_set():
            break  # A run that was cut short is not this job's result.
        outcomes.append(outcome)
        if result is None and perf_counter() - started > patience:
            break
    return Report(outcomes, perf_counter() - started)


def _solve_plain(jobs: Sequence[Job], patience: float, stop: Flag) -> Sequence[Result | None]:
    """Solve the plain lines of a group that shares its options, releasing the GIL only once."""
    shared = jobs[0].options
    if len(jobs) > 1 and all(job.options is shared for job in jobs):
        with suppress(InputError):  # `solve` then gives each job the error.
            if plain.serves(options := Options.from_keywords(**shared, cancel=stop)):
                return plain.solve_all([job.instance for job in jobs], options, patience)
    return [None] * len(jobs)


def solve_parcel(parcel: bytes) -> bytes:
    """Run `solve_group` on pickled arguments. Dask would otherwise search every value in them."""
    jobs, patience, stop = pickle.loads(parcel)
    report = solve_group(jobs, patience, stop)
    for job, outcome in zip(jobs, report.outcomes, strict=False):
        if isinstance(outcome, Result) and outcome.instance is job.instance:
            outcome.instance = None  # The caller has it already.
    return pickle.dumps(report, pickle.HIGHEST_PROTOCOL)
