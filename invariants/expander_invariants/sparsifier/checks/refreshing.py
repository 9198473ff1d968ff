"""A deletion renews draws that it did not touch: by offers, and by walks."""

from collections import Counter
from itertools import pairwise
from math import sqrt

from expander_invariants.framework.findings import Tally
from expander_invariants.sparsifier.model.audited import Model
from expander_invariants.sparsifier.model.cover_counts import CoverChanges
from expander_spec.graph import Edge
from expander_spec.sparsifier.state import Cover, SparsifierState, Walk

SURPRISE = 30
"""Fair coins look unfair at a given step with a chance below e^-SURPRISE."""


class Coins:
    """Something that is done with a known chance, and so can only be judged in the long run."""

    def __init__(self, tally: Tally, claim: str) -> None:
        self._tally, self._claim, self._expected, self._seen = tally, claim, 0.0, 0

    def toss(self, chance: float, came_up: bool) -> None:
        self._expected += chance
        self._seen += came_up
        # Chernoff's bound on the lower tail.
        if self._seen < (least := int(self._expected - sqrt(2 * SURPRISE * self._expected))):
            self._tally.fail(self._claim, (self._seen, ">=", least))


class Refreshing:
    """Its findings are the `deadline` check's, but too many offers are the `recourse` check's.
    Whether an offer or a step was fair, only H itself can show.
    """

    def __init__(self, model: Model) -> None:
        self._checks, self._near = model.run.checks, model.mirror.graph.near
        tally = self._checks["deadline"]
        self._rounding = Coins(tally, "a fraction of an offer is made as often as is due")
        self._walking = Coins(tally, "an end of an edge outside H starts a walk once in 2^j")
        self._steps: dict[int, int] = {}
        """By piece, the steps of a walk."""

    def note_pieces(self, state: SparsifierState) -> None:
        for piece in state.pieces:
            self._steps[piece.number] = state.constants.walk_steps(piece.samples, piece.phi)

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
        for number in state.retired:
            del self._steps[number]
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
            self._rounding.toss(remainder / (1 << far_rate), count > whole)
            was_due |= whole > 0
        return was_due

    def _check_few(self, count: int, most: int, vertex: int) -> None:
        if count > most:
            claim = "an update makes no more offers than its deleted edge was worth"
            self._checks["recourse"].fail(claim, (count, "<=", most), vertex=vertex)

    def _check_walks(
        self, state: SparsifierState, pair: Edge, cover: Cover, changed: CoverChanges
    ) -> bool:
        assert changed.weight_class is not None and cover.piece is not None
        walks, steps = {walk.start: walk for walk in state.walks}, self._steps[cover.piece]
        was_due, is_hit = False, True in cover.drawn
        for vertex, rate in zip(pair, cover.rates, strict=True):
            if steps and changed.buckets[changed.weight_class, vertex, rate] > 1:
                walked = vertex in walks and len(walks[vertex].buckets) == steps
                if not is_hit:
                    self._walking.toss(0.5**rate, walked)
                elif not walked:
                    claim = "a hit is followed by a walk from each end that has a rated edge left"
                    self._checks["deadline"].fail(claim, vertex=vertex, steps=steps)
                was_due |= is_hit
        for walk in state.walks:
            self._check_walk(walk, state)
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
