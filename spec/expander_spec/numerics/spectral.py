"""The second eigenpair of the normalised Laplacian, and the cut that a sweep along it finds.

With L the Laplacian of the edges and D the diagonal of `table.degrees`, the pair solves
L·x = λ·D·x, and no cut has expansion below λ/2 (Cheeger). Floats only steer the search: the edges
and the volume of a cut are exact. Vertices of degree 0 belong to no cut.

To look for sparse cuts in a graph that keeps changing, stop early and start from the last vector:

    pair = second_eigenpair(table, iterations=10, start=pair.vector)
    cut = sweep_cut(table, pair)
"""

from dataclasses import dataclass, replace

import numpy as np

from expander_spec.numerics.connectivity import components, induced
from expander_spec.numerics.edge_table import Column, EdgeTable
from expander_spec.numerics.eigensolver import COARSE, Vector, least_pair
from expander_spec.oracle import Cut

ROUNDING = 2e-15
"""More than rounding adds to a residual, since the matrix has norm at most 2."""


@dataclass(frozen=True, eq=False)
class Eigenpair:
    """An approximation: `value` is at least λ2, and some eigenvalue is within `residual` of it."""

    value: float
    residual: float
    vector: Vector
    """One entry for each vertex of the table."""

    @property
    def converged(self) -> bool:
        return self.residual <= 2 * COARSE * self.value + ROUNDING

    @property
    def lower(self) -> float:
        """Below λ2, unless the search missed that eigenvalue altogether. Not a proof."""
        return max(0.0, self.value - 2 * self.residual - ROUNDING)


def second_eigenpair(
    table: EdgeTable, *, iterations: int | None = None, start: Vector | None = None
) -> Eigenpair:
    """Search until the value is good to about a percent, or for at most so many `iterations`.

    Each iteration takes linear time. A table with no cut has the value 0.
    """
    present = table.degrees > 0
    graph, vector = induced(table, present), np.zeros(table.size)
    if graph.size < 2:
        return Eigenpair(0.0, 0.0, vector)
    names = components(graph)
    if names.any():
        pair = Eigenpair(0.0, 0.0, _lightest_component(graph, names))
    else:
        pair = Eigenpair(*least_pair(graph, iterations, None if start is None else start[present]))
    vector[present] = pair.vector
    return replace(pair, vector=vector)


def _lightest_component(table: EdgeTable, names: Column) -> Vector:
    volumes = np.bincount(names, table.degrees)
    lightest = np.where(volumes > 0, volumes, np.inf).argmin()
    return np.where(names == lightest, 1.0, 0.0)


def sweep_cut(table: EdgeTable, pair: Eigenpair | None = None) -> Cut | None:
    """The sparsest prefix in the order of the pair's vector, or None if the table has no cut."""
    vertices = np.flatnonzero(table.degrees)
    if len(vertices) < 2:
        return None
    vector = (pair or second_eigenpair(table)).vector
    order = vertices[np.argsort(vector[vertices], kind="stable")]
    edges, volumes = _prefix_boundaries(table, order), np.cumsum(table.degrees[order])[:-1]
    smaller = np.minimum(volumes, table.volume - volumes)
    best = int((edges / smaller).argmin())
    side = order[: best + 1] if volumes[best] == smaller[best] else order[best + 1 :]
    return Cut(frozenset(side.tolist()), int(edges[best]), int(smaller[best]))


def _prefix_boundaries(table: EdgeTable, order: Column) -> Column:
    """The edges that leave each proper prefix. Sums stay below 2^52, so doubles hold them."""
    rank = np.zeros(table.size, dtype=np.int32)
    rank[order] = np.arange(len(order))
    one, other = rank[table.tails], rank[table.heads]
    opened = np.bincount(np.minimum(one, other), table.copies, len(order))
    closed = np.bincount(np.maximum(one, other), table.copies, len(order))
    return np.cumsum(opened - closed).astype(np.int64)[:-1]
