"""The stack of generations, and what each step does to it (Theorem 5.7, repaired).

Every pending vertex is a net source of the generations' flows, whose sinks are in the core. That
proves that the core and the pending vertices together expand (Lemma 5.3). Each step backtracks the
flow of the deleted edge, and then **drains** each generation: it removes the flow into a few
members and publishes them, fast enough to finish within the generation's window.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.delay.backtracking import Payment, backtrack, newest_with_inflow
from expander_pruning.pruning.delay.builder import Builder, RoutingClass
from expander_pruning.pruning.delay.certificate import NO_ARC, Certificate
from expander_pruning.pruning.delay.generation import Generation
from expander_pruning.pruning.delay.paths import UNBOUNDED
from expander_pruning.pruning.delay.routing import Routing
from expander_spec import state
from expander_spec.limits import Limits

DrainOrder = Callable[[Sequence[int]], int]
"""Picks the vertex to work towards, from those of a generation that are still pending."""


def last_pending(pending: Sequence[int]) -> int:
    return pending[-1]


class Delay:
    """Each deletion calls `pop`, then `extend` to its end, then `step`."""

    def __init__(
        self,
        timeline: Timeline,
        meter: Meter,
        limits: Limits,
        order: DrainOrder,
        floor: Fraction,
        routing: RoutingClass = Routing,
    ) -> None:
        self._timeline, self._meter, self._limits, self._order = timeline, meter, limits, order
        self._floor = floor
        self.stack: list[Generation] = []
        self._flows: list[Certificate] = []
        self._by_due: dict[int, Generation] = {}
        self.events: Counter[str] = Counter()
        """How often each rare path has run."""
        self.builder = Builder(timeline, meter, limits, self.stack, self.events, routing)
        self.exhausted = False
        self.bursts = 0
        self._shortfall: state.Shortfall | None = None

    def set_limits(self, limits: Limits) -> None:
        """Before the first step."""
        self._limits = limits
        routing = self.builder.routing
        self.builder = Builder(
            self._timeline, self._meter, limits, self.stack, self.events, routing
        )

    def pop(self) -> list[Generation]:
        """Retire finished generations, only from the top: a newer one may rely on older flow."""
        retired = []
        while self.stack and not self.stack[-1].pending:
            self._flows.pop()
            generation = self._by_due.pop(self.stack.pop().due)
            generation.retired = True
            retired.append(generation)
        return retired

    def extend(self, due: int, cut: Iterable[int], snapshot: int) -> Steps[None]:
        """Add to what step `due` proposes. The last snapshot must be the step before it."""
        return self.builder.extend(due, cut, snapshot, routed=not self.exhausted)

    def step(self, period: int | None) -> None:
        """Push what is due, take the deleted edge's flow off, and drain."""
        timeline = self._timeline
        generation = self.builder.future.pop(timeline.step, None)
        proposed = generation.volume if generation else 0
        timeline.core_volume.append(timeline.core_volume[-1] - proposed)
        if generation and generation.pending:
            window = period and self._limits.window(
                period, len(self.stack), timeline.step, proposed
            )
            self._push(generation, window)
        if self.stack:
            self._lose_edge(timeline.deleted[-1])
            for depth in reversed(range(len(self.stack))):
                self._drain(depth)

    def give_up(self, shortfall: state.Shortfall | None) -> None:
        """Publish all that is pending, and from now on every proposal at once."""
        self.exhausted, self._shortfall = True, shortfall
        for generation in self.stack:
            self._publish_all(generation)
        self.pop()

    def record(self) -> state.Delay:
        proposed_at = self._timeline.proposed_at
        generations = tuple(each.record(proposed_at) for each in self.stack)
        burst = self.stack[-1].burst_record(proposed_at) if self.stack else None
        return state.Delay(self._limits, generations, self.exhausted, self._shortfall, burst)

    def _push(self, generation: Generation, window: int | None) -> None:
        self._timeline.proposals[generation.due] = generation.admitted
        if generation.shortfall and not self.exhausted:
            self.give_up(generation.shortfall)
        if self.exhausted:
            self._publish_all(generation)
            return
        generation.forget_retired()
        if window and self._assured(generation) < self._floor:
            self.bursts += 1
            generation.burst(Certificate(self._meter, self.events))
            window = 1
        generation.begin(window, len(self.stack))
        generation.certificate.published = self._timeline.published
        self.stack.append(generation)
        self._flows.append(generation.certificate)
        self._by_due[generation.due] = generation
        self.events[f"depth {len(self.stack)}"] += 1

    def _assured(self, generation: Generation) -> Fraction:
        """The expansion that the stack is sure to certify with this generation on top of it."""
        routings = max(len(each.routings) for each in (*self.stack, generation))
        sink = Fraction(generation.sinks.finalise(), self._limits.unit)
        load = Fraction(generation.loads.finalise(), self._limits.unit)
        return self._limits.assured(routings, sink, load)

    def _lose_edge(self, edge: int) -> None:
        """Parallel edges share an arc's flow, so one copy takes its share with it."""
        copies = self._timeline.copies(edge, self._timeline.step - 1)
        for depth in reversed(range(len(self.stack))):
            certificate = self._flows[depth]
            for arc, extra in certificate.losses(edge, copies):
                if self.stack[depth].window or not _link_root(certificate, arc):
                    self._backtrack(depth, arc, extra)

    def _drain(self, depth: int) -> None:
        """Work towards publishing a generation, until the first of its three quotas is used up."""
        generation, timeline = self.stack[depth], self._timeline
        pending, (vertices, units, operations) = generation.pending, generation.quotas
        goal = max(0, len(pending) - vertices)
        # A quota of 0 comes from a total of 0, so there is nothing for it to count.
        units, operations, target = units or 1, operations or 1, None
        while len(pending) > goal and units > 0 and operations > 0:
            if target is None or timeline.published[target]:
                target = self._order(pending)
            inflow_depth = newest_with_inflow(self._flows, depth, target)
            if inflow_depth < 0:
                self._publish(target)
                continue
            certificate = self._flows[inflow_depth]
            arc = certificate.linked_arc(target)
            root = target if arc == NO_ARC else certificate.trace(target)[0]
            own = timeline.proposed_at[root] == generation.due
            if own and root in certificate.unseen:
                certificate.examine(root)
                operations -= 1
            elif own and newest_with_inflow(self._flows, depth, root) < 0:
                self._publish(root)
            else:
                payment = self._backtrack(inflow_depth, arc, UNBOUNDED)
                operations -= 1
                if inflow_depth < depth or (own and payment.handoffs):
                    units -= payment.amount

    def _backtrack(self, depth: int, arc: int, most: int) -> Payment:
        payment = backtrack(self._flows, depth, arc, most, self._timeline.is_pending)
        if payment.handoffs:
            self.events["handoff"] += payment.handoffs
        payer = payment.payer
        if payment.as_source and self._timeline.is_pending(payer):
            # No newer flow enters it, though a newer generation may have empty unseen arcs.
            place = self._by_due[self._timeline.proposed_at[payer]].place
            if newest_with_inflow(self._flows, place, payer) < 0:
                self._publish(payer)
        return payment

    def _publish(self, vertex: int) -> None:
        self._meter.left -= 1
        self._by_due[self._timeline.proposed_at[vertex]].remove_pending(vertex)
        self._timeline.publish(vertex)

    def _publish_all(self, generation: Generation) -> None:
        self._meter.left -= len(generation.pending)
        while generation.pending:
            self._timeline.publish(generation.pending.pop())


def _link_root(certificate: Certificate, arc: int) -> bool:
    """If the root of this arc's tree has an incoming arc that has not been examined, link or
    discard it without charging the root. Return whether there was one.

    Claim 2.2's vertices have no reserve to pay for links, and no bound on time to keep.
    """
    root, _ = certificate.trace(certificate.tail[arc])
    if root not in certificate.unseen:
        return False
    certificate.examine(root)
    return True
