"""The oracle itself, against trying every place for every task."""

from itertools import product

import pytest

from support.cases import OBJECTIVES, RULES, random_case
from support.oracle import Case, optimum, score


def every_line(case, count):
    tasks = range(len(case.times))
    before = {t: {a for a, b in case.arcs if b == t} for t in tasks}
    order = []
    while len(order) < len(tasks):
        order += [t for t in tasks if t not in order and before[t] <= set(order)]
    legs = 2 if case.layout == "u" else 1
    for places in product(product(range(count), range(legs)), repeat=len(tasks)):
        at = [[[t for t in order if places[t] == (s, leg)] for leg in (0, 1)] for s in range(count)]
        choices = [range(1, case.max_parallel + 1) if any(both) else [1] for both in at]
        for copies in product(*choices):
            yield [(*both, k) for both, k in zip(at, copies, strict=True)]


@pytest.mark.parametrize("layout", ["straight", "u"])
@pytest.mark.parametrize("rule", RULES)
def test_it_finds_the_best_of_all_lines(rule, layout):
    for objective in OBJECTIVES:
        case = random_case(0, (rule,), layout, objective, most_tasks=3)
        most = 6 if case.allowed or case.current else 3
        scores = (score(case, line) for n in range(1, most + 1) for line in every_line(case, n))
        assert optimum(case) == min(filter(None, scores), default=None), case


def test_a_u_line_pairs_the_ends_of_a_chain():
    chain = {"times": [4, 10, 6], "arcs": [(0, 1), (1, 2)], "cycle_time": 10}
    assert optimum(Case(**chain)) == (3, 0)
    assert optimum(Case(**chain, layout="u")) == (2, 0)
