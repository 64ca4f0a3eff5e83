"""What goes with a table of tasks: sheets of skills and setups, and the settings of a saved line.

These are taken out before `table` looks for the tasks, and are read once the tasks are known.
"""

from __future__ import annotations

import dataclasses
import os
import re
from collections.abc import Sequence
from typing import Any

from albp_rs.errors import InputError
from albp_rs.io.companions import saved
from albp_rs.io.companions.crossing import Source
from albp_rs.io.formats.remarks import Remarks
from albp_rs.io.options import Reading
from albp_rs.io.source import is_path, name_of, open_source
from albp_rs.io.table.cells import Sheet, filled
from albp_rs.io.table.sheets import named_sheet
from albp_rs.limits import MAX_ARCS
from albp_rs.model.instance import Instance
from albp_rs.model.words import listing, quoted

GUIDE_TITLE = "How to fill in this workbook"
"""The first cell of the template's sheet of explanations."""

# The keywords of `read` that name a sheet, and the names that such sheets usually have.
_USUAL_NAMES = {
    "skills": r".*\bskills?\b.*|qualifi[ck]ation.*|operator.times",
    "setups": r"setups|set-?up.(times?|matrix)|changeovers?\b.*|rüst(zeiten|matrix)",
    "return_setups": r"return.set-?ups?\b.*",
}


@dataclasses.dataclass
class Companions:
    """A file's sheets, parted into those that may hold the tasks and those that go with them."""

    sheets: list[Sheet]
    reading: Reading
    """The options, with the models that a saved line names."""
    source: str
    settings: dict[str, Any] = dataclasses.field(default_factory=dict)
    named: dict[str, Source] = dataclasses.field(default_factory=dict)
    remarks: Remarks = dataclasses.field(default_factory=Remarks)

    @classmethod
    def pick(
        cls, sheets: Sequence[Sheet], reading: Reading, source: str, opens_files: bool = True
    ) -> Companions:
        """Take the companions out of a file's sheets, and open those in other files."""
        found = cls(list(sheets), reading, source)
        found.sheets, found.settings = saved.take_settings(sheets, reading, source, found.remarks)
        found.sheets = [s for s in found.sheets if s.rows[:1] == [] or _title(s) != GUIDE_TITLE]
        if isinstance(mix := found.settings.get("mix"), dict) and reading.models is None:
            found.reading = dataclasses.replace(reading, models=tuple(mix))
        for keyword in _USUAL_NAMES:
            if (given := getattr(reading, keyword)) is not None and not _is_none(given):
                found._open(keyword, given, sheets, opens_files)
        for keyword in _USUAL_NAMES:
            found._set_aside(keyword)
        return found

    def applied(self, instance: Instance) -> Instance:
        """Return the instance with all that its companions state."""
        named, reading, remarks = self.named, self.reading, self.remarks
        changes = saved.instance_changes(instance, self.settings, self.source, remarks)
        if "skills" in named:
            from albp_rs.io.companions.skills import operator_times

            times = operator_times(named["skills"], instance, reading, remarks)
            changes["operator_times"] = times
            if not any(instance.times.values()):
                changes["times"] = {
                    task: min((own[task] for own in times.values() if task in own), default=0)
                    for task in instance.ids
                }
                remarks.notes.append("Each task's standard time is that of its quickest operator.")
        elif reading.skills_as is not None:
            raise InputError("--skills-as says how to read --skills, which was not given.")
        if "setups" in named or "return_setups" in named:
            from albp_rs.io.companions.setups import setups_of

            changes |= setups_of(named, instance, reading, remarks)
        if not (changes or remarks.notes or remarks.warnings):
            return instance
        notes, warnings = [*instance.notes, *remarks.notes], [*instance.warnings, *remarks.warnings]
        try:
            return instance.replace(**changes, notes=notes, warnings=warnings)
        except InputError as error:
            raise InputError(f"{self.source}: {error}") from None

    def _open(self, keyword: str, given: Any, own: Sequence[Sheet], opens_files: bool) -> None:
        flag = f"--{keyword.replace('_', '-')}"
        is_name = isinstance(given, str) and not (opens_files and os.path.exists(given))
        if is_name and (sheet := named_sheet(own, given)):
            self._use(keyword, Source(sheet, f"{self.source}, {sheet.where}".rstrip(", ")))
            return
        if is_path(given) and not opens_files:
            raise InputError(f"{flag} {quoted(given)} names no sheet.")
        if is_name and (names := [quoted(sheet.name) for sheet in own if sheet.name]):
            there = f"The sheets of {self.source} are {listing(names, 30)}."
            raise InputError(f"{flag} {quoted(given)} is neither a file nor a sheet. {there}")
        name = name_of(given) if is_path(given) else flag
        sheets = _sheets_of(given, name, self.reading, self.remarks)
        usual = [sheet for sheet in sheets if _is_usual(sheet, keyword)]
        if len(chosen := usual or sheets) != 1:
            raise InputError(
                f"{name} must have one sheet, or one named {quoted(keyword.replace('_', ' '))}."
            )
        self._use(keyword, Source(chosen[0], f"{name}, {chosen[0].where}".rstrip(", ")))

    def _use(self, keyword: str, source: Source) -> None:
        self.named[keyword] = source
        # The skills may also stand beside the tasks, in the only sheet.
        if not self._holds_tasks(source.sheet):
            self.sheets = [sheet for sheet in self.sheets if sheet != source.sheet]

    def _set_aside(self, keyword: str) -> None:
        """Take out the sheets that look like companions but that no option names."""
        flag = f"--{keyword.replace('_', '-')}"
        for sheet in [sheet for sheet in self.sheets if _is_usual(sheet, keyword)]:
            if self._holds_tasks(sheet) or str(self.reading.precedences) == sheet.name:
                continue
            self.sheets = [other for other in self.sheets if other is not sheet]
            is_filled = sum(bool(filled(row)) for row in sheet.rows) > 1
            if is_filled and not sheet.hidden and getattr(self.reading, keyword) is None:
                self.remarks.warnings.append(
                    f"Sheet {quoted(sheet.name)} was not read. Pass {flag} {quoted(sheet.name)} "
                    f"to balance with it, or {flag} none to go without."
                )

    def _holds_tasks(self, sheet: Sheet) -> bool:
        if self.reading.sheet is not None:
            return named_sheet(self.sheets, self.reading.sheet) == sheet
        return not any(any(map(filled, s.rows)) for s in self.sheets if s != sheet and not s.hidden)


