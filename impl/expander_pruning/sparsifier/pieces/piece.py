"""An expander with a pruner on its split graph."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from fractions import Fraction
from math import floor
from typing import Protocol

import numpy as np

from expander_pruning.decomposition.pipeline import proved_phi
from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Array, Chunks
from expander_pruning.machinery.freeing import free_gradually
from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.machinery.sliced_adjacency import SlicedAdjacency, packed
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.engines.parts import Machine, Parts
from expander_pruning.pruning.pruner import MACHINES
from expander_pruning.sparsifier.pieces.split import split_graph, split_vertices
from expander_spec.constants import tight
from expander_spec.numerics.edge_table import Column
from expander_spec.sparsifier import bounds
from expander_spec.sparsifier.constants import SparsifierConstants, renewal_start

START = 2048
"""The work of a pruner's arithmetic on its constants."""
SPILLED = -1
OWED = int(bounds.spills_owed(Fraction(1)))


class Successor(Protocol):
    """The job that renews a piece."""

    def advance(self, credit: int) -> None: ...
    def cancel(self) -> None: ...


class Piece:
    """Edges are identified by their positions in `handles`. The store records who owns them."""

    number: int
    """Identifies it in the evidence, and is never reused."""
    index: int
    """Its position in `Registry.pieces`, by which the store refers to it. A later piece reuses it.
    """
    machine: Machine

    def __init__(self, weight_class: int) -> None:
        self.weight_class = weight_class
        self.owned = 0
        """The number of edges that it owns."""
        self.deletions = 0
        """The number of deletions that its pruner has processed."""
        self.receiving = True
        """Whether its job may have more edges for it."""
        self.in_use = self.retired = False
        self.renewal: Successor | None = None
        self.next_holder = array("q")
        """For each edge that it has caught up on, the next older piece that holds that edge."""

    def start(
        self,
        handles: Column,
        ends: Column,
        samples: int,
        engine: str,
        constants: SparsifierConstants,
        chunks: Chunks,
    ) -> Steps[bool]:
        """Split the edges, and start a pruner. Returns False if no expansion could be proved."""
        self.handles = yield from packed(handles, chunks, "q")
        self.split = split = yield from split_vertices(ends, constants.split, chunks)
        tails, heads = yield from split_graph(split, constants.bond, chunks)
        size = len(split.vertex_of)
        proved = yield from proved_phi(size, tails, heads, chunks)
        if proved is None:
            return False
        self.phi = phi = proved.value
        self.samples = constants.samples_of(samples, phi)
        self.allowance = constants.allowance(phi, len(handles))
        self.renewal_start = renewal_start(self.allowance)
        self.catch_up_limit = floor(bounds.catch_up_limit(Fraction(self.allowance)))
        self.rate = yield from packed((yield from self._rates(chunks)), chunks, "b")
        """For each copy, the sampling rate of its vertex, or SPILLED."""
        self.graph = graph = SlicedAdjacency()
        yield from graph.load((yield from Arcs.of_pairs(size, tails, heads, chunks)), chunks)
        self._unspilled = yield from packed(np.frombuffer(split.first_copy, np.int32)[1:], chunks)
        """For each vertex, a copy from which on all of its copies have spilled."""
        parts = Parts(Timeline(graph), Meter(), tight(phi, size, graph.edge_count))
        self.machine = MACHINES[engine](parts)
        chunks.meter.left -= START
        yield from graph.fill(chunks)
        return True

    def delete(self, position: int) -> array[int]:
        """Tell the pruner of a deletion, and return the copies that it prunes."""
        arc = self.graph.arc(*self.split.link(position))
        assert arc is not None
        self.deletions += 1
        return self.machine.delete(arc)

    def spill(self, pruned: int) -> Iterator[int]:
        """Spill two more copies of a pruned copy's vertex, starting with the pruned copy unless it
        has spilled already. So while a vertex has an unspilled copy, fewer than half are pruned."""
        vertex = self.split.vertex_of[pruned]
        first, copy = self.split.first_copy[vertex], pruned
        for _ in range(OWED):
            while self.rate[copy] == SPILLED:
                if self._unspilled[vertex] == first:
                    return
                self._unspilled[vertex] = copy = self._unspilled[vertex] - 1
            self.rate[copy] = SPILLED
            yield copy

    def release(self, chunks: Chunks) -> Steps[None]:
        bulky = "handles", "next_holder", "split", "rate", "graph", "_unspilled", "machine"
        return free_gradually([vars(self).pop(name) for name in bulky], chunks)

    def _rates(self, chunks: Chunks) -> Steps[Array]:
        first_end = np.frombuffer(self.split.first_end, np.int32)

        def rate(vertex: Array) -> Array:
            degree = first_end[vertex + 1] - first_end[vertex]
            exponent: Array = np.frexp(np.maximum(degree // min(self.samples, 1 << 30), 1))[1]
            return exponent - 1

        return chunks.map(rate, np.frombuffer(self.split.vertex_of, np.int32))
