from itertools import combinations
from pathlib import Path

import pytest

from albp_rs import InputError, check, solve
from albp_rs.solving.combinations import COMBINES_WITH, MACHINES, MIXED, PARALLEL, U_LINE
from support.lines import line, workshop

ASKING = {
    "variable times": {"cv": 0.1, "service_level": 0.9},
    "operators' skills": {"skills": {"Ana": {"cut": 1}}},
    "setups": {"changeover": {"A": 1}},
    "two-sided lines": {"layout": "two-sided"},
    "several operators at a station": {"max_operators": 2},
    MACHINES: {"max_machines": 1},
    U_LINE: {"layout": "u"},
    MIXED: {"mix": {"A": 1}},
    PARALLEL: {"max_parallel": 2},
}
SHAPES = (U_LINE, MIXED, PARALLEL)
INSTANCE = workshop(cycle_time=99, machines={"cut": "saw"}, columns={"A": range(5)})


@pytest.mark.parametrize("pair", list(combinations(ASKING, 2)), ids="+".join)
def test_what_the_table_lacks_is_refused_by_name(pair):
    one, other = pair
    if ASKING[one].keys() & ASKING[other].keys():
        return  # A line has one layout.
    options = ASKING[one] | ASKING[other]
    if one in SHAPES or other == MACHINES or other in COMBINES_WITH[one]:
        assert check(INSTANCE, line("cut"), **options).result.num_stations == 1
    else:
        with pytest.raises(InputError, match=f"(?i){one} .* cannot be combined with {other}"):
            solve(INSTANCE, **options)


@pytest.mark.parametrize("feature", COMBINES_WITH)
def test_another_method_is_refused_by_name(feature):
    with pytest.raises(InputError, match=f"rpw cannot serve {feature}"):
        solve(INSTANCE, method="rpw", **ASKING[feature])


def test_the_manual_has_the_same_table():
    manual = (Path(__file__).parents[2] / "docs/rules.md").read_text(encoding="utf-8")
    for feature, shapes in COMBINES_WITH.items():
        (row,) = [row for row in manual.splitlines() if row.lower().startswith(f"| [{feature}]")]
        cells = [cell.strip() for cell in row.split("|")[2:5]]
        assert cells == ["Yes" if shape in shapes else "No" for shape in SHAPES]
