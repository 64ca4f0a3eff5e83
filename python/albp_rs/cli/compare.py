"""`albp-rs compare`: set lines side by side."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import click

from albp_rs.cli.lines import as_stated, judge, line_options, open_line
from albp_rs.cli.messages import say
from albp_rs.cli.options import solve_keywords
from albp_rs.cli.outputs import check_outputs, deliver, output_options, print_json
from albp_rs.cli.reading import input_files
from albp_rs.cli.sections import PROBLEM, SectionedCommand, flag
from albp_rs.errors import InputError
from albp_rs.model.result import Result
from albp_rs.model.words import refuse_warnings
from albp_rs.report import save_comparison
from albp_rs.report.document import comparison_document

_EPILOG = """\b
Examples:
  albp-rs compare straight.json u.json
  albp-rs compare today.xlsx new.json --takt 55 -o compare.html
  albp-rs compare old.json new.json --tasks retimed.csv
"""


@click.command(cls=SectionedCommand, epilog=_EPILOG, short_help="Set lines side by side.")
@click.argument("paths", nargs=-1, metavar="LINE LINE...")
@flag(PROBLEM, "--tasks", metavar="FILE", help="Score every line afresh with this file's tasks.")
@line_options
@output_options
def command(
    paths: tuple[str, ...],
    tasks: str | None,
    outputs: tuple[str, ...],
    as_json: bool,
    **params: Any,
) -> None:
    """Compare the figures and loads of lines, and show what moved from the first.

    A LINE is a result in JSON, which stands as it was solved, or a table with a station column,
    which is scored as by `check`.
    """
    if len(set(paths)) < 2:
        raise click.UsageError("Name two lines or more: albp-rs compare old.json new.json")
    check_outputs(outputs, input_files(params, tasks, *paths))
    lines = {name: _line(path, tasks, params, as_json) for name, path in _named(paths).items()}
    deliver(lambda: _show(lines, as_json), lambda path: save_comparison(lines, path), outputs)


def _named(paths: Sequence[str]) -> dict[str, str]:
    """Name the lines by as little of their paths as tells them apart."""
    files = [os.path.basename(path) for path in paths]
    stems = [os.path.splitext(file)[0] for file in files]
    names = next((each for each in (stems, files) if len(set(each)) == len(paths)), paths)
    return dict(zip(names, paths, strict=True))


def _line(path: str, tasks: str | None, params: dict[str, Any], as_json: bool) -> Result:
    document = open_line(path, tasks or path, params)
    if "status" in document and (tasks is None or not document.get("stations")):
        result = as_stated(document, path)
        if params["strict"]:
            refuse_warnings(result.warnings)
        if solve_keywords(params).keys() - {"strict"}:
            say(
                f"{path} stands as it was solved. To score it by these flags, add --tasks.", as_json
            )
        return result
    try:
        return judge(document, path, tasks or path, params, quiet_stdout=as_json).result
    except InputError as error:
        message = str(error) if str(error).startswith(tasks or path) else f"{path}: {error}"
        hint = (
            "" if tasks else "\nIf its tasks and times are in another file, name that with --tasks."
        )
        raise InputError(message + hint) from None


def _show(lines: dict[str, Result], as_json: bool) -> None:
    if as_json:
        doubts = (f"{name}: {text}" for name, line in lines.items() for text in line.warnings)
        print_json(comparison_document(lines), doubts)
        return
    from albp_rs.report.terminal import Screen
    from albp_rs.report.terminal.comparison import print_comparison

    print_comparison(Screen(), lines)
