"""Pieces, spills and jobs, against plain dictionaries."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from expander_pruning import Sparsifier
from expander_pruning.sparsifier.weight_class import WeightClass
from expander_spec.sparsifier.constants import TINY
from support.shadowed import Shadowed, dense


def wander(shadowed, pairs, random, weights):
    """Fill the graph, churn it, and empty it."""
    for growth in 1, 0.5, 0:
        for _ in pairs:
            absent = [pair for pair in pairs if pair not in shadowed.graph]
            grows = absent and (random.random() < growth or not shadowed.graph)
            pair = random.choice(absent if grows else list(shadowed.graph))
            shadowed.toggle(*pair, random.choice(weights))
            shadowed.check()


@pytest.mark.parametrize(
    "engine", ["worst-case", "elastic", "low-recourse", "batched", "amortised"]
)
def test_the_cover_and_h_are_right_after_every_update(engine):
    events = Counter()
    for seed, (wear, weights) in enumerate([(2, [1.0]), (Fraction(1, 2), [1.0, 1.0, 1.9, 1e6])]):
        constants = replace(TINY, wear=Fraction(wear))
        shadowed = Shadowed(samples=1, seed=seed, engine=engine, constants=constants)
        wander(shadowed, dense(14, 1), Random(seed), weights)
        events.update(shadowed.sparse.events)
    assert {"spill", "merge", "renewal", "hit", "redraw after losses"} <= set(+events)


def test_an_exhausted_pruner_is_counted_and_h_stays_right():
    shadowed = Shadowed(dense(14, 1), samples=1, constants=replace(TINY, wear=Fraction(50)))
    for pair in Random(0).sample(dense(14, 1), 70):
        shadowed.toggle(*pair)
        shadowed.check()
    assert shadowed.sparse.events["exhausted"]


def test_an_edge_that_returns_during_a_job_is_a_new_edge():
    shadowed, random = Shadowed(dense(20, 1), samples=2, constants=replace(TINY, wear=1)), Random(0)
    during = 0
    for pair in random.choices(dense(20, 1), k=120):
        shadowed.toggle(*pair)
        busy = any(not each.ended for each in shadowed.state.slices)
        shadowed.toggle(*pair, 1.5)
        shadowed.check()
        during += busy
    assert during > 10


def test_each_weight_class_has_its_own_pieces():
    weights = [1e-3, 1.0, 1e3]
    triples = [(u, v, weights[(u + v) % 3] * (1 + u / 8000)) for u, v in dense(150, 1)]
    shadowed = Shadowed(triples, samples=4)
    shadowed.check()
    assert {piece.weight_class for piece in shadowed.pieces.values()} == {-10, 0, 9}
    assert len(shadowed.kept) < len(triples) / 3


def test_dense_parts_are_sampled_and_what_joins_them_is_loose():
    cliques = [(u + first, v + first) for first in (0, 50, 100) for u, v in dense(50, 1)]
    thin = [(0, 50), (50, 100), (149, 150), (150, 151)]
    shadowed = Shadowed(cliques + thin)
    assert len(shadowed.pieces) == 3
    assert {pair for pair, cover in shadowed.covers.items() if cover.piece is None} == set(thin)


def test_a_piece_of_small_phi_has_a_larger_k():
    across = [(u, v + 60) for u, v in dense(60, 0.22)]
    halves = [(u + first, v + first) for first in (0, 60) for u, v in dense(60, 1)]
    [piece] = Sparsifier(halves + across, samples=2).state().pieces
    assert piece.samples > 2 and piece.samples * piece.phi >= Fraction(1, 3)


@pytest.mark.parametrize("seed", range(8))
def test_a_split_random_graph_is_proved_to_expand_well(seed):
    """Its low eigenvalues are crowded, so an estimate of the least is often too high to prove."""
    [piece] = Sparsifier(dense(60 + 25 * (seed % 2), 0.6, seed)).state().pieces
    [larger] = Sparsifier(dense(250, 0.18, seed)).state().pieces
    assert min(piece.phi, larger.phi) > Fraction(1, 10)


def test_the_first_group_is_decomposed_though_it_has_no_partner(monkeypatch):
    monkeypatch.setattr(WeightClass, "merge_if_grown", lambda _: None)
    shadowed = Shadowed(samples=2)
    for pair in [(v, v + 1) for v in range(30, 330)] + dense(30, 1):
        shadowed.toggle(*pair)
    shadowed.check()
    assert len(shadowed.graph) < 4 * 331 and shadowed.sparse.events["merge"] == 1
    assert len(shadowed.kept) < len(shadowed.graph) - 100


def test_a_guest_is_sampled_at_once_and_goes_with_its_piece():
    pairs = dense(60, 0.8)
    shadowed = Shadowed(pairs, samples=4)
    [piece], new = shadowed.pieces, Random(0).sample(sorted({*dense(60, 1)} - {*pairs}), 40)
    for pair in new:
        shadowed.toggle(*pair)
        assert [guest[:2] for guest in shadowed.state.guests] == [(piece, pair)]
    shadowed.check()
    assert sum(pair in shadowed.kept for pair in new) < 20
    for pair in Random(0).sample(pairs, shadowed.pieces[piece].allowance):
        shadowed.toggle(*pair)
    shadowed.check()
    [successor] = shadowed.pieces.values()
    assert successor.number != piece and set(new) < set(successor.pairs)


@pytest.mark.parametrize("size", [100, 136, 150])
def test_built_edge_by_edge_h_is_not_much_larger_than_the_constructors(size):
    """At 136 vertices the degrees have just passed 8k, where the constructor's rates halve."""
    pairs, sparse = dense(size, 0.5), Sparsifier()
    for pair in Random(0).sample(pairs, len(pairs)):
        sparse.insert(*pair)
    assert len(sparse.edges) < 1.5 * len(Sparsifier(pairs).edges) and sparse.events["guest"]
