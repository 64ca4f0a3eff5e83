"""The one way up: how the lower floors reach files and reports.

`model` and `solving` lie under `io` and `report`, yet `Result.save` and a path given to `check`
need those. Each function here imports on first use, so no import runs in a circle.
"""

from __future__ import annotations

from os import PathLike
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from albp_rs.model.instance import Instance
    from albp_rs.model.result import Result


def read(source: Any, **reading: Any) -> Instance:
    from albp_rs import io

    return io.read(source, **reading)


def read_line(path: str | PathLike[str]) -> dict[str, Any]:
    from albp_rs import io

    return io.read_line(path)


def read_skills(source: Any, instance: Instance) -> Instance:
    from albp_rs import io

    return io.read_skills(source, instance)


def save(result: Result, path: str | PathLike[str]) -> None:
    from albp_rs import report

    report.save(result, path)


def notebook_html(result: Result) -> str:
    from albp_rs import report

    return report.notebook_html(result)
