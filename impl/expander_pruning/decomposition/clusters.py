"""Clusters side by side in one graph, so that one NumPy call serves many small ones."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from expander_pruning.machinery.arcs import Arcs, row_starts
from expander_pruning.machinery.chunks import Array, Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.edge_table import Column, EdgeTable
from expander_spec.numerics.expansion_bounds import EXACT_SIZE


@dataclass(frozen=True, eq=False)
class Batch(Arcs):
    """Clusters of two vertices or more, each numbered consecutively, with the arcs inside them.

    It holds one cluster of any size, or several whose vertices fit in one chunk. So an array with
    an item for each cluster never needs chunks. Either all are tiny, or none is.
    """

    vertices: Column
    """Each vertex's number in the graph that is being decomposed."""
    owner: Column
    """Each vertex's cluster, from 0."""
    firsts: Column
    """Each cluster's first vertex."""
    sizes: Column
    volumes: Column

    @property
    def count(self) -> int:
        return len(self.sizes)

    @cached_property
    def is_tiny(self) -> bool:
        """Whether the clusters are small enough to be decided by enumerating cuts."""
        return bool(self.sizes[0] <= EXACT_SIZE)

    def dots(self, one: Array, other: Array) -> Array:
        """Each cluster's share of the inner product of one chunk of two vectors.

        BLAS would round differently for each number of threads.
        """
        if self.count == 1:
            return np.array([np.einsum("i,i", one, other)])
        return np.add.reduceat(one * other, self.firsts)

    def spread(self, values: Array) -> Array:
        """Expand one value for each cluster to an array that broadcasts against a chunk of
        vertices."""
        return values if self.count == 1 else values.repeat(self.sizes)

    def table(self, cluster: int) -> EdgeTable:
        """One cluster, in one go."""
        first = self.firsts[cluster]
        end = first + self.sizes[cluster]
        arcs = slice(self.starts[first], self.starts[end])
        tails, heads = self.tails[arcs] - first, self.heads[arcs] - first
        once = tails < heads
        return EdgeTable(tails[once], heads[once], self.copies[arcs][once], self.degrees[first:end])


def batches(
    graph: Arcs, members: Column, label: Column, chunks: Chunks, *, to_prove: bool = False
) -> Steps[list[Batch]]:
    """Pack the clusters of `members`, which ascend, into batches. Single vertices are left out.

    A cluster is all that share a label, and labels are below the graph's size. With `to_prove`, a
    cluster that is too large for a dense matrix gets a batch to itself.
    """
    names = yield from chunks.take(label, members)
    sizes = yield from chunks.totals(names, 1, graph.size)
    place, found = np.empty(graph.size, np.int64), []
    kinds = [(range(2, EXACT_SIZE + 1), chunks.length // 4)]
    shared = max(EXACT_SIZE, chunks.dense) if to_prove else graph.size
    kinds.append((range(EXACT_SIZE + 1, shared + 1), chunks.length))
    if shared < graph.size:
        kinds.append((range(shared + 1, graph.size + 1), 0))
    for wanted, limit in kinds:
        chosen = yield from _of_size(names, sizes, wanted, chunks)
        if len(chosen):
            vertices = yield from chunks.take(members, chosen)
            for run in (yield from _packed(vertices, label, limit, chunks)):
                found.append((yield from _batch(graph, run, label, place, chunks)))
    return found


def separate_batches(
    graph: Arcs, members: Column, label: Column, chunks: Chunks
) -> Steps[list[Batch]]:
    """As `batches`, with a batch for each cluster."""
    place, found = np.empty(graph.size, np.int64), []
    for run in (yield from _packed(members, label, 0, chunks)):
        if len(run) > 1:
            found.append((yield from _batch(graph, run, label, place, chunks)))
    return found


def _of_size(names: Column, sizes: Column, wanted: range, chunks: Chunks) -> Steps[Column]:
    return chunks.where(lambda c: (sizes[c] >= wanted.start) & (sizes[c] < wanted.stop), names)


def _packed(vertices: Column, label: Column, limit: int, chunks: Chunks) -> Steps[list[Column]]:
    """The vertices of each batch, cluster by cluster: at most `limit`, or one cluster."""
    order = yield from chunks.order((yield from chunks.take(label, vertices)))
    vertices = yield from chunks.take(vertices, order)
    lasts = yield from chunks.where(lambda u, v: label[u] != label[v], vertices[:-1], vertices[1:])
    runs, start = [], 0
    while len(vertices) - start > limit:
        last = max(lasts.searchsorted(start + limit) - 1, lasts.searchsorted(start))
        if last == len(lasts):
            break
        runs.append(vertices[start : lasts[last] + 1])
        start = lasts[last] + 1
        yield from chunks.spend(0)
    return [*runs, vertices[start:]]


def _batch(
    graph: Arcs, vertices: Column, label: Column, place: Column, chunks: Chunks
) -> Steps[Batch]:
    size = len(vertices)
    yield from chunks.put(place, vertices, (yield from chunks.arange(size)))
    leaving = yield from graph.leaving(vertices, chunks)
    tails, heads, copies = np.empty((3, len(leaving)), np.int64)
    kept = 0
    for part in chunks.spans(len(leaving)):
        u, v = graph.tails[leaving[part]], graph.heads[leaving[part]]
        inner = np.flatnonzero(label[u] == label[v])
        filled = slice(kept, kept := kept + len(inner))
        tails[filled], heads[filled] = place[u[inner]], place[v[inner]]
        copies[filled] = graph.copies[leaving[part][inner]]
        yield from chunks.spend(part, 8)
    differs = yield from chunks.map(lambda u, v: label[u] != label[v], vertices[:-1], vertices[1:])
    owner = yield from chunks.cumsum(differs)
    sizes = yield from chunks.totals(owner, 1, owner[-1] + 1)
    degrees = yield from chunks.take(graph.degrees, vertices)
    if isinstance(graph, Batch):
        vertices = yield from chunks.take(graph.vertices, vertices)
    return Batch(
        tails[:kept],
        heads[:kept],
        copies[:kept],
        degrees,
        (yield from row_starts(tails[:kept], size, chunks)),
        vertices,
        owner,
        np.cumsum(sizes) - sizes,
        sizes,
        (yield from chunks.totals(owner, degrees, len(sizes))),
    )
