"""`albp-rs check`: verify and score a line."""

from __future__ import annotations

from typing import Any

import click

from albp_rs.cli import EXIT_NO_LINE
from albp_rs.cli.lines import judge, line_options, open_line
from albp_rs.cli.outputs import (
    check_outputs,
    colour_option,
    deliver,
    output_options,
    print_json,
    print_result,
)
from albp_rs.cli.reading import input_files
from albp_rs.cli.sections import SectionedCommand
from albp_rs.io.atomic import write_atomically
from albp_rs.report import extension_of, save
from albp_rs.report.document import json_text

_EPILOG = """\b
Examples:
  albp-rs check line.csv result.json
  albp-rs check plan.xlsx --cycle-time 60 -o plan.html

The exit code is 0 if the line keeps every rule, and 1 if it does not.
"""


@click.command(cls=SectionedCommand, epilog=_EPILOG, short_help="Verify and score a line.")
@click.argument("file")
@click.argument("line", required=False)
@line_options
@output_options
@colour_option
def command(
    file: str, line: str | None, outputs: tuple[str, ...], as_json: bool, **params: Any
) -> None:
    """Check a line against the tasks and rules in FILE, and list every violation.

    LINE is a result in JSON, or a table with a station column; by default, FILE itself.
    Options that are not given are taken from the line, and then from FILE.
    """
    line, colour_by = line or file, params["colour_by"]
    check_outputs(outputs, input_files(params, file, line))
    verdict = judge(open_line(line, file, params), line, file, params, quiet_stdout=as_json)
    result = verdict.result
    answer = result.to_dict() | {"valid": verdict.valid, "violations": list(verdict.violations)}

    def write(path: str) -> None:
        if extension_of(path) == "json":
            write_atomically(path, json_text(answer).encode())
        else:
            save(result, path, colour_by)

    deliver(
        lambda: print_json(answer, result.warnings) if as_json else print_result(result, colour_by),
        write,
        outputs,
    )
    if not verdict.valid:
        raise SystemExit(EXIT_NO_LINE)
