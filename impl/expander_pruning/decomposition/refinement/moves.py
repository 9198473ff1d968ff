"""Moving vertices to the clusters in which they have more edges."""

from fractions import Fraction
from itertools import chain, repeat

import numpy as np

from expander_pruning.decomposition.refinement.label_propagation import smooth
from expander_pruning.decomposition.refinement.validation import blame
from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector

SWEEPS = 6

EXCUSED = 0.6, 0.5, 0.4, 0.3, 0.2, 0.1
"""In each of the first rounds, the blame below which a move may stay. Later none does."""


def moved(graph: Arcs, label: Column, phi: Fraction, chunks: Chunks) -> Steps[Column]:
    """All moves are tried at once. Those that spoil a cluster are undone, round after round."""
    trial = yield from chunks.map(np.copy, label)
    yield from smooth(graph, trial, SWEEPS, chunks)
    movers = yield from chunks.where(np.not_equal, trial, label)
    if not len(movers):
        return label
    changed = yield from _touched(movers, label, trial, chunks)
    for excused in chain(EXCUSED, repeat(0.0)):
        if not (yield from chunks.sum(changed)):
            break
        shares = yield from blame(graph, trial, changed, phi, chunks, excusing=excused > 0)
        undone = yield from _blamed(graph, movers, label, trial, shares, excused, chunks)
        changed = yield from _touched(undone, label, trial, chunks)
        failed = yield from chunks.where(np.float64(0).__le__, shares)
        yield from chunks.put(changed, (yield from chunks.take(trial, failed)), True)
        yield from chunks.put(trial, undone, (yield from chunks.take(label, undone)))
        movers = yield from chunks.where(np.not_equal, trial, label)
        # A cluster that has just its old vertices again needs no test.
        still = yield from _touched(movers, label, trial, chunks)
        changed = yield from chunks.map(np.logical_and, changed, still)
    # A move may have been worth it only after another, which is now undone.
    is_better = (yield from _cut(graph, trial, chunks)) < (yield from _cut(graph, label, chunks))
    return trial if is_better else label


def _blamed(
    graph: Arcs,
    movers: Column,
    label: Column,
    trial: Column,
    shares: Vector,
    excused: float,
    chunks: Chunks,
) -> Steps[Column]:
    """Those that have the blame, or beside which it lies in the cluster that they have left."""
    most = yield from chunks.full(graph.size, -1.0)
    yield from chunks.fold(np.maximum, most, trial, shares)
    arcs = yield from graph.leaving(movers, chunks)
    tails, heads = yield from chunks.rows(arcs, graph.tails, graph.heads)
    near = yield from chunks.map(
        lambda u, v: np.where(label[u] == trial[v], shares[v], -1.0), tails, heads
    )
    # One that has left a failed cluster has the blame 0 even if it has no neighbour there now.
    worst = yield from chunks.map(lambda s, c: np.maximum(s, most[c].clip(max=0)), shares, label)
    yield from chunks.fold(np.maximum, worst, tails, near)
    blamed = yield from chunks.where(lambda v: worst[v] >= excused, movers)
    return (yield from chunks.take(movers, blamed))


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
