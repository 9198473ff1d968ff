"""What one update does, in vertex numbers.

When an update returns, every cluster is one of these, and so has the guarantee:

- a single vertex;
- connected, and of at most the small volume;
- the remainder of its pruner, with the vertices that are attached to it.

An update first restores that, by the pruners and by cutting small clusters into their components.
A cluster that is then none of the three is repaired at once. All other repairs run in the
background.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import chain

import numpy as np

from expander_pruning.decomposition.pipeline import Partition
from expander_pruning.dynamic import policy
from expander_pruning.dynamic.clustering import Claimant, Cluster, Clustering
from expander_pruning.dynamic.ids import Ids, Move
from expander_pruning.dynamic.repair import Repair
from expander_pruning.dynamic.small import are_connected, components
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.freeing import CleanupQueue
from expander_pruning.machinery.meter import BULK, Meter, Steps
from expander_spec.dynamic import Limits
from expander_spec.numerics.edge_table import Column, EdgeTable

UPDATE = 32
"""The work of finding an edge and keeping count of it."""

COLLAPSE = 0.25
"""If a pruner gives up this share of its cluster's volume in one step, all is repaired at once."""


class Upkeep:
    def __init__(self, limits: Limits) -> None:
        self.limits, self.meter = limits, Meter()
        self.events: Counter[str] = Counter()
        self.clustering = Clustering(self.meter)
        self.ids = Ids(self.clustering, self.events)
        self.updates = 0
        self.survey_due = self._survey_cut = 0
        """The next survey starts at this update, or when more than this many edges are cut."""
        self.proved: list[tuple[int, Column, Partition]] = []
        """For each hand-over of this update: its snapshot's step and vertices, and its parts."""
        self._background_work = 0
        self.repairs: dict[Repair, Steps[bool]] = {}
        """Those under way, the newest last. Each returns whether it can be handed over."""
        self._chunks, self._cleanup = Chunks(self.meter, dense=128), CleanupQueue(self.meter)
        self._survey: Repair | None = None
        """A repair of the whole graph, while it claims nothing."""
        self._ready: list[Repair] = []
        self._strays: list[int] = []
        """Vertices that may be alone, and if so should try to join a neighbour."""
        self._candidates: dict[Cluster, None] = {}
        """The clusters that may need a repair."""

    def start(self, table: EdgeTable) -> None:
        """Begin with the clusters that `decompose` gives."""
        whole = self.clustering.load(table.size, table.rows())
        if table.size:
            repair = Repair(self.clustering, self.limits, Chunks(self.meter), 0)
            self.meter.finish(self._rebuild(repair, [whole], None, is_fresh=True))
            for part in repair.parts:
                assert part.heir
                self.ids.give(part.heir)
            self._hand_over(repair, None)
        self._forget_start()

    def resume(self, table: EdgeTable, owners: list[Cluster]) -> None:
        """Begin with stored clusters, which have the guarantee but not phi.

        A pruner needs phi. So each large cluster is repaired now, and the next update hands over.
        """
        self.clustering.load(table.size, table.rows())
        for vertex, cluster in enumerate(owners):
            self.clustering.move(vertex, cluster)
        for cluster in dict.fromkeys(owners):
            if len(components(self.clustering, cluster)) > 1:
                raise ValueError("a cluster is not connected")
            if self._is_unproved(cluster):
                self._ready.append(repair := self._new_repair())
                self.meter.finish(self._rebuild(repair, [cluster], None))
        self._forget_start()

    def update(self, u: int, v: int, change: int) -> list[Move]:
        """Insert an edge if `change` is 1, and delete one if it is -1."""
        self._begin()
        self._apply(u, v, change)
        self._settle()
        owner = self.clustering.owner
        self._work_in_background({owner[u].repair: None, owner[v].repair: None})
        return self.ids.conclude()

    def remove_vertex(self, vertex: int) -> list[Move]:
        """Delete its edges, which leaves it alone in a cluster, and take that cluster's id away."""
        near, owner = self.clustering.near[vertex], self.clustering.owner
        before = {vertex: owner[vertex].id}
        for other, copies in list(near.items()):
            for _ in range(copies):
                for moved, old, _ in self.update(vertex, other, -1):
                    before.setdefault(moved, old)
        self.ids.withdraw(owner[vertex])
        self.ids.vacant.add(vertex)
        return [(v, old, owner[v].id) for v, old in before.items() if old != owner[v].id]

    @property
    def is_surveying(self) -> bool:
        return self._survey is not None

    def _forget_start(self) -> None:
        self.clustering.origin, self.clustering.touched = {}, {}
        self._plan_survey()
        self._cleanup.finish()
        self.events.clear()

    def _plan_survey(self) -> None:
        updates, growth = policy.until_survey(self.clustering.edge_count, self.limits.phi)
        self.survey_due = self.updates + updates
        self._survey_cut = self.clustering.cut_count + growth

    def _begin(self) -> None:
        self.updates += 1
        self.proved, self._background_work, self.clustering.burst_work = [], 0, 0
        self.meter.left -= UPDATE
        while self._ready:
            self._hand_over(self._ready.pop(), None)

    def _apply(self, u: int, v: int, change: int) -> None:
        clustering = self.clustering
        one, other = clustering.owner[u], clustering.owner[v]
        for repair in filter(None, (one.repair, other.repair, self._survey)):
            repair.note_edge(u, v)
        clustering.change_edge(u, v, change)
        # The end of lower degree comes last, and so is the first to try.
        self._strays += sorted((u, v), key=clustering.degree.__getitem__, reverse=True)
        for cluster in (one,) if one is other else (one, other):
            cluster.changes += change > 0 or one is other
            if cluster.pruner:
                cluster.pruner.follow(u, v)
                self._take_released(cluster)
            elif change < 0 and one is other and not are_connected(clustering, u, v):
                self._cut_into_components(cluster)

    def _take_released(self, cluster: Cluster) -> None:
        pruner = cluster.pruner
        assert pruner
        released, pruner.released = pruner.released, []
        self.events["pending"] += pruner.engine.pending_count > 0
        if not released:
            return
        self.events["pruned"] += len(released)
        if sum(map(self.clustering.degree.__getitem__, released)) > COLLAPSE * cluster.volume:
            self._drop_pruner(cluster)
            self._cut_into_components(cluster)
        else:
            self._cut_into_components(self.clustering.separate(released, cluster.repair))

    def _cut_into_components(self, cluster: Cluster) -> None:
        """Of a cluster with no pruner. One that is large is left whole, to be repaired at once."""
        self.clustering.touched[cluster] = None
        if self._is_unproved(cluster):
            return
        for rank, members in enumerate(components(self.clustering, cluster)):
            if len(members) == 1:
                self._strays += members
            part = self.clustering.separate(members, cluster.repair) if rank else cluster
            part.changes += 1

    def _is_unproved(self, cluster: Cluster) -> bool:
        is_large = cluster.volume > self.limits.small_volume and len(cluster.members) > 1
        return is_large and not cluster.pruner

    def _settle(self) -> None:
        """Give every cluster its guarantee again, and then start the repairs that are due."""
        clustering = self.clustering
        while self._strays or clustering.touched:
            if self._strays:
                self._join_neighbour(self._strays.pop())
                continue
            cluster = clustering.touched.popitem()[0]
            if len(cluster.members) < 2:
                self._drop_pruner(cluster)
            if self._is_unproved(cluster):
                self._repair_at_once(cluster)
            self._candidates[cluster] = None
        while self._candidates:
            cluster = self._candidates.popitem()[0]
            if cluster.volume and not cluster.repair:
                self._start_repair(policy.region_to_repair(clustering, cluster, self.limits))

    def _join_neighbour(self, vertex: int) -> None:
        """A vertex of low degree that is alone joins the cluster to which it has most edges."""
        clustering = self.clustering
        own, degree = clustering.owner[vertex], clustering.degree[vertex]
        if len(own.members) > 1 or not 0 < degree <= self.limits.joining_degree:
            return
        edges = clustering.edges_by_cluster(vertex)
        best = max(edges, key=edges.__getitem__)
        if own.repair and own.repair is not best.repair:
            return
        if not best.pruner:
            clustering.move(vertex, best)
            best.changes += 1
        elif best.pruner.attach(vertex):
            self.events["attached"] += 1
            clustering.move(vertex, best)
            self._take_released(best)

    def _drop_pruner(self, cluster: Cluster) -> None:
        if cluster.pruner:
            self._cleanup.add(cluster.pruner.free(self._chunks))
            cluster.pruner = None

    def _new_repair(self) -> Repair:
        return Repair(self.clustering, self.limits, self._chunks, self.updates)

    def _repair_at_once(self, cluster: Cluster) -> None:
        before, claimant, repair = self.meter.work, cluster.repair, self._new_repair()
        self.meter.finish(self._rebuild(repair, [cluster], claimant))
        self._hand_over(repair, claimant)
        self.clustering.burst_work += self.meter.work - before

    def _start_repair(self, region: list[Cluster]) -> None:
        if region:
            repair = self._new_repair()
            for cluster in region:
                cluster.claimant = repair
            self.repairs[repair] = self._rebuild(repair, region, repair)

    def _rebuild(
        self,
        repair: Repair,
        region: list[Cluster],
        claimant: Claimant | None,
        is_fresh: bool = False,
    ) -> Steps[bool]:
        """The members are listed now, and all else is left to the steps that are returned."""
        sizes = [len(cluster.members) for cluster in region]
        members = chain.from_iterable(cluster.members for cluster in region)
        vertices = np.fromiter(members, np.int64, sum(sizes))
        start = None if is_fresh else np.arange(len(region)).repeat(sizes)
        self.meter.left -= len(vertices) // BULK

        def steps() -> Steps[bool]:
            yield from repair.prepare((yield from repair.partition(vertices, start)), claimant)
            return (yield from repair.catch_up())

        return steps()

    def _surveyed(self, repair: Repair, size: int, edges: int, cut: int) -> Steps[bool]:
        """Decompose the whole graph afresh. If that cuts far fewer edges, claim every cluster."""
        chunks, clustering = self._chunks, self.clustering
        graph = yield from repair.partition((yield from chunks.arange(size)), None)
        crossing = yield from graph.crossing(repair.result.cluster, chunks)
        fresh_cut = (yield from chunks.sum((yield from chunks.take(graph.copies, crossing)))) // 2
        self._survey = None
        if not policy.is_much_worse(min(cut, clustering.cut_count), fresh_cut, edges):
            return False
        self.events["overhaul"] += 1
        for other in [each for each in self.repairs if each is not repair]:
            self._end(other)
        for cluster in clustering.owner:
            cluster.claimant = repair
        for vertex in range(size, len(clustering.owner)):
            repair.note_vertex(vertex)
        self.meter.left -= len(clustering.owner) // BULK
        yield from repair.prepare(graph, repair)
        return (yield from repair.catch_up())

    def _work_in_background(self, own: Iterable[object]) -> None:
        """Half of the pace goes to the repairs of the update's own clusters, so that they end
        before their pruners wear out. The rest goes to the newest, so that a long one holds up no
        other.
        """
        clustering, pace = self.clustering, self.limits.pace
        is_due = self.updates >= self.survey_due or clustering.cut_count > self._survey_cut
        if is_due and not self._survey:
            self._plan_survey()
            edges = clustering.edge_count
            if policy.is_much_worse(clustering.cut_count, 0, edges):
                self._survey = repair = self._new_repair()
                steps = self._surveyed(repair, len(clustering.owner), edges, clustering.cut_count)
                self.repairs[repair] = steps
                self.events["survey"] += 1
        urgent = [each for each in own if isinstance(each, Repair)]
        for repair in urgent:
            if repair in self.repairs:
                self._advance(repair, pace // (2 * len(urgent)))
        while self.repairs and self._background_work < pace:
            self._advance(next(reversed(self.repairs)), pace - self._background_work)
        self._cleanup.run(pace // 8)

    def _advance(self, repair: Repair, allowance: int) -> None:
        before = self.meter.work
        self.meter.grant(allowance)
        try:
            next(self.repairs[repair])
            self._background_work += self.meter.work - before
        except StopIteration as end:
            self._background_work += self.meter.work - before
            if end.value:
                self._hand_over(repair, None)
                self._settle()
            else:
                self._end(repair)

    def _hand_over(self, repair: Repair, claimant: Claimant | None) -> None:
        self.proved.append((repair.step, repair.vertices, repair.result))
        done = repair.hand_over(claimant)
        self._end(repair)
        self.events["repair"] += 1
        self.events["renewal"] += len(done.replaced)
        for pruner in done.replaced:
            self._cleanup.add(pruner.free(self._chunks))
        for cluster in done.left_over, *done.unproved:
            self._cut_into_components(cluster)

    def _end(self, repair: Repair) -> None:
        self.repairs.pop(repair, None)
        self._cleanup.add(repair.free())
