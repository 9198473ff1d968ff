"""Testing the clusters that a refinement has changed, and locating the failures."""

from fractions import Fraction

import numpy as np

from expander_pruning.decomposition.clusters import Batch, batches
from expander_pruning.decomposition.screening import Outcome, screen
from expander_pruning.decomposition.spectrum.lanczos import Estimate
from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector

SMALL_CLUSTER = 128
"""If a cluster of at most this many vertices fails, all of its vertices get the score 1."""


def failure_scores(
    graph: Arcs, label: Column, changed: Mask, phi: Fraction, chunks: Chunks, *, graded: bool
) -> Steps[Vector]:
    """For each vertex of a changed cluster that fails, a score from 0 to 1. For any other, -1.

    If `graded`, the score is the magnitude of the Fiedler vector there, relative to the largest in
    the cluster, so it is high near the sparse cut. Otherwise it is 1.
    """
    members = yield from chunks.where(changed.__getitem__, label)
    scores = yield from chunks.full(graph.size, -1.0)
    for batch in (yield from batches(graph, members, label, chunks)):
        outcome = yield from screen(batch, phi, chunks, to_cut=False)
        if not outcome.passed.all():
            large = ~outcome.passed & (batch.sizes > SMALL_CLUSTER) & graded
            found = yield from _scores(batch, outcome, large, chunks)
            yield from chunks.put(scores, batch.vertices, found)
    return scores


def _scores(batch: Batch, outcome: Outcome, large: Mask, chunks: Chunks) -> Steps[Vector]:
    flat = np.where(outcome.passed, -1.0, 1.0)
    if not large.any() or not isinstance(outcome.evidence, Estimate):
        return (yield from chunks.take(flat, batch.owner))
    height = yield from chunks.map(np.abs, (yield from outcome.evidence.vector(large)))
    top = yield from chunks.fold(np.maximum, np.full(batch.count, 1e-300), batch.owner, height)
    return (
        yield from chunks.map(
            lambda c, h: np.where(large[c], h / top[c], flat[c]), batch.owner, height
        )
    )
