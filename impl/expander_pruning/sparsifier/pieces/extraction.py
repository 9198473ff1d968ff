"""Finding edge-disjoint dense expanders in a set of edges.

Only clusters of mean degree 2k or more are kept, since sampling k edges a vertex saves nothing in a
sparser one. The edges between clusters are decomposed again in the next round.
"""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from expander_pruning.decomposition.pipeline import partitioned
from expander_pruning.machinery.arcs import Arcs, row_starts
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.edge_table import Column


def extract_expanders(
    ends: Column,
    samples: int,
    phi: Fraction,
    rounds: int,
    chunks: Chunks,
    found: Callable[[Column], Steps[None]],
) -> Steps[None]:
    """Run `found` on the positions of each expander's edges. Edge i has `ends` 2i and 2i + 1.

    A round sets aside the vertices of degree below 2k, decomposes the rest, and keeps the clusters
    of mean degree at least 2k. The next round has the edges that are in none of those.
    """
    positions = yield from chunks.arange(len(ends) // 2)
    for _ in range(rounds):
        if len(positions) < samples * (2 * samples + 1):
            return
        local, vertices = yield from chunks.renumbered(
            (yield from ends_of(ends, positions, chunks))
        )
        core = yield from _k_core(local, len(vertices), 2 * samples, chunks)
        if not len(core):
            return
        tails, heads = yield from chunks.rows(core, local[::2], local[1::2])
        del local
        positions = yield from chunks.take(positions, core)
        destination, count = yield from _dense_clusters(
            len(vertices), tails, heads, samples, phi, chunks
        )
        del core, tails, heads
        positions = yield from chunks.take(positions, (yield from chunks.order(destination)))
        starts = yield from row_starts(destination, count + 1, chunks)
        del destination
        for cluster in range(count):
            yield from found(positions[starts[cluster] : starts[cluster + 1]])
        if not count:
            return
        positions = positions[starts[count] :]


def ends_of(ends: Column, positions: Column, chunks: Chunks) -> Steps[Column]:
    """The two ends of each of some edges, in turn."""

    def both(part: slice) -> Column:
        at = np.arange(part.start, part.stop)
        chosen: Column = ends[2 * positions[at >> 1] + (at & 1)]
        return chosen

    return chunks.made(2 * len(positions), both)


def _dense_clusters(
    size: int, tails: Column, heads: Column, samples: int, phi: Fraction, chunks: Chunks
) -> Steps[tuple[Column, int]]:
    """The number of each edge's dense cluster, and their count, which any other edge gets."""
    graph = yield from Arcs.of_pairs(size, tails, heads, chunks)
    parts = yield from partitioned(graph, phi, chunks)
    del graph
    cluster, count = parts.cluster, parts.count
    inside = yield from chunks.map(
        lambda u, v: np.where(cluster[u] == cluster[v], cluster[u], count), tails, heads
    )
    edges = yield from chunks.totals(inside, 1, count + 1)
    vertices = yield from chunks.totals(cluster, 1, count)
    dense = yield from chunks.where(lambda m, n: m >= samples * n, edges[:-1], vertices)
    destination = yield from chunks.full(count + 1, len(dense))
    yield from chunks.put(destination, dense, (yield from chunks.arange(len(dense))))
    return (yield from chunks.take(destination, inside)), len(dense)


def _k_core(ends: Column, size: int, least: int, chunks: Chunks) -> Steps[Column]:
    """The edges that remain after repeatedly removing the vertices of degree below `least`."""
    degrees = yield from chunks.totals(ends, 1, size)
    low = yield from chunks.where(lambda degree: degree < least, degrees)
    if len(low):
        starts = (yield from chunks.cumsum(degrees)).data
        order = (yield from chunks.order(ends)).data
        vertex, degree, meter = ends.data, degrees.data, chunks.meter
        for first in low.data:
            going = [first]
            while going:
                gone = going.pop()
                for end in order[starts[gone] : starts[gone + 1]]:
                    other = vertex[end ^ 1]
                    degree[other] -= 1
                    if degree[other] == least - 1:
                        going.append(other)
                    meter.left -= 1
                    if meter.left <= 0:
                        yield
    return (
        yield from chunks.where(
            lambda u, v: np.minimum(degrees[u], degrees[v]) >= least, ends[::2], ends[1::2]
        )
    )
