"""The pickles that 5f8a30a and be44e9c wrote open whole.

Each `variety.pickle.gz` is a list of objects, of every engine and with labels of many types, each
beside the facts that its release reported of it.
"""

from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

from expander_pruning import Decomposition, Pruner, load

DATA = Path(__file__).with_name("data")


@pytest.mark.parametrize(("folder", "floor"), [(".", 14648), ("be44e9c", 1458)])
def test_a_pruner_has_its_pruned_set_and_can_be_saved(folder, floor, tmp_path):
    load(DATA / folder / "pruner.pickle").save(tmp_path / "pruner")
    pruner = load(tmp_path / "pruner")
    assert (len(pruner.labels), list(pruner.pruned)) == (10, ["tail"])
    assert (pruner.phi, pruner.phi_proof) == (Fraction(1, 2), "exact")
    assert pruner.guarantee == Fraction(1, floor) and pruner.state().core


def test_a_decomposition_has_its_clusters():
    parts = load(DATA / "be44e9c" / "decomposition.pickle")
    assert list(map(len, parts.clusters)) == [9, 5] and len(parts.cut_edges) == 1
    assert (parts.phi, parts.least_phi) == (Fraction(1, 5), Fraction(20, 33))


def test_a_sparsifier_has_its_graph_and_goes_on():
    sparse = load(DATA / "be44e9c" / "sparsifier.pickle")
    pairs = [pair for pair in combinations(sparse.labels, 2) if sparse.has_edge(*pair)]
    assert (len(sparse.labels), len(pairs), sparse.edge_count) == (41, 780, 780)
    assert sum(sparse.length(*pair) for pair in pairs) == 782
    assert set(sparse.edges) < set(pairs) and sparse.delete(7, "leaf") == ((7, "leaf", 0.0),)


@pytest.mark.parametrize(("folder", "count"), [(".", 7), ("be44e9c", 9)])
def test_every_object_is_as_its_release_reported(folder, count):
    stored = load(DATA / folder / "variety.pickle.gz")
    assert len(stored) == count
    for each, facts in stored:
        if isinstance(each, Decomposition):
            assert [(x, x.phi, x.phi_proof, x.degrees) for x in each.clusters] == facts["clusters"]
            assert (each.cut_edges, each.clusters[0].edges) == (facts["cut"], facts["first"].edges)
            continue
        assert [(type(x), x) for x in each.labels] == [(type(x), x) for x in facts["labels"]]
        if isinstance(each, Pruner):
            promises = each.guarantee, each.budget, each.recourse_bound, each.volume_bound(3)
            assert (list(each.pruned), (each.phi, *promises)) == (
                facts["pruned"],
                facts["promises"],
            )
            assert [(pair, each.delete(*pair)) for pair, _ in facts["rest"]] == facts["rest"]
        else:
            assert each.edge_count == len(facts["edges"])
            assert all(each.length(u, v) == length for u, v, length in facts["edges"])
