"""The current graph, and which cluster each vertex is in. Nothing here knows about expansion."""

from __future__ import annotations

from collections.abc import Iterable
from sys import getsizeof
from typing import Protocol

from expander_pruning.dynamic.graph import CurrentGraph
from expander_pruning.dynamic.pruner import ClusterPruner
from expander_pruning.machinery.meter import Meter

MOVE = 16
"""The work of moving a vertex, apart from its edges."""

COMPACT = 4096
"""A dictionary whose keys come and go is in the end rebuilt at twice its size. A vertex's
neighbours, up to this many, are then copied to a small one again."""


class Claimant(Protocol):
    """A repair that is under way. It must hear of every change to the clusters that it claims."""

    is_active: bool

    def note_edge(self, u: int, v: int) -> None: ...
    def note_vertex(self, vertex: int) -> None: ...


class Cluster:
    __slots__ = (
        "changes",
        "claimant",
        "cut",
        "id",
        "links",
        "members",
        "pruner",
        "repaired_cut",
        "volume",
    )

    def __init__(self, claimant: Claimant | None = None) -> None:
        self.id: int | None = None
        """As of the end of the last update."""
        self.members: set[int] = set()
        self.volume = 0
        self.links: dict[Cluster, int] = {}
        """The number of edges to each other cluster."""
        self.cut = 0
        """The number of edges to all other clusters."""
        self.repaired_cut = 0
        """What `cut` was after the last repair."""
        self.changes = 0
        """The changes that may have lowered its expansion since that was last tested."""
        self.pruner: ClusterPruner | None = None
        self.claimant = claimant

    @property
    def repair(self) -> Claimant | None:
        """The repair that is going to replace it."""
        return self.claimant if self.claimant and self.claimant.is_active else None


class Clustering(CurrentGraph):
    def __init__(self, meter: Meter) -> None:
        super().__init__(meter)
        self.owner: list[Cluster] = []
        self.edge_count = self.cut_count = 0
        self.origin: dict[int, Cluster] = {}
        """For each vertex that has moved in this update, the cluster in which it began."""
        self.touched: dict[Cluster, None] = {}
        """The clusters that have changed, and have not been looked at since."""

    def load(self, size: int, rows: Iterable[tuple[int, int, int]]) -> Cluster:
        """Start with all of a graph in one cluster, which is returned."""
        whole, numbers = Cluster(), list(range(size))
        near = self.near
        near += ({} for _ in numbers)
        for u, v, copies in rows:
            # One int object for each vertex, not for each edge, halves the memory.
            near[u][numbers[v]] = near[v][numbers[u]] = copies
        self.degree, self.owner = [sum(row.values()) for row in near], [whole] * size
        whole.members, whole.volume = set(numbers), sum(self.degree)
        self.edge_count = whole.volume // 2
        return whole

    def add_vertex(self) -> int:
        vertex, cluster = len(self.owner), Cluster()
        self.near.append({})
        self.degree.append(0)
        self.owner.append(cluster)
        cluster.members.add(vertex)
        return vertex

    def change_edge(self, u: int, v: int, change: int) -> None:
        """Add one copy of an edge, or with a change of -1 remove one."""
        for end, other in (u, v), (v, u):
            row = self.near[end]
            if copies := row.get(other, 0) + change:
                size, row[other] = getsizeof(row), copies
                if getsizeof(row) > size and len(row) <= COMPACT:
                    self.near[end] = dict(row.items())
            else:
                del row[other]
            self.degree[end] += change
            self.owner[end].volume += change
            self.touched[self.owner[end]] = None
        self.edge_count += change
        self._link(self.owner[u], self.owner[v], change)

    def move(self, vertex: int, target: Cluster) -> None:
        if (source := self.owner[vertex]) is target:
            return
        for cluster, edges in self.edges_by_cluster(vertex).items():
            self._link(source, cluster, -edges)
            self._link(target, cluster, edges)
        self.owner[vertex] = target
        self.origin.setdefault(vertex, source)
        source.members.remove(vertex)
        target.members.add(vertex)
        source.volume -= self.degree[vertex]
        target.volume += self.degree[vertex]
        self.touched[source] = self.touched[target] = None
        self.meter.left -= MOVE
        if repair := target.repair:
            repair.note_vertex(vertex)

    def separate(self, vertices: Iterable[int], claimant: Claimant | None) -> Cluster:
        """Move some vertices to a new cluster."""
        cluster = Cluster(claimant)
        for vertex in vertices:
            self.move(vertex, cluster)
        return cluster

    def edges_by_cluster(self, vertex: int) -> dict[Cluster, int]:
        owner, row = self.owner, self.near[vertex]
        found: dict[Cluster, int] = {}
        for other, copies in row.items():
            found[owner[other]] = found.get(owner[other], 0) + copies
        self.meter.left -= len(row)
        return found

    def _link(self, one: Cluster, other: Cluster, change: int) -> None:
        if one is not other:
            if edges := one.links.get(other, 0) + change:
                one.links[other] = other.links[one] = edges
            else:
                del one.links[other], other.links[one]
            one.cut += change
            other.cut += change
            self.cut_count += change
