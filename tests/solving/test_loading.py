"""Rules are loaded only when a problem calls for them."""

import subprocess
import sys

from albp_rs.solving import rules


def loaded_by(options):
    code = (
        "import sys; from albp_rs import Instance, solve; "
        f"solve(Instance({{'a': 1}}), cycle_time=2, {options}); print(*sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    prefix = f"{rules.__name__}."
    return {name.removeprefix(prefix) for name in output.split() if name.startswith(prefix)}


def test_a_plain_line_loads_no_rule():
    assert loaded_by("") == set()


def test_a_station_model_loads_no_other():
    models = {path.split(".")[0] for path in rules._STATION_MODELS}
    assert loaded_by("cv=0.1, z=1") & models == {"variable_times"}


def test_the_table_of_keywords_agrees_with_the_rules():
    paths = [*rules._STATION_MODELS, *rules._RESTRICTIONS]
    assert {key: path for path in paths for key in rules._load(path).options} == rules._OWNERS
