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
from expander_pruning.sparsifier.pieces.guests import Guests
from expander_pruning.sparsifier.pieces.split import split_graph, split_vertices
from expander_spec.constants import tight
from expander_spec.numerics.edge_table import Column
from expander_spec.sparsifier import bounds
from expander_spec.sparsifier.constants import LOW_DEGREE, SparsifierConstants, rate

START = 2048
"""The work of the arithmetic on a piece's constants and its pruner's."""
SPILLED = -1
OWED = int(bounds.spills_owed(Fraction(1)))


class Successor(Protocol):
    """The job that renews a piece."""

    def advance(self, credit: int) -> None: ...
    def cancel(self) -> None: ...


class Piece:
    """Edges are identified by their positions in `handles`: first those of its pruner, and
    then its guests. The store records who owns them."""

    number: int
    """Identifies it in the evidence, and is never reused."""
    index: int
    """Its position in `Registry.pieces`, by which the store refers to it. A later piece reuses it.
    """
    machine: Machine

    def __init__(self, weight_class: int, group: int) -> None:
        self.weight_class = weight_class
        self.group = group
        """The number of the group that its edges were in when it was made."""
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
        self.walk = constants.walk_steps(self.samples, phi)
        self.window = constants.renewal_window(self.allowance, len(handles))
        self.renewal_start = self.allowance - self.window + 1
        self.catch_up_limit = floor(bounds.catch_up_limit(Fraction(self.allowance)))
        self.rate = yield from packed(
            (yield from self._rates(samples, constants, chunks)), chunks, "b"
        )
        """For each copy, the sampling rate of its vertex, or SPILLED."""
        self.guests = Guests()
        yield from self.guests.start(split, chunks)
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

    def link_for(self, u: int, v: int) -> tuple[int, int] | None:
        """The copies to which a guest between these vertices would go, if it can have one."""
        if self.receiving or self.renewal or self.retired:
            return None
        one, other = self.guests.next_copy(self.split, u), self.guests.next_copy(self.split, v)
        if one is None or other is None or SPILLED in (self.rate[one], self.rate[other]):
            return None
        return one, other

    def add_guest(self, handle: int, link: tuple[int, int]) -> None:
        self.handles.append(handle)
        self.guests.add(self.split, link)

    @property
    def first_guest(self) -> int:
        return len(self.split.copy_at) // 2

    def edges_at(self, copy: int) -> list[int]:
        """The handles of a copy's edges and guests, live or not."""
        own = [self.handles[end >> 1] for end in self.split.held(copy)]
        return own + [self.handles[self.first_guest + guest] for guest in self.guests.at(copy)]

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
        bulky = "handles next_holder split guests rate graph _unspilled machine"
        return free_gradually([vars(self).pop(name) for name in bulky.split()], chunks)

    def _rates(self, samples: int, constants: SparsifierConstants, chunks: Chunks) -> Steps[Array]:
        first_end = np.frombuffer(self.split.first_end, np.int32)
        ks = (constants.samples_at(degree, samples, self.phi) for degree in range(LOW_DEGREE))
        low = np.array([rate(degree, k) for degree, k in enumerate(ks)])

        def rates(vertex: Array) -> Array:
            degree = first_end[vertex + 1] - first_end[vertex]
            exponent: Array = np.frexp(np.maximum(degree // min(self.samples, 1 << 30), 1))[1]
            return np.where(degree < LOW_DEGREE, low[degree % LOW_DEGREE], exponent - 1)

        return chunks.map(rates, np.frombuffer(self.split.vertex_of, np.int32))
