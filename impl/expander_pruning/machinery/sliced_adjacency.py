"""An engine's graph and arrays, built a slice at a time by a background job."""

from __future__ import annotations

from array import array
from collections.abc import Callable, MutableSequence
from typing import Any

import numpy as np

from expander_pruning.machinery.adjacency import Adjacency, Cells, cell_type
from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Array, Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.edge_table import EdgeTable


def packed(column: Array, chunks: Chunks, kind: str = "i") -> Steps[array[int]]:
    """An array that is quick to index, and that can be freed a slice at a time."""
    cells = array(kind)
    for part in chunks.spans(len(column)):
        cells.frombytes(column[part].astype(kind).tobytes())
        yield from chunks.spend(part, 2)
    return cells


class SlicedAdjacency(Adjacency):
    """Call `load`, start an engine on it, and call `fill` before the engine's first step."""

    def __init__(self) -> None:
        self._unfilled: list[tuple[Any, int, Callable[[slice], Any]]] = []
        """Each array, its length, and what gives any slice of it."""

    def load(self, arcs: Arcs, chunks: Chunks) -> Steps[None]:
        self.size = arcs.size
        self.edge_count = (yield from chunks.sum(arcs.copies)) // 2
        self.volume = yield from chunks.sum(arcs.degrees)
        self.degree = yield from packed(arcs.degrees, chunks)
        self.start = yield from packed(arcs.starts, chunks)
        self.head = yield from packed(arcs.heads, chunks)
        self.copies = yield from packed(arcs.copies, chunks)
        self.twin = yield from packed((yield from arcs.twins(chunks)), chunks)

    def repeated(self, cell: Cells, count: int) -> Cells:
        empty = cell[:0]
        self._unfilled.append((empty, count, lambda part: cell * (part.stop - part.start)))
        return empty

    def scaled(self, column: array[int], factor: int, largest: int) -> MutableSequence[int]:
        kind = cell_type(largest * self.volume)

        def multiples(part: slice) -> MutableSequence[int]:
            if kind is None:
                return [factor * value for value in column[part]]
            return array(kind, (factor * np.array(column[part], kind)).tobytes())

        empty = multiples(slice(0))
        self._unfilled.append((empty, len(column), multiples))
        return empty

    def fill(self, chunks: Chunks) -> Steps[None]:
        while self._unfilled:
            cells, count, cells_of = self._unfilled.pop()
            for part in chunks.spans(count):
                cells += cells_of(part)
                yield from chunks.spend(part)

    def table(self) -> EdgeTable:
        """A copy for the checkers, made in one go."""
        heads, copies = np.array(self.head, np.int64), np.array(self.copies, np.int64)
        tails = heads[np.array(self.twin)]
        once = tails < heads
        return EdgeTable(tails[once], heads[once], copies[once], np.array(self.degree, np.int64))
