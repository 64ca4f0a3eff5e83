"""What the cells of a sheet of skills mean: times, a share of standard pace, marks or levels."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from fractions import Fraction
from statistics import median, pstdev
from typing import NamedTuple

from albp_rs.errors import InputError
from albp_rs.io.companions.crossing import Source, Subjects, stated_unit, time_in
from albp_rs.io.faults import Faults
from albp_rs.io.formats.remarks import Remarks
from albp_rs.io.formats.workbook import WorkbookSheet
from albp_rs.io.options import Reading
from albp_rs.io.table.cells import Cell, text_of
from albp_rs.io.table.durations import parse_duration
from albp_rs.io.table.grid import says_none
from albp_rs.io.table.headings import understand
from albp_rs.io.table.numbers import NotANumberError, looks_numeric, parse_amount
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Exact, exact, ratio
from albp_rs.model.words import listing, quoted

_YES = {*"yes y true ok x ja j oui si sí sim ya evet 是 可 ✓ ✔ ☑ √ ● • ○ ◎ ■ +".split()}  # noqa: SIM905
_NO = {*"no n false nein non não hayır tidak 否 ✗ ✘ × ☐ inf ∞ cannot n/a".split()}  # noqa: SIM905
_DEGREES = {*"●◕◐◑◔○◎△■□"}
"""Marks of which one alone means able, but several grade the skill."""
_PACE = re.compile(r"(?i)%|percent|prozent|efficien|performance|\bpace\b|\brating|leistung")
_HIGHEST_LEVEL = 5
_LARGEST_FACTOR = 3
_FINEST_EXACT = 10**6
_DECIMALS = 4

_CHOICES = {
    "times": "`times` if they are each operator's own times",
    "percent": "`percent` if they are shares of standard pace, so that 80 or 0.8 is slower",
    "factor": "`factor` if they multiply the standard time, so that 1.2 is slower",
    "levels": "`3+` to count level 3 and up as able, or a pace for each level, as in "
    "`1=50%,2=75%,3=100%`",
    "marks": "`marks` if any mark means able, at standard pace",
}
_MEANINGS = {
    "times": "their own times",
    "percent": "shares of standard pace: time = standard time / share",
    "factor": "factors: time = standard time x factor",
    "marks": "marks: able in the standard time, or not",
}

Rule = Callable[[Cell, Exact], Exact | None]
"""From a cell and a task's standard time to the operator's time, or None if they cannot do it."""


class Skill(NamedTuple):
    """One cell of the sheet."""

    cell: Cell
    address: str


class Skills(NamedTuple):
    """A sheet's cells by operator, and then by task or kind of machine."""

    subjects: Subjects
    cells: dict[str, dict[str, Skill]]
    titles: list[Cell]
    """The words around the cells, which may say what they are."""


def is_skill(cell: Cell) -> bool:
    """Whether a cell could state a skill, unlike a description."""
    text = text_of(cell)
    return len(text) < 3 or _is_no(cell) or _is_yes(cell) or looks_numeric(text.rstrip("% "))


def _is_yes(cell: Cell) -> bool:
    return text_of(cell).casefold() in _YES


def _is_no(cell: Cell) -> bool:
    return says_none(cell) or text_of(cell).casefold() in _NO


def skill_times(
    skills: Skills, source: Source, instance: Instance, reading: Reading, remarks: Remarks
) -> tuple[dict[str, dict[str, Exact]], str]:
    """Return the times by operator and task, and in words how the cells were read."""
    sign = source.sign(reading)
    said = [
        (operator, task, skill)
        for operator, own in skills.cells.items()
        for subject, skill in own.items()
        if not _is_no(skill.cell)
        for task in skills.subjects.tasks[subject]
    ]
    sample = [(skill.cell, instance.times[task]) for _, task, skill in said]
    kind = str(reading.skills_as or _kind(sample, skills, source, sign)).strip()
    if kind.lower() != "times" and not any(instance.times.values()):
        raise source.refusal("it gives no times, so the table of tasks needs a column of them.")
    rule = _rule(kind.lower(), [cell for cell, _ in sample], skills, sign, instance)
    times: dict[str, dict[str, Exact]] = {operator: {} for operator in skills.cells}
    faults = Faults(source.name)
    for operator, task, (cell, address) in said:
        try:
            if (time := rule(cell, instance.times[task])) is not None:
                times[operator][task] = time
        except NotANumberError as error:
            faults.add(address, f"the skill of {quoted(operator)} is {quoted(cell)}, {error}.")
    faults.raise_if_any()
    meaning = _MEANINGS.get(kind.lower(), f"levels {kind}")
    return times if kind.lower() == "times" else _shortened(times, remarks), meaning


