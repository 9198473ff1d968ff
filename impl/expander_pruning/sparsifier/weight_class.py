"""The edges whose weights lie between two powers of two, with their own groups and jobs.

New and loosened edges gather in the fresh group, and idle groups of similar size are merged. So
there are O(log m) groups, each of which adds few pieces at a vertex and few loose edges.

A new edge whose ends lie in one piece becomes its guest instead. And while the class grows, all of
its groups are merged whenever that promises a much smaller H.
"""

from fractions import Fraction
from itertools import pairwise
from math import inf
from random import Random

from expander_pruning.machinery.sharded_map import ShardedMap
from expander_pruning.sparsifier.cover import Cover
from expander_pruning.sparsifier.groups import Group
from expander_pruning.sparsifier.job import Merge, Renewal
from expander_pruning.sparsifier.pieces.piece import Piece
from expander_pruning.sparsifier.registry import Registry
from expander_pruning.sparsifier.store import NO_PIECE
from expander_spec.sparsifier import bounds, state
from expander_spec.sparsifier.constants import rate, renewal_credit

SAVING, GROWTH = 4, 32
"""All groups are merged when that may save one in SAVING of the edges that H needs. The class must
have grown by one in GROWTH since the last time, so an insertion pays for a bounded number of edges.
"""


class WeightClass:
    """An update calls `add` or `delete`, and then `advance`."""

    def __init__(self, number: int, registry: Registry, random: Random) -> None:
        self._registry, self._store = registry, registry.store
        self._cover = Cover(number, registry, random)
        self._degrees: ShardedMap[int] = ShardedMap(registry.meter)
        self._idle: list[Group] = []
        self._merges: list[Merge] = []
        samples, vertex = Fraction(registry.samples), Fraction(1)
        self._gathered = int(bounds.gathered_edges(samples, vertex))
        self._set_aside = int(bounds.set_aside_edges(samples, vertex))
        """Both are numbers of edges per vertex."""
        self.edges = 0
        self.lightest, self.heaviest = inf, 0.0
        """The extreme weights since the class was last empty."""
        self._needed = 0
        """Roughly the ends of the smallest H: the sum of the degrees, each capped at 2k."""
        self._avoidable = self._least_edges = 0
        """Since all groups were last merged: roughly the edges of H that merging them again would
        save, and the fewest edges that the class has had."""

    def add(self, slot: int) -> None:
        length = self._store.length[slot]
        self.lightest, self.heaviest = min(self.lightest, length), max(self.heaviest, length)
        self._count(slot, 1)
        if not self._cover.host(slot, self._idle):
            self._cover.groups.add(slot, self._cover.fresh)
            self._avoidable += 1
        self._cover.loosened += 1

    def merge_if_grown(self) -> None:
        """After an insertion. A merge takes two groups, so the smallest go first."""
        samples, least = self._registry.samples, self._least_edges
        worthwhile = 2 * SAVING * self._avoidable >= self._needed
        grown = self.edges >= max(least + least // GROWTH + 1, samples * (2 * samples + 1))
        if worthwhile and grown and not self._merges:
            if len(self._idle) < 2:
                self._idle.append(self._close_for_full_merge())
            self._merge(sorted(self._idle, key=len)[:2])

    def delete(self, slot: int) -> None:
        registry, cover = self._registry, self._cover
        self._count(slot, -1)
        owner = self._store.owner[slot]
        steps = 0 if owner == NO_PIECE else registry.pieces[owner].walk
        refreshed = cover.sample.delete(slot, self.edges, steps)
        if registry.log:
            registry.log.note_draws(refreshed, self._store)
        cover.set_aside(slot)
        cover.groups.remove(slot)
        holders = [each for each in registry.holders(slot) if not each[0].retired]
        self._store.remove(slot)
        for piece, position in holders:
            cover.tell(piece, position)
        for piece, _ in holders:
            self._renew(piece)

    def advance(self) -> None:
        """Start the merges that are due, and give every merge this update's credit.

        Larger merges go first: the edges that they loosen add to the credit of the smaller ones,
        which must keep ahead of those edges too.
        """
        registry, cover = self._registry, self._cover
        if registry.log:
            registry.log.loosened = cover.loosened
        self._regroup()
        if self._merges:
            for merge in sorted(self._merges, key=lambda merge: -merge.size):
                if self.edges:
                    merge.advance(registry.constants.merge_credit(cover.loosened))
                else:
                    merge.cancel()
            self._idle += [merge.group for merge in self._merges if merge.ended]
            self._merges = [merge for merge in self._merges if not merge.ended]
            self._regroup()
        cover.loosened = 0

    def build(self) -> None:
        """Make pieces of the first edges, at once."""
        merge = Merge(self._cover, [self._close_for_full_merge()])
        merge.advance(merge.size)
        self._idle.append(merge.group)
        self._cover.loosened = 0

    def record(self) -> state.Groups:
        vertices = len(self._degrees)
        undecomposed = (size for merge in self._merges for size in merge.undecomposed_sizes)
        return state.Groups(
            vertices,
            len(self._cover.fresh),
            tuple(map(len, self._idle)),
            tuple(merge.live_edges for merge in self._merges),
            sum(max(0, size - self._set_aside * vertices) for size in undecomposed),
        )

    def _count(self, slot: int, change: int) -> None:
        self.edges += change
        self._least_edges, samples = min(self._least_edges, self.edges), self._registry.samples
        for vertex in self._store.vertex[2 * slot : 2 * slot + 2]:
            before = self._degrees.get(vertex) or 0
            if degree := before + change:
                self._degrees[vertex] = degree
            else:
                del self._degrees[vertex]
            higher = max(before, degree)
            self._needed += change * (higher <= 2 * samples)
            # At such a degree a new piece would halve the vertex's 2k draws.
            if not higher % samples and rate(higher, samples) > rate(higher - 1, samples):
                self._avoidable = max(0, self._avoidable + change * samples)

    def _renew(self, piece: Piece) -> None:
        if not piece.retired and piece.deletions >= piece.renewal_start:
            piece.renewal = renewal = piece.renewal or Renewal(self._cover, piece)
            renewal.advance(renewal_credit(len(piece.handles), piece.window))

    def _close_for_full_merge(self) -> Group:
        self._avoidable, self._least_edges = 0, self.edges
        return self._close_fresh_group()

    def _close_fresh_group(self) -> Group:
        group, self._cover.fresh = self._cover.fresh, self._cover.groups.open()
        return group

    def _regroup(self) -> None:
        """Leave no two idle groups within a factor of two, and none undecomposed."""
        vertices, idle = len(self._degrees), self._idle
        if 0 < self._gathered * vertices <= len(self._cover.fresh):
            idle.append(self._close_fresh_group())
        idle.sort(key=len)
        while idle and not idle[0]:
            self._cover.groups.close(idle.pop(0))
        while alike := next(([a, b] for a, b in pairwise(idle) if len(b) <= 2 * len(a)), None):
            self._merge(alike)
        for group in [each for each in idle if each.undecomposed]:
            self._merge([group])
        self._registry.meter.left -= 1 + len(idle)

    def _merge(self, groups: list[Group]) -> None:
        for group in groups:
            self._idle.remove(group)
        self._merges.append(Merge(self._cover, groups))
