"""The flags that settle how a file is read, shared by every command that reads one."""

from __future__ import annotations

import contextlib
from typing import Any

from albp_rs.cli import values
from albp_rs.cli.messages import say
from albp_rs.cli.sections import READING, RESOURCES, SETUPS, STUDY, Command, flag
from albp_rs.io import read
from albp_rs.model.instance import Instance
from albp_rs.model.words import refuse_warnings
from albp_rs.parameters import FILE_OPTIONS
from albp_rs.report import require_column

# By keyword of `read`: the heading, the kind of value, its placeholder and the help.
# fmt: off
_FLAGS: dict[str, tuple[str, Any, str, str]] = {
    "sheet": (READING, str, "NAME", "The sheet that holds the tasks."),
    "header_row": (READING, str, "N", "The row of the headers, or none."),
    "id_column": (READING, str, "COLUMN",
                  "The column of task ids, by header, letter or number, or none."),
    "time_column": (READING, str, "COLUMN", "The column of times, which count as they stand."),
    "predecessor_column": (READING, str, "COLUMN", "The column of predecessors, or none."),
    "successor_column": (READING, str, "COLUMN", "The column of successors."),
    "roles": (READING, values.Pairs("COLUMN=ROLE"), "COLUMN=ROLE",
              "What a column holds, as in Qty=frequency or F=ignore. May repeat."),
    "skip_rows": (READING, values.Rows(), "ROW",
                  "Leave out a row, by number or name, or rows such as 9-12. May repeat."),
    "keep_rows": (READING, values.Rows(), "ROW",
                  "Take a row as a task, although it looks like a total. May repeat."),
    "precedences": (READING, str, "FILE",
                    "A file, or a sheet of the same workbook, that holds the arcs."),
    "time_unit": (READING, str, "UNIT", "The unit of the times: s, min, h, ms, cmin, dmh or tmu."),
    "decimal": (READING, str, "point|comma",
                "What separates the decimals in a number such as 1,250."),
    "encoding": (READING, str, "NAME", "The encoding of a text file, such as cp1252."),
    "rating": (STUDY, str, "SHARE", "The pace at which the tasks were observed, such as 110%."),
    "allowance": (STUDY, str, "SHARE", "Time added for rest and delays, such as 12%."),
    "skills": (RESOURCES, str, "FILE", "A file or sheet that says who can do what, and how fast."),
    "skills_as": (RESOURCES, str, "KIND",
                  "What its cells are: times, percent (of standard pace), factor (of standard "
                  "time), marks, or the levels that count, such as 3+."),
    "setups": (SETUPS, str, "FILE",
               "A file or sheet of setup times between tasks, as a matrix or a list of pairs."),
    "return_setups": (SETUPS, str, "FILE",
                      "The same, from a station's last task back to its first."),
}
# fmt: on
_SPELLINGS = {"roles": "column", "skip_rows": "skip_row", "keep_rows": "keep_row"}


def reading_options(command: Command) -> Command:
    """Add the flags of `read` to a command, and `--strict`."""
    strict = values.settings(bool, None)
    command = flag(READING, "--strict", help="Treat warnings as errors.", **strict)(command)
    for name, (section, kind, metavar, text) in reversed(_FLAGS.items()):
        spelling = "--" + _SPELLINGS.get(name, name).replace("_", "-")
        settings = values.settings(kind, metavar)
        command = flag(section, spelling, name, help=text, **settings)(command)
    return command


def models_option(command: Command) -> Command:
    """Add `--mix` to a command that needs the models' names but does not solve."""
    return flag(
        READING,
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
    """Return the reading flags that were given, as keywords of `read`.

    The columns that other flags name go along. Without `--mix`, several columns of times are two
    readings to choose from, and are not guessed to be models.
    """
    keywords = {name: params[name] for name in _FLAGS if params.get(name) is not None}
    keywords["models"] = tuple(params["mix"] or ()) if "mix" in params else None
    keywords["capacities"] = tuple(params.get("limit") or ())
    used = [*(params.get("changeover") or ()), *(params.get("walk") or ()), params.get("colour_by")]
    if any(used):
        keywords["used_columns"] = tuple(filter(None, used))
    return keywords


def input_files(params: dict[str, Any], *arguments: str | None) -> list[str | None]:
    """Return every file that a command reads, which it must therefore not write."""
    return [*arguments, *map(params.get, FILE_OPTIONS)]


def read_instance(path: str, params: dict[str, Any], *, quiet_stdout: bool) -> Instance:
    """Read a file with the flags in `params`, and say how it was read."""
    instance = read(path, **reading_keywords(params))
    # `solve -o line.html | head -1` must still solve and save.
    with contextlib.suppress(BrokenPipeError):
        say(f"{path}: {instance.notes[0]}", quiet_stdout, indent=4)
        for note in instance.notes[1:]:
            say(f"  {note}", quiet_stdout, indent=4)
    if params["strict"]:
        refuse_warnings(instance.warnings)
    if params.get("colour_by") is not None:
        require_column(instance, params["colour_by"])
    return instance
