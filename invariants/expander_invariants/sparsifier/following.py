"""Follows some vectors from one measurement of a large graph to the next.

They are the two extreme vectors of the last measurement, the worst cut along each, and a few that
change slowly along G's edges, and so span its sparse cuts. Two small matrices hold the energy, in G
and in H, of every combination of them. A changed edge adds one term to a matrix, so both are
current at every step, whatever the size of the graph.
"""

from collections.abc import Sequence

import numpy as np

from expander_invariants.sparsifier.model.graphs import Triple
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_spec.approximation.overlay import Overlay
from expander_spec.approximation.pencil import Spectrum, components
from expander_spec.numerics.eigensolver import Vector

POTENTIALS, SMOOTHING = 12, 8
"""So many random potentials are followed, each after so many steps of the lazy random walk."""
MOVED = 1.5
"""A combination has moved when its energy in G or in H has changed by this factor."""
ROUNDING = 1e-9
ROWS = 1 << 16


class Following:
    """Its sums only say when to measure. A violation is always worked out afresh."""

    def __init__(
        self, both: Overlay, found: Spectrum, sides: Sequence[frozenset[int]], limits: Tolerance
    ) -> None:
        self._low, self._high = float(limits.low), float(limits.high)
        self._unit = float(both.weights.max())
        cuts = (np.isin(both.vertices, list(side)) for side in sides)
        vectors = np.column_stack((found.lowest, found.highest, *cuts, _smoothed(both, found)))
        vectors = vectors @ _orthonormal(self._energies(both, both.weights, vectors))
        ratios, turn = np.linalg.eigh(self._energies(both, both.kept, vectors))
        self._graph, self._sparse = np.eye(len(ratios)), np.diag(ratios)
        self._first_sparse = np.sqrt(np.outer(*[np.maximum(ratios, ROUNDING)] * 2))
        self._values = vectors @ turn
        self._rows = {vertex: row for row, vertex in enumerate(both.vertices.tolist())}
        self._components = components(both).tolist()
        self.moved = False
        """Whether these vectors no longer stand for the graph, so that it is worth measuring."""
        self._outside: Vector | None = None

    @property
    def is_outside(self) -> bool:
        """Whether some combination seems to be outside the limits."""
        return self._outside is not None

    def witnesses(self, both: Overlay) -> list[Vector]:
        """That combination, if there is one, on the vertices of the present graph."""
        if self._outside is None:
            return []
        x = self._values[[self._rows[v] for v in both.vertices.tolist()]] @ self._outside
        return [x / np.abs(x).max()] if (x[both.tails] != x[both.heads]).any() else []

    def follow(self, in_graph: Triple, in_sparse: Sequence[Triple]) -> None:
        """Each triple is an edge, and the weight that it has gained."""
        self._place(*in_graph[:2])
        self._graph += self._gain([in_graph])
        self._sparse += self._gain(in_sparse)
        graph, sparse = self._graph, self._sparse
        slack = sparse - self._low * graph, graph - sparse / self._high
        matrices = np.stack((graph, sparse / self._first_sparse, *slack))
        values = np.linalg.eigvalsh(matrices)
        self.moved |= bool(values[:2].min() < 1 / MOVED or values[:2].max() > MOVED)
        if values[worst := 2 + int(values[2:, 0].argmin()), 0] < -ROUNDING:
            self._outside = np.linalg.eigh(matrices[worst])[1][:, 0]

    def _place(self, u: int, v: int) -> None:
        """A new vertex takes its neighbour's values. No vector tells two components apart."""
        rows = self._rows
        row = rows.get(u, rows.get(v, 0))
        ends = rows.setdefault(u, row), rows.setdefault(v, row)
        self.moved |= self._components[ends[0]] != self._components[ends[1]]

    def _gain(self, edges: Sequence[Triple]) -> Vector:
        rows, values = self._rows, self._values
        gaps = values[[rows[x[0]] for x in edges]] - values[[rows[x[1]] for x in edges]]
        gain: Vector = (gaps.T * [x[2] / self._unit for x in edges]) @ gaps
        return gain

    def _energies(self, both: Overlay, weights: Vector, vectors: Vector) -> Vector:
        total = np.zeros((vectors.shape[1],) * 2)
        for first in range(0, len(weights), ROWS):
            part = slice(first, first + ROWS)
            gaps = vectors[both.tails[part]] - vectors[both.heads[part]]
            total += (gaps.T * (weights[part] / self._unit)) @ gaps
        return total


def _smoothed(both: Overlay, found: Spectrum) -> Vector:
    """The walk damps all but the directions in which one edge can matter much: the sparse cuts."""
    adjacency, x = both.adjacency(both.weights / both.weights.max()), found.potentials
    degrees = np.maximum(adjacency.sum(axis=1), np.finfo(float).tiny)[:, None]
    for _ in range(SMOOTHING):
        x = (x + adjacency @ x / degrees) / 2
    return x


def _orthonormal(energies: Vector) -> Vector:
    """Combinations of energy 1 that are orthogonal. Those that depend on the others are dropped."""
    own = np.diag(energies)
    scale = np.divide(1, np.sqrt(own), np.zeros_like(own), where=own > 0)
    values, turn = np.linalg.eigh(energies * scale * scale[:, None])
    kept = values > np.sqrt(ROUNDING)
    combinations: Vector = scale[:, None] * turn[:, kept] / np.sqrt(values[kept])
    return combinations
