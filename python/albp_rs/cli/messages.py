"""Sentences for the terminal. Any of them may hold a user's text."""

from __future__ import annotations

import sys
import textwrap
from collections.abc import Iterable

import click

from albp_rs.report.text import printable


def say(text: str, to_stderr: bool = False, *, indent: int = 2) -> None:
    """Print one line. A terminal would cut it anywhere, so there it is wrapped between words."""
    text, stream = printable(text), sys.stderr if to_stderr else sys.stdout
    if stream is not None and stream.isatty():
        import shutil

        width = max(shutil.get_terminal_size().columns, 2 * indent + 1)
        text = textwrap.fill(
            text,
            width,
            subsequent_indent=" " * indent,
            break_long_words=False,
            break_on_hyphens=False,
        )
    click.echo(text, err=to_stderr)


def warn(warnings: Iterable[str], to_stderr: bool = True) -> None:
    for warning in warnings:
        say(f"Warning: {warning}", to_stderr)


def fail(message: str) -> None:
    """Print an error, which may have several lines."""
    for line in f"Error: {message}".split("\n"):
        say(line, True)
