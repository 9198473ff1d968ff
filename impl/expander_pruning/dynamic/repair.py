"""Decomposing some clusters again, in slices, while they go on serving.

A repair reads their vertices' edges as they were when it began, decomposes that graph into
**parts** with proofs of phi, and starts a pruner on each large part. It then catches up with the
updates since. Until the hand-over, which happens within one update, it changes nothing, so each old
cluster keeps the guarantee by its own means.

It **claims** the old clusters. A cluster that breaks off a claimed one is claimed too, and a vertex
never moves from a claimed cluster to another kind. So the hand-over replaces whole clusters.
"""

from __future__ import annotations

from array import array
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from expander_pruning.decomposition.clusters import separate_batches
from expander_pruning.decomposition.pipeline import Partition, partitioned
from expander_pruning.dynamic.clustering import Claimant, Cluster, Clustering
from expander_pruning.dynamic.pruner import ClusterPruner
from expander_pruning.dynamic.snapshot import Snapshot
from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_pruning.machinery.sliced_adjacency import packed
from expander_spec.dynamic import Limits
from expander_spec.numerics.edge_table import LARGEST_VOLUME, Column

NEARLY_LARGE = Fraction(9, 10)
"""A part of this share of the largest small volume gets a pruner, as it may soon need one."""

CATCHING_UP = 32
"""The work of looking at one change that was missed, apart from the pruners' steps."""


@dataclass(eq=False, slots=True)
class Part:
    heir: Cluster | None = None
    """The cluster that it will become: the old one with which it shares most, or a new one."""
    pruner: ClusterPruner | None = None
    changes: int = 0


class HandOver(NamedTuple):
    left_over: Cluster
    """The claimed vertices that are in no part. It need not be connected."""
    unproved: list[Cluster]
    """The new small clusters whose edges have changed since the snapshot."""
    replaced: list[ClusterPruner]


