"""The most that a stack's flows can come to put on a vertex or an edge, from their routings."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from math import floor
from typing import NamedTuple
from weakref import WeakKeyDictionary

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.model.stack import is_arc
from expander_spec import bounds, counter
from expander_spec.graph import Edge, edge
from expander_spec.limits import Limits
from expander_spec.state import Arc, Generation


class Congestion(NamedTuple):
    """One generation's amounts on each vertex and edge, in whole units."""

    sinks: Counter[int]
    loads: Counter[Edge]
    sink: int
    load: int
    """The greatest totals with the generations below it, per degree and per copy."""


class StackTotals:
    """A worse flow would justify more bursts, so each routing is held to the algorithm's limits."""

    def __init__(self, tally: Tally, graph: LiveGraph, limits: Limits) -> None:
        self._tally, self._graph, self._limits = tally, graph, limits
        self._congestion: WeakKeyDictionary[Generation, Congestion] = WeakKeyDictionary()

    def of(self, stack: Sequence[Generation]) -> list[Congestion]:
        congestion: list[Congestion] = []
        for generation in stack:
            if generation not in self._congestion:
                self._congestion[generation] = self._congestion_of(generation, congestion)
            congestion.append(self._congestion[generation])
        return congestion

    def core_sink(self, stack: Sequence[Congestion], pending: Container[int]) -> int:
        """The greatest total at a vertex of the core that the top generation's flow enters."""
        *below, top = stack
        published = self._graph.published
        sinks = {v: n for v, n in top.sinks.items() if v not in pending and not published[v]}
        return self._greatest(sinks, below)

    def routings(self, generation: Generation) -> Iterator[tuple[int, list[Arc]]]:
        """Each routing's snapshot and arcs. A stage makes one, and so does the step itself."""
        routings, created = generation.routings, generation.created
        period = counter.window(created)
        most = max(1, self._limits.staged * (period.bit_length() - 1))
        shaped = all(created - period <= at < created and count > 0 for at, count in routings)
        covered = sum(count for _, count in routings) == len(generation.arcs)
        whole = all(is_arc(self._graph, arc) for arc in generation.arcs)
        if not (shaped and covered and whole and 0 < len(routings) <= most):
            self._tally.fail("a generation shows the routings behind its flow", created=created)
        arcs = iter(generation.arcs)
        return ((snapshot, list(islice(arcs, count))) for snapshot, count in routings)

    def _congestion_of(self, generation: Generation, below: Sequence[Congestion]) -> Congestion:
        degree, sinks, loads = self._graph.degree, Counter[int](), Counter[Edge]()
        for snapshot, arcs in self.routings(generation):
            absorbed = absorbed_by(arcs)
            for head in {arc.head for arc in arcs}:
                claim = "a routing leaves at most a degree on a vertex"
                most = self._limits.unit * degree[head]
                self._tally.at_most(absorbed[head], most, claim, vertex=head)
                sinks[head] += max(0, absorbed[head]) + degree[head]
            sources = {(-amount, degree[v]) for v, amount in absorbed.items()}
            densest = max(Fraction(*source) for source in sources)
            loads.update(self._loads(snapshot, arcs, max(Fraction(self._limits.unit), densest)))
        sink = self._greatest(sinks, below)
        load = max(amount + sum(each.loads[e] for each in below) for e, amount in loads.items())
        if below:
            sink, load = max(sink, below[-1].sink), max(load, below[-1].load)
        return Congestion(sinks, loads, sink, load)

    def _loads(self, snapshot: int, arcs: Sequence[Arc], source: Fraction) -> dict[Edge, int]:
        graph, loads = self._graph, dict[Edge, int]()
        capacity = floor(2 * bounds.routing_capacity(self._limits.core_expansion, source))
        deleted_since = Counter(graph.deletions[snapshot:])
        for tail, head, flow in arcs:
            pair = edge(tail, head)
            copies = graph.copies(pair) + deleted_since[pair]
            if pair in loads or not 0 < flow <= capacity * copies:
                claim = "a routing has one arc on an edge, within its capacity"
                self._tally.fail(claim, edge=list(pair), flow=flow)
            loads[pair] = -(-flow // copies)
        return loads

    def _greatest(self, sinks: Mapping[int, int], below: Sequence[Congestion]) -> int:
        degree = self._graph.degree
        totals = ((v, n + sum(each.sinks[v] for each in below)) for v, n in sinks.items())
        return max((-(-total // degree[v]) for v, total in totals), default=0)


def absorbed_by(arcs: Iterable[Sequence[int]]) -> Counter[int]:
    """Each vertex's inflow less its outflow, from (tail, head, flow)."""
    absorbed = Counter[int]()
    for tail, head, flow in arcs:
        absorbed[tail] -= flow
        absorbed[head] += flow
    return absorbed
