"""`albp-rs solve`: balance a line."""

from __future__ import annotations

from typing import Any

import click

from albp_rs.cli import EXIT_INTERRUPTED, EXIT_NO_LINE
from albp_rs.cli.messages import say
from albp_rs.cli.options import solve_keywords, solve_options
from albp_rs.cli.outputs import (
    check_outputs,
    colour_option,
    deliver,
    output_options,
    print_json,
    print_result,
)
from albp_rs.cli.progress import live_progress
from albp_rs.cli.reading import input_files, read_instance, reading_options
from albp_rs.cli.sections import SectionedCommand
from albp_rs.errors import Interrupted
from albp_rs.model.instance import Instance
from albp_rs.report import save
from albp_rs.solving.options import Options
from albp_rs.solving.solve import solve

_EPILOG = """\b
Examples:
  albp-rs solve line.csv --cycle-time 60
  albp-rs solve line.xlsx --demand 480 --available 7.5h -o line.html
  albp-rs solve line.csv --stations 6 --layout u
  albp-rs solve line.csv --cycle-time 55 --from old.json --max-moves 4
  albp-rs solve line.csv --skills skills.csv --from monday.json --absent Ana
  albp-rs solve line.alb --method aco-bs --time-limit 2 --json

Ctrl-C stops the search, and the best line so far is printed and saved.
"""


@click.command(cls=SectionedCommand, epilog=_EPILOG, short_help="Balance a line.")
@click.argument("file")
@solve_options
@output_options
@colour_option
@reading_options
def command(file: str, outputs: tuple[str, ...], as_json: bool, **params: Any) -> None:
    """Balance the line in FILE: a CSV, TSV, XLSX, XLS, ODS, JSON, .alb or .IN2 file."""
    colour_by = params["colour_by"]
    check_outputs(outputs, input_files(params, file))
    Options.from_keywords(**solve_keywords(params))  # A wrong flag is named before any reading.
    instance = read_instance(file, params, quiet_stdout=as_json)
    keywords = solve_keywords(params)
    options = Options.from_keywords(**keywords)
    interrupted = False
    try:
        with live_progress(options.time_limit, _measure(instance, options)) as progress:
            result = solve(instance, progress=progress, **keywords)
    except Interrupted as interrupt:
        result, interrupted = interrupt.result, True

    deliver(
        lambda: (
            print_json(result.to_dict(), result.warnings)
            if as_json
            else print_result(result, colour_by)
        ),
        lambda path: save(result, path, colour_by),
        outputs,
    )
    if interrupted:
        click.echo(
            "Interrupted." + " This is the best line so far." * bool(result.stations), err=True
        )
        raise SystemExit(EXIT_INTERRUPTED)
    if not result.stations:
        if as_json:
            say(f"No line ({result.status}). {result.reason}", True)
        raise SystemExit(EXIT_NO_LINE)


def _measure(instance: Instance, options: Options) -> str:
    """Name what the progress figures count."""
    if isinstance(options.stations, tuple):
        return "stations x cycle"
    if options.cycle_time or options.demand or (instance.cycle_time and not options.stations):
        return "operators" if (options.max_operators or 1) > 1 else "stations"
    return "cycle time"
