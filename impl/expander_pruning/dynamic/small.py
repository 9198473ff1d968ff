"""Small clusters, which are proved again after every change.

Every cut of a connected cluster has an edge. So if its volume is at most 2/guarantee, being
connected proves the guarantee. Whether it still has nearly phi only decides when it is repaired,
and is estimated in floating point.
"""

from fractions import Fraction

import numpy as np

from expander_pruning.dynamic.clustering import Cluster, Clustering

WORN = 0.7
"""A cluster is repaired when λ2/2 is below this share of phi. A repair leaves many clusters just
above phi, and with no slack the next deletion would call for another."""

MATRIX_SIZE, VERTICES_PER_CHANGE = 200, 32
"""A cluster of more vertices than this is not estimated. It is repaired after one change for every
so many of its vertices."""


def are_connected(clustering: Clustering, u: int, v: int) -> bool:
    """Whether a path joins two vertices within their cluster. The search grows from both ends."""
    near, members = clustering.near, clustering.owner[u].members
    layer, seen, other_layer, other_seen = {u}, {u}, {v}, {v}
    while layer:
        layer = _next_layer(clustering, layer, seen, members)
        if not layer.isdisjoint(other_seen):
            return True
        if sum(len(near[x]) for x in layer) > sum(len(near[x]) for x in other_layer):
            layer, seen, other_layer, other_seen = other_layer, other_seen, layer, seen
    return False


def components(clustering: Clustering, cluster: Cluster) -> list[set[int]]:
    """The largest comes first."""
    found, left = [], set(cluster.members)
    while left:
        layer = {left.pop()}
        found.append(seen := set(layer))
        while layer:
            layer = _next_layer(clustering, layer, seen, cluster.members)
        left -= seen
    return sorted(found, key=len, reverse=True)


def _next_layer(
    clustering: Clustering, layer: set[int], seen: set[int], members: set[int]
) -> set[int]:
    rows = [clustering.near[vertex] for vertex in layer]
    outer = (set[int]().union(*rows) & members) - seen
    seen |= outer
    clustering.meter.left -= 8 + sum(map(len, rows)) // 2
    return outer


def is_worn(clustering: Clustering, cluster: Cluster, phi: Fraction) -> bool:
    """Whether a small cluster should be repaired. If it passes a test, its changes are reset."""
    size = len(cluster.members)
    if size > 1 and cluster.volume // 2 * phi.numerator > phi.denominator:
        if size > MATRIX_SIZE:
            return cluster.changes * VERTICES_PER_CHANGE >= size
        if not _has_gap(clustering, cluster, 2 * WORN * float(phi)):
            return True
    cluster.changes = 0
    return False


def _has_gap(clustering: Clustering, cluster: Cluster, gap: float) -> bool:
    """λ2 > gap just if L - gap·D is positive definite once the constant vectors are lifted."""
    from scipy.linalg.lapack import dpotrf

    size, near = len(cluster.members), clustering.near
    place = {vertex: number for number, vertex in enumerate(cluster.members)}
    cells, copies = [], []
    for vertex, number in place.items():
        for other, count in near[vertex].items():
            if other in place:
                cells.append(number * size + place[other])
                copies.append(count)
    edges = np.bincount(cells, copies, size * size).reshape(size, size)
    degrees = np.array([clustering.degree[vertex] for vertex in place], np.float64)
    matrix = np.outer(degrees, degrees * (2 / cluster.volume)) - edges
    matrix.flat[:: size + 1] += edges.sum(axis=1) - gap * degrees
    clustering.meter.left -= 256 + len(cells) + size * size // 16
    return not dpotrf(matrix.T, overwrite_a=True, clean=False)[1]
