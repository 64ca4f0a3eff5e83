"""The templates. Jinja escapes every value, and users' text never reaches a script or a style."""

from __future__ import annotations

from functools import cache
from typing import Any

import jinja2

from albp_rs.report import palette, text
from albp_rs.report.drawings.timeline import timelines
from albp_rs.report.drawings.u_shape import u_shape
from albp_rs.report.drawings.yamazumi import yamazumi
from albp_rs.report.legend import legend
from albp_rs.report.network import Point
from albp_rs.report.page import svg
from albp_rs.report.tables import station_columns


def template(name: str, **values: Any) -> str:
    """Fill in a template."""
    return _environment().get_template(name).render(**values)


def macro(file: str, name: str, *arguments: Any) -> str:
    """Call one macro of a template."""
    return str(getattr(_environment().get_template(file).module, name)(*arguments))


def _path(points: list[Point]) -> str:
    start, *rest = (f"{x:g} {y:g}" for x, y in points)
    return f"M{start}C{' '.join(rest)}"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(number=text.number, percent=text.percent, path=_path)
    environment.globals.update(palette=palette, svg=svg, keys_of=legend)
    environment.globals.update(yamazumi=yamazumi, u_shape=u_shape, timelines=timelines)
    environment.globals.update(station_columns=station_columns)
    return environment
