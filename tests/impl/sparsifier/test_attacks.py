"""Adversaries who see H, each against the rule that stops it."""

from itertools import combinations
from random import Random

import networkx
import pytest

from expander_pruning import Sparsifier
from expander_spec.sparsifier.constants import SparsifierConstants
from support.dense_graphs import lopsided_cliques


def shares(pairs, cut, deletes_kept, steps, **constants):
    """H over G on a cut, after each deletion of an edge that H has there, or lacks."""
    sparse, cut, random = (
        Sparsifier(pairs, constants=SparsifierConstants(**constants)),
        [*cut],
        Random(0),
    )
    kept = {pair: sparse.edges[pair] for pair in cut if pair in sparse.edges}
    for _ in range(steps):
        cut.remove(pair := random.choice([x for x in cut if (x in kept) == deletes_kept] or cut))
        for u, v, weight in sparse.delete(*pair):
            kept[u, v] = weight
            if not weight:
                del kept[u, v]
        yield sum(kept.get(pair, 0) for pair in cut) / len(cut)


def test_offers_keep_the_weight_of_a_hub_whose_kept_edges_are_deleted():
    cut = [(-1, v) for v in range(500)]
    pairs = [*networkx.random_regular_graph(34, 500, 0).edges, *cut]
    assert min(shares(pairs, cut, True, 130)) > 0.6
    assert min(shares(pairs, cut, True, 130, offers=0, walk=0)) < 0.4


def test_a_small_clique_keeps_a_cut_of_few_edges():
    pairs, cut = lopsided_cliques(100, 16, 2)
    assert len(Sparsifier(pairs).state().pieces) == 1
    assert min(shares(pairs, cut, True, 31)) > 0.75


@pytest.mark.parametrize("leaves", [250, 1000])
def test_an_edge_between_two_hubs_costs_the_same_however_much_it_stands_for(leaves):
    """Each hub has many far ends that one offer in two would change."""
    hubs = range(-18, 0)
    sparse = Sparsifier(
        [*combinations(hubs, 2), *((hub, v) for hub in hubs for v in range(leaves))]
    )
    sparse.state()
    pair = max(sparse.edges, key=sparse.edges.get)
    assert pair[1] < 0 and sparse.edges[pair] >= leaves / 32
    changes = sparse.delete(*pair)
    assert 0 < sum(each.made for each in sparse.state().offers) < 64 and len(changes) < 400
