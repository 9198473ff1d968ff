"""One generation's flow, and the forest along which it is backtracked (Algorithms 2 and 4).

Each vertex has at most one linked arc into it, and a cycle is cancelled before a link would close
it. So the linked arcs form a forest, and the path back from any vertex is one dynamic-tree query.
"""

from collections import Counter
from collections.abc import Iterator

from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.pruning.delay.forest import Forest
from expander_pruning.pruning.delay.paths import UNBOUNDED
from expander_spec.state import Arc, Revision

NO_ARC = -1


class Certificate:
    """Arcs of flow, numbered as they are added. Parallel arcs and cycles are fine.

    An arc is **unseen** until its head, as a root, examines it. It is then linked into the forest,
    with its tail as the parent, or discarded. An arc is dead once its flow is 0 or its tail is
    published. Dead arcs are removed lazily, when an operation comes across them.
    """

    def __init__(self, meter: Meter, events: Counter[str]) -> None:
        self._meter, self._events = meter, events
        self.published: bytearray | None = None
        """None while the flow is being built on snapshots, when no tail counts as published."""
        self.edge: list[int] = []
        self.tail: list[int] = []
        self.head: list[int] = []
        self._routed: list[int] = []
        self._flow: list[int] = []
        """For a linked arc the forest has the current value."""
        self.unseen: dict[int, int] = {}
        """Each vertex's newest unseen arc. `_earlier_into` leads to the others."""
        self._earlier_into: list[int] = []
        self._on_edge: dict[int, int] = {}
        self._earlier_on_edge: list[int] = []
        self.sent: dict[int, int] = {}
        """Each vertex's net outflow. A dead arc counts until it is removed."""
        self.routed_in: dict[int, int] = {}
        self.arcs_in: dict[int, int] = {}
        self._forest = Forest(meter)
        self._node: dict[int, int] = {}
        self._vertex = [-1]
        self._linked: dict[int, int] = {}
        self._changed: set[int] | None = None
        self._revision: Revision | None = None

    def add(self, edge: int, tail: int, head: int, flow: int) -> None:
        arc = len(self.tail)
        self.edge.append(edge)
        self.tail.append(tail)
        self.head.append(head)
        self._routed.append(flow)
        self._flow.append(flow)
        self._earlier_into.append(self.unseen.get(head, NO_ARC))
        self._earlier_on_edge.append(self._on_edge.get(edge, NO_ARC))
        self.unseen[head] = self._on_edge[edge] = arc
        self.sent[tail] = self.sent.get(tail, 0) + flow
        self.sent[head] = self.sent.get(head, 0) - flow
        self.routed_in[head] = self.routed_in.get(head, 0) + flow
        self.arcs_in[head] = self.arcs_in.get(head, 0) + 1

    def losses(self, edge: int, copies: int) -> Iterator[tuple[int, int]]:
        """Yield the arcs on an edge, each with the flow that it has yet to lose because one of
        `copies` parallel edges is deleted. An arc is repeated until the caller has removed that
        flow."""
        arc = self._on_edge.get(edge, NO_ARC)
        while arc != NO_ARC:
            self._meter.left -= 1
            kept = self.flow(arc) * (copies - 1) // copies
            while (extra := self.flow(arc) - kept) > 0:
                yield arc, extra
            arc = self._earlier_on_edge[arc]

    def flow(self, arc: int) -> int:
        """0 for a dead arc."""
        if self.published and self.published[self.tail[arc]]:
            return 0
        return self._stored_flow(arc)

    def linked_arc(self, vertex: int) -> int:
        """The live linked arc into a vertex, or NO_ARC."""
        arc = self._linked.get(vertex, NO_ARC)
        if arc != NO_ARC and not self.flow(arc):
            self._unlink(vertex)
            return NO_ARC
        return arc

    def has_inflow(self, vertex: int) -> bool:
        self._meter.left -= 1
        return self.linked_arc(vertex) != NO_ARC or vertex in self.unseen

    def trace(self, vertex: int) -> tuple[int, int]:
        """The root that live linked arcs lead back to, and the least flow on the way."""
        while vertex in self._linked:
            least, cheapest, root = self._forest.cheapest(self._node[vertex])
            if not least:
                self._unlink(self._vertex[cheapest])
            elif self.published and self.published[self._vertex[root]]:
                self._unlink(self._vertex[self._forest.below_root(self._node[vertex])])
            else:
                return self._vertex[root], least
        return vertex, UNBOUNDED

    def take(self, arc: int, root: int, amount: int) -> None:
        """Take flow off a live arc, and off the way to the `root` that its tail was traced to."""
        head = self.head[arc]
        if self._linked.get(head) == arc:
            self._lower(head, amount)
        else:
            self._lower(self.tail[arc], amount)
            self._flow[arc] -= amount
            if self._changed is not None:
                self._changed.add(arc)
        self.sent[root] -= amount
        self.sent[head] += amount

    def examine(self, root: int) -> None:
        """Link or discard an unseen arc into a root, after cancelling any cycle that it closes."""
        self._meter.left -= 1
        arc = self.unseen.pop(root)
        if self._earlier_into[arc] != NO_ARC:
            self.unseen[root] = self._earlier_into[arc]
        if self.flow(arc):
            top, least = self.trace(self.tail[arc])
            if top == root:
                self._events["cycle"] += 1
                self.take(arc, root, min(least, self._flow[arc]))
                self.trace(self.tail[arc])
        if self.flow(arc):
            self._linked[root] = arc
            self._forest.link(self._node_of(root), self._node_of(self.tail[arc]), self._flow[arc])
        else:
            self._discard(arc)

    def check(self) -> None:
        """Recompute what the evidence does not show. Costs no work."""
        left, sent = self._meter.left, dict.fromkeys(self.sent, 0)
        self._forest.check()
        for arc, (tail, head) in enumerate(zip(self.tail, self.head, strict=True)):
            flow = self._stored_flow(arc)
            sent[tail] += flow
            sent[head] -= flow
        self._meter.left, gone = left, self.published
        for vertex, amount in sent.items():
            assert (gone and gone[vertex]) or amount == self.sent[vertex], "an outflow is wrong"

    def release(self) -> Steps[None]:
        lists = self.edge, self.tail, self.head, self._routed, self._flow, self._vertex
        yield from self._meter.release(*lists, self._earlier_into, self._earlier_on_edge)
        yield from self._meter.release(self.unseen, self._on_edge, self._node, self._linked)
        yield from self._meter.release(self.sent, self.routed_in, self.arcs_in)
        yield from self._meter.release(*self._forest.containers())

    def arcs(self) -> tuple[Arc, ...]:
        return tuple(map(Arc, self.tail, self.head, self._routed))

    def revision(self) -> Revision | None:
        """The flows that have fallen since this was last asked. Asking costs no work."""
        left = self._meter.left
        if self._changed is None:
            now = map(self._stored_flow, range(len(self.tail)))
            flows = {arc: flow for arc, flow in enumerate(now) if flow != self._routed[arc]}
        else:
            flows = {arc: self._stored_flow(arc) for arc in sorted(self._changed)}
        self._meter.left, self._changed = left, set()
        if flows:
            self._revision = Revision(self._revision, flows)
        return self._revision

    def _stored_flow(self, arc: int) -> int:
        head = self.head[arc]
        if self._linked.get(head) == arc:
            return self._forest.cost(self._node[head])
        return self._flow[arc]

    def _lower(self, vertex: int, amount: int) -> None:
        if vertex in self._linked:
            self._forest.lower(self._node[vertex], amount)
        while self._changed is not None and vertex in self._linked:
            self._changed.add(self._linked[vertex])
            vertex = self.tail[self._linked[vertex]]

    def _unlink(self, vertex: int) -> None:
        arc = self._linked.pop(vertex)
        self._flow[arc] = self._forest.cut(self._node[vertex])
        self._discard(arc)

    def _discard(self, arc: int) -> None:
        self.sent[self.head[arc]] += self._flow[arc]
        self._flow[arc] = 0

    def _node_of(self, vertex: int) -> int:
        if vertex not in self._node:
            self._node[vertex] = self._forest.add()
            self._vertex.append(vertex)
        return self._node[vertex]
