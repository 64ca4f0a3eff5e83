"""Results for the report tests, and ways to read what the reports say."""

import io
import re
from html.parser import HTMLParser
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import openpyxl

from albp_rs import Instance, check
from albp_rs.report.terminal import Screen
from albp_rs.report.terminal.line import print_line
from albp_rs.report.view import View

EXAMPLES = Path(__file__).parents[2] / "examples"
MEDIA = ["terminal", "html", "notebook", "xlsx", "svg"]

AWKWARD = [
    *("<script>", "=1+1", "[red]", "$x$", "$\\no{$", ":smile:", "a&b", "Sheet!A1", "<r>x</r>"),
    *("\x1b[2J", "\x9b31m", "\u202eup"),
]


def scored(instance, *stations, **options):
    """Return a given line as a result. A station is its task list, or its document."""
    documents = [each if isinstance(each, dict) else {"tasks": each} for each in stations]
    return check(instance, {"stations": documents}, **options).result


def awkward_line():
    """Return a line whose every piece of text would do harm if it were interpreted."""
    instance = Instance(
        None,
        list(pairwise(AWKWARD)),
        name="</title><script>[bold]$a$\x1b[1m",
        labels=dict.fromkeys(AWKWARD, '"><img src=x onerror=alert(1)>\x07'),
        attributes={"=2+2<b>": dict.fromkeys(AWKWARD, 1)},
        model_times={"$\\m{$<i>": dict.fromkeys(AWKWARD, 10)},
        together=[AWKWARD[:2]],
        current_stations=dict.fromkeys(AWKWARD, 1),
    )
    rules = {"limit": {"=2+2<b>": 4}, "mix": {"$\\m{$<i>": 1}, "cycle_time": 40}
    return scored(instance, AWKWARD[:4], AWKWARD[4:8], AWKWARD[8:], **rules)


def plant_line():
    """Return a U-line under every rule at once, with figures that are easy to work by hand."""
    instance = Instance(
        None,
        [("cut", "weld"), ("weld", "cure"), ("cure", "pack")],
        name="plant",
        time_unit="s",
        model_times={
            "Van": {"cut": 20, "weld": 10, "cure": 90, "pack": 10},
            "Bus": {"cut": 40, "weld": 30, "cure": 110},
        },
        attributes={"ergo": {"cut": 3, "weld": 2, "cure": 1, "pack": 1}},
        together=[("cut", "weld")],
        apart=[("weld", "cure")],
        allowed_stations={"cure": 3},
        current_stations={"cut": 1, "weld": 2, "cure": 3},
    )
    return scored(
        instance,
        {"tasks": ["cut", "weld"], "return_tasks": ["pack"]},
        [],
        {"tasks": ["cure"], "copies": 2},
        **{"demand": 450, "available": "7.5h", "mix": {"Van": 1, "Bus": 1}, "limit": {"ergo": 7}},
    )


def on_terminal(result, width=80):
    out = io.StringIO()
    print_line(Screen(out, width), View(result))
    return out.getvalue()


class Page(HTMLParser):
    """A page's tags with their attributes, and the text that a reader sees."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.pieces = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        if self.cdata_elem not in ("script", "style"):
            self.pieces.append(data)

    def find(self, name):
        return [attributes for tag, attributes in self.tags if tag == name]


def words_of(result, medium, folder):
    """Return all that a report says, on one line."""
    path = folder / f"report.{medium}"
    if medium == "terminal":
        pieces = [on_terminal(result)]
    elif medium == "notebook":
        pieces = Page(result._repr_html_()).pieces
    else:
        result.save(path)
        if medium == "html":
            pieces = Page(path.read_text("utf-8")).pieces
        elif medium == "svg":
            pieces = ElementTree.parse(path).getroot().itertext()
        else:
            book = openpyxl.load_workbook(path, data_only=True)
            visible = (sheet for sheet in book if sheet.sheet_state == "visible")
            pieces = [_shown(cell) for sheet in visible for row in sheet for cell in row]
    return re.sub(r"\s+", " ", " ".join(pieces))


def series_values(book, series):
    sheet, cells = series.val.numRef.f.split("!")
    found = book[sheet.strip("'")][cells]
    return [cell.value or 0 for row in found for cell in row]


def bar_heights(book, chart):
    """Return the height of each bar in a workbook's stacked chart."""
    layers = [series_values(book, series) for series in chart.series]
    return [round(sum(bar), 6) for bar in zip(*layers, strict=True)]


