"""`albp-rs check`: verify and score a line."""

from __future__ import annotations

import os
from typing import Any

import click

from albp_rs.cli import EXIT_NO_LINE
from albp_rs.cli.options import check_options, solve_keywords
from albp_rs.cli.outputs import check_outputs, deliver, output_options, print_json, print_result
from albp_rs.cli.reading import input_files, read_instance, reading_keywords, reading_options
from albp_rs.cli.sections import READING, SectionedCommand, flag
from albp_rs.errors import InputError
from albp_rs.io import read_line
from albp_rs.io.atomic import write_atomically
from albp_rs.model.result import Result
from albp_rs.report import extension_of
from albp_rs.report.document import json_text
from albp_rs.solving.check import check

_EPILOG = """\b
Examples:
  albp-rs check line.csv result.json
  albp-rs check plan.xlsx --cycle-time 60 -o plan.html

The exit code is 0 if the line keeps every rule, and 1 if it does not.
"""


@click.command(cls=SectionedCommand, epilog=_EPILOG, short_help="Verify and score a line.")
@click.argument("file")
@click.argument("line", required=False)
@check_options
@output_options()
@reading_options
@flag(READING, "--station-column", metavar="COLUMN", help="The column that holds the line.")
def command(
    file: str, line: str | None, outputs: tuple[str, ...], as_json: bool, **params: Any
) -> None:
    """Check a line against the tasks and rules in FILE, and list every violation.

    LINE is a result in JSON, or a table with a station column; by default, FILE itself.
    Options that are not given are taken from the line, and then from FILE.
    """
    keywords, column = solve_keywords(params), params["station_column"]
    check_outputs(outputs, input_files(params, file, line))
    if line is None or os.path.realpath(line) == os.path.realpath(file):
        document = read_line(file, station_column=column, **reading_keywords(params))
    else:
        document = read_line(line, station_column=column)
    try:
        claimed = Result.from_dict(document)
    except InputError as error:
        raise InputError(f"{line or file}: {error}") from None
    # The reader needs the models' names to tell their columns from rival columns of times.
    params["mix"] = params["mix"] or claimed.mix
    params["limit"] = {**claimed.limits, **(params["limit"] or {})}
    verdict = check(read_instance(file, params, quiet_stdout=as_json), document, **keywords)

    result = verdict.result
    result.conflicts = verdict.violations
    answer = result.to_dict() | {"valid": verdict.valid, "violations": list(verdict.violations)}

    def save(path: str) -> None:
        if extension_of(path) == "json":
            write_atomically(path, json_text(answer).encode())
        else:
            result.save(path)

    deliver(
        lambda: print_json(answer, result.warnings) if as_json else print_result(result),
        save,
        outputs,
    )
    if not verdict.valid:
        raise SystemExit(EXIT_NO_LINE)
