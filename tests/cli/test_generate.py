import json

import pytest
from click.testing import CliRunner

import albp_rs
from albp_rs.cli import main


def run(*arguments):
    return CliRunner().invoke(main, ["generate", *map(str, arguments)])


def test_without_a_file_the_document_is_printed_with_the_defaults_of_the_api():
    assert albp_rs.Instance.from_dict(json.loads(run(30).stdout)) == albp_rs.generate(30)


@pytest.mark.parametrize("name", ["line.alb", "line.json"])
def test_the_file_reads_back(tmp_path, name):
    flags = "--order-strength 0.3 --distribution middle --variability 8 --cycle-time 90 --seed 3"
    done = run(40, *flags.split(), "-o", tmp_path / name)
    assert done.exit_code == 0
    assert "40 tasks" in done.stdout
    made = albp_rs.generate(
        40, order_strength=0.3, distribution="middle", variability=8, cycle_time=90, seed=3
    )
    read = albp_rs.read(tmp_path / name)
    assert (read.times, read.precedences, read.cycle_time) == (made.times, made.precedences, 90)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ([0], "number of tasks"),
        ([10, "--order-strength", 2], "--order-strength"),
        ([10, "-o", "missing/line.alb"], "folder does not exist"),
    ],
)
def test_bad_input(arguments, named):
    done = run(*arguments)
    assert done.exit_code == 2
    assert named in done.output
