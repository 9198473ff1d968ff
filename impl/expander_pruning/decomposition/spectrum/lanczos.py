"""The second eigenpair of every cluster in a batch at once, by the Lanczos recurrence.

What this finds only steers the search, and a wrong answer costs time or edges, never a proof.
"""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass

import numpy as np

from expander_pruning.decomposition.spectrum.laplacian import BatchLaplacian
from expander_pruning.machinery.chunks import Array
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.eigensolver import Vector

FIRST_CHECK, GROWTH = 16, 1.4
"""The step at which the Ritz values are first computed, and the ratio to the next such step."""

KEPT = 120
"""So many Lanczos vectors are stored. Later ones are computed again, which bounds the memory."""

BREAKDOWN = 1e-10
"""A new Lanczos vector shorter than this is only rounding: the Krylov space is exhausted."""

StoppingRule = Callable[[Vector, Vector, int], Mask]
"""Given the clusters' values and residuals and the number of steps, says which are finished."""


@dataclass(frozen=True, eq=False)
class Estimate:
    laplacian: BatchLaplacian
    values: Vector
    """For each cluster, at least its λ2."""
    coefficients: list[Vector]
    """For each cluster, the coefficients of its Ritz vector in the Lanczos basis."""
    basis: list[Array]
    resumed: _Recurrence
    """The recurrence as it stood after the last stored vector."""

    def vector(self, wanted: Mask) -> Steps[Vector]:
        """On each wanted cluster, the x of L·x = λ·D·x."""
        laplacian, chunks = self.laplacian, self.laplacian.chunks
        clusters = np.flatnonzero(wanted).tolist()
        shares = np.zeros((max(len(self.coefficients[c]) for c in clusters), len(wanted)))
        for cluster in clusters:
            shares[: len(self.coefficients[cluster]), cluster] = self.coefficients[cluster]
            yield from chunks.spend(0)
        total = yield from chunks.full(laplacian.batch.size, 0.0, np.float32)
        recurrence = copy(self.resumed)
        for step, share in enumerate(shares.astype(np.float32)):
            if step >= len(self.basis):
                yield from recurrence.step()
            direction = self.basis[step] if step < len(self.basis) else recurrence.now
            for part in chunks.spans(len(total)):
                total[part] += laplacian.batch.spread(share) * direction[part]
                yield from chunks.spend(part)
        return (yield from chunks.map(np.divide, total, laplacian.root))


def estimated(
    laplacian: BatchLaplacian, enough: StoppingRule, among: Mask, start: Vector | None = None
) -> Steps[Estimate]:
    """Only the clusters `among` get a value. The others have 0."""
    count, chunks = laplacian.batch.count, laplacian.chunks
    if start is None:
        start = yield from laplacian.noise(np.random.default_rng(0))
    lengths = np.sqrt((yield from laplacian.dots(start, start)))
    resumed = recurrence = _Recurrence(laplacian, start, start, lengths)
    values, residuals, coefficients = np.zeros(count), np.zeros(count), [np.zeros(0)] * count
    diagonal: list[Vector] = []
    off_diagonal: list[Vector] = []
    basis: list[Array] = []
    unsettled, check_at = among.copy(), FIRST_CHECK
    while unsettled.any():
        while len(diagonal) < check_at:
            diagonal.append((yield from recurrence.step()))
            off_diagonal.append(recurrence.lengths)
            if len(basis) < KEPT:
                basis.append((yield from chunks.map(_single, recurrence.now)))
                resumed = copy(recurrence)
        diagonals, off_diagonals = np.array(diagonal).T, np.array(off_diagonal).T
        steps = np.minimum(check_at, 1 + np.count_nonzero(off_diagonals, axis=1)).tolist()
        for c in np.flatnonzero(unsettled).tolist():
            values[c], coefficients[c] = _least_pair(
                diagonals[c, : steps[c]], off_diagonals[c, : steps[c]]
            )
            residuals[c] = abs(coefficients[c][-1]) * off_diagonals[c, steps[c] - 1]
            yield from chunks.spend(check_at, 256)
        unsettled &= (residuals > 0) & ~enough(values, residuals, check_at)
        check_at = int(check_at * GROWTH)
    return Estimate(laplacian, values, coefficients, basis, resumed)


def _single(vector: Vector) -> Array:
    return vector.astype(np.float32)


def _least_pair(diagonal: Vector, off_diagonal: Vector) -> tuple[float, Vector]:
    """The least eigenpair of a tridiagonal matrix. SciPy's wrapper takes longer than LAPACK."""
    from scipy.linalg.lapack import dstebz, dstein

    if len(diagonal) == 1:
        return diagonal[0], np.ones(1)
    _, values, blocks, splits, _ = dstebz(diagonal, off_diagonal[:-1], 2, 0.0, 0.0, 1, 1, 0.0, "B")
    return values[0], dstein(diagonal, off_diagonal[:-1], values[:1], blocks, splits)[0][:, 0]


@dataclass
class _Recurrence:
    """Builds an orthonormal basis on each cluster, in which its matrix is tridiagonal.

    A step writes only to new arrays, so a shallow copy can go on by itself.
    """

    laplacian: BatchLaplacian
    now: Vector
    following: Vector
    lengths: Vector
    """The norm of `following` on each cluster. After a step, these are the off-diagonal entries."""

    def step(self) -> Steps[Vector]:
        """Returns the entries on the diagonal."""
        laplacian, before, lengths = self.laplacian, self.now, self.lengths
        batch, chunks, kernel = laplacian.batch, laplacian.chunks, laplacian.kernel
        scale = batch.spread(np.divide(1, lengths, out=np.zeros(len(lengths)), where=lengths > 0))
        back = batch.spread(lengths if before is not self.following else 0 * lengths)
        now, image = np.empty(batch.size), np.empty(batch.size)
        for part in chunks.spans(batch.size):
            np.multiply(scale, self.following[part], out=now[part])
            np.subtract(laplacian.diagonal[part] * now[part], back * before[part], out=image[part])
            yield from chunks.spend(part, 2)
        yield from laplacian.subtract_neighbours(image, now)
        diagonal, overlap, squares = np.zeros((3, batch.count))
        for part in chunks.spans(batch.size):
            diagonal += batch.dots(now[part], image[part])
            yield from chunks.spend(part)
        for part in chunks.spans(batch.size):
            image[part] -= batch.spread(diagonal) * now[part]
            overlap += batch.dots(kernel[part], image[part])
            yield from chunks.spend(part, 2)
        for part in chunks.spans(batch.size):
            image[part] -= batch.spread(overlap) * kernel[part]
            squares += batch.dots(image[part], image[part])
            yield from chunks.spend(part, 2)
        self.now, self.following = now, image
        self.lengths = np.where(squares > BREAKDOWN**2, np.sqrt(squares), 0.0)
        return diagonal
