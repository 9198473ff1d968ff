"""The spectrum of H against G: the range of x'·L_H·x / x'·L_G·x.

Its ends are the extreme eigenvalues of the pencil (L_H, L_G). Each figure is the ratio of a vector
that is returned with it, so the true range is at least as wide. That it is no wider is numerical
evidence, and no proof.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve, eigh
from scipy.sparse import csr_array, diags_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import ArpackError, LinearOperator, cg, eigsh, spilu

from expander_spec.approximation.overlay import Overlay
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector

ALL_EIGENVALUES, DENSE_FACTOR = 150, 2500
"""Up to so many vertices the whole pencil is solved, and L_G is factorised as a dense matrix."""
RESIDUAL, RESTARTS, BASIS = 0.01, 20, 30
SOLVE_RESIDUAL, SOLVE_ITERATIONS, MOST_FILL = 1e-6, 400, 10
AGREEMENT = 1e-3
"""An eigenvalue that is further than this from its vector's ratio was spoilt by rounding."""
WIDEST_WEIGHTS = 1e12
"""Past this ratio a vertex's heavy edges can hide its light ones from floating point."""


@dataclass(frozen=True, eq=False)
class Spectrum:
    low: float
    high: float
    lowest: Vector
    highest: Vector
    """The two vectors, with one entry for each vertex of the overlay."""
    settled: bool
    """False if the solver did not converge. The range may then be far too narrow."""
    potentials: Vector
    """Columns of G's potentials under random currents, which come cheaply with the rest."""


class _Stalled(Exception):
    """Conjugate gradients did not reach their residual."""


def spectrum(both: Overlay, potentials: int = 0) -> Spectrum:
    """G has an edge. If the solver fails, the `potentials` are 0."""
    degrees = both.degrees(both.weights)
    free = _ungrounded(both, degrees)
    scale = degrees[free] ** -0.5
    sparse, graph = (_laplacian(both, each, free, scale) for each in (both.kept, both.weights))
    # With no answer from the solver, single vertices are the best that is known.
    vectors, values = np.zeros((2, both.size)), np.full(2, np.nan)
    shares = both.degrees(both.kept) / degrees
    vectors[[0, 1], [shares.argmin(), shares.argmax()]] = 1
    currents, random = np.random.default_rng(0), np.zeros((both.size, potentials))
    trial, *more = (_random_currents(both, currents)[free] * scale for _ in range(1 + potentials))
    with suppress(LinAlgError, ArpackError, _Stalled):
        solve = _solver(graph, trial)
        values, found = _extremes(sparse, graph, solve, trial)
        vectors[:] = 0
        vectors[:, free] = found.T * scale
        vectors /= np.abs(vectors).max(axis=1, keepdims=True)
        for column, each in enumerate(more):
            random[free, column] = solve(each) * scale
    low, high = map(both.ratio, vectors)
    agree = np.allclose(values, (low, high), AGREEMENT, AGREEMENT)
    return Spectrum(
        low, high, vectors[0], vectors[1], agree and _is_resolved(both, degrees), random
    )


def components(both: Overlay) -> Column:
    """For each vertex, the number of its component in G."""
    return connected_components(both.adjacency(both.weights), directed=False)[1].astype(np.int64)


def _ungrounded(both: Overlay, degrees: Vector) -> Column:
    """Adding a constant on a component changes no energy, so its heaviest vertex is held at 0."""
    names, order = components(both), np.argsort(-degrees, kind="stable")
    return np.delete(order, np.unique(names[order], return_index=True)[1])


def _laplacian(both: Overlay, values: Vector, free: Column, scale: Vector) -> csr_array[np.float64]:
    whole = csr_array(diags_array(both.degrees(values)) - both.adjacency(values))
    return csr_array(diags_array(scale) @ whole[free][:, free] @ diags_array(scale))


def _is_resolved(both: Overlay, degrees: Vector) -> bool:
    heavier = np.maximum(degrees[both.tails], degrees[both.heads])
    return bool((heavier / WIDEST_WEIGHTS <= both.weights).all())


def _random_currents(both: Overlay, random: np.random.Generator) -> Vector:
    """Their potentials favour no eigenvector. Random potentials would all but miss a sparse cut."""
    currents = random.normal(size=len(both.weights)) * np.sqrt(both.weights)
    leaving = np.bincount(both.tails, currents, both.size)
    return (leaving - np.bincount(both.heads, currents, both.size)).astype(np.float64)


def _extremes(
    sparse: csr_array[np.float64],
    graph: csr_array[np.float64],
    solve: Callable[[Vector], Vector],
    currents: Vector,
) -> tuple[Vector, Vector]:
    """The least and the greatest eigenvalue, and their vectors as columns."""
    if len(currents) <= ALL_EIGENVALUES:
        values, vectors = eigh(sparse.toarray(), graph.toarray())
    else:
        inverse = LinearOperator(graph.shape, solve, dtype=np.float64)
        # ARPACK's residual is relative, so the eigenvalues are moved away from 0.
        values, vectors = eigsh(
            sparse + graph, 2, graph, None, "BE", solve(currents), BASIS, RESTARTS, RESIDUAL,
            Minv=inverse,
        )  # fmt: skip
        values = values - 1
    ends = [values.argmin(), values.argmax()]
    return values[ends], vectors[:, ends]


def _solver(graph: csr_array[np.float64], trial: Vector) -> Callable[[Vector], Vector]:
    """Conjugate gradients are quick on expanders, and factors are small on what is far from one."""
    if len(trial) <= DENSE_FACTOR:
        factor = cho_factor(graph.toarray().T, overwrite_a=True)
        return lambda b: cho_solve(factor, b, check_finite=False)
    preconditioner = None

    def solve(b: Vector) -> Vector:
        x, stalled = cg(graph, b, rtol=SOLVE_RESIDUAL, maxiter=SOLVE_ITERATIONS, M=preconditioner)
        if stalled:
            raise _Stalled
        return x

    try:
        solve(trial)
    except _Stalled:
        try:
            partial = spilu(
                graph.tocsc(), 0, MOST_FILL, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0
            )
        except RuntimeError:
            raise _Stalled from None
        preconditioner = LinearOperator(graph.shape, partial.solve, dtype=np.float64)
    return solve
