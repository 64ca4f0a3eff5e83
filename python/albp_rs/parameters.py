"""The methods, and the papers' parameters. Each parameter is a keyword of `solve` and a flag."""

from collections.abc import Mapping
from typing import NamedTuple


class Parameter(NamedTuple):
    """One parameter: its inclusive range, and its default under each method that uses it."""

    name: str
    kind: type[int] | type[float]
    help: str
    minimum: float
    maximum: float
    defaults: Mapping[str, float]


METHODS: tuple[str, ...] = (
    "auto",
    "aco-bs",
    "priority",
    "aco",
    "rand",
    "beam-aco",
    "adaptive-aco",
    "acs",
    "u-aco-1",
    "u-aco-2",
    "rpw",
    "largest-candidate",
    "kilbridge-wester",
    "comsoal",
)

PARAMETERS: tuple[Parameter, ...] = ()
