"""The ids of the clusters, and the moves that an update reports.

Within an update a vertex may change its cluster several times. Ids are therefore given out once, at
the end, by comparing the clusters before and after. The largest set of vertices that were together
and still are keeps its id, then the next largest, and so on. An id that nobody keeps never returns.
"""

from collections import Counter

from expander_pruning.dynamic.clustering import Cluster, Clustering

Move = tuple[int, int | None, int | None]


class Ids:
    def __init__(self, clustering: Clustering, events: Counter[str]) -> None:
        self._clustering, self._events = clustering, events
        self.clusters: dict[int, Cluster] = {}
        self.issued = 0
        """The number of ids so far, which is the next one."""
        self._arriving: list[int] = []
        """The vertices that are new in this update."""
        self.vacant: set[int] = set()
        """The numbers of vertices that were removed. Each is alone in a cluster with no id."""

    def admit(self) -> int:
        """The number of a new vertex. It gets its id at the end of the update."""
        vertex = self.vacant.pop() if self.vacant else self._clustering.add_vertex()
        self._arriving.append(vertex)
        return vertex

    def give(self, cluster: Cluster, number: int | None = None) -> None:
        if number is None:
            number, self.issued = self.issued, self.issued + 1
        cluster.id, self.clusters[number] = number, cluster

    def withdraw(self, cluster: Cluster) -> None:
        if cluster.id is not None:
            del self.clusters[cluster.id]
        cluster.id = None

    def conclude(self) -> list[Move]:
        """Name the clusters at the end of an update, and return its moves."""
        owner, origin = self._clustering.owner, self._clustering.origin
        for vertex in self._arriving:
            origin.setdefault(vertex, owner[vertex])
        if not origin:
            return []
        before = {vertex: cluster.id for vertex, cluster in origin.items()}
        involved = dict.fromkeys([*origin.values(), *(owner[vertex] for vertex in origin)])
        old_ids = {cluster: cluster.id for cluster in involved}
        shared = Counter((number, owner[vertex]) for vertex, number in before.items())
        arrivals = Counter(owner[vertex] for vertex in origin)
        for cluster, number in old_ids.items():
            shared[number, cluster] += len(cluster.members) - arrivals[cluster]
            self.withdraw(cluster)
        self._inherit([(n, old, new) for (old, new), n in shared.items() if n and old is not None])
        for cluster in sorted(involved, key=lambda each: -each.volume):
            if cluster.id is None and not cluster.members <= self.vacant:
                self.give(cluster)
            if cluster.id != old_ids[cluster]:
                before.update((v, old_ids[cluster]) for v in cluster.members if v not in origin)
        self._clustering.meter.left -= len(before)
        self._clustering.origin, self._arriving = {}, []
        return [(v, old, owner[v].id) for v, old in before.items() if old != owner[v].id]

    def _inherit(self, overlaps: list[tuple[int, int, Cluster]]) -> None:
        """Each overlap is a number of vertices, with the id that they had and their cluster."""
        overlaps.sort(key=lambda each: (-each[0], each[1], -each[2].volume))
        for _, number, cluster in overlaps:
            if cluster.id is None and number not in self.clusters:
                self.give(cluster, number)
        groups = [(number, cluster) for size, number, cluster in overlaps if size > 1]
        self._events["split"] += len(groups) - len({number for number, _ in groups})
        self._events["merge"] += len(groups) - len({cluster for _, cluster in groups})
