"""G and H together, as columns of numbers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, repeat
from typing import TYPE_CHECKING

import numpy as np

from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class Overlay:
    """One row for each edge of G. The vertices that have an edge are numbered afresh from 0."""

    vertices: Column
    """The number that each vertex had before."""
    tails: Column
    heads: Column
    weights: Vector
    """In G."""
    kept: Vector
    """In H, and 0 for an edge that is not there."""

    @classmethod
    def of(cls, graph: Mapping[Edge, float], sparse: Mapping[Edge, float]) -> Overlay:
        """H names each of its edges as G does."""
        count = len(graph)
        ends = np.fromiter(chain.from_iterable(graph), np.int64, 2 * count)
        present = np.bincount(ends) > 0
        tails, heads = (np.cumsum(present) - 1)[ends].reshape(-1, 2).T.copy()
        weights = np.fromiter(graph.values(), np.float64, count)
        kept = np.fromiter(map(sparse.get, graph, repeat(0)), np.float64, count)
        return cls(np.flatnonzero(present), tails, heads, weights, kept)

    @property
    def size(self) -> int:
        return len(self.vertices)

    def adjacency(self, values: Vector) -> csr_array[np.float64]:
        """The symmetric matrix with one value for each row. An edge of value 0 is left out."""
        from scipy.sparse import csr_array

        rows = np.flatnonzero(values)
        # Before version 1.15, SciPy's shortest paths take only 32-bit indices.
        tails, heads = self.tails[rows].astype(np.int32), self.heads[rows].astype(np.int32)
        places = np.concatenate((tails, heads)), np.concatenate((heads, tails))
        return csr_array((np.tile(values[rows], 2), places), shape=(self.size, self.size))

    def degrees(self, values: Vector) -> Vector:
        ends = np.concatenate((self.tails, self.heads))
        return np.bincount(ends, np.tile(values, 2), self.size).astype(np.float64)

    def ratio(self, x: Vector) -> float:
        """The energy of x in H over that in G. No term is negative, so rounding does no harm."""
        squares = (x[self.tails] - x[self.heads]) ** 2
        unit = self.weights.max()
        return float((self.kept / unit) @ squares / ((self.weights / unit) @ squares))
