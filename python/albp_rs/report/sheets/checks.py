"""The rules that a workbook checks by formulas, and those that it leaves to `albp-rs check`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from albp_rs.model.instance import Instance
from albp_rs.report.sheets.balance import TOLERANCE, Balance
from albp_rs.report.sheets.formulas import (
    AND,
    IF,
    INDEX,
    MATCH,
    MAX,
    OR,
    SUM,
    Formula,
    literal,
    sum_if,
)
from albp_rs.report.text import printable, shorten
from albp_rs.report.view import View

BROKEN, OVERLOADED = 2, 1
"""The flags of a task that breaks a rule, and of one at an overloaded station."""


class _Check(NamedTuple):
    fault: str
    broken: Formula
    one: int = -1
    other: int = -1
    """The tasks concerned, by their place in the balance."""


class Checks:
    """How many rules are broken now, which ones, and each task's flag."""

    def __init__(self, balance: Balance, instance: Instance) -> None:
        column = balance.data.column
        checks = [
            *_of_stations(balance),
            *_of_tasks(balance, instance),
            *_of_pairs(balance, instance),
        ]
        self._faults = column("fault", [check.fault for check in checks])
        broken = column("broken", [IF(check.broken, 1, 0) for check in checks])
        self._ranks = column(
            "rank", [IF(cell > 0, broken.repeats(at), 0) for at, cell in enumerate(broken)]
        )
        self.count = balance.cell("faults", SUM(broken))
        ones = column("task", [check.one for check in checks])
        others = column("other task", [check.other for check in checks])
        self.flags = column(
            "flag",
            (
                IF(
                    sum_if(ones, at, broken) + sum_if(others, at, broken) > 0,
                    BROKEN,
                    IF(INDEX(balance.over, MAX(1, bar)) > 0, OVERLOADED, 0),
                )
                for at, bar in enumerate(balance.bar_of)
            ),
        )

    def fault(self, rank: int) -> Formula:
        """Return the sentence for the first, second or a later broken rule, or nothing."""
        return IF(self.count < rank, "", INDEX(self._faults, MATCH(rank, self._ranks, 0)))


def unchecked(view: View) -> list[str]:
    """Return the rules of this line that no formula follows."""
    result = view.result
    setups = view.waste.keys() - {"wait"}
    rules = {
        "the order of tasks within a station": True,
        "setup and walking times, which stay as written": setups,
        "start times, waiting and overlaps": view.scheduled,
        "who does each task, and the number of operators": result.settings.get("max_operators"),
        "the number of parallel copies, which stays as written": view.parallel,
        "who stands where, which stays as written": view.staffed,
        "machines": view.equipped,
        "the most stations allowed": result.station_range,
        "the cap on moves": result.max_moves is not None,
    }
    return [rule for rule, applies in rules.items() if applies]


def _name(task: str) -> str:
    return shorten(printable(task), 60)


def _of_stations(balance: Balance) -> Iterator[_Check]:
    limit = balance.view.takt.lower() + ", with its margin" * (balance.margins is not None)
    for at, bar in enumerate(balance.bars):
        name = shorten(bar.name, 60)
        yield _Check(f"Station {name} is over the {limit}.", balance.over[at] > 0)
        for use in balance.uses:
            if use.binding and not (balance.two_sided and at % 2):
                over = use.amounts[at] > literal(use.limit) * TOLERANCE
                yield _Check(
                    f"Station {balance.names[bar.number - 1]}: {use.header} is too high.", over
                )


def _of_tasks(balance: Balance, instance: Instance) -> Iterator[_Check]:
    locked = [station.number for station in balance.stations if station.locked]
    for at, (task, position) in enumerate(zip(balance.ids, balance.positions, strict=True)):
        name, home = _name(task), balance.tasks[at].station
        yield _Check(f"Task {name} is at no station that this workbook knows.", position < 1, at)
        if ranges := instance.allowed_ranges.get(task):
            outside = [OR(position < first, position > last) for first, last in ranges[:100]]
            yield _Check(f"Task {name} is not allowed at its station.", AND(*outside), at)
        if balance.own_times:
            cannot = balance.own_times[at] < 0
            yield _Check(f"The operator at the station of {name} cannot do it.", cannot, at)
        if balance.two_sided and (side := instance.sides.get(task)) in ("left", "right"):
            yield _Check(f"Task {name} must be on the {side}.", balance.sides[at].differs(side), at)
        if home in locked:
            yield _Check(f"Task {name} has left a locked station.", position.differs(home), at)
        elif locked:
            entered = OR(*(position.equals(number) for number in locked[:200]))
            yield _Check(f"Task {name} has entered a locked station.", entered, at)


def _of_pairs(balance: Balance, instance: Instance) -> Iterator[_Check]:
    index, place = {task: at for at, task in enumerate(balance.ids)}, balance.positions
    met = place
    if balance.legs:
        # The product meets the way back last, and its stations in reverse.
        turn, pairs = literal(2 * len(balance.names) + 1), zip(place, balance.legs, strict=True)
        met = balance.data.column(
            "met", (IF(leg.equals("back"), turn - at, at) for at, leg in pairs)
        )

    def pairs_of(related: Iterable[tuple[str, str]], words: str) -> Iterator[tuple[str, int, int]]:
        for one, other in related:
            yield f"Task {_name(one)} must {words} {_name(other)}.", index[one], index[other]

    for fault, a, b in pairs_of(instance.precedences, "come before"):
        yield _Check(fault, AND(met[a] > met[b], place[b] > 0), a, b)
    for fault, a, b in pairs_of(instance.together, "share a station with"):
        yield _Check(fault, place[a].differs(place[b]), a, b)
    for fault, a, b in pairs_of(instance.apart, "be apart from"):
        yield _Check(fault, place[a].equals(place[b]), a, b)
