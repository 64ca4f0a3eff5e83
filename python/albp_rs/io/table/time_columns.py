"""Choose the column of times, or one column for each model."""

from __future__ import annotations

import dataclasses
import datetime as dt
import re
from collections.abc import Sequence

from albp_rs.errors import InputError
from albp_rs.io.table.cells import letter
from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, names, says_none
from albp_rs.io.table.headings import understand
from albp_rs.io.table.vocabulary import CAMEL, holds, is_term, key, phrases, words
from albp_rs.model.words import quoted

_EXPLICIT_MODEL = re.compile(r"time model (.+)")


@dataclasses.dataclass
class TimeColumns:
    """Where the times are."""

    time: Column | None = None
    models: dict[str, Column] = dataclasses.field(default_factory=dict)

    @property
    def columns(self) -> list[Column]:
        """Every column chosen."""
        return [*([self.time] if self.time else []), *self.models.values()]


def stated_times(table: Table, context: Context) -> list[Column]:
    """Return the columns that the options or the headers say hold times."""
    reading = context.reading
    if reading.time_column is not None:
        return [table.named(reading.time_column, "--time-column", context)]
    found = table.with_role("time") + [c for c in table.with_role("cycle") if _varies(c)]
    numeric = [column for column in found if column.is_numeric]
    if any(column.heading.marked for column in found):
        return [column for column in found if column.heading.marked]
    return numeric or [column for column in found if column.heading.exact][:1]


def choose_times(table: Table, taken: Sequence[Column], context: Context) -> TimeColumns:
    """Choose among the columns not `taken`, or refuse if two readings are plausible."""
    reading = context.reading
    stated = stated_times(table, context)
    if reading.models:
        models = {name: _model_column(table, name, taken, context) for name in reading.models}
        if len(set(models.values())) < len(models):
            raise context.refusal("two models of --mix name the same column.")
        return TimeColumns(stated[0] if reading.time_column is not None else None, models)
    if reading.time_column is not None:
        return TimeColumns(stated[0])
    stated = [column for column in stated if column not in taken]
    free = [c for c in table.columns if c not in (*taken, *stated) and c.is_numeric]
    unknown = [c for c in free if c.role in (None, "model") and not _counts_rows(c)]
    if (
        len(stated) == 1
        and is_term(stated[0].heading.name, "in_minutes")
        and not _varies(stated[0])
    ):
        # One figure repeated down a "SAM" column is more likely a target than every task's time.
        stated += [column for column in unknown if _varies(column) and len(table.rows) > 3]
    candidates = stated or _inferred(table, unknown, free)
    if not candidates:
        raise context.refusal(
            f"no column of times was found among {names(table.columns, 30)}. "
            "Name it with --time-column."
        )
    return _settle(candidates, context)


def _inferred(table: Table, unknown: list[Column], free: list[Column]) -> list[Column]:
    clocks = [c for c in unknown if isinstance(c.values[0], dt.timedelta) or ":" in c.texts[0]]
    likely = [c for c in unknown if 2 * len(c.values) > len(c.cells) or _like_a_model(c)]
    timely = [c for c in free if holds(phrases(words(c.heading.name)), "time") or c.role == "cycle"]
    return clocks or likely or timely or [column for column in free if column.role is None]


def _settle(candidates: list[Column], context: Context) -> TimeColumns:
    explicit = [column for column in candidates if _says_model(column)]
    if len(candidates) == 1 and not _EXPLICIT_MODEL.match(candidates[0].heading.name):
        return TimeColumns(candidates[0])
    plain = [c for c in candidates if c.heading.exact and c.role == "time"]
    rest = [column for column in candidates if column not in plain]
    if len(plain) == len(rest) == 1 and not explicit:
        plain, rest = [], candidates
    models = _model_names(rest)
    is_set = len(models) == len(rest) and (len(rest) > 1 or bool(explicit)) and len(plain) < 2
    if is_set and not explicit:
        evidence = all(map(_like_a_model, rest)) or any(map(_has_gaps, rest))
        is_set = evidence and not any(is_term(name, "study") for name in models)
    guess = context.reading.models is None or bool(explicit)
    if is_set and (plain or guess):
        return TimeColumns(plain[0] if plain else None, models if guess else {})
    if all(_same(column, candidates[0]) for column in candidates):
        return TimeColumns(candidates[0])
    raise _several(candidates, context)


def _same(one: Column, other: Column) -> bool:
    return one.cells == other.cells and one.heading.unit == other.heading.unit


def _several(candidates: list[Column], context: Context) -> InputError:
    first = candidates[0]
    repeated = sum(column.heading.text == first.heading.text for column in candidates) > 1
    return context.refusal(
        f"columns {names(candidates)} could each hold the times. Choose one, as in --time-column "
        f"{letter(first.index) if repeated else first.name}; if each is a model's, give their "
        "shares with --mix (in Python, name them with models=[...])."
    )


def _varies(column: Column) -> bool:
    return len(set(column.values)) > 1


def _has_gaps(column: Column) -> bool:
    """A task has one time, but a model may skip it."""
    return any(map(says_none, column.cells))


def _counts_rows(column: Column) -> bool:
    return len(column.cells) > 2 and any(
        column.texts == [str(at + start) for at in range(len(column.cells))] for start in (0, 1)
    )


def _says_model(column: Column) -> bool:
    return holds(phrases(words(CAMEL.sub(" ", column.heading.name))), "model")


def _like_a_model(column: Column) -> bool:
    short_code = re.fullmatch(r"[A-Za-z]|[A-Z]{1,3}-?\d{1,5}[A-Z]?", column.heading.name)
    return column.role in ("time", "model") or bool(short_code)


def _model_names(columns: list[Column]) -> dict[str, Column]:
    """Name each model by what its header does not share with the others."""
    written = [_EXPLICIT_MODEL.fullmatch(column.heading.name) for column in columns]
    if all(written):
        return {match[1]: c for match, c in zip(written, columns, strict=True) if match}
    parts = [re.findall(r"[^\s_:()\[\]]+", CAMEL.sub(" ", c.heading.name)) for c in columns]
    shared = set.intersection(*map(set, parts)) if len(parts) > 1 else set()
    found = {" ".join(p for p in own if p not in shared): c
             for own, c in zip(parts, columns, strict=True)}  # fmt: skip
    found.pop("", None)
    return found


def _model_column(table: Table, name: str, taken: Sequence[Column], context: Context) -> Column:
    free = [c for c in table.columns if c not in taken and (c.is_numeric or not c.values)]
    wanted = key(understand(name).name or name)
    holding = [c for c in free if wanted in phrases(words(CAMEL.sub(" ", c.heading.name)))]
    timed = [column for column in holding if column.role == "time"] or holding
    shortest = min((len(key(column.heading.name)) for column in timed), default=0)
    found = (
        [c for c in free if c.heading.marked and c.heading.name == f"time model {name}"]
        or table.headed(name)
        or [column for column in timed if len(key(column.heading.name)) == shortest]
    )
    if len(found) != 1:
        problem = f"fits columns {names(found)}" if found else "has no column of times"
        raise context.refusal(
            f"model {quoted(name)} of --mix {problem}. Name each model as its column is "
            f"headed; the columns are {names(table.columns, 30)}."
        )
    return found[0]
