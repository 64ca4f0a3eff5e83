"""The columns of a mixed-model line: which headers name models, and by what names."""

from __future__ import annotations

import re
from collections.abc import Sequence

from albp_rs.io.table.context import Context
from albp_rs.io.table.grid import Column, Table, names
from albp_rs.io.table.headings import understand
from albp_rs.io.table.vocabulary import CAMEL, key, mentions, phrases, words
from albp_rs.model.words import quoted

EXPLICIT_MODEL = re.compile(r"time model (.+)")


def says_model(column: Column) -> bool:
    """Whether the header holds a word for "model"."""
    return mentions(column.heading.name, "model")


def like_a_model(column: Column) -> bool:
    """Whether the header could be a model's, as "time A" and "X200" could."""
    short_code = re.fullmatch(r"[A-Za-z]|[A-Z]{1,3}-?\d{1,5}[A-Z]?", column.heading.name)
    return column.role in ("time", "model") or bool(short_code)


def model_names(columns: list[Column]) -> dict[str, Column]:
    """Name each model by what its header does not share with the others."""
    written = [EXPLICIT_MODEL.fullmatch(column.heading.name) for column in columns]
    if all(written):
        return {match[1]: c for match, c in zip(written, columns, strict=True) if match}
    parts = [re.findall(r"[^\s_:()\[\]]+", CAMEL.sub(" ", c.heading.name)) for c in columns]
    shared = set.intersection(*map(set, parts)) if len(parts) > 1 else set()
    found = {" ".join(p for p in own if p not in shared): c
             for own, c in zip(parts, columns, strict=True)}  # fmt: skip
    found.pop("", None)
    return found


def model_column(table: Table, name: str, taken: Sequence[Column], context: Context) -> Column:
    """Return the column of a model that `--mix` names."""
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
