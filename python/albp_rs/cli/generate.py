"""`albp-rs generate`: make a random instance."""

from __future__ import annotations

import inspect
import json
from typing import Any

import click

from albp_rs.cli.messages import say
from albp_rs.cli.sections import SectionedCommand
from albp_rs.cli.values import Number
from albp_rs.generator import DISTRIBUTIONS, generate
from albp_rs.io import write_instance
from albp_rs.io.atomic import ensure_writable
from albp_rs.model.words import counted

_DEFAULTS = {
    name: each.default
    for name, each in inspect.signature(generate).parameters.items()
    if each.kind is each.KEYWORD_ONLY
}

_EPILOG = """\b
Examples:
  albp-rs generate 100 -o line.alb
  albp-rs generate 400 --order-strength 0.9 --seed 7 -o hard.alb
"""


@click.command(
    cls=SectionedCommand,
    epilog=_EPILOG,
    context_settings={"default_map": _DEFAULTS, "show_default": True},
)
@click.argument("num_tasks", metavar="TASKS", type=int)
@click.option(
    "--order-strength",
    type=Number(),
    help="The share of task pairs that precedence orders: 0 is no arcs, 1 a chain.",
)
@click.option(
    "--distribution",
    type=click.Choice(list(DISTRIBUTIONS)),
    help="Times peak at a quarter of the cycle time, at a half, or at one and three quarters.",
)
@click.option("--variability", type=Number(), help="The longest time over the shortest.")
@click.option("--cycle-time", type=int, help="Times are whole numbers up to this.")
@click.option("--seed", type=int, help="The same seed and options give the same instance.")
@click.option(
    "-o",
    "--output",
    metavar="PATH",
    help="The file to write; its extension chooses the format. Without it, JSON is printed.",
)
def command(output: str | None, **keywords: Any) -> None:
    """Make a seeded random instance of TASKS tasks."""
    if output is not None:
        ensure_writable(output)
    instance = generate(**keywords)
    if output is None:
        click.echo(json.dumps(instance.to_dict()))
        return
    write_instance(instance, output)
    say(
        f"Wrote {output}: {counted(instance.num_tasks, 'task')}, "
        f"{counted(len(instance.precedences), 'arc')}, "
        f"order strength {instance.info()['order_strength']:.3f}, cycle time {instance.cycle_time}."
    )
