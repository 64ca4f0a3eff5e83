"""`solve` against exhaustive search: every rule and pair of rules, layout and objective."""

from itertools import combinations, product

import pytest

from albp_rs import InputError
from albp_rs.parameters import METHODS
from support.cases import (
    OBJECTIVES,
    RULES,
    assert_agrees,
    assert_claims_nothing_false,
    random_case,
)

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


@pytest.mark.parametrize("rule", ["lock", *RULES])
def test_locks(rule):
    for seed, shape in product(range(4), SHAPES):
        assert_agrees(random_case(seed, ("lock", rule), *shape))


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
        assert_claims_nothing_false(random_case(seed, (rule,), *shape), time_limit=0)


@pytest.mark.parametrize("method", METHODS[1:])
def test_a_published_method_is_truthful_or_refuses_by_name(method):
    served = 0
    for rules, shape in product([(), *((rule,) for rule in RULES)], SHAPES):
        try:
            case = random_case(0, rules, *shape)
            assert_claims_nothing_false(case, method=method, iterations=2, time_limit=0.05)
            served += 1
        except InputError as error:
            assert method in str(error)
    assert served
