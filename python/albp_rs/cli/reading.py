"""The flags that settle how a file is read, shared by every command that reads one."""

from __future__ import annotations

import contextlib
import os
from typing import Any

from albp_rs.cli import values
from albp_rs.cli.messages import say
from albp_rs.cli.sections import READING, RESOURCES, SETUPS, STUDY, Command, flag
from albp_rs.errors import InputError
from albp_rs.io.formats.remarks import Remarks
from albp_rs.io.options import Reading
from albp_rs.io.reader import read_opened
from albp_rs.io.source import open_source
from albp_rs.io.table.context import Context
from albp_rs.model.instance import Instance
from albp_rs.model.words import listing, refuse_warnings
from albp_rs.parameters import FILE_OPTIONS
from albp_rs.report import require_column
from albp_rs.solving.options import Options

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
# The rules of a saved line that an `Instance` has no place for, but for those on its moves.
_SAVED_RULES = (
    *("mix", "mix_rule", "max_parallel", "max_operators", "cv", "absent", "pin_operator"),
    *("max_machines", "machine_stock", "fewest_machines", "changeover", "walk"),
)
_UNSET: tuple[object, ...] = (None, [])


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
    keywords["models"] = (params["mix"] or ()) if "mix" in params else None
    keywords["capacities"] = params.get("limit") or ()
    used = [*(params.get("changeover") or ()), *(params.get("walk") or ()), params.get("colour_by")]
    if any(used):
        keywords["used_columns"] = tuple(filter(None, used))
    return keywords


def input_files(params: dict[str, Any], *arguments: str | None) -> list[str | None]:
    """Return every file that a command reads, which it must therefore not write."""
    return [*arguments, *map(params.get, FILE_OPTIONS)]


def read_with_rules(path: str, params: dict[str, Any]) -> tuple[Instance, dict[str, Any]]:
    """Return a file's instance, and the rules saved with it for which no flag was given."""
    reading, notes, rules = Reading.of(reading_keywords(params)), list[str](), {}
    opened = open_source(path, reading, notes)
    if opened.sheets is not None:
        from albp_rs.io.companions.saved import take_settings

        saved = take_settings(opened.sheets, reading, path, Remarks())[1]
        rules = {
            key: saved[key] for key in _SAVED_RULES if key in saved and params.get(key) in _UNSET
        }
        if reading.time_column is not None:
            rules.pop("mix", None)
        try:
            Options.from_keywords(**rules)
        except InputError as error:
            raise InputError(f"{path}, in its saved settings: {error}") from None
        reading = Reading.of(reading_keywords(params | rules))
    name = os.path.splitext(os.path.basename(path))[0]
    return read_opened(opened, notes, Context(path, reading), name), rules


def read_instance(path: str, params: dict[str, Any], *, quiet_stdout: bool) -> Instance:
    """Read a file with the flags in `params`, add its saved rules to those, and say so."""
    instance, rules = read_with_rules(path, params)
    taken = [f"--{key.replace('_', '-')}" for key in rules if key in params]
    params.update(rules)
    # `solve -o line.html | head -1` must still solve and save.
    with contextlib.suppress(BrokenPipeError):
        say(f"{path}: {instance.notes[0]}", quiet_stdout, indent=4)
        for note in instance.notes[1:]:
            say(f"  {note}", quiet_stdout, indent=4)
        if taken:
            say(f"  Taken as saved: {listing(taken, len(taken))}.", quiet_stdout, indent=4)
    if params["strict"]:
        refuse_warnings(instance.warnings)
    if params.get("colour_by") is not None:
        require_column(instance, params["colour_by"])
    return instance
