"""`solve` against exhaustive search: every rule and pair of rules, layout and objective."""

from itertools import combinations, product

import pytest

from albp_rs import solve
from support.cases import OBJECTIVES, RULES, arguments, assert_agrees, random_case, stations_of
from support.oracle import optimum, score

SHAPES = list(product(["straight", "u"], OBJECTIVES))


@pytest.mark.parametrize(("layout", "objective"), SHAPES)
def test_no_rule(layout, objective):
    for seed in range(40):
        assert_agrees(random_case(seed, (), layout, objective, most_tasks=7))


@pytest.mark.parametrize("rule", RULES)
def test_each_rule(rule):
    for seed, shape in product(range(12), SHAPES):
        assert_agrees(random_case(seed, (rule,), *shape))


@pytest.mark.parametrize("rules", list(combinations(RULES, 2)), ids="+".join)
def test_each_pair_of_rules(rules):
    for seed, shape in product(range(4), SHAPES):
        assert_agrees(random_case(seed, rules, *shape))


def test_all_rules_at_once_with_and_without_a_line():
    cases = [random_case(seed, RULES, *shape) for seed, shape in product(range(10), SHAPES)]
    assert {assert_agrees(case).status for case in cases} == {"optimal", "infeasible"}


@pytest.mark.parametrize(
    "search",
    [
        {"direction": "reverse"},
        {"direction": "forward"},
        {"smooth": "off"},
        {"smooth": "full"},
        {"threads": 2},
    ],
    ids=str,
)
def test_the_way_of_searching_does_not_change_the_optimum(search):
    for rules, shape in product([(), *((rule,) for rule in RULES)], SHAPES):
        assert_agrees(random_case(99, rules, *shape), **search)


@pytest.mark.parametrize("rule", RULES)
def test_a_run_cut_short_claims_nothing_false(rule):
    for seed, shape in product(range(4), SHAPES):
        case = random_case(seed, (rule,), *shape)
        instance, options = arguments(case)
        result, best = solve(instance, **options, time_limit=0, threads=1), optimum(case)
        if best is None:
            assert result.status in ("infeasible", "unknown"), case
            continue
        assert result.status != "infeasible", case
        if result.objective != "feasibility":
            assert result.lower_bound <= best[0] + 1e-9, case
        if result.stations:
            found = score(case, stations_of(result))
            assert found == best if result.status == "optimal" else found >= best, case
