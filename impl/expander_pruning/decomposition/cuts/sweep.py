"""The best prefix of each cluster, in the order of a vector."""

import numpy as np

from expander_pruning.decomposition.clusters import Batch
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector

EVEN_ABOVE = 512
"""Up to this size a cut is measured against the product of its sides' volumes, which favours uneven
cuts and saves edges. Above it, against the lighter side, which saves rounds."""


def swept(batch: Batch, vector: Vector, chunks: Chunks) -> Steps[tuple[Mask, Vector]]:
    """Which vertices are on the lighter side of their cluster's cut, and each cut's expansion."""
    owner, rank = batch.owner, np.empty(batch.size, np.int64)
    keys = yield from chunks.map(lambda c, x: c << 32 | _sortable(x), owner, vector)
    order = yield from chunks.order(keys)
    yield from chunks.put(rank, order, (yield from chunks.arange(batch.size)))
    opened = yield from chunks.map(
        lambda u, v, n: np.sign(rank[v] - rank[u]) * n, batch.tails, batch.heads, batch.copies
    )
    changes = yield from chunks.totals(batch.tails, opened, batch.size)
    edges = yield from chunks.cumsum((yield from chunks.take(changes, order)))
    before = yield from chunks.cumsum((yield from chunks.take(batch.degrees, order)))
    start, whole = batch.spread(before[batch.firsts]), batch.spread(batch.volumes)
    is_uneven = batch.spread(batch.sizes <= EVEN_ABOVE)

    def merit(edges: Column, before: Column) -> Vector:
        lighter = np.minimum(before - start, whole - (before - start))
        merits: Vector = lighter * (1 - is_uneven * lighter / whole) / edges.clip(0.5)
        return merits

    merits = yield from chunks.map(merit, edges[1:], before[1:])
    lasts = yield from chunks.best_of_each(owner, merits, batch.count)
    volumes = before[lasts + 1] - before[batch.firsts]
    is_light = 2 * volumes <= batch.volumes
    side = yield from chunks.map(
        lambda r: (r <= batch.spread(lasts)) == batch.spread(is_light), rank
    )
    return side, edges[lasts + 1] / np.minimum(volumes, batch.volumes - volumes)


def _sortable(values: Vector) -> Column:
    """Integers of 32 bits in the same order, but for rounding."""
    bits = values.astype(np.float32).view(np.int32).astype(np.int64)
    return np.where(bits < 0, -1 - bits, bits + 2**31)
