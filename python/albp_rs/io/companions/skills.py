"""A sheet of skills: find the operators, and what each has in the cell of each task or machine."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from albp_rs.io.companions.crossing import LINES_SEARCHED, Source, Subjects, subjects_of, turned
from albp_rs.io.companions.skill_cells import Skill, Skills, is_skill, skill_times
from albp_rs.io.formats.remarks import Remarks
from albp_rs.io.options import Reading
from albp_rs.io.table.cells import Cell, Row, filled, text_of
from albp_rs.io.table.headings import ID_ROLES, understand, unnumbered
from albp_rs.io.table.numbers import looks_numeric
from albp_rs.io.table.vocabulary import is_term, key, starts_with
from albp_rs.model.instance import Instance
from albp_rs.model.numbers import Exact
from albp_rs.model.words import counted, listing, quoted

_PERSON = re.compile(
    r"operator|worker|employee|person|staff|mitarbeiter|werker|operateur|operador|operario|"
    r"operatore|calisan|员工|作業者|작업자"
)
_ASIDE = re.compile(
    r"^(emp.*|badge.*|.*(operator|worker)(id|no)|s?l?no|shift|line|remarks?|notes?)$"
)
_TALLY = re.compile(r"(count|required|needed|target|trained|coverage|cover|gap)$|(no|number)of")


class _Edge(NamedTuple):
    """A column, or a row if `is_across`, that names tasks or machines."""

    subjects: Subjects
    lines: list[Row]
    """The sheet, turned if need be so that the edge runs down."""
    at: int
    is_across: bool
    found: dict[int, str]
    """The name in each line that has one."""

    @property
    def merit(self) -> tuple[bool, bool, float, float]:
        """Rank an edge by what its header says, and then by how well it matches the tasks."""
        first = min(self.found)
        header = next((text_of(c) for line in self.lines[:first][::-1] if (c := line[self.at])), "")
        person = bool(_PERSON.search(key(header)))
        # A corner such as "Task / Operator" heads both edges.
        tasks = any(understand(word).role == "task" for word in re.split(r"[/\\]", header))
        covered = len(set(self.found.values())) / len(self.subjects.tasks)
        pure = len(self.found) / len(filled([line[self.at] for line in self.lines[first:]]))
        return covered > 0.5, self.is_across == person if person != tasks else False, covered, pure


def operator_times(
    source: Source, instance: Instance, reading: Reading, remarks: Remarks
) -> dict[str, dict[str, Exact]]:
    """Return each operator's time for each task that they can do."""
    grid, ways = source.grid(), subjects_of(instance)
    skills = _as_list(grid, ways, source) or _as_matrix(grid, ways, source, instance, remarks)
    times, meaning = skill_times(skills, source, instance, reading, remarks)
    if skills.subjects.noun == "machine":
        manual = {t: time for t, time in instance.times.items() if t not in instance.machines}
        times = {operator: own | manual for operator, own in times.items()}
        meaning += ". Anyone can do a task without a machine, in its standard time" * bool(manual)
    remarks.notes.append(
        f"Skills from {source.name}: {counted(len(times), 'operator')} ({listing(times)}) by "
        f"{skills.subjects.noun}, with {meaning}."
    )
    return times


