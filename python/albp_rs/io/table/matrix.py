"""Arcs as a matrix, with the tasks along both edges and a mark for each arc."""

from __future__ import annotations

from albp_rs.io.table.cells import Sheet, filled, text_of
from albp_rs.io.table.context import Context
from albp_rs.io.table.ids import stating
from albp_rs.io.table.lists import Tasks
from albp_rs.io.table.vocabulary import is_term

_MARKS = ("1", "x", "X", "✓", "✔", "TRUE", "●")


def read_matrix(sheet: Sheet, tasks: Tasks, context: Context) -> list[tuple[str, str]]:
    """Return the arcs of the sheet's matrix, if it holds one."""
    top, across = _top_edge(sheet, tasks)
    marks, nameless = [], []
    for number, row in enumerate(sheet.rows[top + 1 :] if across else (), top + 1):
        marked = [at for at in across if at < len(row) and stating([row[at]])]
        if not marked or is_term(text_of(filled(row)[0]), "total"):
            continue
        if any(text_of(row[at]) not in _MARKS for at in marked):
            return []
        own = next(filter(None, (tasks.own.find(text_of(c)) for c in row[: min(across)])), None)
        marks += [(own, across[at]) for at in marked if own and own != across[at]]
        nameless += [number] * (own is None)
    if not marks:
        return []
    for number in nameless:
        context.fault(sheet, number, "this row of the matrix names no task.")
    place = {task: at for at, task in across.items()}
    rising = {place.get(own, -1) < place[task] for own, task in marks}
    if len(rising) > 1:
        raise context.refusal(
            f"the matrix in {sheet.where or 'the table'} has marks on both sides of its diagonal, "
            "so it does not show which task comes first. List the arcs as `from` and `to`."
        )
    context.note(
        f"The matrix in {sheet.where or 'the table'} gives {len(marks)} precedences, each from "
        "the task that it lists earlier."
    )
    return marks if rising == {True} else [(later, earlier) for earlier, later in marks]


def _top_edge(sheet: Sheet, tasks: Tasks) -> tuple[int, dict[int, str]]:
    """Return the row that lists the tasks, and the task over each column."""
    for top, row in enumerate(sheet.rows[:20]):
        found = ((at, tasks.own.find(text_of(cell))) for at, cell in enumerate(row))
        across = {at: task for at, task in found if task and at}
        if len(set(across.values())) == len(across) >= max(3, len(tasks.ids) - 1):
            return top, across
    return 0, {}
