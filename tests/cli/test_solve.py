import inspect
import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

import albp_rs
from albp_rs.cli import main
from albp_rs.cli.solve import command
from albp_rs.parameters import PARAMETERS
from support.command import TASKS, invoke, run
from support.reports import EXAMPLES

SOLVE = "solve tasks.csv --cycle-time 62"


def test_piped_output_is_plain_and_says_what_is_proved(tmp_path):
    done = run(SOLVE, tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert "\x1b" not in done.stdout
    for phrase in ("5 tasks", "Stations          3", "78.5%", "40 s", "Proved optimal."):
        assert phrase in done.stdout


def test_json_stands_alone_and_equals_the_file_and_the_api(tmp_path):
    done = run(f"{SOLVE} --threads 1 --json -o a.json -o a.html -o a.csv", tmp_path)
    document = json.loads(done.stdout)
    direct = albp_rs.solve(albp_rs.read(tmp_path / "tasks.csv"), cycle_time=62, threads=1)
    assert document == json.loads((tmp_path / "a.json").read_text())
    assert document["stations"] == direct.to_dict()["stations"]
    assert "5 tasks" in done.stderr
    assert sorted(os.listdir(tmp_path)) == ["a.csv", "a.html", "a.json", "tasks.csv"]


def test_tasks_are_coloured_by_a_column_that_must_exist(tmp_path):
    (tmp_path / "tasks.csv").write_text("task,time,predecessors,class\na,3,,waste\nb,1,a,value\n")
    assert "75.0%" in run(f"{SOLVE} --colour-by class", tmp_path).stdout
    done = run(f"{SOLVE} --color-by clas -o a.html", tmp_path)
    assert done.returncode == 2 and "class" in done.stderr and "Station" not in done.stdout


@pytest.mark.parametrize("saved", ["line.xlsx", "line.csv"])
def test_a_saved_table_is_solved_again_by_its_own_rules(saved, tmp_path):
    def solved(*words):
        return json.loads(invoke(*words).stdout)

    path, rules = tmp_path / saved, ["--mix", "Basic=5,Comfort=3,Executive=2", "--max-parallel", 2]
    first = solved("solve", EXAMPLES / "chairs.csv", "--takt", 40, *rules, "-o", path, "--json")
    keys = ("mix", "max_parallel", "cycle_time", "num_copies")
    batch = json.loads(run(f"batch {saved}", tmp_path).stdout)
    for again in (solved("solve", path, "--json"), batch):
        assert [again[key] for key in keys] == [first[key] for key in keys]
    assert solved("solve", path, "--max-parallel", 3, "--json")["max_parallel"] == 3


def test_infeasible_exits_1_and_names_the_task(tmp_path):
    done = run("solve tasks.csv --cycle-time 40 --json", tmp_path)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (1, "infeasible")
    assert "weld" in done.stderr and "41" in done.stderr


@pytest.mark.parametrize(
    ("flags", "mention"),
    [
        ("", "--cycle-time"),
        ("--cycle-time nan", "--cycle-time"),
        ("--stations 8..4", "4..8"),
        ("--cycle-time 62 --limit ergo", "COLUMN=VALUE"),
        ("--cycle-time 62 --mix A=1 --mix A=2", "twice"),
        ("--cycle-time 62 --layout round", "--layout"),
        ("--cycle-time 62 --absent ,", "empty"),
        ("--cycle-time 62 --skills old.json -o old.json", "never overwritten"),
        ("--cycle-time 62 -o ./tasks.csv", "never overwritten"),
        ("--cycle-time 62 --from old.json -o old.json", "never overwritten"),
        ("--cycle-time 62 -o good.html -o missing/a.html", "folder does not exist"),
        ("--cycle-time 62 -o good.html -o a.docx", ".html"),
    ],
)
def test_bad_usage_exits_2_and_writes_nothing(flags, mention, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tasks.csv").write_text(TASKS)
    (tmp_path / "old.json").write_text("{}")
    done = CliRunner().invoke(main, ["solve", "tasks.csv", *flags.split()])
    assert done.exit_code == 2
    assert mention in done.output and "Station" not in done.output
    assert sorted(os.listdir()) == ["old.json", "tasks.csv"]
    assert (tmp_path / "tasks.csv").read_text() == TASKS


def test_a_bad_file_gets_one_message_in_which_escapes_are_text(tmp_path):
    (tmp_path / "tasks.csv").write_text(TASKS + "ship,5,\x1b[2Jpack\n")
    done = run(f"{SOLVE} --json", tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("Error: ") and "\x1b" not in done.stderr


def test_an_ascii_terminal_gets_ascii(tmp_path):
    (tmp_path / "tasks.csv").write_text(TASKS + "溶接,5,pack\n", "utf-8")
    done = run(SOLVE, tmp_path, PYTHONIOENCODING="ascii")
    assert done.returncode == 0 and done.stdout.isascii()
    assert "####" in done.stdout and "\\u6eb6" in done.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX pipes")
@pytest.mark.parametrize("flag", ["", "--json"])
def test_a_closed_pipe_is_quiet_and_the_files_are_still_written(flag, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    done = run(f"{SOLVE} {flag} -o a.json", tmp_path, stdout=writer)
    os.close(writer)
    assert done.returncode == 141 and "Error" not in done.stderr
    assert json.loads((tmp_path / "a.json").read_text())["num_stations"] == 3


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_costs_neither_the_printed_line_nor_the_other_files(tmp_path):
    (tmp_path / "full.json").symlink_to("/dev/full")
    done = run(f"{SOLVE} -o full.json -o a.csv", tmp_path)
    assert done.returncode == 2 and "Cannot write full.json" in done.stderr
    assert "Proved optimal" in done.stdout and (tmp_path / "a.csv").exists()


def test_a_picture_without_matplotlib_is_refused_before_solving(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    done = CliRunner().invoke(main, ["solve", "missing.csv", "-o", str(tmp_path / "a.png")])
    assert done.exit_code == 2 and "pip install matplotlib" in done.output


def test_every_keyword_of_solve_is_a_flag_without_a_default_of_its_own():
    keywords = {*inspect.signature(albp_rs.solve).parameters, *(each.name for each in PARAMETERS)}
    keywords -= {"instance", "progress", "cancel", "parameters"}
    parsed = command.make_context("solve", ["tasks.csv"]).params
    assert {name: parsed[name] for name in keywords} == dict.fromkeys(keywords)


def test_help_and_version(tmp_path):
    assert run("--version", tmp_path).stdout == f"albp-rs {albp_rs.__version__}\n"
    shown = " ".join(CliRunner().invoke(main, ["solve", "--help"]).output.split())
    for phrase in ("Plant rules:", "Reading the file:", "[default: 10]", "Examples:"):
        assert phrase in shown
    listed = CliRunner().invoke(main, ["--help"]).output.split("Commands:")[1]
    assert all(f"  {name} " in listed for name in main.list_commands(None))


def test_a_plain_run_loads_no_library_that_it_does_not_use():
    script = (
        "import sys; from albp_rs.cli import main; main(standalone_mode=False); "
        "print({'jinja2', 'matplotlib', 'xlsxwriter', 'rich', 'dask'} & set(sys.modules))"
    )
    line = [sys.executable, "-c", script, "solve", EXAMPLES / "gearbox.alb", "--json"]
    assert subprocess.run(line, capture_output=True, text=True).stdout.endswith("}\nset()\n")
