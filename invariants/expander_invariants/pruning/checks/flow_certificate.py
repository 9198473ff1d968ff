"""In the sum of the stack's flows, every pending vertex sends out its degree (Invariant 5.10)."""

from collections.abc import Hashable
from fractions import Fraction
from heapq import heappop, heappush
from typing import Generic, TypeVar

from expander_invariants.pruning.model.audited import PruningCheck
from expander_spec import bounds
from expander_spec.definitions import Quality
from expander_spec.graph import Edge
from expander_spec.limits import Limits

Item = TypeVar("Item", bound=Hashable)
NONE, ONE = Fraction(0), Fraction(1)


class FlowCertificate(PruningCheck):
    name, statement = "flow-certificate", "Invariant 5.10"
    explanation = "Each pending vertex sends its degree into the core, over live edges."
    quality: Quality
    """Of the sum, at the last step that left a vertex pending."""

    def take_limits(self, limits: Limits) -> None:
        graph, self._unit = self.model.graph, limits.unit
        self._most_load = limits.load
        self._most_sink = limits.depth * bounds.generation_sink(Fraction(limits.routings))
        largest = limits.unit * graph.volume
        self._weakest_source: Greatest[int] = Greatest(largest)
        self._sinks: Greatest[int] = Greatest(largest)
        self.loads: Greatest[Edge] = Greatest(largest)

    def certify(self, core: Fraction) -> Fraction:
        """Returns the expansion that the flows certify, given that of the core."""
        tally, guarantee = self.tally, self.model.promise.guarantee
        self._take_changes()
        weakest = self._weakest_source.top()
        tally.count(vacuous=weakest is None)
        certified = core if weakest is None else self._certified(core, weakest[0], -weakest[1])
        if certified < guarantee:
            claim = "the flows certify the promised expansion"
            tally.fail(claim, (certified, ">=", guarantee), "Lemma 5.3")
        return certified

    def _certified(self, core: Fraction, weakest: int, source: Fraction) -> Fraction:
        tally = self.tally
        if not tally.at_least(source, ONE):
            claim = "a pending vertex sends out at least its degree"
            tally.fail(claim, (source, ">=", 1), vertex=weakest)
        vertex, sink = self._sinks.top() or (weakest, NONE)
        claim = "a vertex absorbs a bounded multiple of its degree"
        tally.at_most(sink, self._most_sink, claim, statement="Definition 5.2", vertex=vertex)
        pair, load = self.loads.top() or ((), NONE)
        claim = "an edge's load is bounded"
        tally.at_most(load, self._most_load, claim, statement="Definition 5.2", edge=list(pair))
        self.quality = Quality(source, sink, load)
        return bounds.certified_expansion(core, source, sink, load)

    def _take_changes(self) -> None:
        graph, stack = self.model.graph, self.model.stack
        if stack.generations:
            stack.changed_edges.add(graph.deletions[-1])
        for pair in sorted(stack.changed_edges):
            self._take_edge(pair)
        for vertex in sorted(stack.changed_vertices):
            self._take_vertex(vertex)
        stack.changed_edges.clear()
        stack.changed_vertices.clear()

    def _take_edge(self, pair: Edge) -> None:
        if not (gross := self.model.stack.gross[pair]):
            self.loads.discard(pair)
        elif copies := self.model.graph.copies(pair):
            self.loads.set(pair, abs(self.model.stack.net[pair]), self._unit * copies)
        else:
            self.tally.fail("flow runs only on live edges", (gross, "==", 0), edge=list(pair))

    def _take_vertex(self, vertex: int) -> None:
        stack = self.model.stack
        sent, degree = stack.sent[vertex], self._unit * self.model.graph.degree[vertex]
        if self.model.graph.published[vertex] and (entering := stack.entering[vertex]):
            self.tally.fail("no flow enters a pruned vertex", (entering, "==", 0), vertex=vertex)
        if vertex in stack.owner:
            self._weakest_source.set(vertex, -sent, degree)
        else:
            self._weakest_source.discard(vertex)
        if sent < 0:
            self._sinks.set(vertex, -sent, degree)
        else:
            self._sinks.discard(vertex)


class Greatest(Generic[Item]):
    """The greatest of many changing ratios: a heap that drops outdated entries as they surface."""

    def __init__(self, largest_denominator: int) -> None:
        # Two different ratios are at least 1/largest² apart, so this many bits keep their order.
        self._bits = 2 * largest_denominator.bit_length()
        self._current: dict[Item, tuple[int, Item, int, int]] = {}
        self._heap: list[tuple[int, Item, int, int]] = []

    def set(self, item: Item, numerator: int, denominator: int) -> None:
        entry = (-numerator << self._bits) // denominator, item, numerator, denominator
        if self._current.get(item) != entry:
            self._current[item] = entry
            heappush(self._heap, entry)

    def discard(self, item: Item) -> None:
        self._current.pop(item, None)

    def top(self) -> tuple[Item, Fraction] | None:
        heap = self._heap
        while heap and self._current.get(heap[0][1]) is not heap[0]:
            heappop(heap)
        return (heap[0][1], Fraction(*heap[0][2:])) if heap else None
