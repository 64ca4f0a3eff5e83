"""The workbench in the system's Chromium, with real mouse and key events."""

import json
import subprocess
import zipfile

import openpyxl
import pytest

import albp_rs
from support.browser import LAPTOP, User, system_browser
from support.command import COMMAND
from support.server import serving

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

SCRIPT = "<script>"
FORMULA = "=1+1"
SHEET = f"""Lamp line
task,description,time (s),predecessors
{SCRIPT},<img src=x onerror=alert(1)>,30,
{FORMULA},Add up,25,{SCRIPT}
arm,Fit the arm,20,{FORMULA}
shade,Fit the shade,28,arm
label,Stick the label,5,
pack,Pack,40,shade
Total,,148,
"""
"""At a takt of 58 s, the chain has one line of three stations. The label fits the last two."""


@pytest.fixture(scope="module")
def browser():
    if system_browser() is None:
        pytest.skip("no Chromium, Chrome or Edge is on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=system_browser())


@pytest.fixture
def new_user(browser):
    """Make users who share nothing. None may meet a console error or a dialog."""
    users = []

    def make(address):
        users.append(User(browser.new_context(viewport=LAPTOP).new_page()))
        users[-1].visit(address)
        return users[-1]

    yield make
    for user in users:
        user.page.context.close()
    assert [error for user in users for error in user.errors] == []


@pytest.fixture
def user(new_user, server):
    return new_user(server.page)


@pytest.fixture
def sheet(tmp_path):
    (path := tmp_path / "lamp.csv").write_text(SHEET)
    return path


def lamp_line(user, sheet):
    user.open(sheet)
    user.press("Next: set the goal")
    user.type("Takt (s)", "58")
    user.press("Balance the line")
    user.press("Next: adjust it by hand")


def test_the_five_steps(user, new_user, server, sheet, tmp_path):
    user.open(sheet)
    assert "6 tasks" in user.text("aside")
    assert "Left out" in user.text("tr.left_out:last-child")
    assert user.field("Role of column C").input_value() == "time"

    user.press("Next: set the goal")
    assert "Mixed models" not in user.text()
    user.type("Takt (s)", "58")
    user.press("Balance the line")
    assert "proved optimal" in user.text()
    user.press("Next: adjust it by hand")
    assert (user.figure("Stations"), user.figure("Gap to the bound")) == ("3", "None")
    solved = user.line()
    assert solved[0] == [SCRIPT, FORMULA]

    user.lift(user.task("label"))
    expect(user.page.locator(".card.allowed")).to_have_count(2)
    expect(user.card(1)).to_contain_class("tight")
    user.hover(user.card(1).locator("footer"))
    assert "overloaded" in user.text(".ghost")
    user.release()
    assert user.line()[0] == [SCRIPT, FORMULA, "label"]
    assert "60 s" in user.card(1).locator(".fault").inner_text()

    user.drag(user.task(FORMULA), user.task(SCRIPT), down=0.2)
    assert user.line()[0] == [FORMULA, SCRIPT, "label"]
    assert f"{SCRIPT} (station 1) must come before {FORMULA}" in user.task(FORMULA).inner_text()
    user.keys("Control+z", "Control+z")
    assert user.line() == solved
    user.press("Redo")
    assert "1 broken rule" in user.text("aside")

    user.task("label").click()
    user.tick("Pinned")
    user.press("Lock station 3")
    user.press("Repair with the fewest moves")
    assert "no line exists" in user.text("aside")
    user.press("Lock station 3")
    user.press("Balance the rest")
    assert "label" in user.line()[0]
    assert user.figure("Gap to the bound") == "+1 station"

    user.press("Scenarios")
    user.type("Name of the scenario", SCRIPT)
    user.press("Line")
    user.press("Release all")
    user.press("Balance the rest")
    user.press("Scenarios")
    expect(user.page.locator(".comparison")).to_contain_text(SCRIPT)
    assert "albp-rs solve lamp.csv --cycle-time 58" in user.text("aside")
    assert SCRIPT.encode() + b"</" not in user.download("Report (HTML)", tmp_path).read_bytes()
    book = openpyxl.load_workbook(user.download("Workbook", tmp_path))
    cells = [cell for page in book for row in page for cell in row if cell.value == FORMULA]
    assert {cell.data_type for cell in cells} == {"s"}

    colleague = new_user(server.page)
    colleague.open(user.download("Save the study as a file", tmp_path))
    assert colleague.line() == solved
    colleague.press("Scenarios")
    colleague.press(f"Open {SCRIPT}")
    expect(colleague.task("label")).to_contain_class("pinned")


def test_an_odd_sheet_is_pasted_and_corrected_by_clicks(user):
    user.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    cells = "task\ttime\tzz\tpredecessors\ncut\t4\t40\t\nsew\t5\t50\tcutt\nlunch\t6\t60\t\n"
    user.page.evaluate("text => navigator.clipboard.writeText(text)", cells)
    user.field("Paste cells").click()
    user.keys("Control+v")
    assert "cutt" in user.text("aside")
    user.type("Cell D3", "cut")
    user.choose("Role of column C", "Time")
    assert "150 of work" in user.text("aside")
    user.tick("Row 4 is a task")
    assert "90 of work" in user.text("aside")

    user.press("Times and precedences")
    user.type("Time of cut", "41,5")
    assert "91.5 of work" in user.text("aside")
    user.type("Predecessors of cut", "sew")
    assert "loop" in user.text("aside")
    user.type("Predecessors of sew", "")
    user.press("Next: set the goal")
    user.press("Stations")
    user.type("Stations", "2")
    user.press("Balance the line")
    user.press("Next: adjust it by hand")
    assert user.line() == [["sew"], ["cut"]]


def test_a_warning_is_settled_by_its_button(user, tmp_path):
    (path := tmp_path / "screws.csv").write_text("task,time (s),Qty\nload,12,1\nscrew,5,4\n")
    user.open(path)
    assert "1 warning" in user.text("aside") and "--column" not in user.text(".warning")
    user.press("Read it as frequency")
    assert "warning" not in user.text("aside") and "32 s of work" in user.text("aside")


def test_a_dropped_file_opens(user):
    script = """text => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "lamp.csv"));
        document.querySelector(".drop").dispatchEvent(
            new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
    }"""
    user.page.evaluate(script, SHEET)
    expect(user.page.locator("aside")).to_contain_text("6 tasks")


def test_the_keyboard_moves_and_pins(user, sheet):
    lamp_line(user, sheet)
    user.page.locator('.job[tabindex="0"]').focus()
    user.keys("ArrowDown", "Shift+ArrowRight", "Shift+ArrowRight")
    assert FORMULA in user.line()[2]
    user.keys("Shift+ArrowLeft", "Shift+ArrowDown")
    assert user.line()[1].index(FORMULA) == user.line()[1].index("arm") + 1
    user.keys("p", "Shift+ArrowLeft")
    assert "is pinned" in user.text(".message")
    expect(user.task(FORMULA)).to_be_focused()


def test_a_block_of_the_chart_is_dragged_and_escape_cancels(user, sheet):
    lamp_line(user, sheet)
    solved = user.line()
    block, bar = map(user.page.locator, ['.drawing [data-task="1"]', '.drawing [data-station="3"]'])
    user.lift(block)
    expect(bar).to_contain_class("barred")
    user.hover(bar)
    user.keys("Escape")
    user.release()
    assert user.line() == solved
    user.drag(block, bar)
    assert FORMULA in user.line()[2]


def test_stations_are_added_and_closed(user, sheet):
    lamp_line(user, sheet)
    user.press("Add a station")
    user.drag(user.task("pack"), user.card(4))
    assert (user.line()[3], user.figure("Gap to the bound")) == (["pack"], "+1 station")
    user.press("Close station 2")
    assert "shade" in user.text(".tray")
    user.press("Repair with the fewest moves")
    assert (user.figure("Stations"), user.page.locator(".fault").count()) == ("3", 0)


def test_a_task_changes_legs_on_a_u(user, sheet):
    lamp_line(user, sheet)
    user.press("Goal")
    user.choose("Layout", "U-shaped")
    user.press("Balance the line")
    user.press("Next: adjust it by hand")
    user.drag(user.task("label"), user.lane(2, 0))
    user.press("The U")
    user.drag(user.task("label"), user.page.locator('.drawing [data-station="1"][data-leg=back]'))
    assert "label" in user.line(".lane")[1]


def test_a_long_search_is_watched_and_stopped(user, tmp_path):
    hard = albp_rs.generate(150, distribution="middle").to_dict()
    (path := tmp_path / "hard.json").write_text(json.dumps(hard))
    user.open(path)
    user.press("Next: set the goal")
    user.page.get_by_text("The search").click()
    user.choose("Method", "aco-bs")
    user.type("Time limit (s)", "60")
    user.page.get_by_role("button", name="Balance the line").click()
    expect(user.page.locator(".progress")).to_contain_text("Best so far")
    expect(user.page.locator(".drawing")).to_be_visible()
    user.press("Stop and keep the best")
    user.press("Next: adjust it by hand")
    assert sum(map(len, user.line())) == 150


def test_a_drop_on_a_long_line_redraws_only_its_two_bars(user, tmp_path):
    long = albp_rs.Instance({f"t{at}": 5 for at in range(140)}, cycle_time=10)
    (path := tmp_path / "long.json").write_text(json.dumps(long.to_dict()))
    user.open(path)
    user.balance()
    bars = user.page.locator(".drawing g.place")
    bars.evaluate_all("all => all.forEach(bar => { bar.seen = true; })")
    user.drag(user.card(1).locator(".job").first, user.card(3))
    drawn = bars.evaluate_all("all => all.map(e => [!e.seen, e.querySelectorAll('.block').length])")
    assert drawn == [[True, 1], [False, 2], [True, 3], *[[False, 2]] * 67]
    assert user.page.locator(".place:is(.allowed, .tight, .barred)").count() == 0


def test_a_reload_and_a_restart_lose_nothing(new_user, sheet):
    with serving(sheet, token="") as first:
        user = new_user(first.page)
        user.press("Next: set the goal")
        user.type("Takt (s)", "58")
        user.press("Balance the line")
        user.press("Next: adjust it by hand")
        solved = user.line()
        user.drag(user.task("label"), user.card(1))
        moved = user.line()
        user.page.reload()
        user.settle()
        assert user.line() == moved != solved
    with serving(sheet, port=first.port, token="") as second:
        tab = User(user.page.context.new_page())
        tab.visit(second.page)
        assert (tab.line(), tab.errors) == (moved, [])
        # The old tab is given the new token, and each tab follows the other.
        user.press("Undo")
        assert user.line() == solved
        expect(tab.card(1)).not_to_contain_text("label")


def test_the_commands_run_beside_their_files(user, sheet, tmp_path):
    lamp_line(user, sheet)
    user.drag(user.task("label"), user.card(3))
    user.task("label").click()
    user.keys("p")
    user.press("Lock station 1")
    line = user.line()
    user.press("Scenarios")
    zipfile.ZipFile(user.download("Commands and their files", tmp_path)).extractall(tmp_path / "z")
    commands = (tmp_path / "z" / "commands.txt").read_text().splitlines()[1::2]
    assert len(commands) == 3
    for command in commands:
        words = [*COMMAND, *command.split()[1:], "--json"]
        done = subprocess.run(words, cwd=tmp_path / "z", capture_output=True, check=True)
        stations = json.loads(done.stdout)["stations"]
        assert [set(station["tasks"]) for station in stations] == list(map(set, line))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format_version": 2, "kind": "study"}', "needs a later albp-rs"),
        ('{"format_version": 1, "kind": "study", "pla', "damaged"),
        ('{"format_version": 1, "kind": "study", "scenarios": [], "plan": {"pins": 1}}', "damaged"),
    ],
)
def test_a_study_that_cannot_be_opened_says_why(user, tmp_path, text, cause):
    (path := tmp_path / "lamp.study.json").write_text(text)
    user.page.get_by_label("Choose a file").set_input_files(path)
    expect(user.page.locator(".message")).to_contain_text(cause)


