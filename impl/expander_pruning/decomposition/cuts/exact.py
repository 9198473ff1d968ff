"""The sparsest cuts of a batch of tiny clusters, exactly, by branch and bound.

Vertices are assigned a side one after another, in all clusters at once. A branch is dropped as soon
as it cuts more edges than are allowed, which in a sparse cluster is almost at once.
"""

from typing import NamedTuple

import numpy as np

from expander_pruning.decomposition.clusters import Batch
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.edge_table import Column


class Cuts(NamedTuple):
    """For each cluster, a set of its vertices as bits, its boundary, and the smaller volume."""

    sides: Column
    edges: Column
    volumes: Column


def sparsest_cuts(batch: Batch, most_edges: Column, chunks: Chunks) -> Steps[Cuts]:
    """Of each cluster's cuts with at most so many edges, the sparsest. Its side is 0 if none."""
    best = Cuts(*np.array([[0], [1], [0]]).repeat(batch.count, axis=1))
    neighbours = yield from _neighbour_bits(batch, chunks)
    clusters = np.flatnonzero(most_edges >= 0)
    nothing = np.zeros_like(clusters)
    waiting: list[tuple[int, tuple[Column, ...]]] = [(1, (clusters, nothing, nothing, nothing))]
    while waiting:
        placed, (cluster, side, edges, volume) = waiting.pop()
        vertex = batch.firsts[cluster] + placed
        inward = outward = edges
        for bit, sets in enumerate(neighbours):
            earlier = sets[vertex]
            inward = inward + (np.bitwise_count(earlier & ~side).astype(np.int64) << bit)
            outward = outward + (np.bitwise_count(earlier & side).astype(np.int64) << bit)
            yield from chunks.spend(len(cluster), 16)
        most = most_edges[cluster]
        out, into = np.flatnonzero(outward <= most), np.flatnonzero(inward <= most)
        cluster = np.concatenate((cluster[out], cluster[into]))
        side = np.concatenate((side[out], side[into] | 1 << placed))
        edges = np.concatenate((outward[out], inward[into]))
        volume = np.concatenate((volume[out], volume[into] + batch.degrees[vertex[into]]))
        choices = cluster, side, edges, volume
        if (whole := batch.sizes[cluster] == placed + 1).any():
            _record(best, batch, *(column[whole & (side > 0)] for column in choices))
            choices = cluster[~whole], side[~whole], edges[~whole], volume[~whole]
        for start in range(0, len(choices[0]), step := max(1, chunks.length // 2)):
            waiting.append((placed + 1, tuple(column[start : start + step] for column in choices)))
    return best


def _neighbour_bits(batch: Batch, chunks: Chunks) -> Steps[list[Column]]:
    """For each bit of the number of parallel edges, each vertex's earlier neighbours with it."""
    sets: list[Column] = []
    for part in chunks.spans(len(batch.tails)):
        tails, heads, copies = batch.tails[part], batch.heads[part], batch.copies[part]
        places = (heads < tails) << heads - batch.firsts[batch.owner[tails]]
        for bit in range(int(copies.max(initial=1)).bit_length()):
            if bit == len(sets):
                sets.append(np.zeros(batch.size, np.int64))
            np.add.at(sets[bit], tails, (copies >> bit & 1) * places)
            yield from chunks.spend(part, 4)
    return sets


def _record(
    best: Cuts, batch: Batch, cluster: Column, side: Column, edges: Column, volume: Column
) -> None:
    volume = np.minimum(volume, batch.volumes[cluster] - volume)
    # Products of two volumes must be exact, so huge multiplicities get Python's own integers.
    kind = np.int64 if batch.volumes.max() < 2**31 else object
    while len(cluster):
        better = (
            edges.astype(kind) * best.volumes[cluster] < volume.astype(kind) * best.edges[cluster]
        )
        cluster, side, edges, volume = (x[better] for x in (cluster, side, edges, volume))
        ratios, least = edges / volume, np.full(batch.count, np.inf)
        np.minimum.at(least, cluster, ratios)
        at = np.flatnonzero(ratios == least[cluster])
        at = at[np.unique(cluster[at], return_index=True)[1]]
        for column, values in zip(best, (side, edges, volume), strict=True):
            column[cluster[at]] = values[at]
