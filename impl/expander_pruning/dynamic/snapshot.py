"""Part of the graph as it was at one step, read in slices while the graph goes on changing."""

from __future__ import annotations

from array import array

import numpy as np

from expander_pruning.dynamic.graph import CurrentGraph
from expander_pruning.machinery.arcs import Arcs, row_starts
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_pruning.machinery.sliced_adjacency import packed
from expander_spec.numerics.edge_table import Column


class Snapshot:
    """It is of the moment at which it is made. Call `note_edge` before each later change."""

    def __init__(self, graph: CurrentGraph) -> None:
        self._near = graph.near
        self._earlier: dict[int, dict[int, int]] | None = {}
        """What the changed entries of `near` were. None once the graph has been read."""

    def note_edge(self, u: int, v: int) -> None:
        if self._earlier is not None:
            copies = self._near[u].get(v, 0)
            self._earlier.setdefault(u, {}).setdefault(v, copies)
            self._earlier.setdefault(v, {}).setdefault(u, copies)

    def read(self, vertices: Column, chunks: Chunks) -> Steps[Arcs]:
        """The graph on some ascending vertices, by position, in the whole graph's degrees."""
        size = len(vertices)
        tails, ends, copies = yield from self._rows((yield from packed(vertices, chunks)), chunks)
        degrees = yield from chunks.totals(tails, copies, size)
        heads = np.empty_like(ends)
        for part in chunks.spans(len(ends)):
            heads[part] = vertices.searchsorted(ends[part]).clip(max=size - 1)
            yield from chunks.spend(part, 32)
        inner = yield from chunks.where(
            lambda h, e, n: (vertices[h] == e) & (n > 0), heads, ends, copies
        )
        keys = yield from chunks.map(lambda arc: tails[arc] * size + heads[arc], inner)
        inner = yield from chunks.take(inner, (yield from chunks.order(keys)))
        tails, heads, copies = yield from chunks.rows(inner, tails, heads, copies)
        return Arcs(tails, heads, copies, degrees, (yield from row_starts(tails, size, chunks)))

    def _rows(self, vertices: array[int], chunks: Chunks) -> Steps[list[Column]]:
        """For every arc out of the vertices, its tail's position, its head and its copies."""
        near, earlier, meter = self._near, self._earlier, chunks.meter
        assert earlier is not None
        tails, heads, copies = array("q"), array("q"), array("q")
        for position, vertex in enumerate(vertices):
            row = near[vertex] | earlier[vertex] if vertex in earlier else near[vertex]
            tails += array("q", [position]) * len(row)
            heads.fromlist(list(row))
            copies.fromlist(list(row.values()))
            meter.left -= 8 + len(row)
            if meter.left <= 0:
                yield
        self._earlier = None
        return [np.frombuffer(column, np.int64) for column in (tails, heads, copies)]
