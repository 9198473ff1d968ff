"""An expander with each vertex split into copies of bounded degree, built in slices."""

from __future__ import annotations

from array import array
from dataclasses import dataclass

import numpy as np

from expander_pruning.machinery.chunks import Array, Chunks
from expander_pruning.machinery.meter import Steps
from expander_pruning.machinery.sliced_adjacency import packed
from expander_spec.numerics.edge_table import Column


@dataclass(frozen=True)
class Split:
    """Vertices are numbered in the order of `names`. A vertex's ends go to its copies in turn."""

    names: array[int]
    first_end: array[int]
    """For each vertex, where its ends begin in `ends`."""
    first_copy: array[int]
    ends: array[int]
    vertex_of: array[int]
    """For each copy, its vertex."""
    copy_at: array[int]
    """For each end, the copy that has it."""

    def held(self, copy: int) -> array[int]:
        """The ends at a copy."""
        vertex = self.vertex_of[copy]
        first, copies = self.first_copy[vertex], self.copies(vertex)
        start = self.first_end[vertex] + copy - first
        return self.ends[start : self.first_end[vertex + 1] : len(copies)]

    def copies(self, vertex: int) -> range:
        return range(self.first_copy[vertex], self.first_copy[vertex + 1])

    def link(self, position: int) -> tuple[int, int]:
        return self.copy_at[2 * position], self.copy_at[2 * position + 1]


def split_vertices(ends: Column, most: int, chunks: Chunks) -> Steps[Split]:
    """Edge i has `ends` 2i and 2i + 1, and a copy gets at most `most` of them."""
    order = yield from chunks.order(ends)
    named = yield from chunks.take(ends, order)
    vertex = yield from chunks.cumsum((yield from chunks.map(np.not_equal, named[1:], named[:-1])))
    degrees = yield from chunks.totals(vertex, 1, int(vertex[-1]) + 1)
    first_end = yield from chunks.cumsum(degrees)
    names = yield from chunks.take(named, first_end[:-1])
    del named
    counts = yield from chunks.map(lambda degree: -(-degree // most), degrees)
    first_copy = yield from chunks.cumsum(counts)
    copy_at, vertex_of = np.empty_like(order), np.empty(first_copy[-1], np.int64)
    for part in chunks.spans(len(ends)):
        at = vertex[part]
        copy = first_copy[at] + (np.arange(part.start, part.stop) - first_end[at]) % counts[at]
        copy_at[order[part]], vertex_of[copy] = copy, at
        yield from chunks.spend(part, 6)
    columns = []
    for column in names, first_end, first_copy, order, vertex_of, copy_at:
        columns.append((yield from packed(column, chunks)))
    return Split(*columns)


def split_graph(split: Split, bond: int, chunks: Chunks) -> Steps[tuple[Column, Column]]:
    """The tails and heads of the links, and of the inner edges.

    Of a vertex's c copies, the i-th is joined to the 2i-th and the next, modulo c. That is de
    Bruijn's graph, which has bounded degree and expands by 1/log c.
    """
    copy_at, vertex_of, first_copy = (
        np.frombuffer(each, np.int32) for each in (split.copy_at, split.vertex_of, split.first_copy)
    )

    def neighbour(edge: Column) -> Array:
        vertex = vertex_of[edge // (2 * bond)]
        first = first_copy[vertex]
        joined: Array = first + (edge // bond - 2 * first) % (first_copy[vertex + 1] - first)
        return joined

    inner = yield from chunks.arange(2 * bond * len(vertex_of))
    inner = yield from chunks.where(lambda edge: neighbour(edge) != edge // (2 * bond), inner)
    links = len(copy_at) // 2
    tails, heads = np.empty(links + len(inner), np.int64), np.empty(links + len(inner), np.int64)
    for part in chunks.spans(links):
        tails[part], heads[part] = copy_at[::2][part], copy_at[1::2][part]
        yield from chunks.spend(part, 2)
    for part in chunks.spans(len(inner)):
        tails[links:][part], heads[links:][part] = inner[part] // (2 * bond), neighbour(inner[part])
        yield from chunks.spend(part, 6)
    return tails, heads
