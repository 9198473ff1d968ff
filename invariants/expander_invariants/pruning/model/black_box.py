"""Proving a large remainder's promised expansion, for an engine that shows no flow for its core.

Between two steps that prune, expansion only falls. So the remainder is examined just before each
such step and at the end, and what is proved there holds for all the steps since the one before.
"""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.model.own_flow import OwnFlow
from expander_invariants.pruning.model.past import Past
from expander_spec.numerics.connectivity import induced
from expander_spec.numerics.expansion_bounds import EFFORT, OVERHEAD, bound_expansion
from expander_spec.oracle import Cut

FREE_TESTS, TESTED_ROWS = 20, 4 * 10**6
"""A run gets this many eigenvalue tests, or as many as make this many rows in all."""
BACKDATING_TESTS = 8


class BlackBox:
    def __init__(self, graph: LiveGraph, past: Past, phi: Fraction, promised: Fraction) -> None:
        self._graph, self._past, self._promised = graph, past, promised
        self._flow = OwnFlow(graph, phi, promised) if promised < phi else None
        self._tests = max(FREE_TESTS, TESTED_ROWS // (len(graph.table.tails) + OVERHEAD))

    def examine(self, published: Iterable[int], last: bool) -> bool | Cut:
        """Whether the promise is proved for the remainder as it is now, or a cut that breaks it.

        `published` is what has left since the last call.
        """
        flow, step = self._flow, self._graph.step
        if flow and flow.route(published):
            return True
        cut = self._past.cut(flow.reachable, step) if flow and flow.reachable else None
        if cut and cut.expansion < self._promised:
            return cut
        self._tests -= 1
        return (last or self._tests >= 0) and self._test(step)

    def backdated(self, cut: Cut, first: int, step: int) -> tuple[Cut, int]:
        """The earliest step from `first` on that this cut, or another that is found, breaks."""
        published_at, deletions = self._past.published_at, self._graph.deletions
        for tests in reversed(range(BACKDATING_TESTS)):
            while step > first:
                u, v = deletions[step - 1]
                crosses = (u in cut.side) != (v in cut.side)
                edges = cut.edges + bool(crosses and published_at[[u, v]].min() > step)
                if edges >= self._promised * cut.volume:
                    break
                cut, step = Cut(cut.side, edges, cut.volume), step - 1
            earlier = self._test(step - 1) if step > first and tests else None
            if not isinstance(earlier, Cut):
                break
            cut, step = earlier, step - 1
        return cut, step

    def _test(self, step: int) -> bool | Cut:
        table = self._past.remainder(step)
        kept = table.degrees > 0
        found = bound_expansion(induced(table, kept), self._promised, EFFORT // 10, factor_size=0)
        if found.cut.expansion >= self._promised:
            return found.proof is not None
        side = np.flatnonzero(kept)[list(found.cut.side)].tolist()
        return Cut(frozenset(side), found.cut.edges, found.cut.volume)
