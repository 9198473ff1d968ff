"""The covers that a sparsifier has shown, counted by weight class, bucket and piece."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from expander_spec.graph import Edge
from expander_spec.sparsifier.constants import weight_class
from expander_spec.sparsifier.state import Cover

K = TypeVar("K")
BucketKey = tuple[int, int, int]
"""A weight class, a vertex and a rate. It is equal to the state's `Bucket`."""


@dataclass(slots=True)
class BucketCount:
    ends: int = 0
    drawn: set[Edge] = field(default_factory=set)


@dataclass(slots=True)
class ClassCount:
    edges: int = 0
    most_edges: int = 0
    """Since the class was last empty."""
    loose: int = 0
    kept: int = 0
    degrees: Counter[int] = field(default_factory=Counter)
    rating: defaultdict[int, Counter[int]] = field(default_factory=lambda: defaultdict(Counter))
    """By vertex and then by piece, the edges that it rates there."""


@dataclass(slots=True)
class CoverChanges:
    """What one update did to the covers."""

    weight_class: int | None = None
    """Of the updated edge. None at the start."""
    inserted: bool = False
    deleted: tuple[Edge, Cover] | None = None
    moved: int = 0
    loosened: int = 0
    """The edges that had a piece, and now have none."""
    rated: list[Edge] = field(default_factory=list)
    """The edges that have a new piece, or new rates."""
    buckets: dict[BucketKey, int] = field(default_factory=dict)
    """Each bucket that was touched, with the ends that it had before."""
    emptied: set[BucketKey] = field(default_factory=set)
    """Those of them that may have been without an end for a moment."""


class CoverCounts:
    def __init__(self) -> None:
        self.covers: dict[Edge, Cover] = {}
        self.classes: defaultdict[int, ClassCount] = defaultdict(ClassCount)
        self.buckets: dict[BucketKey, BucketCount] = {}
        self.rated: Counter[int] = Counter()
        """By piece."""

    def apply(
        self,
        covers: Mapping[Edge, Cover | None],
        weights: Mapping[Edge, float],
        changed: CoverChanges,
    ) -> None:
        """Fills in `changed`. After the start, all of the covers are in its weight class."""
        number, known = changed.weight_class, self.covers
        arriving = []
        for pair, cover in covers.items():
            old = known.get(pair)
            if old and cover and old.piece is not None and old[:2] == cover[:2]:
                assert number is not None
                self._amend(pair, old, cover, number, changed)
                continue
            if old:
                assert number is not None
                self._count(pair, known.pop(pair), number, -1, changed)
                changed.loosened += bool(old.piece is not None and cover and cover.piece is None)
            if cover:
                arriving.append((pair, cover))
            elif old:
                changed.deleted = pair, old
            changed.moved += _rates(old) != _rates(cover)
        for pair, cover in arriving:
            known[pair] = cover
            home = weight_class(weights[pair]) if number is None else number
            self._count(pair, cover, home, 1, changed)
        for each in self.classes.values() if number is None else [self.classes[number]]:
            each.most_edges = max(each.most_edges, each.edges)

    def ends(self, key: BucketKey) -> int:
        return bucket.ends if (bucket := self.buckets.get(key)) else 0

    def forget_if_empty(self, number: int) -> None:
        if not self.classes[number].edges:
            del self.classes[number]

    def _amend(
        self, pair: Edge, old: Cover, new: Cover, number: int, changed: CoverChanges
    ) -> None:
        """Only its draws change, as is so for most of the covers that an update shows."""
        counts, self.covers[pair] = self.classes[number], new
        counts.kept += (True in new.drawn) - (True in old.drawn)
        for end in 0, 1:
            if old.drawn[end] != new.drawn[end]:
                bucket = self.buckets[key := (number, pair[end], new.rates[end])]
                changed.buckets.setdefault(key, bucket.ends)
                bucket.drawn ^= {pair}

    def _count(
        self, pair: Edge, cover: Cover, number: int, sign: int, changed: CoverChanges
    ) -> None:
        counts, piece = self.classes[number], cover.piece
        counts.edges += sign
        counts.kept += sign * (piece is None or True in cover.drawn)
        for vertex in pair:
            _add(counts.degrees, vertex, sign)
        if piece is None:
            counts.loose += sign
            return
        _add(self.rated, piece, sign)
        if sign > 0:
            changed.rated.append(pair)
        for vertex, rate, drawn in zip(pair, cover.rates, cover.drawn, strict=True):
            _add(counts.rating[vertex], piece, sign)
            if (bucket := self.buckets.get(key := (number, vertex, rate))) is None:
                bucket = self.buckets[key] = BucketCount()
            changed.buckets.setdefault(key, bucket.ends)
            bucket.ends += sign
            if drawn:
                (bucket.drawn.add if sign > 0 else bucket.drawn.remove)(pair)
            if not bucket.ends:
                del self.buckets[key]
                changed.emptied.add(key)


def _rates(cover: Cover | None) -> tuple[int, ...] | None:
    return cover and (() if cover.piece is None else cover.rates)


def _add(counts: Counter[K], key: K, change: int) -> None:
    if count := counts.get(key, 0) + change:
        counts[key] = count
    else:
        counts.pop(key)
