"""From the arguments of `albp-rs batch` to its entries, and from an entry to a job."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import click

from albp_rs.cli.messages import say, warn
from albp_rs.cli.options import solve_keywords, solve_options
from albp_rs.cli.reading import read_with_rules, reading_options
from albp_rs.errors import InputError
from albp_rs.io.formats.remarks import Remarks
from albp_rs.many.batch.entries import Entry, find_files, seen_from
from albp_rs.many.batch.manifest import read_manifest
from albp_rs.many.jobs import Item, as_outcome
from albp_rs.model.words import listing, refuse_warnings
from albp_rs.parameters import FILE_OPTIONS


@click.command()
@reading_options
@solve_options
def _row() -> None:
    """A manifest's cells mean exactly what the flags of the same names do."""


_FLAGS = {param.name: param for param in _row.params if param.name and param.expose_value}
_HEADERS = {
    spelling.lstrip("-").replace("-", "_"): name
    for name, flag in _FLAGS.items()
    for spelling in (name, *flag.opts)
}


def _value(name: str, text: str) -> Any:
    flag = _FLAGS[name]
    try:
        return flag.process_value(click.Context(_row), [text] if flag.multiple else text)
    except click.BadParameter as error:
        raise ValueError(error.message) from None


def _given(params: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in params.items() if value is not None}


def gather(
    paths: Sequence[str], manifest: str | None, output: str | None, params: dict[str, Any]
) -> list[Entry]:
    """Return the manifest's rows, and then each file once."""
    flags = _given(params)
    home = os.path.dirname(os.path.realpath(output)) if output else os.getcwd()
    remarks = Remarks()
    entries = [
        Entry(row.file, seen_from(home, row.file), _given(flags | row.flags), row.id, row.fault)
        for row in (
            read_manifest(manifest, _HEADERS, _value, remarks) if manifest is not None else ()
        )
    ]
    doubts = [f"{manifest}: {warning}" for warning in remarks.warnings]
    if "strict" in flags:
        refuse_warnings(doubts)
    warn(doubts)
    # A pattern such as lines/* takes in the results too, once they exist.
    ours = {os.path.realpath(output + end) for end in ("", ".outdated")} if output else set()
    paths = [path for path in paths if os.path.realpath(path) not in ours]
    helpers = filter(None, [manifest, *map(flags.get, FILE_OPTIONS)])
    files, others = find_files(paths, {*ours, *map(os.path.realpath, helpers)})
    if others:
        say(f"Left out, as not a kind of file that holds tasks: {listing(others, most=3)}.", True)
    distinct = {seen_from(home, file): file for file in files}
    return entries + [Entry(file, path, flags) for path, file in distinct.items()]


def load(entry: Entry) -> Item:
    """Read an entry's file, for `solve_many`."""
    # Taken before the read, so that an edit made meanwhile is noticed on resuming.
    _ = entry.fingerprint
    if entry.fault:
        return InputError(entry.fault)
    params = {"mix": None, **entry.flags}
    try:
        instance, rules = read_with_rules(entry.file, params)
        return instance, solve_keywords(params | rules)
    except Exception as error:
        return as_outcome(error)
