"""The one flow that proves the elastic engine's remainder an expander (`expander_spec.elastic`)."""

from collections.abc import Iterable, Sequence
from dataclasses import fields
from fractions import Fraction
from numbers import Rational

from expander_invariants.framework.findings import engine_fault
from expander_invariants.pruning.checks.monotone import Monotone
from expander_invariants.pruning.checks.work import Work
from expander_invariants.pruning.elastic.bursts import Causes
from expander_invariants.pruning.model.audited import PruningCheck
from expander_invariants.pruning.model.one_flow import FlowReplay, changes_since
from expander_invariants.pruning.observation import Observation
from expander_spec.constants import PRESETS
from expander_spec.elastic import ElasticConstants
from expander_spec.graph import Edge
from expander_spec.state import FlowChange, OneFlow


class OneFlowCheck(PruningCheck):
    """Only the edges and vertices that a step changed are looked at again."""

    name, statement = "one-flow", "Lemma 5.3"
    explanation = "In the elastic engine's flow every vertex sends its demand, within the capacity."

    def promised(self, first: Observation) -> bool:
        return self.model.one_flow is not None

    def take_constants(self, constants: ElasticConstants) -> None:
        if not _are_plain(constants):
            raise engine_fault("the constants are a plain ElasticConstants, exact and positive")
        model, tally = self.model, self.tally
        if model.state.core or model.state.delay:
            raise engine_fault("an engine that shows one flow shows no core and no delay layer")
        tally.at_most(constants.phi, model.phi, "the constants assume no more than the audit's phi")
        claim = "a sparse cut's source outweighs what it may absorb and must keep"
        tally.at_most(constants.keep + constants.sink, constants.source * constants.phi, claim)
        claim = "the flow proves the promised expansion"
        tally.at_most(model.promise.guarantee, constants.expansion, claim)
        model.one_flow = FlowReplay(model.graph, constants)
        model.run.core_proved = True
        sizes = constants.phi, model.graph.size, model.graph.table.edge_count
        model.run.presets = tuple(
            name
            for name, preset in PRESETS.items()
            if preset(*sizes).source * constants.unit == constants.source
        )

    def step(self, seen: Observation) -> None:
        if (evidence := self.model.state.one_flow) and seen.work is not None:
            allowed = self.model.causes.work(evidence.burst, self.model[Work].tally)
            claim = "a step does no more work than its pace, and what a burst's causes account for"
            self.model[Work].charge(seen.work, allowed, claim)

    def follow(self, evidence: OneFlow, seen: Observation) -> Fraction:
        """Take in a step whose edge and vertices the graph has lost. Returns what is certified."""
        model, replay = self.model, self.model.one_flow
        assert replay is not None
        changes = self._new_changes(replay, evidence.last)
        joining = frozenset[int]().union(*(change.pending for change in changes))
        model.proposed = model[Monotone].partition(None, joining, seen.pruned)
        lost = _outflow_of_pending_end(replay, seen.edge)
        replay.delete(seen.edge)
        replay.make_pending(joining)
        model.causes = Causes(replay, seen, lost)
        for vertex in seen.pruned:
            replay.publish(vertex)
        for change in changes:
            self._apply(replay, change)
        self._check_loads(replay, [seen.edge, *(pair for x in changes for pair in x.flow)])
        self._check_demands(replay)
        return replay.constants.expansion

    def _new_changes(self, replay: FlowReplay, last: FlowChange | None) -> Sequence[FlowChange]:
        changes, continues = changes_since(replay.last, last)
        if not continues:
            self.tally.fail("each record of the flow builds on the one before it")
        replay.last = last
        return changes

    def _apply(self, replay: FlowReplay, change: FlowChange) -> None:
        has_vertex = replay.graph.has_vertex
        for pair, flow in change.flow.items():
            u, v = pair
            is_live = has_vertex(u) and has_vertex(v) and u < v and replay.copies(pair)
            if not is_live or type(flow) is not int:
                claim = "flow is whole, and runs only on edges of the remainder"
                self.tally.fail(claim, edge=[u, v], flow=repr(flow))
            replay.set_flow(pair, flow)

    def _check_loads(self, replay: FlowReplay, pairs: Iterable[Edge]) -> None:
        capacity = replay.constants.capacity
        for pair in pairs:
            if flow := abs(replay.flow.get(pair, 0)):
                most = capacity * replay.copies(pair)
                if not self.tally.within(flow, most):
                    claim = "an edge carries at most its capacity"
                    self.tally.fail(claim, (flow, "<=", most), edge=list(pair))

    def _check_demands(self, replay: FlowReplay) -> None:
        """A step is vacuous if every vertex that it touched would pass with no flow at all."""
        published, needs_flow = replay.graph.published, False
        for vertex in sorted(replay.touched):
            if not published[vertex]:
                sent, demand = replay.sent(vertex), replay.demand(vertex)
                needs_flow = needs_flow or demand > 0 or sent < 0
                if sent < demand:
                    claim = (
                        "a pending vertex sends what it keeps, and the source of its core edges"
                        if vertex in replay.pending
                        else "a vertex of the core sends the source that it cannot absorb"
                    )
                    self.tally.fail(claim, (sent, ">=", demand), vertex=vertex)
        replay.touched.clear()
        self.tally.count(vacuous=not needs_flow)


def _outflow_of_pending_end(replay: FlowReplay, pair: Edge) -> int:
    flow = replay.flow.get(pair, 0)
    return abs(flow) if pair[flow < 0] in replay.pending else 0


def _are_plain(constants: ElasticConstants) -> bool:
    numbers = (getattr(constants, x.name) for x in fields(ElasticConstants) if x.name != "phi")
    return (
        type(constants) is ElasticConstants
        and isinstance(constants.phi, Rational)
        and all(type(number) is int and number > 0 for number in numbers)
    )
