"""`albp-rs convert`: write a line in another format, and lose nothing without being told to."""

from __future__ import annotations

from typing import Any

import click

from albp_rs.cli.messages import say, warn
from albp_rs.cli.options import keyword_option
from albp_rs.cli.reading import input_files, models_option, read_instance, reading_options
from albp_rs.cli.sections import OUTPUT, SectionedCommand, flag
from albp_rs.errors import InputError
from albp_rs.io.atomic import ensure_writable
from albp_rs.io.writing.files import extension_of, write_instance
from albp_rs.io.writing.losses import LOSSES
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import typed
from albp_rs.model.words import counted, listing, option, quoted
from albp_rs.solving.values import capacity_limits, in_unit, known_name

_EPILOG = """\b
Examples:
  albp-rs convert line.xlsx line.json
  albp-rs convert line.csv line.alb --takt 60 --allow-loss ids,descriptions
  albp-rs convert line.alb line.lp
"""


def _loss_names(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> list[str]:
    names = [name.strip() for each in given for name in each.split(",")]
    for name in names:
        if name not in (*LOSSES, "all"):
            raise click.BadParameter(f"{quoted(name)} is not one of {', '.join(LOSSES)} or all")
    return names


@click.command(cls=SectionedCommand, epilog=_EPILOG, short_help="Write a line in another format.")
@click.argument("file")
@click.argument("target", required=False)
@flag(OUTPUT, "-o", "--output", metavar="PATH", help="Same as TARGET.")
@flag(
    OUTPUT,
    "--allow-loss",
    multiple=True,
    metavar="NAMES",
    callback=_loss_names,
    help="Accept the losses that a refusal names, such as ids,descriptions, or all.",
)
@keyword_option("cycle_time", "Store this cycle time.")
@keyword_option("stations", "Store this number of stations.", "M")
@keyword_option("layout", "Store this layout: straight, u or two-sided.")
@keyword_option("space_limit", "Store this limit on space.")
@keyword_option("limit", "Store a cap on a column's sum at each station. May repeat.")
@keyword_option("service_level", "Store this service level, such as 95%.")
@keyword_option("z", "Store this margin, in standard deviations.")
@keyword_option("pin_operator", "Store the station of an operator. May repeat.")
@reading_options
@models_option
def command(file: str, target: str | None, output: str | None, **params: Any) -> None:
    """Write FILE as TARGET: .csv, .tsv, .xlsx, .ods, .json, .alb, or the MILP as .lp."""
    path = target or output
    if not path or (target and output):
        raise click.UsageError("Name one file to write: albp-rs convert FILE TARGET")
    extension_of(path)
    ensure_writable(path, input_files(params, file))
    if not params["mix"]:
        # Every column is carried over, so columns that look like models need no choice.
        del params["mix"]
    instance = _with_settings(read_instance(file, params, quiet_stdout=False), params)
    for name, meaning in write_instance(instance, path, params["allow_loss"]).items():
        say(f"Lost {name}: {meaning}.")
    warn(instance.warnings)
    if params.get("mix"):
        say("The models' shares are not stored; give them to solve with --mix.")
    say(f"Wrote {path}: {counted(instance.num_tasks, 'task')}.")


def _with_settings(instance: Instance, params: dict[str, Any]) -> Instance:
    changes = {k: params[k] for k in ("stations", "layout") if params[k] is not None}
    if params["cycle_time"] is not None:
        changes["cycle_time"] = in_unit(params["cycle_time"], "cycle_time", instance.time_unit, [])
    if params["service_level"] is not None or params["z"] is not None:
        changes |= {"service_level": params["service_level"], "z": typed(params["z"], option("z"))}
    for name, station in (params["pin_operator"] or {}).items():
        operator = known_name(name, instance.operator_times, "There is no operator {} in --skills.")
        changes.setdefault("pinned_operators", dict(instance.pinned_operators))[operator] = station
    limits = capacity_limits(params["space_limit"], params["limit"])
    known = {name.casefold(): name for name in instance.attributes}
    for name in limits:
        if name.casefold() not in known:
            there = f" It has {listing(instance.attributes)}." if known else ""
            raise InputError(f"There is no column or capacity {quoted(name)} to limit.{there}")
    if limits:
        changes["limits"] = {**instance.limits} | {
            known[n.casefold()]: v for n, v in limits.items()
        }
    return instance.replace(**changes) if changes else instance
