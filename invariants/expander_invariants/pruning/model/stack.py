"""The stack of generations and the sum of their flows, recomputed from the arcs."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_spec import limits
from expander_spec.graph import Edge, edge
from expander_spec.state import Arc, Generation, Revision


class Followed:
    """A generation, with the flow that each arc has now. A dead arc has 0."""

    def __init__(self, record: Generation) -> None:
        self.record = record
        self.pending = len(record.members)
        self.quotas = (0, 0, 0)
        self.flows = [0] * len(record.arcs)
        self.revision: Revision | None = None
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
    """Faults in the records themselves are laid at the door of `tally`."""

    def __init__(self, graph: LiveGraph, tally: Tally) -> None:
        self._graph, self._tally = graph, tally
        self.generations: list[Followed] = []
        self.owner: dict[int, Followed] = {}
        """Of each pending vertex."""
        self.sent: Counter[int] = Counter()
        self.entering: Counter[int] = Counter()
        self.net: Counter[Edge] = Counter()
        self.gross: Counter[Edge] = Counter()
        self.changed_vertices: set[int] = set()
        self.changed_edges: set[Edge] = set()

    def pop(self) -> Followed:
        followed = self.generations.pop()
        for position in range(len(followed.flows)):
            self._set(followed, position, 0)
        return followed

    def push(self, record: Generation, just_published: Iterable[int]) -> None:
        """The vertices that this step publishes still count as pending, until `publish`."""
        graph = self._graph
        for arc in record.arcs:
            if not is_arc(graph, arc):
                self._tally.fail("an arc joins two vertices with a whole flow", arc=repr(arc[2]))
        followed, waiting = Followed(record), set(just_published)
        self.generations.append(followed)
        for position, (tail, _, flow) in enumerate(record.arcs):
            if not graph.published[tail] or tail in waiting:
                self._set(followed, position, flow)
        self.owner.update(dict.fromkeys(record.members, followed))
        self.changed_vertices |= record.members
        if record.window:
            followed.quotas = self._quotas(record, record.window)

    def revise(self, followed: Followed, latest: Revision | None) -> None:
        revisions, revision = [], latest
        while revision is not None and revision is not followed.revision:
            revisions.append(revision)
            revision = revision.previous
        followed.revision = latest
        for revision in reversed(revisions):
            for position, flow in revision.flows.items():
                if not (_is_amount(position) and position < len(followed.flows)):
                    self._tally.fail("a revision names an arc of its generation")
                tail, head, _ = followed.record.arcs[position]
                if self._graph.published[tail]:
                    continue
                if not (_is_amount(flow) and flow <= followed.flows[position]):
                    claim = "the flow on an arc only falls, and stays whole and not negative"
                    was = followed.flows[position]
                    self._tally.fail(claim, edge=[tail, head], before=was, after=repr(flow))
                self._set(followed, position, flow)

    def publish(self, vertex: int) -> None:
        if owner := self.owner.pop(vertex, None):
            owner.pending -= 1
        self.changed_vertices.add(vertex)
        for followed in self.generations:
            for position in followed.out_of.get(vertex, ()):
                self._set(followed, position, 0)

    def share(self, pair: Edge, copies: int) -> int:
        """The whole units that one of so many parallel edges carries."""
        return sum(
            -(-followed.flows[position] // copies)
            for followed in self.generations
            for position in followed.on_edge.get(pair, ())
        )

    def _quotas(self, record: Generation, window: int) -> tuple[int, int, int]:
        flows = [sum(each.routed_in[v] for v in record.members) for each in self.generations]
        arcs = sum(each.arcs_in[v] for each in self.generations for v in record.members)
        return limits.quotas(len(record.members), sum(flows[:-1]), sum(flows) + arcs, window)

    def _set(self, followed: Followed, position: int, flow: int) -> None:
        if change := flow - followed.flows[position]:
            tail, head, _ = followed.record.arcs[position]
            pair = edge(tail, head)
            followed.flows[position] = flow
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
