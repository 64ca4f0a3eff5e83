"""An instance as .alb text."""

from __future__ import annotations

from fractions import Fraction

from albp_rs.errors import InputError
from albp_rs.io.formats.alb_models import SETUP_TAGS
from albp_rs.io.table.cells import text_of
from albp_rs.limits import MAX_ARCS, MAX_STATIONS
from albp_rs.model.instance import Instance


def numbered(instance: Instance) -> Instance:
    """Return the part of an instance that .alb holds, with tasks 1 to n.

    Tasks that are not so already are numbered along the precedences, as other solvers expect.
    """
    numbers = [str(number) for number in range(1, instance.num_tasks + 1)]
    order = numbers
    if set(instance.ids) != set(numbers):
        order = [instance.ids[task] for task in instance._contents.order]
    new = dict(zip(order, numbers, strict=True))
    has_z = bool(instance.variances) and instance.z is not None
    has_sides = instance.layout == "two-sided" or (bool(instance.sides) and not instance.layout)
    return Instance(
        {new[task]: instance.times[task] for task in order},
        [(new[a], new[b]) for a, b in instance.precedences],
        cycle_time=instance.cycle_time,
        stations=instance.stations,
        time_unit=instance.time_unit,
        together=[(new[a], new[b]) for a, b in instance.together],
        apart=[(new[a], new[b]) for a, b in instance.apart],
        allowed_stations={new[task]: text for task, text in instance.allowed_stations.items()},
        attributes={
            name: {new[task]: value for task, value in values.items()}
            for name, values in instance.attributes.items()
        },
        limits={name: cap for name, cap in instance.limits.items() if name in instance.attributes},
        # The format has variances only with a z, and sides only on a two-sided line.
        variances={new[task]: v for task, v in instance.variances.items() if has_z},
        z=instance.z if has_z else None,
        setups={(new[a], new[b]): time for (a, b), time in instance.setups.items()},
        return_setups={(new[a], new[b]): time for (a, b), time in instance.return_setups.items()},
        sides={new[task]: instance.sides.get(task, "either") for task in order if has_sides},
        layout="two-sided" if has_sides else None,
    )


def alb_text(instance: Instance) -> str:
    """Return the text for an instance that `numbered` returned."""
    keys = {name: number for number, name in enumerate(instance.attributes, 1)}
    excluded, last = _exclusions(instance)
    strength = instance.info()["order_strength"]
    sections: dict[str, list[object]] = {
        "number of tasks": [instance.num_tasks],
        "cycle time": [_number(instance.cycle_time)] if instance.cycle_time else [],
        "number of stations": [instance.stations] if instance.stations else [],
        "order strength": [f"{strength:.3f}"],
        "z_alpha": [] if instance.z is None else [_number(instance.z)],
        "task times": [
            f"{task} {_number(time)}"
            + f" {_number(instance.variances.get(task, 0))}" * (instance.z is not None)
            for task, time in instance.times.items()
        ],
        "task directions": [f"{task} {side[0].upper()}" for task, side in instance.sides.items()],
        "precedence relations": [f"{a},{b}" for a, b in instance.precedences],
        **{
            tag: [f"{a},{b}:{_number(time)}" for (a, b), time in getattr(instance, name).items()]
            for tag, name in SETUP_TAGS.items()
        },
        "linked tasks": [f"{a},{b}" for a, b in instance.together],
        "incompatible tasks": [f"{a},{b}" for a, b in instance.apart],
        "tasks excluded from station": list(excluded),
        "number of task attributes": [len(keys)] if keys else [],
        "task attribute values": [
            f"{task},{keys[name]}:{_number(value)}"
            for name, values in instance.attributes.items()
            for task, value in values.items()
        ],
        "attribute bounds per station": [
            f"{keys[name]}:{_number(limit)}" for name, limit in instance.limits.items()
        ],
        "end": [],
        "last station": [last] if last else [],
        "attribute names": [
            f"{key}:{name}" for name, key in keys.items() if name != f"attribute{key}"
        ],
        "time unit": [instance.time_unit] if instance.time_unit else [],
    }
    return "\n".join(
        f"<{tag}>\n" + "".join(f"{line}\n" for line in lines)
        for tag, lines in sections.items()
        if lines or tag in ("precedence relations", "end")
    )


def _number(value: int | Fraction) -> str:
    return text_of(value)


def _exclusions(instance: Instance) -> tuple[list[str], int | None]:
    """The format lists where a task may not go, so a closed range is cut off at a last station.

    Past the highest station that any rule names, a line has at most one station for each task.
    """
    ranges = instance.allowed_ranges
    named = [end for own in ranges.values() for span in own for end in span if end < MAX_STATIONS]
    last = min(MAX_STATIONS, max(named, default=0) + instance.num_tasks)
    if last * len(ranges) > 4 * MAX_ARCS:
        raise InputError("The allowed stations are too many to list in .alb. Write JSON instead.")
    lines, is_cut = [], False
    for task, own in ranges.items():
        allowed = {station for a, b in own for station in range(a, min(b, last) + 1)}
        if barred := [str(station) for station in range(1, last + 1) if station not in allowed]:
            lines.append(f"{task}:{','.join(barred)}")
        is_cut = is_cut or last not in allowed
    return lines, last if is_cut else None
