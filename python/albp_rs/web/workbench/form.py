"""The options that an instance calls for, as the fields of a form."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from albp_rs.model.instance import Instance
from albp_rs.model.numbers import show
from albp_rs.parameters import METHODS
from albp_rs.solving.options import Options

_MOST_CLASSES = 30


class Field(NamedTuple):
    """An option of `solve`. Its kind says what it holds.

    That is ``text``, a ``flag``, a ``choice`` of (value, text) pairs of which the first is the
    default, some of the ``names`` in `choices`, or ``numbers`` for some of them.
    """

    name: str
    label: str
    kind: str = "text"
    hint: str = ""
    choices: Sequence[Any] = ()


def form(instance: Instance, columns: list[dict[str, Any]]) -> dict[str, Any]:
    """Return the goals to choose from and the sections of rules. `columns` are the table's."""
    spare = [
        column["header"]
        for column in columns
        if column["role"] in ("ignore", "machine") and column.get("header") in instance.columns
    ]
    numeric = [header for header in spare if _is_numeric(instance.columns[header])]
    classes = [header for header in spare if _has_classes(instance.columns[header])]
    capacities = list(dict.fromkeys([*instance.attributes, *numeric]))
    operators, kinds = list(instance.operator_times), sorted(set(instance.machines.values()))
    service_level = Field("service_level", "Finish on time", hint="such as 95%")
    sections = [
        _section("The line", True, *_shape(instance)),
        _section("Operators", operators, Field("absent", "Absent today", "names", "", operators)),
        _section(
            "Operators who stay put",
            operators,
            Field("pin_operator", "At station", "numbers", "any", operators),
            folded=True,
        ),
        _section(
            "Mixed models",
            instance.model_times,
            Field("mix", "Share of demand", "numbers", "such as 50", list(instance.model_times)),
            _choice("mix_rule", "What must fit", average="The average load", each="Every model"),
        ),
        _section("Variable times", instance.variances, service_level),
        _section(
            "Capacities",
            capacities,
            Field("limit", "The most at a station", "numbers", "as in the file", capacities)
            if instance.limits
            else Field("limit", "The most at a station", "numbers", "no limit", capacities),
        ),
        _section(
            "Machines",
            kinds,
            Field("max_machines", "Kinds at a station", hint="any"),
            Field("fewest_machines", "Use as few machines as possible", "flag"),
            Field("machine_stock", "In stock", "numbers", "enough", kinds),
            folded=True,
        ),
        _section(
            "Changeovers and walking",
            classes or numeric,
            Field("changeover", "Time lost when this changes", "numbers", "none", classes),
            Field("walk", "Time for each unit of distance in", "numbers", "none", numeric),
            folded=True,
        ),
        _section(
            "Rebalancing",
            instance.current_stations,
            Field("max_moves", "Tasks that may move", hint="any"),
        ),
        _section(
            "Allow for variation",
            not (instance.variances or operators or instance.model_times or instance.sides),
            Field("cv", "Deviation of times", hint="such as 10%"),
            service_level,
            folded=True,
        ),
        _section(
            "The search",
            True,
            Field("time_limit", "Time limit (s)", hint=f"{Options.time_limit:g}"),
            _choice("smooth", "Level the loads", quick="Quickly", full="Fully", off="No"),
            _choice("method", "Method", **{method: method for method in METHODS}),
            Field("seed", "Seed", hint=str(Options.seed)),
            folded=True,
        ),
    ]
    return {"goals": _goals(instance), "sections": [each for each in sections if each]}


def _goals(instance: Instance) -> list[dict[str, Any]]:
    unit = instance.time_unit
    takt = f"{show(instance.cycle_time)} (the file's)" if instance.cycle_time else ""
    count = f"{instance.stations} (the file's)" if instance.stations else "such as 6, or 4-8"
    if instance.operator_times and not instance.stations:
        count = "all present"
    fewest = f"Find the fewest {'operators' if instance.operator_times else 'stations'}"
    by_count = not instance.cycle_time and bool(instance.stations or instance.operator_times)
    goals = [
        (
            "Takt",
            f"{fewest} that keep to it.",
            [Field("cycle_time", f"Takt ({unit})" if unit else "Takt", hint=takt)],
        ),
        (
            "Demand",
            f"{fewest} that meet it.",
            [
                Field("demand", "Units to make", hint="such as 480"),
                Field("available", "Time available", hint="such as 7.5h"),
                Field("oee", "OEE", hint="100%"),
                *([] if unit else [Field("time_unit", "Unit of task times", hint="s, min or h")]),
            ],
        ),
        ("Stations", "Find the shortest cycle time.", [Field("stations", "Stations", hint=count)]),
    ]
    return [
        {
            "title": title,
            "question": question,
            "fields": [field._asdict() for field in fields],
            "usual": title == ("Stations" if by_count else "Takt"),
        }
        for title, question, fields in goals
    ]


def _shape(instance: Instance) -> list[Field]:
    layouts = {"straight": "Straight", "u": "U-shaped"}
    if instance.sides or instance.layout == "two-sided":
        layouts["two-sided"] = "Two-sided"
    if instance.layout:
        layouts = {instance.layout: layouts[instance.layout]} | layouts
    return [
        _choice("layout", "Layout", **layouts),
        Field("max_parallel", "Parallel copies", hint="at most 1"),
        Field("max_operators", "People at a station", hint="at most 1"),
    ]


def _choice(name: str, label: str, **texts: str) -> Field:
    return Field(name, label, "choice", choices=list(texts.items()))


def _section(
    title: str, called_for: object, *fields: Field, folded: bool = False
) -> dict[str, Any] | None:
    shown = [field._asdict() for field in fields if field.choices or field.kind != "numbers"]
    return {"title": title, "fields": shown, "folded": folded} if called_for else None


def _is_numeric(cells: Sequence[object]) -> bool:
    filled = [str(cell) for cell in cells if cell not in (None, "", "-")]
    return bool(filled) and all(text.replace(".", "", 1).isdecimal() for text in filled)


def _has_classes(cells: Sequence[object]) -> bool:
    return 1 < len(set(cells)) < min(len(cells), _MOST_CLASSES)
