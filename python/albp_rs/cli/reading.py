"""The flags that settle how a file is read, shared by every command that reads one."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import Any, TypeVar

import click

from albp_rs.io import read
from albp_rs.model.instance import Instance
from albp_rs.report.text import printable

_Command = TypeVar("_Command", bound=Callable[..., Any])

_FLAGS = {
    "sheet": ("NAME", "The sheet that holds the tasks."),
    "id_column": ("COLUMN", "The column of task ids, by header, letter or number."),
    "time_column": ("COLUMN", "The column of times."),
    "predecessor_column": ("COLUMN", "The column of predecessors, or `none`."),
    "successor_column": ("COLUMN", "The column of successors."),
    "precedences": ("FILE", "A file, or a sheet of the same workbook, that holds the arcs."),
    "time_unit": ("UNIT", "The unit of the times: s, min, h, ms, cmin, dmh or tmu."),
    "decimal": ("point|comma", "What separates the decimals in a number such as 1,250."),
    "encoding": ("NAME", "The encoding of a text file, such as cp1252."),
}


def reading_options(command: _Command) -> _Command:
    """Add the flags of `read` to a command."""
    for name, (metavar, text) in reversed(_FLAGS.items()):
        command = click.option(f"--{name.replace('_', '-')}", metavar=metavar, help=text)(command)
    return command


def models_option(command: _Command) -> _Command:
    """Add `--mix` to a command that needs the models' names but does not solve."""
    return click.option(
        "--mix",
        metavar="A,B",
        multiple=True,
        callback=lambda _, __, given: [
            name
            for each in given
            for part in each.split(",")
            if (name := part.split("=")[0].strip())
        ],
        help="The models, if the table has a column of times for each.",
    )(command)


def reading_keywords(params: dict[str, Any]) -> dict[str, Any]:
    """Pop the reading flags from `params`, and return them as keywords of `read`.

    The names in `--mix` and `--limit` go along, and stay in `params`. Without `--mix`, several
    columns of times are two readings to choose from, and are not guessed to be models.
    """
    keywords = {name: value for name in _FLAGS if (value := params.pop(name, None)) is not None}
    keywords["models"] = tuple(params["mix"] or ()) if "mix" in params else None
    keywords["capacities"] = tuple(params.get("limit") or ())
    return keywords


def read_instance(path: str, params: dict[str, Any], *, quiet_stdout: bool) -> Instance:
    """Read a file with the flags that are popped from `params`, and say how it was read."""
    instance = read(path, **reading_keywords(params))
    # `solve -o line.html | head -1` must still solve and save.
    with contextlib.suppress(BrokenPipeError):
        say(f"{path}: {instance.notes[0]}", quiet_stdout)
        for note in instance.notes[1:]:
            say(f"  {note}", quiet_stdout)
    return instance


def say(text: str, to_stderr: bool = False) -> None:
    """Print a line that may hold a user's text."""
    click.echo(printable(text), err=to_stderr)
