"""Two tests that λ2 is at least some claim, so that the graph is a claim/2-expander.

This is all that must be trusted of a proved φ: whatever finds the claim, the factor or the cutoff
may be wrong without harm. proofs_notes/phi.md has both arguments.
"""

from collections.abc import Iterator
from fractions import Fraction
from hashlib import sha256
from itertools import islice
from math import acosh, cosh, log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from expander_spec.numerics.connectivity import true_degrees
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.eigensolver import Laplacian, Vector

Whole = NDArray[np.int64]

EXACT = 2**52
"""Doubles add and multiply whole numbers without error while every result is below this."""
RADIX = 2**16

VECTORS, SMALL = 2, 1e-5
"""A Gaussian is within SMALL of 0 with chance below 0.8·SMALL, so a false claim passes the filter
with chance below 1e-10."""
DEFLATE_EVERY = 8
DIVERGED = 1e9


class Factor(NamedTuple):
    """Says that scale·(L - claim·D) + lift·liftᵀ is close to R·Rᵀ, with R = high + low/RADIX."""

    scale: int
    lift: Whole
    high: Whole
    low: Whole


def lifted(table: EdgeTable, claim: Fraction, scale: int, lift: Whole) -> Whole:
    """scale·(L - claim·D) + lift·liftᵀ, with the diagonal rounded down."""
    matrix = np.outer(lift, lift)
    matrix[table.tails, table.heads] -= scale * table.copies
    matrix[table.heads, table.tails] -= scale * table.copies
    pairs = zip(true_degrees(table).tolist(), table.degrees.tolist(), strict=True)
    above, below = (scale * claim).as_integer_ratio()
    matrix[np.diag_indices(table.size)] += [scale * ends + -above * d // below for ends, d in pairs]
    return matrix


def factor_proves(table: EdgeTable, claim: Fraction, factor: Factor) -> bool:
    """Whether what the factor leaves over is diagonally dominant. Every step is exact."""
    scale, lift = factor.scale, factor.lift
    high, low = factor.high.astype(np.float64), factor.low.astype(np.float64)
    squares = [np.square(x, dtype=np.float64).sum(axis=1).max() for x in (high, low, lift[:, None])]
    if not (
        0 < claim <= 2 and scale > 0 and max(scale * int(table.degrees.max()), *squares) < EXACT
    ):
        return False
    rest = lifted(table, claim, scale, lift) - (high @ high.T).astype(np.int64)
    if low.any():
        cross = (high @ low.T).astype(np.int64)
        for term in cross + cross.T, (low @ low.T).astype(np.int64):
            # A smaller diagonal only makes the test harder to pass.
            np.fill_diagonal(rest, rest.diagonal().clip(max=2**61 // RADIX))
            if np.abs(rest).max() >= 2**62 // RADIX:
                return False
            rest = rest * RADIX - term
    diagonal = rest.diagonal().copy()
    np.fill_diagonal(rest, 0)
    others = np.abs(rest)
    return bool(others.max() < 2**62 // table.size and (diagonal >= others.sum(axis=1)).all())


class Filter(NamedTuple):
    """The Chebyshev polynomial of this degree in `shift - slope·N`, for the normalised Laplacian N.

    It is at most 1 in size from the cutoff to 2, and at least `threshold / SMALL` below the claim.
    """

    degree: int
    shift: float
    slope: float
    threshold: float


def plan_filter(size: int, claim: float, cutoff: float) -> Filter:
    """A true claim passes if λ2 is at least `cutoff`, which lies between the claim and 2."""
    shift, slope = (2 + cutoff) / (2 - cutoff), 2 / (2 - cutoff)
    rate = acosh(shift - slope * claim)
    degree = int(log(4 * (sqrt(size) + 2) / SMALL) / rate) + 1
    return Filter(degree, shift, slope, SMALL * cosh(degree * rate))


def rejected_vector(table: EdgeTable, plan: Filter) -> Vector | None:
    """None if the claim passes. Otherwise a vector that is rich in the eigenvectors below it."""
    for vector in islice(filtered(table, plan), VECTORS):
        if not np.linalg.norm(vector) <= plan.threshold:
            return vector / np.sqrt(table.degrees)
    return None


def filtered(table: EdgeTable, plan: Filter) -> Iterator[Vector]:
    """The polynomial on one Gaussian vector after another, away from the kernel.

    A vector that grows huge is given early.
    """
    laplacian, random = Laplacian(table), seeded_by(table, plan)
    twice, kernel = laplacian.shifted(2 * plan.shift, 2 * plan.slope), laplacian.kernel
    while True:
        before = random.standard_normal(table.size)
        before -= (kernel @ before) * kernel
        now = np.asarray(twice @ before) / 2
        for left in reversed(range(plan.degree - 1)):
            before, now = now, np.subtract(twice @ now, before, out=before)
            if left % DEFLATE_EVERY == 0:
                before -= (kernel @ before) * kernel
                now -= (kernel @ now) * kernel
                if np.linalg.norm(now) > DIVERGED * plan.threshold:
                    break
        yield now


def seeded_by(table: EdgeTable, plan: Filter) -> np.random.Generator:
    """The same graph gets the same verdict, and no graph can be built to suit its own vectors."""
    digest = sha256(str(plan.degree).encode())
    for column in table.tails, table.heads, table.copies, table.degrees:
        digest.update(np.ascontiguousarray(column, dtype="<i8").data)
    return np.random.default_rng(int.from_bytes(digest.digest()))
