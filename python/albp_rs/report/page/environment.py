"""The templates. Jinja escapes every value, and users' text never reaches a script or a style."""

from __future__ import annotations

from functools import cache
from typing import Any

import jinja2

from albp_rs.report import palette, text
from albp_rs.report.drawings import LEADING
from albp_rs.report.drawings.timeline import timelines
from albp_rs.report.drawings.u_shape import u_shape
from albp_rs.report.drawings.yamazumi import yamazumi
from albp_rs.report.legend import legend
from albp_rs.report.network import Point
from albp_rs.report.stations import WASTE
from albp_rs.report.tables import station_columns


def template(name: str, **values: Any) -> str:
    """Fill in a template."""
    return _environment().get_template(name).render(**values)


def macro(file: str, name: str, *arguments: Any) -> str:
    """Call one macro of a template."""
    return str(getattr(_environment().get_template(file).module, name)(*arguments))


def _pixels(value: float) -> str:
    return f"{round(value, 1):g}"


def _points(points: list[Point]) -> str:
    return " ".join(f"{_pixels(x)},{_pixels(y)}" for x, y in points)


def _path(points: list[Point]) -> str:
    return f"M{_points(points[:1])}C{_points(points[1:])}"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        number=text.number, percent=text.percent, px=_pixels, points=_points, path=_path
    )
    environment.globals.update(palette=palette, LEADING=LEADING, WASTE=WASTE, keys_of=legend)
    environment.globals.update(yamazumi=yamazumi, u_shape=u_shape, timelines=timelines)
    environment.globals.update(station_columns=station_columns)
    return environment
