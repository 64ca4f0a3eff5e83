"""Each station model, and machines, against exhaustive search: alone and with each rule."""

from itertools import product

import pytest

from albp_rs import check
from support.cases import (
    MACHINE_RULES,
    MODELS,
    OBJECTIVES,
    RESTRICTIONS,
    RULES,
    arguments,
    assert_agrees,
    assert_claims_nothing_false,
    random_case,
)

# The oracle does not know who did what at a locked station with several workplaces.
PAIRS = [
    (model, rule)
    for model, rule in product(MODELS, (*RESTRICTIONS, *MACHINE_RULES))
    if rule != "lock" or model not in ("two-sided", "crews")
]


def cases(rules, seeds):
    on_u_lines = not set(rules) & (set(MODELS) - {"variable"})
    layouts = ["straight", "u"] if on_u_lines else ["straight"]
    return [
        random_case(seed, rules, *shape, most_tasks=5)
        for seed, *shape in product(seeds, layouts, OBJECTIVES)
    ]


@pytest.mark.parametrize("rule", [*MODELS, *MACHINE_RULES])
def test_alone_and_its_document_passes_the_check(rule):
    for case in cases((rule,), range(15)):
        result = assert_agrees(case)
        if result.stations:
            assert check(arguments(case)[0], result.to_dict()).violations == (), case


@pytest.mark.parametrize("rules", PAIRS, ids="+".join)
def test_a_model_with_each_rule(rules):
    for case in cases(rules, range(4)):
        assert_agrees(case)


@pytest.mark.parametrize("rule", [*RULES, "lock"])
def test_machines_with_each_rule(rule):
    for machines in [*zip(MACHINE_RULES), MACHINE_RULES]:
        for case in cases((*machines, rule), range(1)):
            assert_agrees(case)


@pytest.mark.parametrize(
    "search", [{"time_limit": 0}, {"method": "aco-bs", "iterations": 3}], ids=str
)
@pytest.mark.parametrize("rule", [*MODELS, *MACHINE_RULES])
def test_a_short_run_claims_nothing_false(rule, search):
    for case in cases((rule,), range(5)):
        assert_claims_nothing_false(case, **search)
