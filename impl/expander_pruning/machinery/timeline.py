"""What happened at each step, so that any past core can be read."""

from array import array
from bisect import bisect_right

from expander_pruning.machinery.adjacency import Adjacency

NEVER = 2**31 - 1


class Timeline:
    """Steps are numbered from 1. The snapshot of step t is the core after it."""

    def __init__(self, graph: Adjacency) -> None:
        self.graph = graph
        self.deleted = array("q")
        """The edge that each step deleted."""
        self.first_deleted_at = graph.repeated(array("i", [NEVER]), len(graph.head))
        self.proposed_at = graph.repeated(array("i", [NEVER]), graph.size)
        """A background job writes its future step here, so that its swap has nothing to write."""
        self.proposals: dict[int, array[int]] = {}
        """For a step, a list that includes every vertex that it proposed."""
        self.core_volume = array("q", [graph.volume])
        """The volume of the core after each step."""
        self.published = graph.repeated(bytearray(1), graph.size)
        self.publication_order = array("i")
        self._parallel_deleted_at: dict[int, array[int]] = {}

    @property
    def step(self) -> int:
        return len(self.deleted)

    def record(self, arc: int) -> None:
        """Begin the step that deletes one copy of an edge."""
        graph = self.graph
        edge = graph.edge(arc)
        self.deleted.append(edge)
        if self.first_deleted_at[edge] == NEVER:
            self.first_deleted_at[edge] = self.first_deleted_at[graph.twin[edge]] = self.step
        if graph.copies[edge] > 1:
            self._parallel_deleted_at.setdefault(edge, array("i")).append(self.step)

    def publish(self, vertex: int) -> None:
        self.published[vertex] = True
        self.publication_order.append(vertex)

    def is_pending(self, vertex: int) -> bool:
        return self.proposed_at[vertex] <= len(self.deleted) and not self.published[vertex]

    def copies(self, arc: int, step: int) -> int:
        """How many of an edge's copies are left after a step."""
        copies = self.graph.copies[arc]
        if self.first_deleted_at[arc] > step:
            return copies
        if copies == 1:
            return 0
        return copies - bisect_right(self._parallel_deleted_at[self.graph.edge(arc)], step)
