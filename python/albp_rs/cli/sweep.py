"""`albp-rs sweep`: the trade-off between stations and cycle time."""

from __future__ import annotations

from typing import Any

import click

from albp_rs.cli import EXIT_INTERRUPTED, EXIT_NO_LINE
from albp_rs.cli.options import keyword_option, solve_keywords, solve_options_without
from albp_rs.cli.outputs import check_outputs, deliver, output_options, print_json
from albp_rs.cli.progress import live_progress
from albp_rs.cli.reading import input_files, read_instance, reading_options
from albp_rs.cli.sections import SectionedCommand
from albp_rs.errors import Interrupted
from albp_rs.model.result import Result
from albp_rs.report import save_sweep
from albp_rs.report.document import sweep_document
from albp_rs.solving.options import Options
from albp_rs.solving.sweep import sweep

_EPILOG = """\b
Examples:
  albp-rs sweep line.csv
  albp-rs sweep line.csv --stations 6-12 -o sweep.html
"""


@click.command(
    cls=SectionedCommand, epilog=_EPILOG, short_help="Compare station counts by cycle time."
)
@click.argument("file")
@keyword_option("stations", "The station counts to try.  [default: up to 20 useful ones]", "A-B")
@keyword_option("cycle_time", "Mark this takt, and the first count that meets it.")
@keyword_option("time_limit", f"Seconds for the whole sweep.  [default: {Options.time_limit:g}]")
@solve_options_without({"stations", "cycle_time", "time_limit"})
@output_options
@reading_options
def command(file: str, outputs: tuple[str, ...], as_json: bool, **params: Any) -> None:
    """Find the shortest cycle time of the line in FILE for each number of stations."""
    check_outputs(outputs, input_files(params, file))
    instance = read_instance(file, params, quiet_stdout=as_json)
    keywords = solve_keywords(params)
    interrupted = False
    try:
        with live_progress(
            keywords.get("time_limit", Options.time_limit), "cycle time"
        ) as progress:
            results = sweep(instance, progress=progress, **keywords)
    except Interrupted as interrupt:
        results, interrupted = interrupt.results, True

    deliver(lambda: _show(results, as_json), lambda path: save_sweep(results, path), outputs)
    if interrupted:
        click.echo("Interrupted. These are the results so far.", err=True)
        raise SystemExit(EXIT_INTERRUPTED)
    if not any(result.stations for result in results):
        raise SystemExit(EXIT_NO_LINE)


def _show(results: list[Result], as_json: bool) -> None:
    if as_json:
        print_json(sweep_document(results), (w for each in results for w in each.warnings))
        return
    from albp_rs.report.terminal import Screen
    from albp_rs.report.terminal.sweep import print_sweep

    print_sweep(Screen(), results)
