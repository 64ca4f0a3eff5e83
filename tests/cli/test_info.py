import json

import albp_rs
from support.command import invoke, run

LINE = "task,description,time (s),pred\na,Cut \x1b[31mred,4,\nb,Sew it,3,a\nc,Pack it,2,\n"


def info(tmp_path, text, *flags):
    (tmp_path / "line.csv").write_text(text)
    return invoke("info", tmp_path / "line.csv", *flags)


def test_json_stands_alone_and_the_reading_goes_to_standard_error(tmp_path):
    done = info(tmp_path, LINE, "--json")
    facts = json.loads(done.stdout)
    keys = ("num_tasks", "total_time", "num_precedences", "order_strength")
    assert [facts[key] for key in keys] == [3, 9, 1, 1 / 3]
    assert "times 'time (s)'" in done.stderr


def test_the_console_gives_bounds_at_a_cycle_time(tmp_path):
    assert "Lower bound" not in info(tmp_path, LINE).stdout
    shown = info(tmp_path, LINE, "--cycle-time", "5").stdout
    assert "Lower bound       2 stations" in shown
    assert "Work content      9 s" in shown
    assert "Cut \\x1b[31mred" in shown
    assert "Over the cycle    a" in info(tmp_path, LINE, "--cycle-time", "3").stdout


def test_two_columns_of_times_need_a_flag(tmp_path):
    text = "task,A,B\nx,4,5\ny,1,\n"
    refused = info(tmp_path, text)
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "--time-column" in refused.stderr
    assert (
        json.loads(info(tmp_path, text, "--json", "--time-column", "A").stdout)["total_time"] == 5
    )
    assert json.loads(info(tmp_path, text, "--json", "--mix", "A=1,B=2").stdout)["models"] == [
        "A",
        "B",
    ]


def test_people_machines_and_sides_are_described(tmp_path):
    line = albp_rs.Instance(
        {"a": 4, "b": 5, "c": 6},
        time_unit="s",
        operator_times={"Ana": {"a": 3, "b": 5}, "Bo": {"a": 4}},
        machines={"a": "press", "b": "press"},
        sides={"a": "left"},
        variances={"a": 1},
        service_level=0.9,
    )
    (tmp_path / "line.json").write_text(json.dumps(line.to_dict()))
    shown = " ".join(run("info line.json --takt 0:08", tmp_path).stdout.split())
    for phrase in (
        *("Cycle time 8 s", "Only one can do b Nobody can do c"),
        *("press (2 tasks)", "left (1 task)", "1 task, at a service level of 90%"),
    ):
        assert phrase in shown