def test_a_task_changes_sides_and_a_wrong_side_is_named(user):
    user.example("Van")
    user.balance()
    station = next(at for at, tasks in enumerate(user.line(), 1) if "pedals" in tasks)
    user.lift(user.task("pedals"))
    expect(user.lane(station, 1)).to_contain_class("barred")
    user.hover(user.lane(station, 1))
    user.release()
    assert "must be on the left side" in user.task("pedals").inner_text()
    user.press("Repair with the fewest moves")
    assert "pedals" in user.line(".lane")[2 * station - 2]


def test_the_line_is_repaired_when_an_operator_is_absent(user):
    user.example("Shirt")
    user.press("Next: set the goal")
    user.page.get_by_text("The search").click()
    user.type("Time limit (s)", "2")
    user.press("Balance the line")
    user.press("Next: adjust it by hand")
    first, second = (user.field(f"Operator of station {at}") for at in (1, 2))
    names = first.input_value(), second.input_value()
    user.choose("Operator of station 1", names[1])
    assert (second.input_value(), first.input_value()) == names
    user.press("Undo")
    user.tick("Op 2")
    assert "is absent" in user.text(".board")
    user.press("Repair with the fewest moves")
    staff = user.page.locator(".card select").evaluate_all("all => all.map(each => each.value)")
    assert "Op 2" not in staff and user.page.locator(".fault").count() == 0
