"""The example lines that the page offers, each with the options that show it off."""

from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

from albp_rs.errors import InputError
from albp_rs.model.words import quoted
from albp_rs.web.workbench.reading import file_document


class Example(NamedTuple):
    title: str
    shows: str
    options: dict[str, Any]
    reading: dict[str, Any] | None = None
    skills: str | None = None


EXAMPLES = {
    "bicycle.csv": Example("Bicycle", "A plain line of 28 tasks", {"cycle_time": "100"}),
    "kettle.xlsx": Example(
        "Kettle", "A time study in Excel, and a demand", {"demand": "480", "available": "7.5h"}
    ),
    "washer.csv": Example(
        "Washing machine",
        "Zoning, capacities and today's line",
        {"cycle_time": "85", "limit": {"ergo": "9", "space": "7"}},
    ),
    "chairs.csv": Example(
        "Office chairs",
        "Three models, and parallel stations",
        {
            "cycle_time": "40",
            "mix": {"Basic": "50", "Comfort": "35", "Executive": "15"},
            "max_parallel": "2",
        },
        {"models": ["Basic", "Comfort", "Executive"]},
    ),
    "gearbox.alb": Example("Gearbox", "60 tasks on a U-shaped line", {"layout": "u"}),
    "pump.csv": Example(
        "Pump", "Task times that vary", {"cycle_time": "70", "service_level": "95%"}
    ),
    "shirt.csv": Example(
        "Shirt", "Operators' skills, and machines", {"max_machines": "2"}, skills="shirt-skills.csv"
    ),
    "cabinet.csv": Example(
        "Control cabinet",
        "Tool changes and walking",
        {"cycle_time": "120", "changeover": {"tool": "4"}, "walk": {"position (m)": "1.2"}},
    ),
    "van.csv": Example("Van", "A two-sided line", {"cycle_time": "110", "layout": "two-sided"}),
    "tractor.csv": Example(
        "Tractor", "Several people at a station", {"cycle_time": "12", "max_operators": "3"}
    ),
}


def offered() -> list[dict[str, str]]:
    return [
        {"name": name, "title": example.title, "shows": example.shows}
        for name, example in EXAMPLES.items()
        if (_folder() / name).is_file()
    ]


def opened(name: str) -> dict[str, Any]:
    """Return an example's files and the start of its plan."""
    if name not in (each["name"] for each in offered()):
        raise InputError(f"There is no example {quoted(name)}.")
    _, _, options, reading, skills = EXAMPLES[name]
    names = {"source": name} | ({"skills": skills} if skills else {})
    found = {key: file_document(own, (_folder() / own).read_bytes()) for key, own in names.items()}
    return found | {"options": options, "reading": reading or {}}


def _folder() -> Path:
    """Holds copies of the repository's examples, since a checkout on Windows has no links."""
    return Path(str(files("albp_rs.web"))) / "examples"
