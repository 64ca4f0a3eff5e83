"""The plant's rules that a result was solved under, in words."""

from __future__ import annotations

from fractions import Fraction

from albp_rs.limits import MAX_STATIONS
from albp_rs.model.allowed import Ranges
from albp_rs.model.result import Result
from albp_rs.model.words import counted
from albp_rs.report.text import number, percent, printable


def line_rules(result: Result) -> list[tuple[str, list[str]]]:
    """Return each kind of rule in force, with its cases."""
    instance = result.instance
    found = {
        "Station limits": [f"{name} {number(most)}" for name, most in result.limits.items()],
        "Model mix": _mix(result),
        "Parallel copies": [f"up to {result.max_parallel} a station"] * (result.max_parallel > 1),
        "Cap on moves": [
            f"at most {counted(cap, 'task')}" for cap in [result.max_moves] if cap is not None
        ],
    } | _settings(result)
    if instance is not None:
        pairs = len(instance.setups) + len(instance.return_setups)
        found["Setups"] += [f"given for {counted(pairs, 'pair')} of tasks"] * bool(pairs)
        found |= {
            "Same station": [f"{a} and {b}" for a, b in instance.together],
            "Different stations": [f"{a} and {b}" for a, b in instance.apart],
            "Allowed stations": [
                f"{task} at {_places(result, at)}" for task, at in instance.allowed_ranges.items()
            ],
        }
    return [(kind, [printable(case) for case in cases]) for kind, cases in found.items() if cases]


def service_level(result: Result) -> str:
    """Return the chance with which each station must finish, such as ``95%``, or nothing."""
    level = result.settings.get("service_level")
    return f"{_figure(Fraction(str(level)) * 100)}%" if level else ""


def _figure(value: object) -> str:
    """Show a setting, which is a number or a fraction as text."""
    return number(float(Fraction(str(value))))


def _settings(result: Result) -> dict[str, list[str]]:
    settings, name = result.settings, result.station_name

    def stated(key: str, words: str) -> list[str]:
        return [words.format(_figure(settings[key]))] if settings.get(key) else []

    def charged(key: str, words: str) -> list[str]:
        times = settings.get(key, {}).items()
        unit = f" {result.time_unit}" if result.time_unit else ""
        return [f"{_figure(time)}{unit} {words.format(column)}" for column, time in times]

    level = [
        f"each station on time in {level} of cycles" for level in [service_level(result)] if level
    ]
    stock = settings.get("machine_stock", {}).items()
    return {
        "Variable times": level + stated("z", "a margin of {} deviations") + stated("cv", "CV {}"),
        "Absent": list(settings.get("absent", ())),
        "Pinned operators": [
            f"{who} at {name(at)}" for who, at in settings.get("pin_operator", {}).items()
        ],
        "Machine limits": stated("max_machines", "at most {} kinds a station")
        + [f"{count} {kind} in stock" for kind, count in stock],
        "Setups": charged("changeover", "when {} changes"),
        "Walking": charged("walk", "for each unit of {}"),
        "Crews": stated("max_operators", "up to {} operators a station"),
        "Locked stations": [name(at) for at in settings.get("lock", ())],
    }


def task_rules(result: Result) -> dict[str, list[str]]:
    """Return the rules that concern each task, for its work sheet."""
    instance = result.instance
    if instance is None:
        return {}
    found = {
        task: [f"only at station {_places(result, at)}"]
        for task, at in instance.allowed_ranges.items()
    }
    for words, pairs in (("with", instance.together), ("apart from", instance.apart)):
        for first, second in pairs:
            found.setdefault(first, []).append(f"{words} {printable(second)}")
            found.setdefault(second, []).append(f"{words} {printable(first)}")
    return found


def _places(result: Result, ranges: Ranges) -> str:
    def phrase(first: int, last: int) -> str:
        start, end = result.station_name(first), result.station_name(last)
        if last >= MAX_STATIONS:
            return f"{start} onwards"
        return start if first == last else f"{start}{'-' if start.isdigit() else ' to '}{end}"

    return printable(" or ".join(phrase(*each) for each in ranges))


def _mix(result: Result) -> list[str]:
    if not result.mix:
        return []
    total = sum(result.mix.values()) or 1
    shares = ", ".join(f"{name} {percent(share / total)}" for name, share in result.mix.items())
    fits = "every model's load" if result.mix_rule == "each" else "the demand-weighted load"
    return [shares, f"{fits} must fit"]
