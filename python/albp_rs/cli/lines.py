"""Existing lines, as `check` and `compare` open them."""

from __future__ import annotations

import os
from typing import Any

from albp_rs.cli.options import check_options, solve_keywords
from albp_rs.cli.reading import read_instance, reading_keywords, reading_options
from albp_rs.cli.sections import READING, Command, flag
from albp_rs.errors import InputError
from albp_rs.io import read_line
from albp_rs.model.result import Result
from albp_rs.solving.check import Verdict, check


def line_options(command: Command) -> Command:
    """Add the flags that say how a line is read, and by which rules it is judged."""
    text = "The column that holds the line."
    column = flag(READING, "--station-column", metavar="COLUMN", help=text)
    return check_options(column(reading_options(command)))


def open_line(path: str, tasks: str, params: dict[str, Any]) -> dict[str, Any]:
    """Return a line's document. The reading flags are for the file of `tasks`."""
    holds_tasks = os.path.realpath(path) == os.path.realpath(tasks)
    reading = reading_keywords(params) if holds_tasks else {}
    return read_line(path, station_column=params["station_column"], **reading)


def as_stated(document: dict[str, Any], path: str) -> Result:
    """Return what a line's document says of itself."""
    try:
        return Result.from_dict(document)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def judge(
    document: dict[str, Any], path: str, tasks: str, params: dict[str, Any], *, quiet_stdout: bool
) -> Verdict:
    """Check the line from `path` against the file of `tasks`."""
    stated = as_stated(document, path).options
    # The reader is told which columns are in use: the models' are not rival columns of times.
    named = {key: params[key] or stated.get(key) for key in ("mix", "changeover", "walk")}
    named["limit"] = [*stated.get("limit", ()), *(params["limit"] or ())]
    instance = read_instance(tasks, params | named, quiet_stdout=quiet_stdout)
    return check(instance, document, **solve_keywords(params))
