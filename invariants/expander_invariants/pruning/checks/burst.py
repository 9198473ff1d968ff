"""A generation bursts only if its flow could have broken the promised expansion.

If it waits instead, the figures that the engine went by are held to the arcs. An error in them
shows in a run only when the worst case comes about.
"""

from collections.abc import Sequence
from fractions import Fraction

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.model.stack import Stack
from expander_invariants.pruning.model.stack_totals import StackTotals, absorbed_by
from expander_spec.limits import Limits
from expander_spec.state import Arc, Generation, Reckoning


class Burst:
    def __init__(self, tally: Tally, graph: LiveGraph, limits: Limits) -> None:
        self._tally, self._graph, self._limits = tally, graph, limits
        self._totals = StackTotals(tally, graph, limits)

    def check(
        self,
        refused: Generation,
        below: Sequence[Generation],
        older: int,
        routings: int,
        guarantee: Fraction,
    ) -> None:
        """`older` generations, at most, were under the refused one while it was routed.

        Its members send on what they absorb from those, which had at most so many `routings`.
        """
        stack = [*below, refused]
        source = self._limits.joining_source(older, max(routings, len(refused.routings)))
        for _, arcs in self._totals.routings(refused):
            self._check_sources(arcs, source)
        top = self._totals.of(stack)[-1]
        if (assured := self._assured(stack, top.sink, top.load)) >= guarantee:
            claim = "a generation bursts only if its flow could break the guarantee"
            self._tally.fail(claim, (assured, "<", guarantee), vertices=sorted(refused.members))

    def check_waiting(self, stack: Stack, reckoning: Reckoning, guarantee: Fraction) -> None:
        """For the generation that has just joined. A vertex that left the core while the flow was
        being built may or may not have been counted, so the sink lies between two figures.
        """
        tally, records = self._tally, [each.record for each in stack.generations]
        strained = self._totals.of(records)
        top, sink, load = strained[-1], reckoning.sink, reckoning.load
        least = self._totals.core_sink(strained, stack.owner)
        if len(records) > 1 and (before := records[-2].reckoning):
            least = max(least, before.sink)
        if not least <= sink <= top.sink:
            sides = (sink, ">=", least) if sink < least else (sink, "<=", top.sink)
            tally.fail("the sink that was reckoned is that of the routings", sides)
        if load != top.load:
            tally.fail("the load that was reckoned is that of the routings", (load, "==", top.load))
        if (assured := self._assured(records, sink, load)) < guarantee:
            claim = "a generation waits only if its flow cannot break the guarantee"
            tally.fail(claim, (assured, ">=", guarantee), vertices=sorted(records[-1].members))

    def _assured(self, stack: Sequence[Generation], sink: int, load: int) -> Fraction:
        routings, unit = max(len(each.routings) for each in stack), self._limits.unit
        return self._limits.assured(routings, Fraction(sink, unit), Fraction(load, unit))

    def _check_sources(self, arcs: Sequence[Arc], source: Fraction) -> None:
        most = self._limits.unit * source
        for vertex, absorbed in absorbed_by(arcs).items():
            if -absorbed > most * self._graph.degree[vertex]:
                sides = -absorbed, "<=", most * self._graph.degree[vertex]
                self._tally.fail("a routing sends at most a joining source", sides, vertex=vertex)
