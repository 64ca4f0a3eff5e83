"""Random sheets with rows and columns that mislead give the true tasks, a warning or a refusal."""

import io
import random
from fractions import Fraction

import pytest

import albp_rs
from albp_rs.io.account import read_account
from support.tables import delimited

VERBS, NOUNS = ("Fit", "Weld", "Test", "Glue", "Oil"), ("hub", "rim", "fork", "seat", "bell")
NAMES = [f"{verb} {noun}" for verb in VERBS for noun in NOUNS]
SUM_NAMES = ["Total", "Subtotal", "Sum front", "Rear section", "Frame", "WHEELS", "Yhteensä", None]
TAKT_NAMES = ["Takt time", "TAKT", "Cycle time (s)", "Target takt", "Takt at 480 a day"]
COLUMNS = {
    "Qty": [1, 1, 2, 4],
    "No. of times": [1, 3],
    "Take rate": ["100%", "35%"],
    "Setup time": [0, 0, 4],
    "Walk (s)": [1, 2, 3],
    "Operators": [1, 1, 2],
    "Stations possible": [None, "1, 2", "2-3"],
    "Screws": [1, 4, 1],
    "Fitted to": ["100%", "35%"],
    "Pieces": ["1 pc", "6 pcs"],
    "Can be done at": ["WS1, WS2", "WS2, WS3", "WS3"],
    "Latest station": [2, 3],
    "Restriction": [None, "needs the pit"],
    "Remarks": [None, "only at station 2"],
}


