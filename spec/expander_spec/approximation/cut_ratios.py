"""The cuts that H understates and overstates most: among all, or along a sweep."""

from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from expander_spec.approximation.definitions import Weights, vertices_of
from expander_spec.approximation.overlay import Overlay
from expander_spec.graph import Graph
from expander_spec.numerics.eigensolver import Vector
from expander_spec.oracle import all_cuts, least_ratio

Side = frozenset[int]


def extreme_cuts(graph: Weights, sparse: Weights) -> tuple[Side, Side]:
    """Exactly, in time and memory proportional to 2^n. H is a subgraph of G, which has an edge."""
    vertices = vertices_of(graph)
    unit = lcm(*(Fraction(w).denominator for each in (graph, sparse) for w in each.values()))
    whole = [{pair: int(w * unit) for pair, w in each.items()} for each in (graph, sparse)]
    kind = np.int64 if max(sum(each.values()) for each in whole) < 2**31 else object
    degrees = dict.fromkeys(vertices, 0)
    in_graph, in_sparse = (all_cuts(Graph(degrees, each), vertices, kind)[0] for each in whole)
    masks = np.flatnonzero(in_graph)

    def least(above: NDArray[Any]) -> Side:
        mask = int(masks[least_ratio(above[masks], in_graph[masks])])
        return frozenset(v for bit, v in enumerate(vertices) if mask >> bit & 1)

    return least(in_sparse), least(-in_sparse)


def swept_cuts(both: Overlay, x: Vector) -> tuple[Side, Side]:
    """The extreme cuts of a sweep along x. They are found in floats, so recompute their ratios."""
    order = np.argsort(x, kind="stable")
    rank = np.argsort(order)
    first, last = np.sort((rank[both.tails], rank[both.heads]), axis=0)

    def across(values: Vector) -> Vector:
        opened, closed = (np.bincount(ends, values, both.size) for ends in (first, last))
        return np.cumsum(opened - closed, dtype=np.float64)

    sizes = np.flatnonzero(across(np.ones(len(first))))
    in_graph = np.maximum(across(both.weights)[sizes], both.weights.min())
    ratios = across(both.kept)[sizes] / in_graph

    def smaller_side(size: int) -> Side:
        return frozenset(both.vertices[min(order[:size], order[size:], key=len)].tolist())

    return smaller_side(sizes[ratios.argmin()] + 1), smaller_side(sizes[ratios.argmax()] + 1)
