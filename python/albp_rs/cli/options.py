"""The keywords of `solve` as flags.

A flag that is not given is not passed on, so the command and the function share one default.
Exact numbers, durations and sizes are passed on as text, so they share one parser too.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Collection
from typing import Any, TypeVar

import click

from albp_rs.cli import values
from albp_rs.cli.sections import PAPERS, PROBLEM, RULES, SEARCH, TAKT, Flag
from albp_rs.parameters import METHODS, PARAMETERS, Parameter
from albp_rs.solving.options import Options

_Command = TypeVar("_Command", bound=Callable[..., Any])


@dataclasses.dataclass(frozen=True)
class _Keyword:
    name: str
    section: str
    kind: Any
    metavar: str | None
    help: str


def _paper_keyword(parameter: Parameter) -> _Keyword:
    methods: dict[object, list[str]] = {}
    for method, value in parameter.defaults.items():
        methods.setdefault(value, []).append(method)
    defaults = "; ".join(f"{value} for {', '.join(names)}" for value, names in methods.items())
    text = f"{parameter.help.rstrip('.')}.  [default: {defaults}]"
    return _Keyword(
        parameter.name, PAPERS, parameter.kind, "N" if parameter.kind is int else "X", text
    )


# fmt: off
_KEYWORDS = (
    _Keyword("cycle_time", PROBLEM, str, "C",
             "Find the fewest stations for this cycle time.  [default: the file's]"),
    _Keyword("stations", PROBLEM, str, "M|A..B",
             "M: the shortest cycle time on M stations, or, with --cycle-time, whether a line "
             "exists. A..B: the highest efficiency over that range."),
    _Keyword("layout", PROBLEM, click.Choice(["straight", "u"]), None, "The line's shape."),
    _Keyword("demand", TAKT, str, "UNITS", "Units to make in the available time."),
    _Keyword("available", TAKT, str, "TIME",
             "Working time for that demand, such as 7.5h or 450min."),
    _Keyword("oee", TAKT, str, "SHARE",
             "The share of that time in which the line produces, such as 0.85 or 85%."),
    _Keyword("space_limit", RULES, str, "A",
             "Space at each station; needs a space column."),
    _Keyword("limit", RULES, values.Pairs("COLUMN=VALUE"), "COLUMN=VALUE",
             "Cap a column's sum at each station. May repeat."),
    _Keyword("mix", RULES, values.Pairs("A=60,B=40"), "A=60,B=40",
             "Mixed models: each model's time column and its share of demand."),
    _Keyword("mix_rule", RULES, click.Choice(["average", "each"]), None,
             "Whether the demand-weighted load must fit, or every model's."),
    _Keyword("max_parallel", RULES, int, "K", "Allow up to K parallel copies of a station."),
    _Keyword("from_result", RULES, str, "RESULT",
             "Rebalance from this line, moving the fewest tasks."),
    _Keyword("max_moves", RULES, int, "N", "Move at most N tasks when rebalancing."),
    _Keyword("method", SEARCH, click.Choice(METHODS), "NAME", f"One of {', '.join(METHODS)}."),
    _Keyword("direction", SEARCH, click.Choice(["both", "forward", "reverse"]), None,
             "The end from which stations are filled."),
    _Keyword("smooth", SEARCH, click.Choice(["off", "quick", "full"]), None,
             "Level the loads once the objective is settled; full may use the time left.  "
             "[default: quick for auto, else off]"),
    _Keyword("time_limit", SEARCH, float, "S",
             "Stop after S seconds. A proof ends the run at once."),
    _Keyword("iterations", SEARCH, int, "N",
             "Stop after N iterations, which makes a run repeatable."),
    _Keyword("threads", SEARCH, int, "N", "Threads to search with.  [default: all cores]"),
    _Keyword("seed", SEARCH, int, "N", "Seed of the random choices."),
    _Keyword("memory_limit", SEARCH, str, "SIZE",
             "Memory for the search, such as 500MB or 2GB."),
    *map(_paper_keyword, PARAMETERS),
)
# fmt: on

SEARCH_KEYWORDS = frozenset(key.name for key in _KEYWORDS if key.section in (SEARCH, PAPERS))
_DEFAULTS = {field.name: field.default for field in dataclasses.fields(Options)}


def _option(keyword: _Keyword) -> Callable[[_Command], _Command]:
    flag = "--from" if keyword.name == "from_result" else "--" + keyword.name.replace("_", "-")
    text, default = keyword.help, _DEFAULTS.get(keyword.name)
    if isinstance(default, (str, int, float)) and "[default" not in text:
        text += (
            f"  [default: {default:g}]" if isinstance(default, float) else f"  [default: {default}]"
        )
    repeats = isinstance(keyword.kind, values.Pairs)
    return click.option(
        flag,
        keyword.name,
        cls=Flag,
        section=keyword.section,
        type=keyword.kind,
        metavar=keyword.metavar,
        help=text,
        multiple=repeats,
        callback=values.merge_pairs if repeats else None,
    )


def solve_options_without(left_out: Collection[str]) -> Callable[[_Command], _Command]:
    """Return a decorator that adds the flags of `solve`, but for the keywords named."""

    def decorate(command: _Command) -> _Command:
        for keyword in reversed(_KEYWORDS):
            if keyword.name not in left_out:
                command = _option(keyword)(command)
        return command

    return decorate


def solve_options(command: _Command) -> _Command:
    """Add every flag of `solve` to a command."""
    return solve_options_without(())(command)


def solve_keywords(params: dict[str, Any]) -> dict[str, Any]:
    """Return the flags of `solve` that were given, as its keywords. `params` is left as it is."""
    return {key.name: params[key.name] for key in _KEYWORDS if params.get(key.name) is not None}