def _kind(
    sample: list[tuple[Cell, Exact]], skills: Skills, source: Source, sign: str | None
) -> str:
    """Work out what the cells are, or refuse with the readings that remain."""
    texts = {text_of(cell).casefold() for cell, _ in sample}
    numbers, has_unit = [], False
    for cell, standard in sample:
        try:
            number, unit = parse_duration(cell, sign)
        except NotANumberError:
            continue
        numbers += [(float(number), float(standard))] * (number > 0)
        has_unit = has_unit or unit is not None
    values = {value for value, _ in numbers}
    titles = [title for title in skills.titles if isinstance(title, str)]
    percents = source.sheet.percents if isinstance(source.sheet, WorkbookSheet) else set()
    by_task = skills.subjects.noun == "task"
    if len(texts & _DEGREES) > 1:
        kinds = ["levels", "marks"]
    elif texts <= _YES | {"0", "1"}:
        every = [skill.cell for own in skills.cells.values() for skill in own.values()]
        # Among ticks, and with no other way to say no, an x is as likely a cross.
        is_cross = "x" in texts and texts & {*"✓✔☑√○◎"} and not any(map(_is_no, every))
        kinds = [] if is_cross else ["marks"]
    elif texts & _YES:
        kinds = ["times", "percent", "marks"]
    elif any("%" in text for text in texts) or (values and values <= percents):
        kinds = ["percent"]
    elif not values:
        kinds = ["levels", "marks"]
    elif has_unit:
        kinds = ["times"]
    elif any(map(_PACE.search, titles)) and not _are_levels(values):
        kinds = ["percent"]
    elif by_task and any(understand(title).role == "time" for title in titles):
        kinds = ["times"]
    elif _are_levels(values):
        kinds = ["levels", "marks", *["times"] * by_task]
    else:
        kinds = _kinds_of_numbers(numbers, by_task)
    if len(kinds) == 1:
        return kinds[0]
    ways = "".join(f"\n  {_CHOICES[kind]}" for kind in kinds or ["marks"])
    raise source.refusal(
        f"cells such as {listing(map(quoted, sorted(texts)[:4]))} can be read in more than one "
        f"way. Say which with --skills-as:{ways}" + "\nOr clear each x that means no." * (not kinds)
    )


def _are_levels(values: set[float]) -> bool:
    return all(value.is_integer() and value <= _HIGHEST_LEVEL for value in values)


def _kinds_of_numbers(numbers: list[tuple[float, float]], by_task: bool) -> list[str]:
    """Return what numbers could be, going by their size beside each task's standard time."""
    if not any(standard for _, standard in numbers):
        return ["times"]
    middle = median(value for value, _ in numbers)
    shares = ["percent"] if 40 <= middle <= 160 else []
    if 0.4 <= middle <= 1.6 and max(numbers)[0] <= _LARGEST_FACTOR:
        shares = ["percent", "factor"]
    if not by_task:
        return shares or ["percent", "levels"]
    ratios = [math.log(value / standard) for value, standard in numbers if standard] or [0.0]
    if abs(median(ratios)) > math.log(2):
        return shares or ["times", "percent", "levels"]
    # An operator's own times rise and fall with the standard times; shares do not.
    follow = 2 * pstdev(ratios) < pstdev(math.log(value) for value, _ in numbers)
    return ["times"] if follow else ["times", *shares]


def _rule(
    kind: str, cells: list[Cell], skills: Skills, sign: str | None, instance: Instance
) -> Rule:
    def amount(cell: Cell) -> Exact:
        bare = cell.rstrip("% ") if isinstance(cell, str) else cell
        return exact(parse_amount(bare, sign), "A skill")

    # Among numbers, an x crosses the cell out, and another mark means standard pace.
    def numeric(convert: Rule) -> Rule:
        return lambda cell, standard: (
            convert(cell, standard)
            if not _is_yes(cell)
            else None
            if cell in ("x", "X")
            else standard
        )

    if kind == "marks":
        return lambda cell, standard: None if text_of(cell) == "0" else standard
    if kind == "times":
        if skills.subjects.noun != "task":
            raise InputError("A time by kind of machine fits no one task. List tasks, or shares.")
        unit = stated_unit(skills.titles)
        return numeric(lambda cell, t: time_in(cell, sign, unit, instance) or (None if t else 0))
    if kind == "factor":
        return numeric(lambda cell, standard: standard * amount(cell) if amount(cell) else None)
    if kind == "percent":
        in_hundreds = any(re.match(r"\d\d|[4-9]", text_of(c)) and "%" not in str(c) for c in cells)

        def at_pace(cell: Cell, standard: Exact) -> Exact | None:
            whole = 100 if in_hundreds or "%" in text_of(cell) else 1
            return ratio(standard * whole, amount(cell)) if amount(cell) else None

        return numeric(at_pace)
    if least := re.fullmatch(r"(\d{1,9})\+", kind):
        return lambda cell, standard: standard if amount(cell) >= int(least[1]) else None
    return _by_level(kind)


def _by_level(kind: str) -> Rule:
    levels = [
        re.fullmatch(r"\s*([^=]+?)\s*=\s*(\d{1,4}(?:\.\d{1,4})?)\s*%?\s*", p)
        for p in kind.split(",")
    ]
    if not all(levels):
        raise InputError(f"--skills-as is {quoted(kind)}. Use {'; '.join(_CHOICES.values())}.")
    paces = {level[1]: Fraction(level[2]) for level in levels if level}
    whole = 100 if "%" in kind or max(paces.values()) > _LARGEST_FACTOR else 1

    def at_level(cell: Cell, standard: Exact) -> Exact | None:
        if (pace := ({"0": 0} | paces).get(text_of(cell).lower())) is None:
            raise NotANumberError("a level to which --skills-as gives no pace; 0 means unable")
        return ratio(standard * whole, pace) if pace else None

    return at_level


def _shortened(times: dict[str, dict[str, Exact]], remarks: Remarks) -> dict[str, dict[str, Exact]]:
    """Round times up if, as exact fractions, they would have too many digits for a proof."""
    if math.lcm(*{t.denominator for own in times.values() for t in own.values()}) <= _FINEST_EXACT:
        return times
    remarks.notes.append(f"The operators' times were rounded up to {_DECIMALS} decimals.")
    scale = 10**_DECIMALS
    return {
        operator: {task: ratio(math.ceil(time * scale), scale) for task, time in own.items()}
        for operator, own in times.items()
    }
