"""Building a generation before it is due, one routing at a time (Algorithm 3, repaired).

After each call of `extend`, the generation's flow is valid in the core of that snapshot, and every
member sends enough. Flow on edges that have since left the core is backtracked and routed again.
"""

from array import array
from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from math import floor

from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.machinery.timeline import NEVER, Timeline
from expander_pruning.pruning.delay.backtracking import backtrack
from expander_pruning.pruning.delay.certificate import Certificate
from expander_pruning.pruning.delay.generation import Generation
from expander_pruning.pruning.delay.paths import UNBOUNDED
from expander_pruning.pruning.delay.routing import Routing
from expander_spec import bounds, pacing
from expander_spec.limits import Limits
from expander_spec.state import Routed, Shortfall

RoutingClass = Callable[[Timeline, Meter, int, int, int], Routing]


class Builder:
    """Keeps the generations that are not yet due. `stack` is only read."""

    def __init__(
        self,
        timeline: Timeline,
        meter: Meter,
        limits: Limits,
        stack: list[Generation],
        events: Counter[str],
        routing: RoutingClass,
    ) -> None:
        self.routing = routing
        self._timeline, self._meter, self._limits = timeline, meter, limits
        self._graph, self._stack, self._events = timeline.graph, stack, events
        self._position = timeline.graph.repeated(array("i", [0]), timeline.graph.size)
        self._reach = pacing.reach(limits.core_expansion, timeline.graph.volume)
        staged = Fraction(limits.staged)
        self._reserves = [int(bounds.reserve(Fraction(i), staged)) for i in range(limits.depth + 1)]
        self.future: dict[int, Generation] = {}

    def extend(self, due: int, cut: Iterable[int], snapshot: int, routed: bool) -> Steps[None]:
        """Admit a cut to the generation of step `due`, and make its flow valid on a snapshot."""
        generation = self.future.get(due)
        known = len(generation.admitted) if generation else 0
        for vertex in cut:
            if self._timeline.proposed_at[vertex] > due:
                generation = self.admit(due, vertex)
            self._meter.left -= 1
            if self._meter.left <= 0:
                yield
        if generation is None or generation.shortfall or not routed:
            return
        source: dict[int, int] = {}
        yield from self._catch_up(generation, snapshot, source)
        if source:
            self._events["repair"] += 1
        generation.forget_retired()
        for late in self._still_pending_at(due)[len(generation.older) :]:
            yield from self._adopt(generation, late, source)
        for position in range(known, len(generation.admitted)):
            source[generation.admitted[position]] = UNBOUNDED
            self._meter.left -= 1
            if self._meter.left <= 0:
                yield
        if source:
            yield from self._route(generation, snapshot, source)

    def admit(self, due: int, vertex: int) -> Generation:
        proposed_at, degree = self._timeline.proposed_at, self._graph.degree[vertex]
        if due not in self.future:
            certificate, older = Certificate(self._meter, self._events), self._still_pending_at(due)
            self.future[due] = Generation(due, certificate, older, self._position)
        if proposed_at[vertex] != NEVER:
            self._events["member left"] += 1
            self.future[proposed_at[vertex]].dismiss(vertex, degree)
        generation = self.future[due]
        proposed_at[vertex] = due
        generation.admit(vertex, degree)
        self._meter.left -= 2 + len(generation.older)
        return generation

    def route_degrees(self, generation: Generation, capacity: int) -> None:
        """Claim 2.2's flow: a degree from each member, in the original graph."""
        source = {vertex: self._graph.degree[vertex] for vertex in generation.pending}
        routing = Routing(self._timeline, self._meter, 0, generation.due, 1)
        for vertex, amount in source.items():
            self._meter.finish(routing.supply(vertex, amount))
        self._meter.finish(self._add_routing(generation, routing, source, capacity, capacity))

    def _still_pending_at(self, due: int) -> list[Generation]:
        """The generations that may still be pending at step `due`. The stack pops only from the
        top, so one with a longer window also keeps the older ones alive."""
        return [
            each
            for place, each in enumerate(self._stack)
            if each.due + (each.window or NEVER) > due or self._limits.is_patient(place, due - 1)
        ]

    def _adopt(
        self, generation: Generation, late: Generation, source: dict[int, int]
    ) -> Steps[None]:
        """Account for a generation that joined the stack after this one was begun, and add to
        `source` what the members must send to make up for the flow that they get from it."""
        graph, meter, flow = self._graph, self._meter, late.certificate
        owed: dict[int, int] = {}
        with generation.adopting(late, owed):
            for edge, head in zip(flow.edge, flow.head, strict=False):
                if late.retired:
                    break
                if self._timeline.proposed_at[head] == generation.due:
                    generation.recount(head)
                generation.sinks.recount(head, graph.degree[head])
                generation.loads.recount(edge, 1)
                meter.left -= 2 + len(generation.older)
                if meter.left <= 0:
                    yield
        self._events["adoption"] += 1
        while owed:
            member, amount = owed.popitem()
            source[member] = source.get(member, 0) + amount
            self._events["top-up"] += 1
            meter.left -= 1
            if meter.left <= 0:
                yield

    def _catch_up(self, generation: Generation, snapshot: int, paid: dict[int, int]) -> Steps[None]:
        """Backtrack the flow on all that has left the core since the last snapshot."""
        since, generation.snapshot = generation.snapshot, snapshot
        if not generation.certificate.tail:
            return
        for step in range(since + 1, snapshot + 1):
            yield from self._clear_deletion(generation, step, paid)
            for vertex in self._timeline.proposals.get(step, ()):
                yield from self._clear_vertex(generation, vertex, paid)

    def _clear_deletion(
        self, generation: Generation, step: int, paid: dict[int, int]
    ) -> Steps[None]:
        edge = self._timeline.deleted[step - 1]
        return self._clear(generation, edge, self._timeline.copies(edge, step - 1), paid)

    def _clear_vertex(
        self, generation: Generation, vertex: int, paid: dict[int, int]
    ) -> Steps[None]:
        graph = self._graph
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            yield from self._clear(generation, graph.edge(arc), 1, paid)

    def _clear(
        self, generation: Generation, edge: int, copies: int, paid: dict[int, int]
    ) -> Steps[None]:
        """Backtrack the share of one of an edge's copies, and note what members pay as sources."""
        certificate, meter = generation.certificate, self._meter
        for arc, extra in certificate.losses(edge, copies):
            payer, amount, as_source, _ = backtrack([certificate], 0, arc, extra, lambda v: False)
            if as_source and self._timeline.proposed_at[payer] == generation.due:
                paid[payer] = paid.get(payer, 0) + amount
            if meter.left <= 0:
                yield
        meter.left -= 1
        if meter.left <= 0:
            yield

    def _route(self, generation: Generation, snapshot: int, source: dict[int, int]) -> Steps[None]:
        """Route what each member is owed, but never more than it would get if it joined now."""
        unit, degree = self._limits.unit, self._graph.degree
        routing = self.routing(self._timeline, self._meter, snapshot, generation.due, unit)
        densest = unit, 1
        for vertex, owed in source.items():
            source[vertex] = amount = min(owed, self._joining_source(generation, vertex))
            if amount * densest[1] > densest[0] * degree[vertex]:
                densest = amount, degree[vertex]
            yield from routing.supply(vertex, amount)
        needed = bounds.routing_capacity(self._limits.core_expansion, Fraction(*densest))
        limit = floor(2 * needed)
        yield from self._add_routing(generation, routing, source, routing.first_capacity(), limit)

    def _joining_source(self, generation: Generation, vertex: int) -> int:
        older = len(generation.below())
        self._meter.left -= 1 + older
        reserve = self._reserves[older] * self._limits.unit * self._graph.degree[vertex]
        return reserve + generation.absorbed(vertex)

    def _add_routing(
        self,
        generation: Generation,
        routing: Routing,
        source: dict[int, int],
        capacity: int,
        limit: int,
    ) -> Steps[None]:
        certificate, copies = generation.certificate, self._timeline.copies
        known, snapshot = len(certificate.tail), generation.snapshot

        def add(edge: int, tail: int, head: int, flow: int) -> None:
            certificate.add(edge, tail, head, flow)
            generation.loads.add(edge, -(-flow // copies(edge, snapshot)), 1)
            self._meter.left -= len(generation.older)
            if self._timeline.proposed_at[head] == generation.due:
                generation.own_operations += flow + 1

        outside = self._timeline.core_volume[generation.snapshot] - generation.volume
        enough = routing.total <= self._limits.unit * outside
        if enough and (yield from routing.route(capacity, limit, self._reach)):
            yield from routing.emit_arcs(add)
            yield from routing.note_sinks(generation.sinks)
            generation.routings.append(Routed(snapshot, len(certificate.tail) - known))
            yield from self._meter.release(source)
        else:
            generation.shortfall = Shortfall(generation.snapshot, source)
        yield from routing.release()