def _as_list(grid: list[Row], ways: list[Subjects], source: Source) -> Skills | None:
    """Read rows of an operator, the tasks or machines that they know, and perhaps how well."""
    top = next((at for at, row in enumerate(grid) if len(filled(row)) > 1), 0)
    titles = {at: text_of(cell) for at, cell in enumerate(grid[top] if grid else ()) if cell}
    rows = [at for at in range(top + 1, len(grid)) if filled(grid[at])]
    if any(way.find(title) for title in titles.values() for way in ways):
        return None

    def named(way: Subjects, columns: list[int]) -> int:
        return sum(len(way.names.split(grid[row][at]).tasks) for row in rows for at in columns)

    people = [at for at, title in titles.items() if _PERSON.fullmatch(key(title).rstrip("s"))] or [
        at
        for at, title in titles.items()
        if "name" in key(title) and not any(named(way, [at]) for way in ways)
    ]
    # A badge number, a shift or a remark says nothing of a skill.
    titles = {at: t for at, t in titles.items() if at not in people and not _ASIDE.search(key(t))}
    topics = [at for at, title in titles.items() if _names_work(title)]
    values = [at for at in titles if at not in topics]
    # "Skill 1" and "Skill 2" are one list.
    is_list = len({unnumbered(titles[at]) for at in topics}) == 1
    if len(people) != 1 or not is_list or len(values) > (len(topics) == 1):
        return None
    subjects = max(ways, key=lambda way: named(way, topics))
    skills = Skills(subjects, {}, [source.sheet.name, *(titles[at] for at in values)])
    is_plural, who = key(text_of(grid[top][people[0]])).endswith("s"), ""
    for row, topic in product(rows, topics):
        # A name that is written once holds for the rows under it.
        who = text_of(grid[row][people[0]]) or who
        known, unknown = subjects.names.split(grid[row][topic])
        if unknown or not who:
            fault = (
                f"{quoted(unknown[0])} names no {subjects.noun}" if who else "it has no operator"
            )
            raise source.refusal(f"{source.sheet.noun} {row + source.sheet.first}: {fault}.")
        at = values[0] if values else topic
        skill = Skill(grid[row][at] if values else "yes", source.address(row, at))
        for name in filter(None, re.split(r"\s*[,;/\n]\s*", who)) if is_plural else [who]:
            own = skills.cells.setdefault(name, {})
            for subject in known:
                if own.setdefault(subject, skill).cell != skill.cell:
                    raise source.refusal(f"{skill.address} contradicts {own[subject].address}.")
    return skills if any(skills.cells.values()) else None


def _names_work(title: str) -> bool:
    is_skills = re.search(r"(?i)machine|skills|skill ?\d|can do", title)
    return bool(is_skills) or understand(title).role in ID_ROLES


def _as_matrix(
    grid: list[Row], ways: list[Subjects], source: Source, instance: Instance, remarks: Remarks
) -> Skills:
    edge = _best_edge(grid, ways, source)
    lines, noun, first = edge.lines, edge.subjects.noun, min(edge.found)
    if missing := [name for name in edge.subjects.tasks if name not in edge.found.values()]:
        raise source.refusal(
            f"it does not say who can do {noun} {listing(missing)}. Add a "
            f"{'column' if edge.is_across else 'row'} for each."
        )
    if len(edge.found) > len(edge.subjects.tasks):
        names = list(edge.found.values())
        twice = next(name for name in names if names.count(name) > 1)
        raise source.refusal(f"{noun} {quoted(twice)} is listed twice. Keep one.")
    # The names stand before the tasks' lines as a rule, and the operators after the edge.
    is_last = edge.at == len(lines[0]) - 1
    after = 0 if is_last else edge.at + 1
    heads = [*range(first), *_people_after(lines, edge.at, first)]
    head = max(heads, key=lambda at: _names_people(lines[at][edge.at], lines[at][after:], at))
    titles = [cell for line in lines[:first] for cell in line[edge.at * is_last : edge.at + 1]]
    skills = Skills(edge.subjects, {}, [source.sheet.name, *titles])
    left_out = []
    for at in (at for at in range(len(lines[head])) if at != edge.at):
        name, cells = text_of(lines[head][at]), {line: lines[line][at] for line in edge.found}
        places = {line: (at, line) if edge.is_across else (line, at) for line in cells}
        if not name and at >= after and (used := [n for n in cells if cells[n] is not None]):
            raise source.refusal(f"{source.address(*places[used[0]])} is under no operator's name.")
        is_title = at < after and not filled(list(cells.values()))
        if not name or is_title:
            continue
        if not _is_operator(name, list(cells.values()), instance):
            left_out.append(quoted(name))
        elif at < after:
            remarks.warnings.append(
                f"In {source.name}, {quoted(name)} stands before the {noun}s and was not taken "
                "for an operator. Move it after them if it is one, and delete it if not."
            )
        elif name in skills.cells:
            raise source.refusal(f"two operators are named {quoted(name)}. Tell them apart.")
        else:
            skills.cells[name] = {
                edge.found[line]: Skill(cell, source.address(*places[line]))
                for line, cell in cells.items()
            }
    if not skills.cells:
        raise source.refusal(f"it names {noun}s, but no operators beside them.")
    if left_out:
        remarks.notes.append(f"Not operators, in {source.name}: {listing(left_out)}.")
    others = (
        line[edge.at]
        for at, line in enumerate(lines)
        if at > first and at not in (head, *edge.found)
    )
    if foreign := [quoted(text_of(cell)) for cell in others if cell is not None]:
        remarks.notes.append(f"Not {noun}s of this line, in {source.name}: {listing(foreign)}.")
    return skills


