"""Help pages that list flags under headings."""

from __future__ import annotations

from typing import Any

import click

PROBLEM = "The problem"
TAKT = "Takt from demand"
RULES = "Plant rules"
OUTPUT = "Output"
READING = "Reading the file"
SEARCH = "The search"
PAPERS = "Parameters of the papers' methods"
_OTHER = "Other options"
_ORDER = (PROBLEM, TAKT, RULES, OUTPUT, READING, SEARCH, PAPERS, _OTHER)


class Flag(click.Option):
    """An option that knows its heading."""

    def __init__(self, *args: Any, section: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.section = section


class SectionedCommand(click.Command):
    """A command whose help groups its flags. Plain options are listed under `rest`."""

    def __init__(self, *args: Any, rest: str = READING, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.rest = rest

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {title: [] for title in _ORDER}
        for param in self.get_params(ctx):
            if isinstance(param, click.Option) and (record := param.get_help_record(ctx)):
                title = _OTHER if param.is_eager else getattr(param, "section", self.rest)
                sections.setdefault(title, []).append(record)
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records, col_max=26)