def read_skills(source: Any, instance: Instance, **reading: Any) -> Instance:
    """Return the instance with the operators of a skills file. Takes ``skills_as``, as `read`."""
    return Companions.pick([], Reading.of(reading | {"skills": source}), "skills").applied(instance)


def _sheets_of(given: Any, name: str, reading: Reading, remarks: Remarks) -> list[Sheet]:
    from albp_rs.io.formats.records import to_sheet

    if not (is_path(given) or hasattr(given, "read")):
        return [to_sheet(given, name, MAX_ARCS + 1)]
    opened = open_source(given, Reading(encoding=reading.encoding), remarks.notes, MAX_ARCS + 1000)
    remarks.warnings += opened.warnings
    if opened.sheets is not None:
        return [sheet for sheet in opened.sheets if not sheet.hidden and any(sheet.rows)]
    whole = Instance.from_dict(opened.document) if opened.document else Instance(**opened.fields)
    if not whole.operator_times:
        raise InputError(f"{name} is {opened.kind}, not a table.")
    unit = f" ({whole.time_unit})" if whole.time_unit else ""
    rows = [[task, *(t.get(task) for t in whole.operator_times.values())] for task in whole.ids]
    sheet = to_sheet([["task", *whole.operator_times], *rows], name, MAX_ARCS)
    return [dataclasses.replace(sheet, name=f"times{unit}")]


def _title(sheet: Sheet) -> object:
    return next(iter(sheet.rows[0]), None)


def _is_none(given: object) -> bool:
    return isinstance(given, str) and given.lower() == "none"


def _is_usual(sheet: Sheet, keyword: str) -> bool:
    return bool(re.fullmatch(_USUAL_NAMES[keyword], sheet.name.replace("_", " "), re.IGNORECASE))
