"""The command as people meet it: what they type, the help, and a machine short of memory."""

import pytest
from click.testing import CliRunner

from albp_rs.cli import expand_wildcards, main, solve
from albp_rs.parameters import PARAMETERS
from support.command import TASKS


def helped(*words):
    return CliRunner().invoke(main, words, terminal_width=78).output


@pytest.mark.parametrize(
    ("words", "name", "value"),
    [
        (["--takt", "56,5"], "cycle_time", "56,5"),
        (["--method", "ACO-BS"], "method", "aco-bs"),
        (["--time-limit", "0,5"], "time_limit", 0.5),
        (["--absent", "Ana, Bo", "--absent", "Silva, Rui;"], "absent", ["Ana", "Bo", "Silva, Rui"]),
        (["--skip-row", "7,9-12", "--skip-row", "Sum, A"], "skip_rows", ["7", "9-12", "Sum, A"]),
        (["--walk", "position=1,2s"], "walk", {"position": "1,2s"}),
        (["--mix", "100=60,200=40"], "mix", {"100": "60", "200": "40"}),
        (["--limit", "Mass, net=3,ergo=7,5"], "limit", {"Mass, net": "3", "ergo": "7,5"}),
    ],
)
def test_values_as_people_type_them(words, name, value):
    assert solve.command.make_context("solve", ["tasks.csv", *words]).params[name] == value


def test_brackets_in_a_name_are_no_pattern(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("line1.csv", "line[1].csv", "~$line1.csv"):
        (tmp_path / name).touch()
    assert expand_wildcards(["line[1].csv", "85%", "*.xlsx"]) == ["line[1].csv", "85%", "*.xlsx"]
    assert expand_wildcards(["line[1].*"]) == ["line[1].csv"]
    assert expand_wildcards(["*.csv"]) == ["line1.csv", "line[1].csv"]


@pytest.mark.parametrize("name", main.list_commands(None))
def test_help_fits_80_columns_and_cuts_no_flag(name):
    lines = helped(name, "--help").splitlines()
    assert max(map(len, lines)) <= 80
    assert [line for line in lines if line.endswith("-")] == []


def test_the_papers_parameters_have_a_help_page_of_their_own():
    flags = [f"--{each.name.replace('_', '-')} " for each in PARAMETERS]
    main_page, own_page = helped("solve", "--help"), helped("solve", "--help-methods")
    assert [flag for flag in flags if flag in main_page or flag not in own_page] == []


def test_check_does_not_speak_of_searching():
    shown = " ".join(helped("check", "--help").split())
    assert not any(word in shown for word in ("Find ", "fewest", "shortest", "--seed"))


@pytest.mark.parametrize(
    "error", [MemoryError(), ImportError("a.so: failed to map segment from shared object")]
)
def test_a_lack_of_memory_is_a_clear_error(error, tmp_path, monkeypatch):
    def exhausted(*_, **__):
        raise error

    monkeypatch.setattr(solve, "solve", exhausted)
    (tmp_path / "tasks.csv").write_text(TASKS)
    done = CliRunner().invoke(main, ["solve", str(tmp_path / "tasks.csv"), "--takt", "62"])
    assert done.exit_code == 2 and "not enough memory" in done.output
