from itertools import combinations

import pytest

from albp_rs.io.table.headings import ROLES, UNITS
from albp_rs.io.table.vocabulary import terms


@pytest.mark.parametrize("kinds", [UNITS, ROLES])
def test_no_term_has_two_meanings(kinds):
    shared = {(a, b): terms(a) & terms(b) for a, b in combinations(kinds, 2)}
    assert not {pair: words for pair, words in shared.items() if words}
