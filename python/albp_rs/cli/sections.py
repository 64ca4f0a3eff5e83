"""Help pages that list flags under headings."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

PROBLEM = "The problem"
TAKT = "Takt from demand"
RULES = "Plant rules"
VARIABLE = "Variable task times"
RESOURCES = "Operators and machines"
SETUPS = "Setups and walking"
REBALANCING = "Rebalancing"
OUTPUT = "Output"
READING = "Reading the file"
STUDY = "A time study"
SEARCH = "The search"
PAPERS = "Parameters of the papers' methods"
"""Listed by `--help-methods` alone."""
_OTHER = "Other options"
_HYPHEN, _SPACE = "\N{NON-BREAKING HYPHEN}", "\N{NO-BREAK SPACE}"
_ORDER = (
    *(PROBLEM, TAKT, OUTPUT, RULES, VARIABLE, RESOURCES, SETUPS, REBALANCING),
    *(READING, STUDY, SEARCH),
)


class Flag(click.Option):
    """An option that knows its heading."""

    def __init__(self, *args: Any, section: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.section = section


def flag(section: str, *names: str, **settings: Any) -> Callable[[Command], Command]:
    """Return a decorator that adds an option under a heading."""
    return click.option(*names, cls=Flag, section=section, **settings)


class _Formatter(click.HelpFormatter):
    """Click would break lines within a flag or a default, so those places are hidden from it."""

    def write_text(self, text: str) -> None:
        super().write_text(_unbreakable(text))

    def write_dl(
        self, rows: Iterable[tuple[str, str]], col_max: int = 24, col_spacing: int = 2
    ) -> None:
        super().write_dl([(term, _unbreakable(text)) for term, text in rows], col_max, col_spacing)

    def getvalue(self) -> str:
        return super().getvalue().replace(_HYPHEN, "-").replace(_SPACE, " ")


def _unbreakable(text: str) -> str:
    return text.replace("-", _HYPHEN).replace("[default: ", f"[default:{_SPACE}")


class _Context(click.Context):
    formatter_class = _Formatter


class SectionedCommand(click.Command):
    """A command whose help groups its flags."""

    context_class = _Context

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections = _sections(ctx)
        own = [title for title in sections if title not in (*_ORDER, PAPERS, _OTHER)]
        for title in (*own, *_ORDER, _OTHER):
            if title in sections:
                with formatter.section(title if len(sections) > 1 else "Options"):
                    formatter.write_dl(sections[title])


def _sections(ctx: click.Context) -> dict[str, list[tuple[str, str]]]:
    sections: dict[str, list[tuple[str, str]]] = {}
    for param in ctx.command.get_params(ctx):
        if isinstance(param, click.Option) and (record := param.get_help_record(ctx)):
            sections.setdefault(getattr(param, "section", _OTHER), []).append(record)
    return sections


def show_papers(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    """Print the flags that the main help leaves out, and exit."""
    if wanted and not ctx.resilient_parsing:
        formatter = ctx.make_formatter()
        with formatter.section(PAPERS):
            formatter.write_dl(_sections(ctx)[PAPERS])
        click.echo(formatter.getvalue(), nl=False)
        ctx.exit()
