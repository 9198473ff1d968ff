"""Every cluster passes the oracle after every update, on graphs small enough for it."""

import pickle
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from random import Random

from hypothesis import example, given, settings
from hypothesis import strategies as st

from expander_invariants.dynamic.cases import DynamicCase, dynamic_cases
from expander_pruning import DynamicDecomposition
from support.communities import Followed

ACROSS = list(product(range(3), range(5, 11)))
PENDING = DynamicCase(
    (*list(combinations(range(5), 2)) * 30, *combinations(range(5, 11), 2), *ACROSS),
    Fraction(1, 4),
    tuple(x for pair in ACROSS for x in (("-", *pair), ("+", pair[1], 11))),
    pace=200,
    small_volume=0,
)
"""A light block is cut off a heavy one, and its vertices gain edges while they are pending."""


def test_every_cluster_passes_the_oracle_and_the_rare_paths_are_reached():
    events = Counter()

    @settings(max_examples=45)
    @example(PENDING)
    @given(dynamic_cases(12))
    def run(case):
        followed = Followed(DynamicDecomposition(case.edges, case.phi, **case.options), case.edges)
        followed.check()
        for update in case.updates:
            followed.apply(*update)
            followed.check()
            events["under way"] += followed.live.state().under_way > 0
        events.update(followed.live.events)

    run()
    rare = "split", "merge", "renewal", "pending", "pruned", "attached", "overhaul", "under way"
    assert [name for name in rare if not events[name]] == []


@settings(max_examples=12)
@given(dynamic_cases(10), st.integers(0, 99).map(Random))
def test_vertices_may_go_and_it_may_be_stored_at_any_step(case, random):
    followed = Followed(DynamicDecomposition(case.edges, case.phi, **case.options), case.edges)
    for sign, u, v in case.updates:
        if sign == "+" or followed.live.has_edge(u, v):
            followed.apply(sign, u, v)
        if (draw := random.random()) < 0.05 and u in followed.ids:
            followed.remove(u)
        elif draw < 0.12:
            followed.live = pickle.loads(pickle.dumps(followed.live))
        followed.check()
