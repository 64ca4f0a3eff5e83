from dataclasses import replace

import pytest

from benches.plant_cases import plant_cases
from benches.problem import Capacity, Problem, Stop
from benches.verify import violations

PROBLEM = Problem([4, 5, 6], [(0, 1), (1, 2)], 10)
LINE = [Stop([0, 1]), Stop([2])]
MODELS = {"mix": {"A": 3, "B": 1}, "model_times": {"A": [4, 5, 6], "B": [6, 6, 0]}}


@pytest.mark.parametrize(
    ("rules", "line", "words"),
    [
        ({}, LINE, None),
        ({}, [Stop([0, 1])], "each task once"),
        ({}, [Stop([1, 0]), Stop([2])], "comes before"),
        ({}, [Stop([0]), Stop([1, 2])], "cycle time"),
        ({}, [Stop([0], [2]), Stop([1])], "return tasks"),
        ({"u_line": True}, [Stop([0], [2]), Stop([1])], None),
        ({"u_line": True}, [Stop([0], [1]), Stop([2])], "comes before"),
        ({}, [Stop([0, 1, 2], (), 2)], "2 copies"),
        ({"max_parallel": 2}, [Stop([0, 1, 2], (), 2)], None),
        ({"stations": 1}, LINE, "more than 1 stations"),
        ({"capacities": {"ergo": Capacity([2, 2, 2], 3)}}, LINE, "ergo"),
        ({"together": [(1, 2)]}, LINE, "are apart"),
        ({"apart": [(0, 1)]}, LINE, "are together"),
        ({"allowed": {2: (3, 4)}}, LINE, "not allowed"),
        (MODELS, LINE, None),
        (MODELS | {"mix_rule": "each"}, LINE, "cycle time"),
        ({"current": {0: 1, 1: 2}, "max_moves": 0}, LINE, "move"),
    ],
)
def test_each_rule(rules, line, words):
    found = list(violations(replace(PROBLEM, **rules), line))
    assert [words in fault for fault in found] == ([True] if words else [])


def test_plant_cases_are_repeatable_and_hold_every_rule():
    problems = [case.problem for case in plant_cases()]
    assert problems == [case.problem for case in plant_cases()]
    for rule in ("together", "apart", "allowed", "capacities", "mix", "current", "max_moves"):
        assert any(getattr(problem, rule) for problem in problems)
    assert any(max(problem.times) > problem.cycle_time for problem in problems)
