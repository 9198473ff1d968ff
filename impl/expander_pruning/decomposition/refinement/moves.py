"""Moving vertices to the clusters in which they have more edges.

All moves are made at once. Those near a failure are then undone, round after round, until every
changed cluster passes. The result is kept only if it cuts fewer edges than before.
"""

from fractions import Fraction
from itertools import chain, repeat

import numpy as np

from expander_pruning.decomposition.refinement.label_propagation import propagate_labels
from expander_pruning.decomposition.refinement.validation import failure_scores
from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector

SWEEPS = 6

THRESHOLDS = 0.6, 0.5, 0.4, 0.3, 0.2, 0.1
"""For each of the first rounds, the failure score from which a move is undone. Later it is 0."""


def moved(graph: Arcs, label: Column, phi: Fraction, chunks: Chunks) -> Steps[Column]:
    """The labels after the moves, or `label` itself if they save no edge."""
    trial = yield from chunks.map(np.copy, label)
    yield from propagate_labels(graph, trial, SWEEPS, chunks)
    movers = yield from chunks.where(np.not_equal, trial, label)
    if not len(movers):
        return label
    changed = yield from _touched(movers, label, trial, chunks)
    for threshold in chain(THRESHOLDS, repeat(0.0)):
        if not (yield from chunks.sum(changed)):
            break
        scores = yield from failure_scores(graph, trial, changed, phi, chunks, graded=threshold > 0)
        undone = yield from _to_undo(graph, movers, label, trial, scores, threshold, chunks)
        changed = yield from _touched(undone, label, trial, chunks)
        failed = yield from chunks.where(np.float64(0).__le__, scores)
        yield from chunks.put(changed, (yield from chunks.take(trial, failed)), True)
        yield from chunks.put(trial, undone, (yield from chunks.take(label, undone)))
        movers = yield from chunks.where(np.not_equal, trial, label)
        # A cluster that has just its old vertices again needs no test.
        still = yield from _touched(movers, label, trial, chunks)
        changed = yield from chunks.map(np.logical_and, changed, still)
    # A move may have been worth it only after another, which is now undone.
    is_better = (yield from _cut(graph, trial, chunks)) < (yield from _cut(graph, label, chunks))
    return trial if is_better else label


def _to_undo(
    graph: Arcs,
    movers: Column,
    label: Column,
    trial: Column,
    scores: Vector,
    threshold: float,
    chunks: Chunks,
) -> Steps[Column]:
    """The moved vertices whose score reaches the threshold, or that have such a neighbour in the
    cluster that they left."""
    most = yield from chunks.full(graph.size, -1.0)
    yield from chunks.fold(np.maximum, most, trial, scores)
    arcs = yield from graph.leaving(movers, chunks)
    tails, heads = yield from chunks.rows(arcs, graph.tails, graph.heads)
    near = yield from chunks.map(
        lambda u, v: np.where(label[u] == trial[v], scores[v], -1.0), tails, heads
    )
    # One that has left a failed cluster has the score 0 even with no neighbour there now.
    worst = yield from chunks.map(lambda s, c: np.maximum(s, most[c].clip(max=0)), scores, label)
    yield from chunks.fold(np.maximum, worst, tails, near)
    to_undo = yield from chunks.where(lambda v: worst[v] >= threshold, movers)
    return (yield from chunks.take(movers, to_undo))


def _touched(movers: Column, label: Column, trial: Column, chunks: Chunks) -> Steps[Mask]:
    """For each label, whether one of these vertices has left or joined it."""
    touched = yield from chunks.full(len(label), False)
    for names in (yield from chunks.rows(movers, label, trial)):
        yield from chunks.put(touched, names, True)
    return touched


def _cut(graph: Arcs, label: Column, chunks: Chunks) -> Steps[int]:
    arcs = yield from graph.crossing(label, chunks)
    ends: int = yield from chunks.sum((yield from chunks.take(graph.copies, arcs)))
    return ends // 2
