"""A generation bursts only if its flow could have broken the promised expansion.

If it waits instead, the figures that the engine went by are held to the arcs. An error in them
shows in a run only when the worst case comes about. This is part of the `recourse` check.
"""

from collections.abc import Sequence
from fractions import Fraction

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.model.stack import Stack
from expander_invariants.pruning.model.stack_totals import StackTotals, absorbed_by
from expander_spec import counter
from expander_spec.limits import Limits
from expander_spec.state import Generation, Reckoning


class Burst:
    def __init__(self, tally: Tally, graph: LiveGraph, limits: Limits) -> None:
        self._tally, self._graph, self._limits = tally, graph, limits
        self._totals = StackTotals(tally, graph, limits)

    def check(self, refused: Generation, live: Stack, guarantee: Fraction) -> None:
        """The refused generation's members send on what they absorb from those under it."""
        stack = [*(each.record for each in live.generations[:-1]), refused]
        routings = max(
            len(refused.routings), *live.routings[-1 - counter.window(self._graph.step) :]
        )
        source = self._limits.joining_source(live.most_below(bool(self._limits.patience)), routings)
        for _, arcs in self._totals.routings(refused):
            for vertex, absorbed in absorbed_by(arcs).items():
                most = self._limits.unit * source * self._graph.degree[vertex]
                claim = "a routing sends at most a joining source"
                self._tally.at_most(-absorbed, most, claim, vertex=vertex)
        top = self._totals.of(stack)[-1]
        if (assured := self._assured(stack, top.sink, top.load)) >= guarantee:
            claim = "a generation bursts only if its flow could break the guarantee"
            self._tally.fail(claim, (assured, "<", guarantee), vertices=sorted(refused.members))

    def check_waiting(self, stack: Stack, reckoning: Reckoning, guarantee: Fraction) -> None:
        """For the generation that has just joined. A vertex that left the core while the flow was
        being built may or may not have been counted, so the sink lies between two figures.
        """
        tally, records = self._tally, [each.record for each in stack.generations]
        congestion = self._totals.of(records)
        top, sink, load = congestion[-1], reckoning.sink, reckoning.load
        least = self._totals.core_sink(congestion, stack.owner)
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
