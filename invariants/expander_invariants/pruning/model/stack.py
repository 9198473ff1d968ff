"""The stack of generations and the sum of their flows, recomputed from the arcs."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.observation import added_since
from expander_spec import counter, limits
from expander_spec.graph import Edge, edge
from expander_spec.state import Arc, Generation, Revision


class TrackedGeneration:
    """A generation, with the flow that each arc has now. A dead arc has 0."""

    def __init__(self, record: Generation) -> None:
        self.record = record
        self.pending = len(record.members)
        self.quotas = (0, 0, 0)
        self.flows = [0] * len(record.arcs)
        self.revision: Revision | None = None
        self.lowered: list[int] = []
        """The positions of the arcs whose flow this step has revised."""
        self.out_of: defaultdict[int, list[int]] = defaultdict(list)
        self.on_edge: defaultdict[Edge, list[int]] = defaultdict(list)
        self.routed_in: Counter[int] = Counter()
        self.arcs_in: Counter[int] = Counter()
        for position, (tail, head, flow) in enumerate(record.arcs):
            self.out_of[tail].append(position)
            self.on_edge[edge(tail, head)].append(position)
            self.routed_in[head] += flow
            self.arcs_in[head] += 1


class Stack:
    """Faults in the records themselves are reported to `tally`."""

    def __init__(self, graph: LiveGraph, tally: Tally) -> None:
        self._graph, self._tally = graph, tally
        self.generations: list[TrackedGeneration] = []
        self.owner: dict[int, TrackedGeneration] = {}
        """Of each pending vertex."""
        self.sent: Counter[int] = Counter()
        self.entering: Counter[int] = Counter()
        self.net: Counter[Edge] = Counter()
        self.gross: Counter[Edge] = Counter()
        self.changed_vertices: set[int] = set()
        self.changed_edges: set[Edge] = set()
        self.depths: list[int] = []
        self.routings: list[int] = []
        """Before each step: the generations on the stack, and the most routings that one had."""
        self._ends: list[int | None] = []

    def most_below(self, is_patient: bool) -> int:
        """The most generations that this step's can have been routed above.

        With the paper's windows, those whose window is still open. A patient generation keeps
        finished ones on the stack, so then it is any that were there while the stages ran.
        """
        if is_patient:
            return max(self.depths[-1 - counter.window(self._graph.step) :], default=0)
        return sum(end is None or end > self._graph.step for end in self._ends)

    def pop(self) -> TrackedGeneration:
        tracked = self.generations.pop()
        for position in range(len(tracked.flows)):
            self._set(tracked, position, 0)
        return tracked

    def push(self, record: Generation, just_published: Iterable[int]) -> None:
        """The vertices that this step publishes still count as pending, until `publish`."""
        graph = self._graph
        for arc in record.arcs:
            if not is_arc(graph, arc):
                self._tally.fail("an arc joins two vertices with a whole flow", arc=repr(arc[2]))
        tracked, waiting = TrackedGeneration(record), set(just_published)
        self.generations.append(tracked)
        self._ends.append(record.window and record.created + record.window)
        for position, (tail, _, flow) in enumerate(record.arcs):
            if not graph.published[tail] or tail in waiting:
                self._set(tracked, position, flow)
        self.owner.update(dict.fromkeys(record.members, tracked))
        self.changed_vertices |= record.members
        if record.window:
            tracked.quotas = self._quotas(record, record.window)

    def revise(self, tracked: TrackedGeneration, latest: Revision | None) -> None:
        revisions = added_since([tracked.revision], latest)
        tracked.revision, tracked.lowered = latest, []
        for revision in revisions:
            for position, flow in revision.flows.items():
                if not (_is_amount(position) and position < len(tracked.flows)):
                    self._tally.fail("a revision names an arc of its generation")
                tail, head, _ = tracked.record.arcs[position]
                tracked.lowered.append(position)
                if self._graph.published[tail]:
                    continue
                if not (_is_amount(flow) and flow <= tracked.flows[position]):
                    claim = "the flow on an arc only falls, and stays whole and not negative"
                    was = tracked.flows[position]
                    self._tally.fail(claim, edge=[tail, head], before=was, after=repr(flow))
                self._set(tracked, position, flow)

    def publish(self, vertex: int) -> None:
        if owner := self.owner.pop(vertex, None):
            owner.pending -= 1
        self.changed_vertices.add(vertex)
        for tracked in self.generations:
            for position in tracked.out_of.get(vertex, ()):
                self._set(tracked, position, 0)

    def share(self, pair: Edge, copies: int) -> int:
        """The whole units that one of so many parallel edges carries."""
        return sum(
            -(-tracked.flows[position] // copies)
            for tracked in self.generations
            for position in tracked.on_edge.get(pair, ())
        )

    def _quotas(self, record: Generation, window: int) -> tuple[int, int, int]:
        flows = [sum(each.routed_in[v] for v in record.members) for each in self.generations]
        arcs = sum(each.arcs_in[v] for each in self.generations for v in record.members)
        return limits.quotas(len(record.members), sum(flows[:-1]), sum(flows) + arcs, window)

    def _set(self, tracked: TrackedGeneration, position: int, flow: int) -> None:
        if change := flow - tracked.flows[position]:
            tail, head, _ = tracked.record.arcs[position]
            pair = edge(tail, head)
            tracked.flows[position] = flow
            self.sent[tail] += change
            self.sent[head] -= change
            self.entering[head] += change
            self.net[pair] += change if tail < head else -change
            self.gross[pair] += change
            self.changed_vertices.update(pair)
            self.changed_edges.add(pair)


def is_arc(graph: LiveGraph, arc: Arc) -> bool:
    tail, head, flow = arc
    return graph.has_vertex(tail) and graph.has_vertex(head) and _is_amount(flow)


def _is_amount(value: object) -> bool:
    return type(value) is int and value >= 0
