"""Finding many small sparse parts at once, as the peaks of a random mixture of low eigenvectors.

A cluster may have thousands of parts dangling from it, and a search for each would take hours.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import acosh

import numpy as np

from expander_pruning.decomposition.clusters import Batch
from expander_pruning.decomposition.spectrum.laplacian import BatchLaplacian
from expander_pruning.machinery.arcs import joined
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector
from expander_spec.numerics.gap_proof import plan_filter

SMALL_PART = 0.01
"""As a share of the cluster's volume. A larger part may hold an expander, so a sweep cuts it."""

CONTRAST, BAND = 10, 2
"""The filter amplifies the lowest eigenvectors by e^CONTRAST over those above BAND times the gap.
"""

HEIGHTS = 14
"""Peaks are sought above so many heights, each half of the last."""


def sparse_peaks(laplacian: BatchLaplacian, gap: float, ceilings: Vector) -> Steps[Column]:
    """The vertices of the small peaks that hold λ2 below `gap`, each at its sparsest height.

    A peak is a component of the vertices at which the mixture has one sign and a certain size. The
    expansion of its cut must be at most its cluster's ceiling.
    """
    batch, chunks = laplacian.batch, laplacian.chunks
    vector = yield from _low_eigenvector_mixture(laplacian, gap)
    height = yield from chunks.map(np.abs, vector)
    top = batch.spread((yield from chunks.greatest(batch.owner, height, batch.count))) + 1e-300
    is_wanted = batch.spread(ceilings > 0)
    depth = yield from chunks.map(
        lambda h: np.where(is_wanted, np.log2(top / (h + 1e-300)), HEIGHTS).astype(np.int16), height
    )
    appears = yield from chunks.map(
        lambda u, v: np.where(
            (u < v) & (vector[u] * vector[v] > 0), np.maximum(depth[u], depth[v]), HEIGHTS
        ),
        batch.tails,
        batch.heads,
    )
    peaks = yield from _Peaks.of_vertices(batch, height, chunks)
    for level in map(np.int16, range(HEIGHTS)):
        yield from peaks.join((yield from chunks.where(level.__eq__, appears)))
        yield from peaks.note_sparse((yield from chunks.where(level.__ge__, depth)), gap, ceilings)
    return (yield from chunks.where(np.isfinite, peaks.best))


def _low_eigenvector_mixture(laplacian: BatchLaplacian, gap: float) -> Steps[Vector]:
    plan = plan_filter(laplacian.batch.size, 0.0, min(1.0, BAND * gap))
    plan = plan._replace(degree=int(CONTRAST / acosh(plan.shift)) + 2)
    vector = yield from laplacian.filtered(np.random.default_rng(1), plan)
    return (yield from laplacian.chunks.map(np.divide, vector, laplacian.root))


@dataclass(frozen=True, eq=False)
class _Peaks:
    """The peaks as they grow together. Every array has an item for each vertex."""

    batch: Batch
    chunks: Chunks
    height: Vector
    name: Column
    boundary: Column
    energy: Vector
    """The vertex's term in its peak's Dirichlet energy, as `boundary` is in its peak's boundary."""
    best: Vector
    """The expansion of the sparse peak that holds the vertex, if there is one."""

    @staticmethod
    def of_vertices(batch: Batch, height: Vector, chunks: Chunks) -> Steps[_Peaks]:
        boundary = yield from chunks.totals(batch.tails, batch.copies, batch.size)
        energy = yield from chunks.map(lambda ends, h: ends * h * h, boundary, height)
        name = yield from chunks.arange(batch.size)
        best = yield from chunks.full(batch.size, np.inf)
        return _Peaks(batch, chunks, height, name, boundary, energy, best)

    def join(self, arcs: Column) -> Steps[None]:
        batch, chunks = self.batch, self.chunks
        tails, heads, copies = yield from chunks.rows(arcs, batch.tails, batch.heads, batch.copies)
        for part in chunks.spans(len(arcs)):
            u, v, ends = tails[part], heads[part], 2 * copies[part]
            np.subtract.at(self.boundary, u, ends)
            np.subtract.at(self.energy, u, ends * self.height[u] * self.height[v])
            yield from chunks.spend(part, 5)
        yield from joined(self.name, tails, heads, chunks)

    def note_sparse(self, above: Column, gap: float, ceilings: Vector) -> Steps[None]:
        """A peak is sparse if the mixture on it alone, or a constant, shows that λ2 < `gap`."""
        batch, chunks = self.batch, self.chunks
        names, degrees, heights, best, *terms = yield from chunks.rows(
            above, self.name, batch.degrees, self.height, self.best, self.boundary, self.energy
        )
        first = yield from chunks.map(np.multiply, degrees, heights)
        sums = []
        for term in degrees, *terms, first, (yield from chunks.map(np.multiply, first, heights)):
            sums.append((yield from chunks.totals(names, term, batch.size)))
        held = yield from chunks.full(batch.size, np.inf)
        yield from chunks.fold(np.minimum, held, names, best)
        for part in chunks.spans(len(above)):
            name, owner = names[part], batch.owner[names[part]]
            volume, edges, energy, firsts, seconds = (column[name] for column in sums)
            whole, expansion = batch.volumes[owner], edges / volume
            wanted = energy < gap * (seconds - firsts**2 / whole)
            wanted |= expansion < gap * (1 - volume / whole)
            wanted &= (volume <= SMALL_PART * whole) & (expansion <= ceilings[owner])
            wanted &= expansion < held[name]
            self.best[above[part][wanted]] = expansion[wanted]
            yield from chunks.spend(part, 16)
