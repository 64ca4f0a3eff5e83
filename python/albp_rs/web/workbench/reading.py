"""Reads the user's file with their corrections, and gives an account of it."""

import base64
import io
from typing import Any

from pydantic import Base64Bytes, Field

from albp_rs.errors import InputError
from albp_rs.io import read_line
from albp_rs.io.account import read_account
from albp_rs.io.options import COLUMN_ROLES
from albp_rs.io.table.cells import letter
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import show, to_json
from albp_rs.model.words import counted, quoted, safe, suggestion
from albp_rs.web.workbench.bench import Record
from albp_rs.web.workbench.form import form

_ROLE_TITLES = {
    "id": "Task id",
    "observed": "Observed time",
    "model": "Model's time",
    "std_dev": "Standard deviation",
    "cv": "Coefficient of variation",
    "ignore": "Not used",
}
_ROLES_OF_MANY_COLUMNS = ("observed", "extra_time", "model", "ignore")
_OF_THE_GRID = ("sheet", "header_row", "roles", "encoding", "skip_rows", "keep_rows")


class File(Record):
    name: str
    data: Base64Bytes

    def opened(self) -> io.BytesIO:
        content = io.BytesIO(self.data)
        content.name = self.name
        return content


def file_document(name: str, content: bytes) -> dict[str, str]:
    return {"name": name, "data": base64.b64encode(content).decode()}


class TaskEdit(Record):
    """What the user typed over a task's time, or over its predecessors."""

    time: str | None = None
    predecessors: str | None = None


class Source(Record):
    """A file of tasks and everything that corrects it."""

    source: File
    skills: File | None = None
    reading: dict[str, Any] = Field(default_factory=dict)
    """Keywords of `read`."""
    cells: dict[str, str] = Field(default_factory=dict)
    edits: dict[str, TaskEdit] = Field(default_factory=dict)
    columns: dict[str, list[str]] = Field(default_factory=dict)
    """Keywords of `read` that name the columns which the options use."""

    def account(self) -> dict[str, Any]:
        keywords = self.reading | self.columns
        if self.skills:
            keywords["skills"] = self.skills.opened()
        if keywords.keys() & {"data", "name", "edits"}:
            raise InputError("The study has an option of reading that this release does not know.")
        as_read, account = read_account(self.source.data, self.source.name, self.cells, **keywords)
        instance = None
        try:
            instance = as_read and self._edited(as_read)
        except InputError as error:
            account["error"] = str(error)
        for warning in account["warnings"]:
            if warning["fixes"]:  # Buttons take the place of the advice on flags.
                warning["text"] = warning["text"].partition(" Settle it with --")[0]
        # A table that was refused early has cells, but no columns with roles yet.
        known = {column["letter"]: column for column in account["columns"]}
        width = max((len(row["cells"]) for row in account["rows"]), default=0)
        letters = map(letter, range(width))
        account["columns"] = [known.get(at, {"letter": at, "role": "ignore"}) for at in letters]
        account |= {"instance": None, "roles": _roles(), "tasks": []}
        if as_read:
            account["tasks"] = self._tasks(instance or as_read)
        if instance:
            account |= form(instance, account["columns"]) | {
                "instance": instance.to_dict(),
                "summary": _summary(instance),
                "line": self._own_line(instance),
            }
        return account

    def _edited(self, instance: Instance) -> Instance:
        edits = {task: self.edits[task] for task in instance.ids if task in self.edits}
        times = {task: edit.time for task, edit in edits.items() if edit.time is not None}
        earlier = {
            task: _named_tasks(edit.predecessors, task, instance)
            for task, edit in edits.items()
            if edit.predecessors is not None
        }
        arcs = [arc for arc in instance.precedences if arc[1] not in earlier]
        arcs += [(first, task) for task, firsts in earlier.items() for first in firsts]
        changes: dict[str, Any] = {"name": instance.name or self.source.name.rsplit(".", 1)[0]}
        if times and _has_own_times(instance):
            # With more than two digits after it, a comma might separate thousands.
            points = {t: x.replace(",", ".") if "," in x[-3:] else x for t, x in times.items()}
            changes["times"] = {**instance.times, **points}
        return instance.replace(precedences=arcs, **changes)

    def _tasks(self, instance: Instance) -> list[dict[str, Any]]:
        earlier: dict[str, list[str]] = {task: [] for task in instance.ids}
        for first, second in instance.precedences:
            earlier[second].append(first)
        separator = "; " if any("," in task for task in instance.ids) else ", "
        timed = _has_own_times(instance)
        return [
            {
                "id": task,
                "label": instance.labels.get(task, ""),
                "time": str(to_json(time)),
                "predecessors": separator.join(earlier[task]),
                **self.edits.get(task, TaskEdit()).model_dump(exclude_none=True),
                **({} if timed else {"time": None}),
            }
            for task, time in instance.times.items()
        ]

    def _own_line(self, instance: Instance) -> dict[str, Any] | None:
        """Return the line that the file states, if it does."""
        reading = {name: self.reading[name] for name in _OF_THE_GRID if name in self.reading}
        try:
            if instance.current_stations:
                return read_line(instance.to_dict())
            return read_line(self.source.opened(), **reading)
        except InputError:
            return None


def _has_own_times(instance: Instance) -> bool:
    return instance.has_times and not instance.model_times and not instance.operator_times


def _named_tasks(text: str, owner: str, instance: Instance) -> list[str]:
    separator = ";" if ";" in text or any("," in task for task in instance.ids) else ","
    names = []
    for part in map(str.strip, text.split(separator)):
        several = all(word in instance.times for word in part.split())
        if part not in instance.times and not several:
            raise InputError(
                f"Task {safe(owner)} has the unknown predecessor {quoted(part)}."
                f"{suggestion(part, instance.ids)}"
            )
        names += [part] if part in instance.times else part.split()
    return names


def _roles() -> list[dict[str, Any]]:
    return [
        {
            "key": role,
            "title": _ROLE_TITLES.get(role, role.replace("_", " ").capitalize()),
            "single": role not in _ROLES_OF_MANY_COLUMNS,
        }
        for role in COLUMN_ROLES
    ]


def _summary(instance: Instance) -> str:
    work = show(instance.total_time, instance.time_unit, digits=6)
    return f"{counted(len(instance.precedences), 'precedence')}, and {work} of work."
