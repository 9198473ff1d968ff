"""The normalised Laplacian of a batch, and the Chebyshev filter on it, a chunk at a time."""

from __future__ import annotations

from dataclasses import dataclass
from hashlib import sha256
from typing import TYPE_CHECKING

import numpy as np

from expander_pruning.decomposition.clusters import Batch
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.eigensolver import Vector
from expander_spec.numerics.gap_proof import DEFLATE_EVERY, DIVERGED, VECTORS, Filter

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class BatchLaplacian:
    batch: Batch
    chunks: Chunks
    root: Vector
    """The square roots of the degrees."""
    kernel: Vector
    """On each cluster, the unit vector of eigenvalue 0."""
    diagonal: Vector
    blocks: list[tuple[slice, csr_array[np.float64]]]
    """The rest of the matrix, negated, as blocks of rows. A long row is shared among several."""

    @staticmethod
    def of(batch: Batch, chunks: Chunks) -> Steps[BatchLaplacian]:
        from scipy.sparse import csr_array

        root = yield from chunks.map(np.sqrt, batch.degrees)
        kernel = yield from chunks.map(lambda r: r / batch.spread(np.sqrt(batch.volumes)), root)
        ends = yield from chunks.totals(batch.tails, batch.copies, batch.size)
        diagonal = yield from chunks.map(np.divide, ends, batch.degrees)
        blocks, first = [], 0
        while first < len(batch.tails):
            low = batch.tails[first]
            end = min(first + chunks.length, batch.starts[min(low + chunks.length, batch.size)])
            tails, heads = batch.tails[first:end], batch.heads[first:end]
            weights = batch.copies[first:end] / (root[tails] * root[heads])
            starts = batch.starts[low : tails[-1] + 2].clip(first, end) - first
            rows = weights, heads.astype(np.int32), starts.astype(np.int32)
            block = csr_array(rows, shape=(len(starts) - 1, batch.size), dtype=np.float64)
            blocks.append((slice(low, tails[-1] + 1), block))
            yield from chunks.spend(len(tails), 6)
            first = end
        return BatchLaplacian(batch, chunks, root, kernel, diagonal, blocks)

    def subtract_neighbours(self, target: Vector, vector: Vector) -> Steps[None]:
        """Add the product with all of the matrix but its diagonal."""
        for rows, block in self.blocks:
            target[rows] -= np.asarray(block @ vector)
            yield from self.chunks.spend(len(block.data))

    def noise(self, random: np.random.Generator) -> Steps[Vector]:
        """A Gaussian vector, less its part in the kernel."""
        vector = yield from self.chunks.map(lambda r: random.standard_normal(len(r)), self.root)
        yield from self.deflate(vector)
        return vector

    def dots(self, one: Vector, other: Vector) -> Steps[Vector]:
        """The inner product on each cluster."""
        totals = np.zeros(self.batch.count)
        for part in self.chunks.spans(len(one)):
            totals += self.batch.dots(one[part], other[part])
            yield from self.chunks.spend(part)
        return totals

    def deflate(self, vector: Vector) -> Steps[None]:
        """Take away the part in the kernel."""
        overlap = self.batch.spread((yield from self.dots(self.kernel, vector)))
        for part in self.chunks.spans(len(vector)):
            vector[part] -= overlap * self.kernel[part]
            yield from self.chunks.spend(part)

    def filtered(self, random: np.random.Generator, plan: Filter) -> Steps[Vector]:
        """The filter applied to the next Gaussian vector: `gap_proof.filtered`, in chunks."""
        chunks = self.chunks
        diagonal = yield from chunks.map(lambda d: d - plan.shift / plan.slope, self.diagonal)
        before = yield from chunks.full(len(diagonal), 0.0)
        now = yield from self.noise(random)
        for step in range(plan.degree):
            image = yield from chunks.map(np.multiply, diagonal, now)
            yield from self.subtract_neighbours(image, now)
            for part in chunks.spans(len(now)):
                image[part] *= -2 * plan.slope if step else -plan.slope
                image[part] -= before[part]
                yield from chunks.spend(part)
            before, now = now, image
            if (plan.degree - 1 - step) % DEFLATE_EVERY == 0:
                yield from self.deflate(before)
                yield from self.deflate(now)
                if (yield from self.dots(now, now)).max() ** 0.5 > DIVERGED * plan.threshold:
                    break
        return now

    def rejected_vector(self, plan: Filter) -> Steps[Vector | None]:
        """`gap_proof.rejected_vector` for a batch of one cluster, with the same vectors."""
        batch, chunks, digest = self.batch, self.chunks, sha256(str(plan.degree).encode())
        rows = yield from chunks.where(np.less, batch.tails, batch.heads)
        edges = yield from chunks.rows(rows, batch.tails, batch.heads, batch.copies)
        for column in *edges, batch.degrees:
            for part in chunks.spans(len(column)):
                digest.update(np.ascontiguousarray(column[part], dtype="<i8").data)
                yield from chunks.spend(part, 4)
        random = np.random.default_rng(int.from_bytes(digest.digest()))
        for _ in range(VECTORS):
            vector = yield from self.filtered(random, plan)
            if not (yield from self.dots(vector, vector))[0] ** 0.5 <= plan.threshold:
                return vector
        return None
