import random
from itertools import pairwise

import pytest

from albp_rs.report.layers import arrange


def reachable(count, arcs):
    reach = {(a, b) for a, b in arcs}
    for via in range(count):
        reach |= {(a, d) for a, b in reach if b == via for c, d in reach if c == via}
    return reach


@pytest.mark.parametrize("seed", range(20))
def test_the_drawing_states_the_same_order_and_nothing_overlaps(seed):
    rng = random.Random(seed)
    count, density = rng.randint(1, 30), rng.choice([0, 0.05, 0.2, 0.6])
    order = rng.sample(range(count), count)
    arcs = [(a, b) for at, a in enumerate(order) for b in order[at + 1 :] if rng.random() < density]
    layers = arrange(count, arcs)

    assert reachable(count, layers.routes) == reachable(count, arcs)
    for (column, height), (next_column, next_height) in pairwise(sorted(layers.places)):
        assert column != next_column or next_height - height >= 1 - 1e-9
    for route in layers.routes.values():
        assert all(b[0] == a[0] + 1 for a, b in pairwise(route))
        for column, height in route[1:-1]:
            assert all(abs(height - y) > 0.5 for x, y in layers.places if x == column)


def test_implied_arcs_are_left_out():
    assert set(arrange(3, [(0, 1), (1, 2), (0, 2)]).routes) == {(0, 1), (1, 2)}


def test_a_long_chain_does_not_recurse():
    assert arrange(2000, list(pairwise(range(2000)))).columns == 2000
