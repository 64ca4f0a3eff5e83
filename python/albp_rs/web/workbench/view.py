"""A judged line as the page shows it. Figures, words and charts are the report's own."""

from collections import defaultdict
from typing import Any

from albp_rs.model.result import Result
from albp_rs.model.words import counted
from albp_rs.report import palette, rules
from albp_rs.report.page import fragments
from albp_rs.report.stations import WASTE, StationView, WorkplaceView
from albp_rs.report.text import chance, difference, number, percent, printable
from albp_rs.report.view import View
from albp_rs.solving.options import Options
from albp_rs.solving.posing import pose
from albp_rs.web.workbench.bench import Bench
from albp_rs.web.workbench.moves import lanes_of

_LEGS = ("Way out", "Way back")
_OF_A_STATION = ("capacity", "max_machines")
"""Rules that a station's tasks break all together."""
_GAP = "Gap to the bound"
_MOST_FIGURES = 7
_LEAST_NEEDED = ("Smoothness index", "Idle time", "Waiting", "Output", "Tasks moved")


def describe(bench: Bench, colour_by: str | None = None, compact: bool = True) -> dict[str, Any]:
    """Return the view of the line. Without a line, the options are still checked."""
    instance = bench.tasks
    if ("demand" in bench.rules) != ("available" in bench.rules):
        return {"needs": "Give both the units to make and the time available.", "notes": []}
    if bench.line is None:
        stated = instance.cycle_time or instance.stations or instance.operator_times
        if not (stated or bench.rules.keys() & {"cycle_time", "demand", "stations"}):
            return {"needs": "Give a takt, a demand or a number of stations.", "notes": []}
        return {"notes": list(pose(instance, Options.from_keywords(**bench.options)).notes)}

    result, findings = bench.verdict.result, bench.verdict.findings
    columns = fragments.colour_columns(result)
    colour_by = colour_by if colour_by in columns else None
    view = View(result, colour_by)
    by_task, by_station = defaultdict(list), defaultdict(list)
    for finding in findings:
        if finding.rule in _OF_A_STATION or not finding.tasks:
            by_station[finding.station].append(finding.sentence)
        else:
            for task in finding.tasks:
                by_task[task].append(finding.sentence)
    task_rules, pins = rules.task_rules(result), set(bench.pins)

    def task_view(task: str, key: int) -> dict[str, Any]:
        placed = view.tasks.get(key)
        return {
            "id": printable(task),
            "label": printable(instance.labels.get(task, "")),
            "time": number((placed.time or 0) if placed else view.times[task]),
            "pinned": task in pins,
            "faults": by_task.get(task, ()),
            "rules": task_rules.get(task, ()),
        }

    return {
        "problem": bench.problem,
        "unit": view.unit,
        "figures": _figures(bench, view),
        "verdict": view.verdict._asdict(),
        "warnings": view.warnings,
        "notes": view.notes,
        "charts": fragments.charts(view, compact=compact),
        "colour_columns": columns,
        "operators": list(instance.operator_times),
        "max_parallel": result.max_parallel,
        "tasks": [task_view(task, key) for task, key in view.keys.items()],
        "unplaced": [key for key in view.keys.values() if key not in view.tasks],
        "stations": [
            _station(bench, view, each) | {"faults": by_station.get(each.number, ())}
            for each in view.stations
        ],
        "findings": [
            {"text": each.sentence, "tasks": [view.keys[task] for task in each.tasks]}
            for each in findings
        ],
    }


def _figures(bench: Bench, view: View) -> list[dict[str, str]]:
    """Return as many figures as fit one row, and the distance from the bound."""
    figures = [figure for figure in view.figures if figure.name != "Tasks moved" or view.moves]
    for name in _LEAST_NEEDED:
        if len(figures) >= _MOST_FIGURES:
            figures = [figure for figure in figures if figure.name != name]
    tiles = [(*figure[:3], "alarming" * figure.alarming) for figure in figures]
    tiles.insert(1, _gap(bench))
    return [dict(zip(("name", "value", "remark", "tone"), tile, strict=True)) for tile in tiles]


def _gap(bench: Bench) -> tuple[str, str, str, str]:
    result = bench.verdict.result
    aims = [aim for aim in result.aims if aim.name != "moves" and aim.lower_bound is not None]
    if not aims:
        return _GAP, "-", "only asked whether a line exists", ""
    aim = next((each for each in aims if not each.proved), aims[0])
    gap, bound = difference(aim.value, aim.lower_bound), measure(result, aim.name, aim.lower_bound)
    value = ("+" if gap > 0 else "−") + measure(result, aim.name, abs(gap)) if gap else "None"
    if result.status == "unknown":
        return _GAP, value, f"a valid line needs at least {bound}", ""
    return _GAP, value, f"no line can beat {bound}", "good" * (not gap)


def measure(result: Result, aim: str, value: float) -> str:
    """Show a value of an aim with its unit."""
    if aim in ("stations", "operators", "machines", "moves"):
        return counted(int(value), aim[:-1])
    return f"{number(value)} {printable(result.time_unit or '')}".strip()


def _station(bench: Bench, view: View, station: StationView) -> dict[str, Any]:
    post = bench.judged.stations[station.number - 1]
    facts = [f"{percent(station.share)} busy", *map(str, station.usage + station.models)]
    facts += [f"{WASTE[k].lower()} {view.time(t)}" for k in view.waste if (t := station.spent(k))]
    if station.on_time is not None:
        facts.append(f"{chance(station.on_time)} on time")
    if station.machines:
        facts.append(", ".join(station.machines))
    lanes = [
        {"place": {"station": station.number, "lane": lane}} | _lane(bench, view, station, lane)
        for lane in lanes_of(bench, post)
    ]
    return {
        "number": station.number,
        "name": station.name,
        "title": station.title,
        "colour": palette.station_colour(station.number),
        "load": view.time(station.pace),
        "share": station.share,
        "over": station.over,
        "copies": station.copies,
        "operator": post.operator,
        "locked": station.number in bench.locks,
        "facts": facts,
        "lanes": lanes,
    }


def _lane(bench: Bench, view: View, station: StationView, lane: int) -> dict[str, Any]:
    if view.u_line:
        tasks = station.leg(returning=lane == 1)
        return {"title": _LEGS[lane], "tasks": [task.key for task in tasks], "starts": []}
    if not bench.scheduled:
        return {"tasks": [task.key for task in station.tasks], "starts": []}
    places = dict(enumerate(station.workplaces))
    place = places.get(lane) or WorkplaceView("", None, [])
    return {
        "title": place.name or f"Operator {lane + 1}",
        "load": f"ends at {view.time(place.end)}" if place.tasks else "",
        "tasks": [task.key for task in place.tasks],
        "starts": [f"at {number(step.start)}" for step in place.steps if step.task],
    }
