"""A graph as NumPy columns with both directions of each edge, built a chunk at a time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from expander_pruning.machinery.chunks import Array, Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.edge_table import Column, EdgeTable


@dataclass(frozen=True, eq=False)
class Arcs:
    """One arc for each ordered adjacent pair, sorted by tail and then by head."""

    tails: Column
    heads: Column
    copies: Column
    degrees: Column
    """What volumes are measured in: the true degrees, or more."""
    starts: Column
    """For each vertex its first arc, and last the number of arcs."""

    @property
    def size(self) -> int:
        return len(self.degrees)

    def leaving(self, vertices: Column, chunks: Chunks) -> Steps[Column]:
        """The arcs of these vertices, in turn."""
        counts = yield from chunks.map(lambda v: self.starts[v + 1] - self.starts[v], vertices)
        before = yield from chunks.cumsum(counts)
        arcs = np.empty(before[-1], np.int64)
        for rows in chunks.spans(len(vertices)):
            offsets = before[rows.start : rows.stop + 1]
            for part in chunks.spans(offsets[-1] - offsets[0]):
                first, end = offsets[0] + part.start, offsets[0] + part.stop
                low, high = offsets.searchsorted(first, "right") - 1, offsets.searchsorted(end)
                lengths = np.diff(offsets[low : high + 1].clip(first, end))
                if first < end:
                    shifts = self.starts[vertices[rows][low:high]] - offsets[low:high]
                    arcs[first:end] = shifts.repeat(lengths) + np.arange(first, end)
                yield from chunks.spend(part, 3)
        return arcs

    def crossing(self, label: Column, chunks: Chunks) -> Steps[Column]:
        """The arcs between labels."""
        return chunks.where(lambda u, v: label[u] != label[v], self.tails, self.heads)

    def twins(self, chunks: Chunks) -> Steps[Column]:
        """Each arc's reverse. Sorted by head and then by tail, arcs are in their twins' order."""
        return chunks.order(self.heads)

    @staticmethod
    def of_pairs(size: int, tails: Column, heads: Column, chunks: Chunks) -> Steps[Arcs]:
        """Loop-free pairs in any order and direction. A repeat is a parallel edge."""
        keys = yield from chunks.map(
            lambda u, v: np.minimum(u, v, dtype=np.int64) * size + np.maximum(u, v), tails, heads
        )
        rows, keys = yield from chunks.renumbered(keys)
        low = yield from chunks.map(lambda key: key // max(size, 1), keys)
        high = yield from chunks.map(lambda key: key % max(size, 1), keys)
        copies = yield from chunks.totals(rows, 1, len(keys))
        degrees = yield from chunks.totals(low, copies, size)
        yield from chunks.fold(np.add, degrees, high, copies)
        return (yield from Arcs.of_table(EdgeTable(low, high, copies, degrees), chunks))

    @staticmethod
    def of_table(table: EdgeTable, chunks: Chunks) -> Steps[Arcs]:
        rows = len(table.tails)
        ends = np.empty(2 * rows, np.int64)
        for part in chunks.spans(rows):
            ends[:rows][part], ends[rows:][part] = table.heads[part], table.tails[part]
            yield from chunks.spend(part, 2)
        order = yield from chunks.order(ends)
        tails = yield from chunks.take(ends, order)
        heads = yield from chunks.map(lambda end: ends[end - rows], order)
        copies = yield from chunks.map(lambda end: table.copies[end % max(rows, 1)], order)
        starts = yield from row_starts(tails, table.size, chunks)
        return Arcs(tails, heads, copies, table.degrees, starts)


def row_starts(tails: Column, size: int, chunks: Chunks) -> Steps[Column]:
    return (yield from chunks.cumsum((yield from chunks.totals(tails, 1, size))))


def components(graph: Arcs, side: Array, chunks: Chunks) -> Steps[Column]:
    """For each vertex, the least vertex that it reaches without leaving its side."""
    kept = yield from chunks.where(
        lambda u, v: np.less(u, v) & (side[u] == side[v]), graph.tails, graph.heads
    )
    tails, heads = yield from chunks.rows(kept, graph.tails, graph.heads)
    return (yield from joined((yield from chunks.arange(graph.size)), tails, heads, chunks))


def joined(least: Column, tails: Column, heads: Column, chunks: Chunks) -> Steps[Column]:
    """Components with more edges added. `least` is brought up to date in place.

    In each round every tree hangs itself from its least neighbour, and the paths are then halved.
    """
    while True:
        apart = yield from chunks.where(lambda u, v: least[u] != least[v], tails, heads)
        if not len(apart):
            return least
        lows, highs = np.empty_like(apart), np.empty_like(apart)
        for part in chunks.spans(len(apart)):
            one, other = least[tails[apart[part]]], least[heads[apart[part]]]
            lows[part], highs[part] = np.minimum(one, other), np.maximum(one, other)
            yield from chunks.spend(part, 4)
        yield from chunks.fold(np.minimum, least, highs, lows)
        # A parent is below its child, so earlier chunks are flat already.
        for part in chunks.spans(len(least)):
            while ((above := least[least[part]]) != least[part]).any():
                least[part] = above
                yield from chunks.spend(part, 2)
            yield from chunks.spend(part, 2)
        tails, heads = lows, highs
