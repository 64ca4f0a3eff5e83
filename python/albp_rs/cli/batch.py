"""`albp-rs batch`: many files in, one JSON line for each out."""

from __future__ import annotations

import os
import sys
from contextlib import ExitStack, closing
from typing import Any

import click

from albp_rs.cli import EXIT_BAD_INPUT, EXIT_NO_LINE, batch_inputs
from albp_rs.cli.messages import fail, say, warn
from albp_rs.cli.options import solve_keywords, solve_options
from albp_rs.cli.reading import reading_options
from albp_rs.cli.sections import OUTPUT, SectionedCommand, flag
from albp_rs.errors import InputError
from albp_rs.limits import MAX_THREADS
from albp_rs.many import solve_many
from albp_rs.many.batch import records
from albp_rs.many.batch.connect import connect
from albp_rs.many.batch.entries import SUFFIXES, Entry
from albp_rs.many.batch.journal import Journal
from albp_rs.many.batch.resume import Plan, plan
from albp_rs.many.batch.tally import Tally
from albp_rs.many.jobs import check_shared
from albp_rs.model.words import counted
from albp_rs.solving.options import Options

_BATCH = "The batch"
_NOT_JSON_LINES = {*SUFFIXES, ".html", ".svg", ".png", ".pdf"} - {".json", ".txt"}

_EPILOG = """\b
Examples:
  albp-rs batch lines/ --time-limit 2 -o results.jsonl
  albp-rs batch --manifest cases.csv -o results.jsonl --resume

Exit codes: 0 every instance has a line; 1 some have none; 2 some could not be read, or the
batch could not go on; 130 interrupted.
"""


@click.command(cls=SectionedCommand, epilog=_EPILOG)
@click.argument("paths", nargs=-1, metavar="[FILE|FOLDER]...")
@flag(
    OUTPUT,
    "-o",
    "--output",
    metavar="FILE",
    help="Append one JSON line for each result.  [default: standard output]",
)
@flag(
    OUTPUT,
    "--resume",
    is_flag=True,
    help="Solve only what the output lacks, or holds for other inputs or options.",
)
@flag(
    _BATCH,
    "--manifest",
    metavar="FILE",
    help="A table with a file column, and a column for each option that varies.",
)
@flag(
    _BATCH,
    "--workers",
    type=click.IntRange(1, MAX_THREADS),
    metavar="N",
    help="Instances to solve at once.  [default: one for each core]",
)
@flag(_BATCH, "--scheduler", metavar="ADDRESS", help="Solve on the workers of this Dask scheduler.")
@solve_options
@reading_options
def command(
    paths: tuple[str, ...],
    output: str | None,
    resume: bool,
    manifest: str | None,
    workers: int | None,
    scheduler: str | None,
    **params: Any,
) -> None:
    """Solve many files, and write one JSON line for each.

    The options apply to every instance. Each has one thread, unless --threads says otherwise.
    """
    if not paths and manifest is None:
        raise click.UsageError("Name files or folders to solve, or give --manifest.")
    output = _checked_output(output, resume, paths)
    keywords = solve_keywords(params)
    threads = (check_shared(keywords) if manifest else Options.from_keywords(**keywords)).threads
    entries = batch_inputs.gather(paths, manifest, output, params)

    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(closing(connect(scheduler)))
        journal = stack.enter_context(closing(Journal(output)))
        todo, done, _ = _left_to_do(entries, journal, resume)
        if client is not None and todo and not client.nthreads():
            say("The scheduler has no workers yet. Waiting for one; Ctrl-C stops.", True)
        items = map(batch_inputs.load, todo)
        outcomes = solve_many(items, executor=client, workers=workers, threads=threads)
        tally = Tally(len(entries), done)
        stack.callback(_conclude, tally, journal)
        stack.enter_context(closing(outcomes))
        bar = sys.stderr.isatty() and (journal.is_file or not sys.stdout.isatty())
        with tally.counting(show=bar) as count:
            for entry, outcome in zip(todo, outcomes, strict=True):
                line = records.document(entry, outcome)
                journal.append(records.encode(line))
                count(line)

    if tally.counts["error"]:
        sys.exit(EXIT_BAD_INPUT)
    if tally.counts["infeasible"] or tally.counts["unknown"]:
        sys.exit(EXIT_NO_LINE)


def _checked_output(output: str | None, resume: bool, paths: tuple[str, ...]) -> str | None:
    if output is None or output == "-":
        if resume:
            raise click.UsageError("--resume needs the file of earlier results: give -o FILE.")
        return None
    if os.path.splitext(output)[1].lower() in _NOT_JSON_LINES or paths == (output,):
        raise InputError(f"batch writes JSON lines, so not to {output}. Try -o results.jsonl.")
    return output


def _left_to_do(entries: list[Entry], journal: Journal, resume: bool) -> Plan:
    if resume and not journal.is_file:
        raise InputError(f"--resume needs an ordinary file, which {journal.name} is not.")
    if not journal.size:
        return Plan(entries, [], set())
    if not resume:
        raise InputError(
            f"{journal.name} is not empty. Add --resume to carry on with it, "
            "or choose another name."
        )
    left = plan(entries, journal.recover())
    if left.outdated:
        aside, count = journal.set_aside(left.outdated), counted(len(left.outdated), "result")
        say(f"Inputs or options have changed, or a run failed: moved {count} to {aside}.", True)
    return left


def _conclude(tally: Tally, journal: Journal) -> None:
    warn(tally.warnings)
    if more := tally.with_warnings - len(tally.warnings):
        say(f'See also the "warnings" of {counted(more, "line")} in {journal.name}.', True)
    for error in tally.errors:
        fail(error)
    if more := tally.counts["error"] - len(tally.errors):
        say(f'See also {counted(more, "line")} with "status": "error" in {journal.name}.', True)
    say(tally.summary(), not journal.is_file)
    if journal.is_file:
        unfinished = tally.counts.total() < tally.total
        say(f"Results are in {journal.name}.{' Add --resume to carry on.' * unfinished}")
