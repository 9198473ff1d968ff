"""The guests of a piece: new edges that it rates, though they are not in its pruner's graph.

Two vertices of an expander have a low effective resistance, whether or not an edge of the expander
joins them. So a new edge between them may be sampled at their rates. Each of its ends goes to a
copy of its vertex, and it becomes loose when either copy spills.
"""

from array import array
from bisect import bisect_left
from collections.abc import Iterator

from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_pruning.machinery.sliced_adjacency import packed
from expander_pruning.sparsifier.pieces.split import Split
from expander_spec.sparsifier.constants import most_guests

NO_END = -1


class Guests:
    """Guest i has the ends 2i and 2i + 1. A deleted guest keeps its place."""

    def start(self, split: Split, chunks: Chunks) -> Steps[None]:
        self._count = yield from packed((yield from chunks.full(len(split.names), 0)), chunks)
        """For each vertex, its guests so far."""
        nothing = yield from chunks.full(len(split.vertex_of), NO_END)
        self._latest = yield from packed(nothing, chunks)
        """For each copy, the newest end that it has."""
        self._earlier = array("i")
        """For each end, the one before it at the same copy."""
        self.copy_at = array("i")

    def next_copy(self, split: Split, name: int) -> int | None:
        """The copy whose turn it is, if the piece has this vertex and room for a guest there."""
        vertex = bisect_left(split.names, name)
        if vertex == len(split.names) or split.names[vertex] != name:
            return None
        count, copies = self._count[vertex], split.copies(vertex)
        if count >= most_guests(split.first_end[vertex + 1] - split.first_end[vertex]):
            return None
        return copies[count % len(copies)]

    def add(self, split: Split, link: tuple[int, int]) -> None:
        for copy in link:
            self._count[split.vertex_of[copy]] += 1
            self._earlier.append(self._latest[copy])
            self._latest[copy] = len(self.copy_at)
            self.copy_at.append(copy)

    def at(self, copy: int) -> Iterator[int]:
        end = self._latest[copy]
        while end != NO_END:
            yield end >> 1
            end = self._earlier[end]