class Sheet:
    """A true line, and the rows that show it: id, description, time, predecessors."""

    def __init__(self, rng):
        self.rng, count = rng, rng.randint(6, 14)
        self.style = rng.choice(["numbers", "tens", "codes", "letters", "names"])
        self.described = self.style != "names" and rng.random() < 0.7
        self.linked = rng.random() < 0.8
        self.spare = iter(range(count + 1, 26))
        self.names = rng.sample(NAMES, len(NAMES))
        scale = rng.choice([1, 10, 100])
        self.rows = []
        for at in range(count):
            before = rng.sample(self.rows, min(at, rng.randint(1, 2))) if self.linked else []
            listed = ", ".join(str(row[0]) for row in before) or None
            time = Fraction(rng.randint(8, 60), scale)
            self.rows.append([self.id(at + 1), self.names[at], time, listed])
        self.tasks = list(self.rows)

    def id(self, number):
        ids = {"numbers": number, "tens": 10 * number, "codes": f"OP{number:02}"}
        return (ids | {"letters": chr(64 + number), "names": self.names[number - 1]})[self.style]

    def figure(self, name, time, code):
        """Return a row that is no task, under a name, a code or an id like the others."""
        if self.style == "names":
            return [name, None, time, None]
        if not self.described:
            return [self.rng.choice([name, code]), None, time, None]
        task = self.rng.choice([None, code, self.id(next(self.spare)), name])
        return [task, None if task == name else name, time, None]

    def add_sums(self):
        rng, rows = self.rng, []
        cuts = rng.choice([[0], [0, 3], [0, 2, 4], [0, len(self.rows) // 2]])
        on_top, gaps, rounded = (rng.random() < chance for chance in (0.35, 0.4, 0.3))
        for number, (start, stop) in enumerate(zip(cuts, [*cuts[1:], None], strict=True), 1):
            section = self.rows[start:stop]
            total = sum(row[2] for row in section)
            total = Fraction(f"{float(total):.2g}") if rounded and len(section) > 3 else total
            name = rng.choice(SUM_NAMES)
            row = self.figure(name and name + f" {number}" * (len(cuts) > 1), total, f"S{number}")
            gap = [[]] * gaps
            rows += [*gap, row, *section] if on_top else [*section, *gap, row]
        if len(cuts) > 1 and rng.random() < 0.5:
            whole = self.figure(rng.choice(SUM_NAMES), sum(row[2] for row in self.tasks), "ALL")
            rows.insert(rng.choice([0, len(rows)]), whole)
        self.rows = rows

    def add_takt(self):
        takt = 2 * max(row[2] for row in self.tasks)
        row = self.figure(self.rng.choice(TAKT_NAMES), takt, "T")
        if row[1] is None and row[0] == "T" and self.style == "letters":
            row[0] = "Takt"  # Nothing would tell it from a task.
        self.rows.insert(self.rng.choice([0, len(self.rows)]), row)

    def add_coincidence(self):
        """Make a task as long as all those above it."""
        at = self.rng.randint(2, len(self.tasks) - 1)
        self.tasks[at][2] = sum(row[2] for row in self.tasks[:at])
        if self.rng.random() < 0.5:
            self.tasks[at][3] = None

    def text(self, column=None):
        header = ["Task", "Description", "Time (s)", "Predecessors"]
        shown = [0, *[1] * self.described, 2, *[3] * self.linked]
        grid = [[header[at] for at in shown] + [column] * bool(column)]
        for number, row in enumerate(self.rows):
            cells = [float(row[at]) if at == 2 else row[at] for at in shown] if row else []
            own = [COLUMNS[column][number % len(COLUMNS[column])]] if column and row else []
            grid.append(cells + own)
        return delimited(grid)

    def is_read_by(self, instance):
        return instance.times == {str(row[0]): row[2] for row in self.tasks}


def sheets(seed):
    return (Sheet(random.Random(f"{seed}-{case}")) for case in range(60))


def read(text):
    return albp_rs.read(io.BytesIO(text.encode()))


@pytest.mark.parametrize("seed", range(4))
def test_sums_and_takts_never_pass_quietly_as_tasks(seed):
    for sheet in sheets(seed):
        plants = [sheet.add_coincidence, sheet.add_sums, sheet.add_takt]
        for plant in [each for each in plants if sheet.rng.random() < 0.5] or [sheet.add_sums]:
            plant()
        instance, account = read_account(sheet.text())
        if instance is None:
            assert account["faults"], (account["error"], sheet.text())
        else:
            assert sheet.is_read_by(instance) or instance.warnings, sheet.text()
            assert {str(row[0]) for row in sheet.tasks} <= set(instance.ids), sheet.text()


@pytest.mark.parametrize("seed", range(1))
def test_the_two_flags_settle_any_sheet(seed):
    for sheet in sheets(seed):
        sheet.add_sums()
        sheet.add_takt()
        rows = {number: row in sheet.tasks for number, row in enumerate(sheet.rows, 2) if row}
        skip, keep = ([n for n in rows if rows[n] == is_task] for is_task in (False, True))
        instance, account = read_account(sheet.text(), skip_rows=skip, keep_rows=keep)
        assert sheet.is_read_by(instance), sheet.text()
        assert not account["warnings"], sheet.text()


@pytest.mark.parametrize("column", COLUMNS)
def test_a_column_that_may_matter_is_warned_of_until_it_is_ignored(column):
    for sheet in list(sheets(column))[:10]:
        instance, account = read_account(sheet.text(column))
        assert instance, (account["error"], sheet.text(column))
        (warning,) = [each for each in account["warnings"] if repr(column) in each["text"]]
        assert sheet.is_read_by(instance)
        ignored = read_account(sheet.text(column), **warning["fixes"][-1]["options"])[0]
        assert repr(column) not in "".join(ignored.warnings)


@pytest.mark.parametrize("seed", range(4))
def test_a_clean_table_gets_no_warning(seed):
    for sheet in sheets(seed):
        if sheet.linked and sheet.rng.random() < 0.5:
            at = sheet.rng.randint(2, len(sheet.tasks) - 1)
            sheet.tasks[at][2] = sum(row[2] for row in sheet.tasks[:at])
        if sheet.rng.random() < 0.5:
            sheet.rows.append(["Total", None, sum(row[2] for row in sheet.tasks), None])
        instance = read(sheet.text())
        assert sheet.is_read_by(instance), sheet.text()
        assert not instance.warnings, sheet.text()
