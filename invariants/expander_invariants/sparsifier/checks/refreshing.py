"""A deletion renews draws that it did not touch: by offers, and after a hit by walks."""

from collections import Counter
from itertools import pairwise
from math import sqrt

from expander_invariants.sparsifier.model.audited import Model
from expander_invariants.sparsifier.model.cover_counts import CoverChanges
from expander_spec.graph import Edge
from expander_spec.sparsifier.state import Cover, SparsifierState, Walk

SURPRISE = 25
"""Offers that are rounded fairly look unfair at a given step with a chance below e^-SURPRISE."""


class Refreshing:
    """Its findings are the `deadline` check's, but too many offers are the `recourse` check's.
    Whether an offer or a step was fair, only H itself can show.
    """

    def __init__(self, model: Model) -> None:
        self._checks, self._near = model.run.checks, model.mirror.graph.near
        self._expected, self._rounded_up = 0.0, 0
        """How often the number of offers should have been rounded up, and how often it was."""

    def check(self, state: SparsifierState, changed: CoverChanges) -> bool:
        """Returns whether an offer or a walk was due."""
        made: Counter[tuple[int, int]] = Counter()
        for vertex, rate, count in state.offers:
            made[vertex, rate] += count
        was_due = False
        if changed.deleted and changed.deleted[1].piece is not None:
            was_due = self._check_offers(state, *changed.deleted, made)
            was_due |= self._check_walks(state, *changed.deleted, changed)
        for (vertex, _), count in made.items():
            self._check_few(count, 0, vertex)
        return was_due

    def _check_offers(
        self, state: SparsifierState, pair: Edge, cover: Cover, made: Counter[tuple[int, int]]
    ) -> bool:
        """Takes the offers that it has accounted for out of `made`."""
        tally, was_due = self._checks["deadline"], False
        for vertex, (rate, far_rate) in zip(pair, (cover.rates, cover.rates[::-1]), strict=True):
            whole, remainder = state.constants.offers_due(rate, far_rate, sum(cover.drawn))
            count = made.pop((vertex, far_rate), 0)
            if count < whole:
                claim = "each end of a deleted edge gets its offers"
                tally.fail(claim, (count, ">=", whole), vertex=vertex, rate=far_rate)
            self._check_few(count, whole + bool(remainder), vertex)
            self._expected += remainder / (1 << far_rate)
            self._rounded_up += count - whole
            was_due |= whole > 0
        # Chernoff's bound on the lower tail.
        least = int(self._expected - sqrt(2 * SURPRISE * self._expected))
        if self._rounded_up < least:
            claim = "a fraction of an offer is made as often as is due"
            tally.fail(claim, (self._rounded_up, ">=", least))
        return was_due

    def _check_few(self, count: int, most: int, vertex: int) -> None:
        if count > most:
            claim = "an update makes no more offers than its deleted edge was worth"
            self._checks["recourse"].fail(claim, (count, "<=", most), vertex=vertex)

    def _check_walks(
        self, state: SparsifierState, pair: Edge, cover: Cover, changed: CoverChanges
    ) -> bool:
        if True not in cover.drawn or not (steps := state.constants.walk):
            return False
        assert changed.weight_class is not None
        walks, was_due = {walk.start: walk for walk in state.walks}, False
        for vertex, rate in zip(pair, cover.rates, strict=True):
            if changed.buckets[changed.weight_class, vertex, rate] > 1:
                was_due = True
                if vertex not in walks or len(walks[vertex].buckets) != steps:
                    claim = "a hit is followed by a walk from each end that has a rated edge left"
                    self._checks["deadline"].fail(claim, vertex=vertex, steps=steps)
                self._check_walk(walks[vertex], state)
        return was_due

    def _check_walk(self, walk: Walk, state: SparsifierState) -> None:
        tally = self._checks["deadline"]
        for u, v in pairwise((walk.start, *(bucket.vertex for bucket in walk.buckets))):
            if v not in self._near.get(u, ()):
                tally.fail("a walk follows edges of G", edge=[u, v])
        for bucket in walk.buckets:
            if bucket not in state.redrawn:
                claim = "a walk draws each bucket on its way again"
                tally.fail(claim, vertex=bucket.vertex, rate=bucket.rate)
