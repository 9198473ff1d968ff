"""What to cut off the clusters of a batch that do not expand.

A sweep along the second eigenvector finds one cut. Where that takes only small parts, or is far
from sparse, the cluster may be nearly good: all its small sparse parts then go at once, and the
rest is trimmed.
"""

import numpy as np

from expander_pruning.decomposition.cuts.peaks import SMALL_PART, sparse_peaks
from expander_pruning.decomposition.cuts.sweep import swept
from expander_pruning.decomposition.cuts.trimming import trim
from expander_pruning.decomposition.spectrum.laplacian import BatchLaplacian
from expander_pruning.machinery.arcs import pieces
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.eigensolver import Vector

FEW_VERTICES = 256
"""A cluster of this size cannot have enough small parts to pay for the search."""

LOPSIDED = 0.05
"""Of a cluster's volume. A sweep with no larger piece has found small parts, and may miss more."""

COSTLY = 0.1
"""A large cut that expands by this much, and by phi, often leaves two sides that fail too.
So it waits until no small part is to blame."""

SLACK = 1.1
"""Parts that only just pass go too. Otherwise they would turn up one a round."""

TOLERANCE, SPARSE_TOLERANCE = 2, 4
"""How much denser than the sweep's a part's cut may be, and one that is below 2·phi. More would
punch holes in a mesh."""


def sparse_parts(
    laplacian: BatchLaplacian, vector: Vector, failed: Mask, phi: float
) -> Steps[Mask]:
    """Some but not all of the vertices of each failed cluster, and none of any other."""
    batch, chunks = laplacian.batch, laplacian.chunks
    sweep = yield from swept(batch, vector, chunks)
    side = yield from chunks.map(batch.spread(failed).__and__, sweep.side)
    if not (large := failed & (batch.sizes > FEW_VERTICES)).any():
        return side
    names = yield from pieces(batch, side, chunks)
    degrees = yield from chunks.map(np.multiply, batch.degrees, side)
    volumes = yield from chunks.totals(names, degrees, batch.size)
    largest = yield from chunks.greatest(batch.owner, volumes, batch.count)
    lopsided = largest < LOPSIDED * batch.volumes
    costly = ~lopsided & (sweep.expansions > max(phi, COSTLY))
    if not (searched := large & (lopsided | costly)).any():
        return side
    ceilings = np.clip(2 * phi, TOLERANCE * sweep.expansions, SPARSE_TOLERANCE * sweep.expansions)
    peaks = yield from sparse_peaks(laplacian, SLACK * 2 * phi, ceilings * searched)
    found = yield from chunks.totals((yield from chunks.take(batch.owner, peaks)), 1, batch.count)
    # The peaks stand in for the sweep's small pieces, some of which may be sound, or a costly cut.
    small = batch.spread((found > 0) * np.where(costly, 1, SMALL_PART) * batch.volumes)
    off = yield from chunks.map(lambda name: volumes[name] > small, names)
    yield from chunks.put(off, peaks, True)
    yield from trim(batch, off, large & lopsided | (found > 0), phi, chunks)
    is_proper = yield from chunks.greatest(
        batch.owner, (yield from chunks.map(np.logical_not, off)), batch.count
    )
    proper = batch.spread(is_proper)
    return (yield from chunks.map(lambda new, old: new & proper | old & ~proper, off, side))
