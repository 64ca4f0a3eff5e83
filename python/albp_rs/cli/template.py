"""`albp-rs template`: write a sheet to fill in."""

from __future__ import annotations

import click

from albp_rs.cli.messages import say
from albp_rs.cli.sections import SectionedCommand
from albp_rs.io.writing.template import write_template


@click.command(cls=SectionedCommand, short_help="Write a sheet to fill in with your tasks.")
@click.argument("file", default="line.xlsx")
def command(file: str) -> None:
    """Write FILE, by default line.xlsx: a few sample tasks, with every column explained.

    A name that ends in .csv or .ods gets the table alone. No file is overwritten.
    """
    write_template(file)
    name = f'"{file}"' if " " in file else file
    say(f"Wrote {file}. Put your tasks in place of the samples, and run:")
    say(f"  albp-rs solve {name} --takt 60")
