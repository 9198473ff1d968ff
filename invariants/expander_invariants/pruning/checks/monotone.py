"""A vertex goes from the core to pending to published, once and for good."""

from collections.abc import Collection, Iterable

from expander_invariants.pruning.model.audited import PruningCheck


class Monotone(PruningCheck):
    name, statement = "monotone", "Theorem 1.3"
    explanation = "A vertex is pruned once and for good; every other one is pending or in the core."

    def publish(self, vertices: Iterable[int]) -> None:
        self.tally.count()
        for vertex in vertices:
            if not self.model.graph.has_vertex(vertex):
                self.tally.fail("what is pruned is a vertex of the graph", returned=repr(vertex))
            if self.model.graph.published[vertex]:
                self.tally.fail("a vertex is pruned only once", vertex=vertex)
            self.model.graph.publish(vertex)

    def check_removable(self, vertices: Iterable[int], removed: bytearray) -> None:
        for vertex in vertices:
            if not self.model.graph.has_vertex(vertex):
                self.tally.fail("a level gives up vertices of the graph", returned=repr(vertex))
            if removed[vertex]:
                self.tally.fail("no two levels give up the same vertex", vertex=vertex)

    def check_still_removed(self, vertices: Iterable[int], removed: bytearray) -> None:
        for vertex in vertices:
            if not removed[vertex]:
                self.tally.fail("a rebuild carries all that was given up before", vertex=vertex)

    def partition(
        self, given_up: Iterable[int] | None, members: frozenset[int], published: Collection[int]
    ) -> set[int]:
        """Check that pending and core partition the remainder, and return what is newly proposed.

        `given_up` includes all that left the core at this step, if the engine shows its core.
        """
        proposed_at, tally = self.model.proposed_at, self.tally
        for vertex in members:
            if not self.model.graph.has_vertex(vertex) or vertex in proposed_at:
                tally.fail("a generation's members come from the core", returned=repr(vertex))
        accounted = {vertex for vertex in published if vertex not in proposed_at} | members
        if given_up is not None:
            new = {vertex for vertex in given_up if vertex not in proposed_at}
            if stray := accounted - new:
                tally.fail("no vertex of the core is pending or pruned", vertex=min(stray))
            if lost := new - accounted:
                tally.fail("what the core gives up is pending or pruned", vertex=min(lost))
        for vertex in accounted:
            proposed_at[vertex] = self.model.graph.step
            self.model.proposed_volume += self.model.graph.degree[vertex]
        return accounted
