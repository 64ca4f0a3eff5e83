"""The keywords of `solve` as flags.

A flag that is not given is not passed on, so the command and the function share one default.
Exact numbers, durations and sizes are passed on as text, so they share one parser too.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

import click

from albp_rs.cli import values
from albp_rs.cli.sections import (
    PAPERS,
    PROBLEM,
    REBALANCING,
    RESOURCES,
    RULES,
    SEARCH,
    SETUPS,
    TAKT,
    VARIABLE,
    Command,
    flag,
    show_papers,
)
from albp_rs.parameters import METHODS, PARAMETERS, Parameter
from albp_rs.solving.options import Options


class _Keyword(NamedTuple):
    name: str
    section: str
    kind: Any
    metavar: str | None
    help: str
    checking: str | None = None
    """The help where a line is judged and not searched for, if that differs."""


def _paper_keyword(parameter: Parameter) -> _Keyword:
    methods: dict[object, list[str]] = {}
    for method, value in parameter.defaults.items():
        methods.setdefault(value, []).append(method)
    defaults = "; ".join(f"{value} for {', '.join(names)}" for value, names in methods.items())
    text = f"{parameter.help.rstrip('.')}.  [default: {defaults}]"
    return _Keyword(
        parameter.name, PAPERS, parameter.kind, "N" if parameter.kind is int else "X", text
    )


def _choice(*choices: str) -> Any:
    return click.Choice(choices, case_sensitive=False)


# fmt: off
_KEYWORDS = (
    _Keyword("cycle_time", PROBLEM, str, "C",
             "Find the fewest stations for this cycle time, such as 56.5 or 1:30.  "
             "[default: the file's]",
             "The time that every station must keep to."),
    _Keyword("stations", PROBLEM, str, "M|A-B",
             "M: the shortest cycle time on M stations, or, with --cycle-time, whether a line "
             "exists. A-B: the highest efficiency over that range.",
             "The most stations that the line may have."),
    _Keyword("layout", PROBLEM, str, "SHAPE",
             "straight, u or two-sided.  [default: the file's, else straight]",
             "straight, u or two-sided."),
    _Keyword("max_operators", PROBLEM, int, "K",
             "Let up to K people work on one product at a station.",
             "The most people who may work at one station."),
    _Keyword("demand", TAKT, str, "UNITS", "Units to make in the available time."),
    _Keyword("available", TAKT, str, "TIME",
             "Working time for that demand, such as 7.5h, 7:30 or 450min."),
    _Keyword("oee", TAKT, str, "SHARE",
             "The share of that time in which the line produces, such as 0.85 or 85%."),
    _Keyword("space_limit", RULES, str, "A",
             "Space at each station; needs a space column."),
    _Keyword("limit", RULES, values.Pairs("COLUMN=VALUE"), "COLUMN=VALUE",
             "Cap a column's sum at each station. May repeat."),
    _Keyword("mix", RULES, values.Pairs("A=60,B=40"), "A=60,B=40",
             "Mixed models: each model's time column and its share of demand."),
    _Keyword("mix_rule", RULES, _choice("average", "each"), "RULE",
             "average: the demand-weighted load must fit. each: every model's must."),
    _Keyword("max_parallel", RULES, int, "K", "Allow up to K parallel copies of a station."),
    _Keyword("service_level", VARIABLE, str, "P",
             "Each station must finish in time with this probability, such as 95%."),
    _Keyword("z", VARIABLE, str, "Z",
             "The same as a margin of Z standard deviations."),
    _Keyword("cv", VARIABLE, str, "SHARE",
             "Every task's standard deviation as a share of its time, such as 10%."),
    _Keyword("absent", RESOURCES, values.Names(), "NAME",
             "An operator who is away today. May repeat."),
    _Keyword("pin_operator", RESOURCES, values.Pairs("NAME=STATION"), "NAME=STATION",
             "Keep an operator at a station. May repeat.",
             "The station at which an operator must stand. May repeat."),
    _Keyword("max_machines", RESOURCES, int, "K", "The most kinds of machine at a station."),
    _Keyword("machine_stock", RESOURCES, values.Pairs("KIND=COUNT"), "KIND=COUNT",
             "How many machines of a kind there are. May repeat."),
    _Keyword("fewest_machines", RESOURCES, bool, None,
             "Once the objective is settled, use as few machines as possible."),
    _Keyword("changeover", SETUPS, values.Pairs("COLUMN=TIME"), "COLUMN=TIME",
             "Charge this time whenever the column's value changes, as in tool=4s. May repeat."),
    _Keyword("walk", SETUPS, values.Pairs("COLUMN=TIME"), "COLUMN=TIME",
             "Charge this time for each unit of distance in the column, as in position=1.2s. "
             "May repeat."),
    _Keyword("from_result", REBALANCING, str, "LINE",
             "Start from this line, a result or a table, and move the fewest tasks.",
             "The old line, from which moves are counted."),
    _Keyword("max_moves", REBALANCING, int, "N", "Move at most N tasks.",
             "The most tasks that may have moved."),
    _Keyword("lock", REBALANCING, values.Names(), "2,5",
             "Keep these stations of the old line exactly as they are.",
             "The stations of the old line that must be unchanged."),
    _Keyword("time_limit", SEARCH, values.Real(), "S",
             "Stop after S seconds. A proof ends the run at once."),
    _Keyword("method", SEARCH, _choice(*METHODS), "NAME", f"One of {', '.join(METHODS)}."),
    _Keyword("direction", SEARCH, _choice("both", "forward", "reverse"), "END",
             "The order in which stations are filled: forward, reverse or both."),
    _Keyword("smooth", SEARCH, _choice("off", "quick", "full"), "EFFORT",
             "Level the loads once the objective is settled: off, quick, or full, which may use "
             "the time left.  [default: quick for auto, else off]"),
    _Keyword("iterations", SEARCH, int, "N",
             "Stop after N iterations, which makes a run repeatable."),
    _Keyword("threads", SEARCH, int, "N", "Threads to search with.  [default: all cores]"),
    _Keyword("seed", SEARCH, int, "N", "Seed of the random choices."),
    _Keyword("memory_limit", SEARCH, str, "SIZE",
             "Memory for the search, such as 500MB or 2GB."),
    *map(_paper_keyword, PARAMETERS),
)
# fmt: on

_SPELLINGS = {"cycle_time": ("--cycle-time", "--takt"), "from_result": ("--from",)}
_SEARCHING = {"fewest_machines", *(k.name for k in _KEYWORDS if k.section in (SEARCH, PAPERS))}
_DEFAULTS = {field.name: field.default for field in dataclasses.fields(Options)}


def keyword_option(
    name: str, text: str, metavar: str | None = None
) -> Callable[[Command], Command]:
    """Return a decorator that adds one keyword's flag, with a command's own help."""
    keyword = next(each for each in _KEYWORDS if each.name == name)
    spellings = _SPELLINGS.get(name, [f"--{name.replace('_', '-')}"])
    settings = values.settings(keyword.kind, metavar or keyword.metavar)
    return flag(keyword.section, *spellings, name, help=text, **settings)


def _with_default(keyword: _Keyword) -> str:
    default = _DEFAULTS.get(keyword.name)
    if type(default) not in (str, int, float) or "[default" in keyword.help:
        return keyword.help
    return f"{keyword.help}  [default: {default:{'' if isinstance(default, str) else 'g'}}]"


def solve_options_without(left_out: Collection[str]) -> Callable[[Command], Command]:
    """Return a decorator that adds the flags of `solve`, but for the keywords named."""

    def decorate(command: Command) -> Command:
        command = click.option(
            "--help-methods",
            is_flag=True,
            is_eager=True,
            expose_value=False,
            callback=show_papers,
            help="Show the parameters of the papers' methods and exit.",
        )(command)
        for keyword in reversed(_KEYWORDS):
            if keyword.name not in left_out:
                command = keyword_option(keyword.name, _with_default(keyword))(command)
        return command

    return decorate


def solve_options(command: Command) -> Command:
    """Add every flag of `solve` to a command."""
    return solve_options_without(())(command)


def check_options(command: Command) -> Command:
    """Add the flags that state the rules, worded for a line that already exists."""
    for keyword in reversed(_KEYWORDS):
        if keyword.name not in _SEARCHING:
            command = keyword_option(keyword.name, keyword.checking or keyword.help)(command)
    return command


def solve_keywords(params: dict[str, Any]) -> dict[str, Any]:
    """Return the flags of `solve` that were given, as its keywords. `params` is left as it is."""
    names = ("strict", *(keyword.name for keyword in _KEYWORDS))
    return {name: params[name] for name in names if params.get(name) is not None}
