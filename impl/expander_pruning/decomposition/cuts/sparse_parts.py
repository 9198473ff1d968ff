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
from expander_pruning.machinery.arcs import components
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.eigensolver import Vector

FEW_VERTICES = 256
"""A cluster of this size cannot have enough small parts to pay for the search."""

LOPSIDED = 0.05
"""As a share of the cluster's volume. If a sweep cuts off no larger component, it has found only
small parts, and may have missed others."""

COSTLY = 0.1
"""A large cut of expansion above this, and above phi, often leaves two sides that fail too. So it
is made only when no small sparse part is left."""

SLACK = 1.1
"""Parts that pass by less than this factor are cut off too, or each would take a later round."""

TOLERANCE, SPARSE_TOLERANCE = 2, 4
"""The factor by which a part's cut may be denser than the sweep's, and the factor for a cut below
2·phi. More would punch holes in a mesh."""


def sparse_parts(
    laplacian: BatchLaplacian, vector: Vector, failed: Mask, phi: float
) -> Steps[Mask]:
    """Some but not all of the vertices of each failed cluster, and none of any other."""
    batch, chunks = laplacian.batch, laplacian.chunks
    lighter, expansions = yield from swept(batch, vector, chunks)
    side = yield from chunks.map(batch.spread(failed).__and__, lighter)
    if not (large := failed & (batch.sizes > FEW_VERTICES)).any():
        return side
    names = yield from components(batch, side, chunks)
    degrees = yield from chunks.map(np.multiply, batch.degrees, side)
    volumes = yield from chunks.totals(names, degrees, batch.size)
    largest = yield from chunks.greatest(batch.owner, volumes, batch.count)
    lopsided = largest < LOPSIDED * batch.volumes
    costly = ~lopsided & (expansions > max(phi, COSTLY))
    if not (searched := large & (lopsided | costly)).any():
        return side
    ceilings = np.clip(2 * phi, TOLERANCE * expansions, SPARSE_TOLERANCE * expansions)
    peaks = yield from sparse_peaks(laplacian, SLACK * 2 * phi, ceilings * searched)
    found = yield from chunks.totals((yield from chunks.take(batch.owner, peaks)), 1, batch.count)
    # The peaks replace the sweep's small components, which may expand, or for a costly cut.
    small = batch.spread((found > 0) * np.where(costly, 1, SMALL_PART) * batch.volumes)
    off = yield from chunks.map(lambda name: volumes[name] > small, names)
    yield from chunks.put(off, peaks, True)
    yield from trim(batch, off, large & lopsided | (found > 0), phi, chunks)
    is_proper = yield from chunks.greatest(
        batch.owner, (yield from chunks.map(np.logical_not, off)), batch.count
    )
    proper = batch.spread(is_proper)
    return (yield from chunks.map(lambda new, old: new & proper | old & ~proper, off, side))
