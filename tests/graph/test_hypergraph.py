import brute
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsparse_cli.graph import Hypergraph

rows = st.lists(st.lists(st.integers(0, 4), min_size=2, max_size=4, unique=True), min_size=1)


@pytest.mark.parametrize("all_collide", [False, True])
@given(rows)
def test_repeats_are_exact_whatever_the_fingerprints(all_collide, rows):
    with pytest.MonkeyPatch.context() as patch:
        if all_collide:
            patch.setattr(Hypergraph, "fingerprints", lambda self: np.zeros(self.m, np.uint64))
        edge, first = brute.hypergraph_of(rows).repeats()
    numbers = {}
    expected = [numbers.setdefault(frozenset(row), len(numbers)) for row in rows]
    assert edge.tolist() == expected
    assert first.tolist() == [expected.index(number) == i for i, number in enumerate(expected)]
