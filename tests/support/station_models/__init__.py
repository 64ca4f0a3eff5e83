"""The oracle's station models, one file each. They share no code with the package.

A model has `ways`, which lists every way to work a set of tasks at a station, and `way`, which
judges the one that a result's station states. `draw` makes a seeded one for a case.
"""

from typing import NamedTuple


class Way(NamedTuple):
    time: object
    people: int = 0
    operator: object = None
