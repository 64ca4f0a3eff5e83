"""Charts as shapes in pixels, from the top left. The page and the pictures only paint them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from albp_rs.report.stacks import caption
from albp_rs.report.stations import StationView, Step, WorkplaceView
from albp_rs.report.view import View

WIDTH = 1080
LETTER, LEADING = 6.3, 13
"""The mean width of a letter in a chart, and the height of a line of them."""


class Area(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Box(NamedTuple):
    """A step, and the lines of text that fit it."""

    step: Step
    area: Area
    fill: str
    lines: list[str]


class Label(NamedTuple):
    """Text on a baseline at `y`. Its style, a class of the style sheet, also says how it aligns."""

    x: float
    y: float
    text: str
    style: str


class Stroke(NamedTuple):
    """A line through points, in a style such as ``grid`` or ``takt``."""

    points: list[tuple[float, float]]
    style: str


class Marker(NamedTuple):
    """The load of the model at position `model` in the mix."""

    x: float
    y: float
    model: int
    text: str
    over: bool


@dataclass
class Place:
    """Somewhere that tasks can be: a station, or one of its legs or workplaces."""

    station: StationView
    area: Area
    boxes: list[Box]
    leg: str | None = None
    workplace: WorkplaceView | None = None

    @property
    def index(self) -> int | None:
        """The position of a named workplace within its station."""
        every = enumerate(self.station.workplaces)
        return next((at for at, each in every if each is self.workplace and each.name), None)


@dataclass
class Drawing:
    """One chart, small enough for a printed page. Strokes lie `under` or `over` its places."""

    title: str
    width: float
    height: float
    under: list[Stroke] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)
    over: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    markers: list[Marker] = field(default_factory=list)


def box(view: View, station: StationView, step: Step, area: Area) -> Box:
    """Colour and caption a step."""
    room, lines = int((area.width - 4) / LETTER), int(area.height / LEADING)
    fill = view.colouring.fill(step, station.number)
    return Box(step, area, fill, caption(step, room, lines, station.copies))


def span(stations: list[StationView]) -> str:
    """Name the stations of one drawing."""
    return f"stations {stations[0].name} to {stations[-1].name}"