class Repair:
    """Run `partition`, `prepare` and `catch_up`, and call `hand_over` before the graph changes."""

    vertices: Column
    """Those of the snapshot, ascending."""
    result: Partition
    """Of the snapshot, by the positions in `vertices`."""

    def __init__(self, clustering: Clustering, limits: Limits, chunks: Chunks, step: int) -> None:
        self._clustering, self._limits, self._chunks, self.step = clustering, limits, chunks, step
        self.is_active = True
        self.parts: list[Part] = []
        self._snapshot = Snapshot(clustering)
        self._part_of: dict[int, Part] = {}
        """A claimed vertex that has no part will be left over."""
        self._changed_edges: dict[tuple[int, int], None] = {}
        self._changed_vertices: dict[int, None] = {}
        self._misplaced: dict[int, None] = {}
        """The claimed vertices that are not in the heir of their part."""

    def note_edge(self, u: int, v: int) -> None:
        self._snapshot.note_edge(u, v)
        self._changed_edges[u, v] = None

    def note_vertex(self, vertex: int) -> None:
        self._changed_vertices[vertex] = None

    def partition(self, vertices: Column, start: Column | None) -> Steps[Arcs]:
        """Decompose the snapshot of some vertices, from a cluster to `start` in for each or not."""
        chunks = self._chunks
        order = yield from chunks.order(vertices)
        self.vertices = yield from chunks.take(vertices, order)
        if start is not None:
            start = yield from chunks.take(start, order)
        graph = yield from self._snapshot.read(self.vertices, chunks)
        self.result = yield from partitioned(graph, self._limits.phi, chunks, start=start)
        return graph

    def prepare(self, graph: Arcs, claimant: Claimant | None) -> Steps[None]:
        """Give each part its heir and its pruner. A new cluster is claimed by `claimant`."""
        chunks, owner = self._chunks, self._clustering.owner
        numbers = yield from packed(self.vertices, chunks, "q")
        shared: Counter[tuple[Part, Cluster]] = Counter()
        for _ in range(self.result.count):
            self.parts.append(Part())
            yield from self._spend(4)
        for vertex, number in zip(
            numbers, (yield from packed(self.result.cluster, chunks)), strict=True
        ):
            self._part_of[vertex] = part = self.parts[number]
            shared[part, owner[vertex]] += 1
            yield from self._spend(4)
        taken = set()
        for (part, cluster), _ in shared.most_common():
            if part.heir is None and cluster not in taken:
                part.heir = cluster
                taken.add(cluster)
            yield from self._spend(4)
        for part in self.parts:
            part.heir = part.heir or Cluster(claimant)
            yield from self._spend(4)
        for vertex in numbers:
            if owner[vertex] is not self._part_of[vertex].heir:
                self._misplaced[vertex] = None
            yield from self._spend(2)
        yield from self._start_pruners(graph, numbers)

    def catch_up(self) -> Steps[bool]:
        """Returns False if so much has changed that a new pruner is worn out already."""
        while self._changed_edges or self._changed_vertices:
            if self._changed_edges:
                ends = self._changed_edges.popitem()[0]
                self._changed_vertices |= dict.fromkeys(ends)
                parts = list(filter(None, dict.fromkeys(map(self._part_of.get, ends))))
                for part in parts:
                    part.changes += 1
                    if part.pruner:
                        part.pruner.follow(*ends)
            else:
                parts = self._place(self._changed_vertices.popitem()[0])
            for pruner in filter(None, (part.pruner for part in parts)):
                if pruner.is_spent:
                    return False
                while pruner.released:
                    del self._part_of[vertex := pruner.released.pop()]
                    self.note_vertex(vertex)
            if self._changed_edges or self._changed_vertices:
                yield from self._spend(CATCHING_UP)
        return True

    def hand_over(self, claimant: Claimant | None) -> HandOver:
        self.is_active, clustering = False, self._clustering
        done, reshaped = HandOver(Cluster(claimant), [], []), set()
        for vertex in self._misplaced:
            part = self._part_of.get(vertex)
            target = part.heir if part and part.heir else done.left_over
            reshaped |= {clustering.owner[vertex], target}
            clustering.move(vertex, target)
        for part in self.parts:
            heir = part.heir
            assert heir
            if heir.pruner:
                done.replaced.append(heir.pruner)
            heir.pruner, part.pruner = part.pruner, None
            heir.changes, heir.repaired_cut = part.changes, heir.cut
            if part.changes:
                clustering.touched[heir] = None
                if heir in reshaped and not heir.pruner:
                    done.unproved.append(heir)
        clustering.meter.left -= 4 * len(self.parts)
        return done

    def free(self) -> Steps[None]:
        """Call this when it has ended, with a hand-over or without. Clusters still refer to it."""
        held = self._part_of, self._changed_vertices, self._misplaced
        pruners, chunks = [part.pruner for part in self.parts if part.pruner], self._chunks
        vars(self).clear()
        self.is_active = False
        return _in_turn([chunks.meter.release(*held), *(each.free(chunks) for each in pruners)])

    def _start_pruners(self, graph: Arcs, numbers: array[int]) -> Steps[None]:
        chunks, label = self._chunks, self.result.cluster
        volumes = yield from chunks.totals(label, graph.degrees, self.result.count)
        least = np.int64(min(int(NEARLY_LARGE * self._limits.small_volume), LARGEST_VOLUME))
        members = yield from chunks.where(lambda part: volumes[part] > least, label)
        for batch in (yield from separate_batches(graph, members, label, chunks)):
            number = int(label[batch.vertices[0]])
            self.parts[number].pruner = pruner = ClusterPruner(self._clustering, self._limits)
            yield from pruner.start(batch, self.result.phi(number).value, numbers, chunks)

    def _place(self, vertex: int) -> list[Part]:
        """Note where a vertex must go. Returns the part to which that attached it, if any."""
        clustering, part_of, attached = self._clustering, self._part_of, []
        if clustering.owner[vertex].repair is not self:
            return []
        if vertex not in part_of and clustering.degree[vertex] <= self._limits.joining_degree:
            edges: Counter[Part | None] = Counter()
            for other, copies in clustering.near[vertex].items():
                edges[part_of.get(other)] += copies
            clustering.meter.left -= len(clustering.near[vertex])
            for best, _ in edges.most_common(1):
                if best and best.pruner and best.pruner.attach(vertex):
                    part_of[vertex] = best
                    attached.append(best)
        if vertex in part_of and clustering.owner[vertex] is part_of[vertex].heir:
            self._misplaced.pop(vertex, None)
        else:
            self._misplaced[vertex] = None
        return attached

    def _spend(self, work: int) -> Steps[None]:
        meter = self._chunks.meter
        meter.left -= work
        if meter.left <= 0:
            yield


def _in_turn(tasks: list[Steps[None]]) -> Steps[None]:
    for task in tasks:
        yield from task
