"""`albp-rs info`: a line's size, work content, bounds and complexity, without solving it."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any

import click

from albp_rs.cli.messages import say, warn
from albp_rs.cli.options import keyword_option
from albp_rs.cli.reading import models_option, read_instance, reading_options
from albp_rs.cli.sections import OUTPUT, SectionedCommand, flag
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import plain, show
from albp_rs.model.words import counted, listing, safe
from albp_rs.solving.values import in_unit

_EPILOG = """\b
Examples:
  albp-rs info line.xlsx
  albp-rs info line.csv --cycle-time 60 --json
"""


@click.command(
    cls=SectionedCommand, epilog=_EPILOG, short_help="Describe a line without solving it."
)
@click.argument("file")
@keyword_option("cycle_time", "Also give the bounds at this cycle time.  [default: the file's]")
@flag(OUTPUT, "--json", "as_json", is_flag=True, help="Print JSON alone.")
@reading_options
@models_option
def command(file: str, cycle_time: Any, as_json: bool, **params: Any) -> None:
    """Show how FILE is read, and its size, work content, bounds and complexity."""
    instance = read_instance(file, params, quiet_stdout=as_json)
    if cycle_time is not None:
        cycle_time = in_unit(cycle_time, "cycle_time", instance.time_unit, [])
    facts = instance.info(cycle_time)
    if as_json:
        warn(instance.warnings)
        click.echo(json.dumps(facts, indent=2))
        return
    say("")
    rows = _size(instance, facts) | _bounds(facts) | _rules(instance, facts)
    for name, value in (rows | _station_work(instance)).items():
        if value:
            say(f"{name:<18}{value}", indent=18)
    if instance.warnings:
        say("")
        warn(instance.warnings, to_stderr=False)


def _size(instance: Instance, facts: dict[str, Any]) -> dict[str, str]:
    unit, task = facts["time_unit"], facts["longest_task"]
    label = f" ({safe(instance.labels[task])})" if task in instance.labels else ""
    source = " (the models' mean)" if instance.model_times else " (each task's quickest operator)"
    spread = facts["time_variability"]
    return {
        "Tasks": str(facts["num_tasks"]),
        "Precedences": str(facts["num_precedences"]),
        "Work content": show(facts["total_time"], unit) + source * (not instance.has_times),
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
    bound = counted(facts["lower_bound"], "station") + " of one person" * bool(facts["num_crews"])
    return rows | {"Lower bound": f"{bound} ({each})"}


def _some(count: int, noun: str) -> str:
    return counted(count, noun) if count else ""


def _tallied(values: Iterable[str]) -> str:
    return listing(f"{value} ({counted(n, 'task')})" for value, n in Counter(values).most_common())


def _rules(instance: Instance, facts: dict[str, Any]) -> dict[str, str]:
    limits, unit = instance.limits, instance.time_unit
    return {
        "Together": _some(facts["num_together"], "pair"),
        "Apart": _some(facts["num_apart"], "pair"),
        "Allowed stations": _some(facts["num_restricted"], "task"),
        "Current line": _some(max(instance.current_stations.values(), default=0), "station"),
        "Capacities": listing(
            f"{name} (limit {show(limits[name])})" if name in limits else name
            for name in instance.attributes
        ),
        "Models": listing(
            f"{name} ({show(plain(sum(times.values())), unit)})"
            for name, times in instance.model_times.items()
        ),
    }


def _station_work(instance: Instance) -> dict[str, str]:
    """Describe what makes a station more than a sum of times."""
    operators = instance.operator_times
    able = Counter(task for times in operators.values() for task in times)
    spread = _some(sum(map(bool, instance.variances.values())), "task")
    if instance.service_level is not None:
        spread += f", at a service level of {show(instance.service_level * 100)}%"
    elif instance.z is not None:
        spread += f", at a margin of {show(instance.z)} standard deviations"
    setups = (
        _some(len(instance.setups), "pair"),
        _some(len(instance.return_setups), "return pair"),
    )
    return {
        "Layout": instance.layout or "",
        "Variable times": spread.lstrip(", "),
        "Operators": listing(
            f"{name} ({counted(len(t), 'task')})" for name, t in operators.items()
        ),
        "Only one can do": listing(task for task in instance.ids if able[task] == 1),
        "Nobody can do": listing(task for task in instance.ids if operators and not able[task]),
        "Machines": _tallied(instance.machines.values()),
        "Setups": listing(filter(None, setups)),
        "Sides": _tallied(instance.sides.values()),
        "Crews": _tallied(f"{crew} people" for crew in instance.crews.values() if crew > 1),
    }