def _shown(cell):
    if isinstance(cell.value, int | float) and "%" in cell.number_format:
        return f"{cell.value:.1%}"
    return "" if cell.value is None else str(cell.value)


def four_tasks(**more):
    """Return a -> b -> c and d, of 30, 20, 40 and 10 s, with a column of the user's own."""
    times = {"a": 30, "b": 20, "c": 40, "d": 10}
    table = {
        "task": list(times),
        "time (s)": list(times.values()),
        "tool": ["gun", "", "gun", "jig"],
    }
    return Instance(times, [("a", "b"), ("b", "c")], time_unit="s", columns=table, **more)


def named_line():
    stations = {"ST10": ["a"], "ST20": ["d", "b"], "ST30": ["c"]}
    documents = [{"name": name, "tasks": tasks} for name, tasks in stations.items()]
    return scored(four_tasks(), *documents, cycle_time=50)


def variable_line():
    """Loads 50 and 50, with deviations 5 and 2, at a takt of 60."""
    instance = four_tasks(variances={"a": 9, "b": 16, "c": 4, "d": 0})
    return scored(instance, ["a", "b"], ["c", "d"], cycle_time=60, service_level=0.95)


def staffed_line():
    """Ana takes 25 + 20 and Ben 44 + 10. Cy is spare."""
    skills = {
        "Ana": {"a": 25, "b": 20, "d": 12},
        "Ben": {"b": 22, "c": 44, "d": 10},
        "Cy": {"a": 50, "c": 60},
    }
    instance = four_tasks(operator_times=skills, machines={"a": "press", "c": "press", "d": "saw"})
    stations = [{"operator": "Ana", "tasks": ["a", "b"]}, {"operator": "Ben", "tasks": ["c", "d"]}]
    return scored(instance, *stations, cycle_time=60, max_machines=2)


def setup_line():
    """Station 1 sets up for 3 s and walks 2 s each way. Station 2 changes its tool twice."""
    columns = {**four_tasks().columns, "tool": ["gun", "gun", "gun", "jig"], "spot": [0, 1, 5, 5]}
    instance = four_tasks(setups={("a", "b"): 3}).replace(columns=columns)
    rules = {"changeover": {"tool": 4}, "walk": {"spot": 2}}
    return scored(instance, ["a", "b"], ["c", "d"], cycle_time=60, **rules)


def two_sided_line():
    """On the right of station 1, b waits 20 s for a."""
    first = [
        {"side": "left", "tasks": ["a"], "starts": [0]},
        {"side": "right", "tasks": ["d", "b"], "starts": [0, 30]},
    ]
    stations = [
        {"tasks": ["a", "d", "b"], "workplaces": first},
        {"tasks": ["c"], "workplaces": [{"side": "left", "tasks": ["c"], "starts": [0]}]},
    ]
    instance = four_tasks(sides={"a": "left", "b": "right", "c": "left", "d": "either"})
    return scored(instance, *stations, cycle_time=50, layout="two-sided")


def crew_line():
    """Two people do b together, for which the second waits 20 s."""
    first = [{"tasks": ["a", "b"], "starts": [0, 30]}, {"tasks": ["d", "b"], "starts": [0, 30]}]
    stations = [{"tasks": ["a", "d", "b"], "workplaces": first}, ["c"]]
    return scored(four_tasks(crews={"b": 2}), *stations, cycle_time=50, max_operators=2)


MODELS = {
    "variable": variable_line,
    "staffed": staffed_line,
    "setups": setup_line,
    "two-sided": two_sided_line,
    "crew": crew_line,
}
