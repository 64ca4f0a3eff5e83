"""`--json` and `-o`: where a command's answer goes."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import click

from albp_rs.cli.sections import OUTPUT, Flag
from albp_rs.errors import InputError
from albp_rs.io.atomic import ensure_writable
from albp_rs.model.result import Result
from albp_rs.report import extension_of
from albp_rs.report.document import json_text
from albp_rs.report.text import printable

_Command = TypeVar("_Command", bound=Callable[..., Any])


def output_options(command: _Command) -> _Command:
    """Add `--json` (as_json) and `-o` (outputs) to a command."""
    command = click.option(
        "--json",
        "as_json",
        cls=Flag,
        section=OUTPUT,
        is_flag=True,
        help="Print a JSON document, and nothing else, on standard output.",
    )(command)
    return click.option(
        "-o",
        "--output",
        "outputs",
        cls=Flag,
        section=OUTPUT,
        multiple=True,
        metavar="PATH",
        help="Write a file: .html, .xlsx, .csv, .json, .svg, .png or .pdf. May repeat.",
    )(command)


def check_outputs(outputs: Sequence[str], inputs: Iterable[str | None]) -> None:
    """Refuse, before any work is done, a path that could not be written afterwards."""
    sources = list(inputs)
    for path in outputs:
        ensure_writable(path, sources)
        extension_of(path)


def print_json(document: dict[str, Any]) -> None:
    """Print a document as the whole of standard output."""
    click.echo(json_text(document), nl=False)


def print_result(result: Result) -> None:
    """Print a result for a person. Rich is loaded here, so that `--json` does not wait for it."""
    from albp_rs.report.terminal import console
    from albp_rs.report.terminal.line import print_line
    from albp_rs.report.view import View

    print_line(console(), View(result))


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
        for warning in caught:
            click.echo(f"Warning: {printable(str(warning.message))}", err=True)
        if written:
            click.echo(f"Wrote {', '.join(map(printable, written))}.", err=True)
        if faults:
            raise InputError("\n".join(faults))
