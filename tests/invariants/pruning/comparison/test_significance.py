"""The test against relabelling is exact."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import rankdata

from expander_invariants.pruning.comparison.significance import LEVEL, p_value, relabellings_for

SEEDS = st.lists(st.lists(st.integers(0, 4), min_size=3, max_size=3), min_size=1, max_size=4)


def p_if_chosen(rows, choice):
    ours = [row[at] for row, at in zip(rows, choice, strict=True)]
    return p_value(ours, [row[:at] + row[at + 1 :] for row, at in zip(rows, choice, strict=True)])


@given(SEEDS)
def test_it_agrees_with_counting_every_assignment(rows):
    sums = list(map(sum, product(*map(rankdata, rows))))
    tail = min(sum(x <= sums[0] for x in sums), sum(x >= sums[0] for x in sums))
    assert p_if_chosen(rows, [0] * len(rows)) == pytest.approx(min(1, 2 * tail / len(sums)))


def test_relabelling_alone_counts_as_a_difference_sometimes_but_within_the_level():
    rows = [[3, 1, 2], [10, 30, 20], [5, 6, 4], [7, 9, 8], [1, 2, 3]]
    alarms = [p_if_chosen(rows, choice) <= LEVEL for choice in product(range(3), repeat=5)]
    assert 0 < sum(alarms) <= LEVEL * len(alarms)


@pytest.mark.parametrize("seeds", [2, 3, 4, 5])
def test_the_relabellings_are_just_enough_for_a_difference_to_count(seeds):
    runs = relabellings_for(seeds)
    assert p_value([99] * seeds, [range(runs + 1)] * seeds) <= LEVEL
    assert runs == 1 or p_value([99] * seeds, [range(runs)] * seeds) > LEVEL