def _best_edge(grid: list[Row], ways: list[Subjects], source: Source) -> _Edge:
    edges = sorted(_edges(grid, ways), key=lambda edge: edge.merit, reverse=True)
    if not edges:
        raise source.refusal(
            f"no row or column names the tasks, such as {listing(map(quoted, ways[0].tasks), 3)}, "
            "or the kinds in their `machine` column. A sheet of skills has those along one edge, "
            "and the operators along the other."
        )
    best = edges[0]
    if any(edge.merit == best.merit and edge.is_across != best.is_across for edge in edges):
        raise source.refusal(
            "the rows and the columns could each be the tasks. In the corner, write `task` if the "
            "rows are tasks, or `operator` if they are operators."
        )
    return best


def _edges(grid: list[Row], ways: list[Subjects]) -> Iterator[_Edge]:
    for is_across, lines in ((False, grid), (True, turned(grid))):
        for subjects in ways:
            for at in range(min(LINES_SEARCHED, len(lines[0])) if lines else 0):
                if at == len(lines[0]) - 1 and not _names_work(text_of(lines[0][at])):
                    continue
                start = 0 if _people_after(lines, at, 0) else 1
                names = (
                    (n, subjects.find(line[at])) for n, line in enumerate(lines[start:], start)
                )
                if found := {line: name for line, name in names if name}:
                    yield _Edge(subjects, lines, at, is_across, found)
                    # Further in are the cells, which name numbered tasks by accident.
                    if 2 * len(found) > len(subjects.tasks):
                        break


def _people_after(lines: list[Row], edge: int, first: int) -> list[int]:
    """Return the last line, if it comes after the `first` and its title says that it has names."""
    title = key(text_of(lines[-1][edge]))
    is_named = _PERSON.fullmatch(title.removesuffix("name")) or title == "name"
    return [len(lines) - 1] if is_named and len(lines) - 1 > first else []


def _names_people(corner: Cell, line: Row, at: int) -> tuple[int, bool, bool, int]:
    """Rank a line as the operators' names: all different, and words rather than badge numbers."""
    names, title = filled(line), key(text_of(corner))
    headed = "name" in title or bool(_PERSON.search(title))
    return len(set(names)), not any(map(looks_numeric, names)), headed, at


def _is_operator(name: str, cells: list[Cell], instance: Instance) -> bool:
    """Tell an operator from the tasks' own data, and from a tally of who is trained."""
    heading = understand(name)
    # "Sam" and "Min" are people, though SAM and min head columns of times.
    may_be_name = len(key(name)) < 4 and (name.istitle() or len(name) == 1) and name != "No"
    if (heading.exact and not may_be_name) or _TALLY.match(key(name)):
        return False
    if starts_with(name, "total") or (is_term(name, "summary") and not may_be_name):
        return False
    if heading.role == "time" and not _PERSON.search(key(name)):
        own = {str(float(time)) for time in instance.times.values()}
        if {str(float(c)) if isinstance(c, (int, float)) else c for c in cells} == own:
            return False
    if [text_of(cell) for cell in cells] == [str(n + 1) for n in range(len(cells))] != ["1"]:
        return False
    if not (said := filled(cells)):
        return not re.search("[=:]", name)  # A legend, such as "x = trained".
    return 2 * sum(map(is_skill, said)) >= len(said)
