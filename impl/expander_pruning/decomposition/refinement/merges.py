"""Joining neighbouring clusters, two at a time, where the union still expands.

Each round matches clusters in pairs, so every union is tested by itself and one that fails changes
nothing.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from expander_pruning.decomposition.refinement.validation import failure_scores
from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector

FEWEST_ROUNDS, MOST_ROUNDS, WORTHWHILE = 2, 12, 0.01
"""Between these limits, rounds go on while each saves this share of the cut edges."""

PROPOSALS = 2
"""How often in a round each free cluster names its best free neighbour."""


class _Pairs(NamedTuple):
    """Adjacent clusters, in both orders."""

    ones: Column
    others: Column
    edges: Column
    scores: Vector
    """The bound that the cut between them puts on λ2 of their union; 0 if it rules that out."""


def merge(graph: Arcs, label: Column, phi: Fraction, chunks: Chunks) -> Steps[None]:
    """Changes `label` in place."""
    # For each cluster, the score of the last pair in which it failed.
    failed_score = yield from chunks.full(graph.size, np.inf)
    for done in range(1, MOST_ROUNDS + 1):
        gain = yield from _round(graph, label, failed_score, phi, chunks)
        if gain is None or (done >= FEWEST_ROUNDS and gain < WORTHWHILE):
            return


def _round(
    graph: Arcs, label: Column, failed_score: Vector, phi: Fraction, chunks: Chunks
) -> Steps[float | None]:
    """Returns the share of the cut edges that it saved, or None if no pair is left to try."""
    pairs = yield from _adjacent(graph, label, float(phi), chunks)
    if not len(matched := (yield from _matching(pairs, failed_score, chunks))):
        return None
    ones, others, edges, scores = yield from chunks.rows(matched, *pairs)
    unions = yield from chunks.map(np.minimum, ones, others)
    union = yield from chunks.arange(graph.size)
    yield from chunks.put(union, ones, unions)
    changed = yield from chunks.full(graph.size, False)
    yield from chunks.put(changed, unions, True)
    trial = yield from chunks.take(union, label)
    failures = yield from failure_scores(graph, trial, changed, phi, chunks, graded=False)
    failing = yield from chunks.where(np.float64(0).__le__, failures)
    yield from chunks.put(changed, (yield from chunks.take(trial, failing)), False)
    for part in chunks.spans(graph.size):
        label[part] = np.where(changed[trial[part]], trial[part], label[part])
        yield from chunks.spend(part, 2)
    scores = yield from chunks.map(lambda c, s: np.where(changed[c], np.inf, s), unions, scores)
    yield from chunks.put(failed_score, ones, scores)
    saved = yield from chunks.map(lambda c, n: changed[c] * n, unions, edges)
    return float((yield from chunks.sum(saved)) / (yield from chunks.sum(pairs.edges)))


def _adjacent(graph: Arcs, label: Column, phi: float, chunks: Chunks) -> Steps[_Pairs]:
    size, arcs = graph.size, (yield from graph.crossing(label, chunks))
    keys = yield from chunks.map(
        lambda arc: label[graph.tails[arc]] * size + label[graph.heads[arc]], arcs
    )
    pair, keys = yield from chunks.renumbered(keys)
    edges = yield from chunks.totals(pair, (yield from chunks.take(graph.copies, arcs)), len(keys))
    volumes = yield from chunks.totals(label, graph.degrees, size)

    def score(one: Column, other: Column, edges: Column) -> Vector:
        bound = edges * (1 / volumes[one] + 1 / volumes[other])
        # In a regular graph, ties would have all clusters name a neighbour in the same direction.
        bound *= 1 + 1e-9 * (one * other % 1009)
        return np.where(edges >= phi * np.minimum(volumes[one], volumes[other]), bound, 0.0)

    ones = yield from chunks.map(lambda key: key // size, keys)
    others = yield from chunks.map(lambda key: key % size, keys)
    return _Pairs(ones, others, edges, (yield from chunks.map(score, ones, others, edges)))


def _matching(pairs: _Pairs, failed_score: Vector, chunks: Chunks) -> Steps[Column]:
    """Pairs, in both orders, of which no two share a cluster, and none has just failed."""
    size = len(failed_score)
    partner = yield from chunks.full(size, -1)
    for _ in range(PROPOSALS):
        free = yield from chunks.where(
            lambda a, b, _, score: (
                (np.maximum(partner[a], partner[b]) < 0)
                & (score > 0)
                & (score < np.maximum(failed_score[a], failed_score[b]))
            ),
            *pairs,
        )
        ones, others, _edges, scores = yield from chunks.rows(free, *pairs)
        best = yield from chunks.best_of_each(ones, scores, size)
        ones, others = yield from chunks.rows(best, ones, others)
        yield from chunks.put(partner, ones, others)
        alone = yield from chunks.where(lambda a, b: partner[b] != a, ones, others)
        yield from chunks.put(partner, (yield from chunks.take(ones, alone)), -1)
    return (yield from chunks.where(lambda a, b: partner[a] == b, pairs.ones, pairs.others))
