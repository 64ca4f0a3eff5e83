from dataclasses import replace

import pytest

from benches import seeded
from benches.plant_cases import mixed_cases, plant_cases
from benches.problem import Capacity, Problem, Stop, Workplace
from benches.verify import violations

PROBLEM = Problem([4, 5, 6], [(0, 1), (1, 2)], 10)
LINE = [Stop([0, 1]), Stop([2])]
MODELS = {"mix": {"A": 3, "B": 1}, "model_times": {"A": [4, 5, 6], "B": [6, 6, 0]}}
SKILLS = {"operator_times": [{0: 4, 1: 7}, {0: 1, 1: 1, 2: 1}]}
MACHINES = {"machines": {0: "press", 1: "drill", 2: "press"}}
SIDES = {"sides": {0: "left", 1: "either", 2: "right"}, "cycle_time": 15}
CREWS = {"crews": {1: 2}, "max_operators": 2, "cycle_time": 15}


def shared(*workplaces):
    return [Stop([0, 1, 2], workplaces=[Workplace(*place) for place in workplaces])]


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
        ({"variances": {0: 1}, "z": 1}, LINE, None),
        ({"variances": {0: 1, 1: 1}, "z": 1}, LINE, "cycle time"),
        (SKILLS, [Stop([0], operator=0), Stop([1, 2], operator=1)], None),
        (SKILLS, [Stop([0, 1], operator=0), Stop([2], operator=1)], "cycle time"),
        (SKILLS, [Stop([0, 1], operator=1), Stop([2], operator=0)], "nobody"),
        (SKILLS, [Stop([0, 1], operator=1), Stop([2], operator=1)], "two stations"),
        (MACHINES | {"max_machines": 1}, LINE, "kinds"),
        (MACHINES | {"machine_stock": {"press": 1, "drill": 1}}, LINE, "stock of press"),
        ({"setups": {(0, 1): 1, (1, 0): 9}}, LINE, None),
        ({"setups": {(0, 1): 1}, "return_setups": {(1, 0): 1}}, LINE, "cycle time"),
        ({"return_setups": {(2, 2): 5}}, LINE, "cycle time"),
        ({"tools": {0: "A", 1: "B"}, "changeover": 1}, LINE, "cycle time"),
        (SIDES, shared(("left", [0, 1], [0, 4]), ("right", [2], [9])), None),
        (SIDES, shared(("left", [0, 1], [0, 4]), ("right", [2], [8])), "before 1 ends"),
        (SIDES, shared(("left", [0, 1], [0, 4]), ("right", [2], [10])), "cycle time"),
        (SIDES, shared(("left", [0, 1, 2], [0, 4, 9])), "wrong side"),
        (CREWS, shared((None, [0, 1], [0, 4]), (None, [1, 2], [4, 9])), None),
        (CREWS, shared((None, [0, 1], [0, 4]), (None, [2], [9])), "its people"),
        (CREWS, shared((None, [0, 1], [0, 5]), (None, [1, 2], [4, 9])), "busy"),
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


@pytest.mark.parametrize("cases", [seeded.crews, seeded.sewing, seeded.tight, mixed_cases])
def test_seeded_tables_are_repeatable_and_name_each_case_once(cases):
    first = cases()
    assert first == cases()
    assert len({case.name for case in first}) == len(first) >= 12
