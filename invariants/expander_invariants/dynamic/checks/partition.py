"""The clusters partition the vertices, and are what the moves add up to."""

from expander_invariants.dynamic.model import DynamicCheck
from expander_invariants.dynamic.subject import Observation

LOOKUPS, FREE_LOOKUPS = 8, 128
"""All of `clusters` is compared as often as so many lookups an update allow, and at the end."""


class Partition(DynamicCheck):
    name = "partition"
    explanation = "Every vertex is in one cluster. The clusters and the cut agree with the moves."

    def start(self) -> None:
        self._cut = self._compared = 0
        self._last: Observation | None = None

    def step(self, seen: Observation) -> None:
        model, tally, self._last = self.model, self.tally, seen
        tally.count(vacuous=not model.labels)
        if len(model.id_of) < len(model.labels):
            missing = [vertex for vertex in range(len(model.labels)) if vertex not in model.id_of]
            tally.fail("every vertex has moved into a cluster", vertices=missing)
        for vertex in (*model.ends, *(each.vertex for each in model.moved)):
            if seen.cluster_of and seen.cluster_of(model.labels[vertex]) != model.id_of[vertex]:
                tally.fail("cluster_of gives the id of the last move", vertex=vertex)
        if seen.cluster_count != len(model.members):
            sides = seen.cluster_count, "=", len(model.members)
            tally.fail("there are as many clusters as the moves add up to", sides)
        self._cut += self._change_of_cut()
        if seen.cut_count != self._cut:
            sides = seen.cut_count, "=", self._cut
            tally.fail("cut_count is the number of edges between clusters", sides)
        if (model.step - self._compared) * LOOKUPS + FREE_LOOKUPS >= len(model.labels):
            self._compared = model.step
            self.finish()

    def finish(self) -> None:
        model, clusters = self.model, self._last and self._last.clusters
        for number, cluster in (clusters or {}).items():
            found, expected = list(map(model.number, cluster)), model.members.get(number, set())
            if len(found) != len(expected) or expected != set(found):
                claim = "a cluster holds the vertices that have moved to it"
                self.tally.fail(claim, cluster=number, vertices=sorted(expected ^ set(found)))

    def _change_of_cut(self) -> int:
        """By the step's edge, under the old ids, and then by the moves."""
        model, now = self.model, self.model.id_of
        had = {vertex: old for vertex, old, _ in model.moved}
        change = 0
        if model.ends:
            one, other = (had.get(end, now[end]) for end in model.ends)
            change = model.change * (one != other)
        for vertex, old in had.items():
            for neighbour, copies in model.near[vertex].items():
                if neighbour not in had or vertex < neighbour:
                    was_cut = old != had.get(neighbour, now[neighbour])
                    change += copies * ((now[vertex] != now[neighbour]) - was_cut)
        return change
