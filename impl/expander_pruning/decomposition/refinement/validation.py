"""Whether clusters that have been changed still look like expanders, and where they do not."""

from fractions import Fraction

import numpy as np

from expander_pruning.decomposition.clusters import Batch, batches
from expander_pruning.decomposition.screening import Verdict, judged
from expander_pruning.decomposition.spectrum.lanczos import Estimate
from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector

BLAMED_WHOLE = 128
"""In a cluster of at most so many vertices, every vertex has the full blame."""


def blame(
    graph: Arcs, label: Column, changed: Mask, phi: Fraction, chunks: Chunks, *, excusing: bool
) -> Steps[Vector]:
    """For each vertex of a changed cluster that fails, from 0 to 1. For any other, -1.

    If `excusing`, it is the size of the slow vector there, over the largest in the cluster.
    """
    members = yield from chunks.where(changed.__getitem__, label)
    shares = yield from chunks.full(graph.size, -1.0)
    for batch in (yield from batches(graph, members, label, chunks)):
        verdict = yield from judged(batch, phi, chunks, to_cut=False)
        if not verdict.sound.all():
            large = ~verdict.sound & (batch.sizes > BLAMED_WHOLE) & excusing
            found = yield from _shares(batch, verdict, large, chunks)
            yield from chunks.put(shares, batch.vertices, found)
    return shares


def _shares(batch: Batch, verdict: Verdict, large: Mask, chunks: Chunks) -> Steps[Vector]:
    flat = np.where(verdict.sound, -1.0, 1.0)
    if not large.any() or not isinstance(verdict.evidence, Estimate):
        return (yield from chunks.take(flat, batch.owner))
    height = yield from chunks.map(np.abs, (yield from verdict.evidence.vector(large)))
    top = yield from chunks.fold(np.maximum, np.full(batch.count, 1e-300), batch.owner, height)
    return (
        yield from chunks.map(
            lambda c, h: np.where(large[c], h / top[c], flat[c]), batch.owner, height
        )
    )
