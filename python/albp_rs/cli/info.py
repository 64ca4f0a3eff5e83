"""`albp-rs info`: a line's size, work content, bounds and complexity, without solving it."""

from __future__ import annotations

import json
from typing import Any

import click

from albp_rs.cli import values
from albp_rs.cli.messages import say, warn
from albp_rs.cli.reading import models_option, read_instance, reading_options
from albp_rs.cli.sections import OUTPUT, PROBLEM, SectionedCommand, flag
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import plain, show
from albp_rs.model.words import counted, listing, safe

_EPILOG = """\b
Examples:
  albp-rs info line.xlsx
  albp-rs info line.csv --cycle-time 60 --json
"""


@click.command(
    cls=SectionedCommand, epilog=_EPILOG, short_help="Describe a line without solving it."
)
@click.argument("file")
@flag(
    PROBLEM,
    "--cycle-time",
    "--takt",
    type=values.Number(),
    metavar="C",
    help="Also give the bounds at this cycle time.  [default: the file's]",
)
@flag(OUTPUT, "--json", "as_json", is_flag=True, help="Print JSON alone.")
@reading_options
@models_option
def command(file: str, cycle_time: Any, as_json: bool, **params: Any) -> None:
    """Show how FILE is read, and its size, work content, bounds and complexity."""
    instance = read_instance(file, params, quiet_stdout=as_json)
    facts = instance.info(cycle_time)
    if as_json:
        warn(instance.warnings)
        click.echo(json.dumps(facts | {"warnings": list(instance.warnings)}, indent=2))
        return
    say("")
    for name, value in (_size(instance, facts) | _bounds(facts) | _rules(instance, facts)).items():
        if value:
            say(f"{name:<18}{value}", indent=18)
    if instance.warnings:
        say("")
        warn(instance.warnings, to_stderr=False)


def _size(instance: Instance, facts: dict[str, Any]) -> dict[str, str]:
    unit, task = facts["time_unit"], facts["longest_task"]
    label = f" ({safe(instance.labels[task])})" if task in instance.labels else ""
    spread = facts["time_variability"]
    return {
        "Tasks": str(facts["num_tasks"]),
        "Precedences": str(facts["num_precedences"]),
        "Work content": show(facts["total_time"], unit)
        + " (the models' mean)" * (not instance.has_times),
        "Task times": f"{show(facts['min_time'])} to {show(facts['max_time'], unit)}, "
        f"mean {show(facts['mean_time'], unit, 4)}",
        "Longest task": f"{safe(task)}{label}",
        "Order strength": f"{facts['order_strength']:.3f} of all pairs of tasks are ordered",
        "Time variability": f"{spread:.4g} (longest / shortest)" if spread else "",
    }


def _bounds(facts: dict[str, Any]) -> dict[str, str]:
    unit, bounds = facts["time_unit"], facts["bounds"]
    rows = {"Stations": str(facts["stations"] or "")}
    if facts["cycle_time"] is None:
        least = show(facts["max_time"], unit)
        return rows | {"Cycle time": f"at least {least}; pass --cycle-time for bounds on stations"}
    rows["Cycle time"] = show(facts["cycle_time"], unit)
    rows["Time interval"] = "{:.3g} to {:.3g} of the cycle time".format(*facts["time_interval"])
    if not bounds:
        overlong = listing(facts["overlong_tasks"], 4)
        return rows | {"Over the cycle": f"{overlong}; see --max-parallel of solve"}
    each = ", ".join(f"{name.replace('_', ' ')} {bound}" for name, bound in bounds.items())
    return rows | {"Lower bound": f"{counted(facts['lower_bound'], 'station')} ({each})"}


def _rules(instance: Instance, facts: dict[str, Any]) -> dict[str, str]:
    def some(count: int, noun: str) -> str:
        return counted(count, noun) if count else ""

    limits, unit = instance.limits, instance.time_unit
    return {
        "Together": some(facts["num_together"], "pair"),
        "Apart": some(facts["num_apart"], "pair"),
        "Allowed stations": some(facts["num_restricted"], "task"),
        "Current line": some(max(instance.current_stations.values(), default=0), "station"),
        "Capacities": listing(
            f"{name} (limit {show(limits[name])})" if name in limits else name
            for name in instance.attributes
        ),
        "Models": listing(
            f"{name} ({show(plain(sum(times.values())), unit)})"
            for name, times in instance.model_times.items()
        ),
    }
