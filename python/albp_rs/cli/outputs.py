"""`--json` and `-o`: where a command's answer goes."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import click

from albp_rs.cli.messages import say, warn
from albp_rs.cli.sections import OUTPUT, Command, flag
from albp_rs.errors import InputError
from albp_rs.io.atomic import ensure_writable
from albp_rs.model.result import Result
from albp_rs.report import extension_of
from albp_rs.report.document import json_text


def output_options(command: Command) -> Command:
    """Add `-o` (outputs) and `--json` (as_json) to a command."""
    text = "Print a JSON document, and nothing else, on standard output."
    command = flag(OUTPUT, "--json", "as_json", is_flag=True, help=text)(command)
    text = "Write a file: .html, .xlsx, .csv, .json, .svg, .png or .pdf. May repeat."
    names = ("-o", "--output", "outputs")
    return flag(OUTPUT, *names, multiple=True, metavar="PATH", help=text)(command)


def colour_option(command: Command) -> Command:
    """Add `--colour-by` to a command that reports one line."""
    text = "Colour the tasks by a column, such as machine, and give each value's share."
    names = ("--colour-by", "--color-by", "colour_by")
    return flag(OUTPUT, *names, metavar="COLUMN", help=text)(command)


def check_outputs(outputs: Sequence[str], inputs: Iterable[str | None]) -> None:
    """Refuse, before any work is done, a path that could not be written afterwards."""
    sources = list(inputs)
    for path in outputs:
        ensure_writable(path, sources)
        extension_of(path)


def print_json(document: dict[str, Any], doubts: Iterable[str]) -> None:
    """Print a document as the whole of standard output, and its warnings where a person looks."""
    warn(dict.fromkeys(doubts))
    click.echo(json_text(document), nl=False)


def print_result(result: Result, colour_by: str | None) -> None:
    """Print a result for a person. `--json` does not wait for these imports."""
    from albp_rs.report.terminal import Screen
    from albp_rs.report.terminal.line import print_line
    from albp_rs.report.view import View

    print_line(Screen(), View(result, colour_by))


def deliver(show: Callable[[], None], save: Callable[[str], None], outputs: Sequence[str]) -> None:
    """Show the answer and write each file. A failure of one costs none of the others."""
    written, faults = [], []
    try:
        show()
    finally:
        with warnings.catch_warnings(record=True) as caught:
            for path in dict.fromkeys(outputs):
                try:
                    save(path)
                    written.append(path)
                except InputError as error:
                    faults.append(str(error))
        warn(str(warning.message) for warning in caught)
        if written:
            say(f"Wrote {', '.join(written)}.", True)
        if faults:
            raise InputError("\n".join(faults))
