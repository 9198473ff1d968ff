"""A step may go past its quota or its pace only for a cause, and only as far as that explains.

There are four causes. A ball is trapped: its demand exceeds what its edges can carry. The deleted
edge carried a pending vertex's flow, which is backtracked. A search that could not wait had to pass
many full sinks. Or a vertex with more edges than the pace allows for is pruned.
"""

from collections.abc import Iterable

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.model.one_flow import FlowReplay
from expander_invariants.pruning.observation import Observation
from expander_spec.state import Burst, Trap

PER_ARC = 4
"""A phase of a flow scans an arc to find its layers, to descend, and to come back."""


class Causes:
    """Of one step. Make it before the replay publishes the step's vertices, and ask it after."""

    def __init__(self, replay: FlowReplay, seen: Observation, lost: int) -> None:
        """`lost` is the flow that a pending end sent along the deleted edge."""
        self._replay, self._graph, self._lost = replay, replay.graph, lost
        self._position = {vertex: at for at, vertex in enumerate(seen.pruned)}
        self._was_pending = replay.pending.intersection(seen.pruned)

    def recourse(self, burst: Burst | None, tally: Tally) -> int:
        """The most vertices that the step may prune."""
        allowed = self._replay.constants.quota
        if burst is None:
            return allowed
        end = 0
        for trap in burst.traps:
            if not end <= trap.first < trap.first + trap.pruned <= len(self._position):
                tally.fail("each trapped ball accounts for its own part of what a step prunes")
            end = trap.first + trap.pruned
            self._check_trap(trap, tally)
        claim = "backtracking prunes at most a pending vertex for each unit of the deleted flow"
        tally.at_most(burst.backtracked, min(self._lost, len(self._was_pending)), claim)
        return allowed + max(0, burst.backtracked) + sum(trap.pruned for trap in burst.traps)

    def work(self, burst: Burst | None, tally: Tally) -> int:
        """The most work that the step may do."""
        allowed, graph = self._replay.constants.pace, self._graph
        if burst is None:
            return allowed
        full = self._with_full_sinks(burst, tally)
        # A step holds twice, and again after each trap. A flow has fewer phases than vertices.
        holds = (2 + len(burst.traps)) * len(full) * PER_ARC * _arcs(graph, full)
        walks = burst.backtracked * _arcs(graph, burst.scanned)
        return allowed + _arcs(graph, self._position) + holds + walks

    def _check_trap(self, trap: Trap, tally: Tally) -> None:
        """At the moment before its vertices went.

        The slow flow may run into the core's vertices with σ on each edge, and runs with σ from a
        pending vertex into the core. The fast flow adds the rest of the capacity.
        """
        replay, graph, constants = self._replay, self._graph, self._replay.constants
        ball, fast = trap.ball, constants.capacity - constants.source
        if strays := [v for v in ball if not graph.has_vertex(v) or self._is_gone(v, trap)]:
            tally.fail("a trapped ball is part of the remainder", returned=repr(strays[0]))
        going = (v for v, at in self._position.items() if 0 <= at - trap.first < trap.pruned)
        if strays := [vertex for vertex in going if vertex not in ball]:
            tally.fail("what is pruned for a trapped ball is part of it", vertex=strays[0])
        demand = carried = 0
        for vertex in ball:
            edges = [row for row in replay.edges_at(vertex) if not self._is_gone(row[0], trap)]
            leaving = [row for row in edges if row[0] not in ball]
            degree = graph.degree[vertex]
            if self._is_pending(vertex):
                demand += constants.pending_demand(degree, self._to_core(edges))
                carried += fast * _count(leaving) + constants.source * self._to_core(leaving)
            else:
                lost = replay.original_ends[vertex] - _count(edges)
                demand += constants.core_demand(degree, lost)
                carried += (fast - constants.source) * _count(leaving)
        if demand <= carried:
            claim = "a ball goes at once only if its demand exceeds what its edges can carry"
            tally.fail(claim, (demand, ">", carried), vertices=sorted(ball))

    def _with_full_sinks(self, burst: Burst, tally: Tally) -> list[int]:
        """Of the scanned vertices. Any other must be a pending one that backtracking walked over.

        A neighbour's going may have freed a sink that was full when it was passed.
        """
        replay, graph, full = self._replay, self._graph, []
        freed = {other for vertex in self._position for other in graph.neighbours[vertex]}
        for vertex in burst.scanned:
            if not graph.has_vertex(vertex):
                tally.fail("a search passes vertices of the graph", returned=repr(vertex))
            if vertex in self._position or (
                not graph.published[vertex]
                and (vertex in freed or replay.sent(vertex) <= replay.demand(vertex))
            ):
                full.append(vertex)
            elif not (burst.backtracked and vertex in replay.pending):
                tally.fail("a search that overruns the pace passes only full sinks", vertex=vertex)
        return full

    def _is_gone(self, vertex: int, trap: Trap) -> bool:
        return bool(self._graph.published[vertex]) and self._position.get(vertex, -1) < trap.first

    def _is_pending(self, vertex: int) -> bool:
        return vertex in self._replay.pending or vertex in self._was_pending

    def _to_core(self, edges: list[tuple[int, int]]) -> int:
        return sum(copies for other, copies in edges if not self._is_pending(other))


def _count(edges: list[tuple[int, int]]) -> int:
    return sum(copies for _, copies in edges)


def _arcs(graph: LiveGraph, vertices: Iterable[int]) -> int:
    """One for each vertex, and one for each of its neighbours."""
    return sum(1 + len(graph.neighbours[vertex]) for vertex in vertices)
