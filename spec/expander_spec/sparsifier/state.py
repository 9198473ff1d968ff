"""What a sparsifier shows of its internals: the evidence that the checkers read.

A state speaks in the caller's labels, and names an edge as `Sparsifier.edges` does: the smaller
label first, if the two can be compared. It tells what one update did, provided that `state()` was
also called after the update before. Otherwise it is `whole`. Evidence is gathered only for an
update that follows a call, so a run that nobody watches pays nothing.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.sparsifier.constants import SparsifierConstants
from expander_spec.state import State

Pair = tuple[Any, Any]


class Cover(NamedTuple):
    """How a live edge is sampled. Each tuple has an entry for either end of its pair."""

    piece: int | None = None
    """None for a loose edge."""
    rates: tuple[int, int] = (0, 0)
    drawn: tuple[bool, bool] = (True, True)


class Bucket(NamedTuple):
    """The ends that share a class, a vertex and a rate."""

    weight_class: int
    vertex: Any
    rate: int


class Offers(NamedTuple):
    """The offers made at one end of a deleted edge."""

    vertex: Any
    rate: int
    """They went to the far ends of its edges that have this rate, if any are left."""
    made: int


class Walk(NamedTuple):
    """A random walk along rated edges, from one end of a deleted edge."""

    start: Any
    buckets: tuple[Bucket, ...]
    """For each step, the bucket of the end by which it arrived."""


@dataclass(frozen=True, eq=False)
class Piece:
    """An expander with a pruner on its split graph, as it was before any deletion."""

    number: int
    weight_class: int
    pairs: Sequence[Pair]
    """Its edges, as its job's snapshot had them. Some may have been deleted since."""
    links: Sequence[Edge]
    """For each of `pairs`, the copy at its first end and the copy at its second."""
    vertex_of: Sequence[Any]
    """For each copy, its vertex."""
    table: EdgeTable
    """The split graph: `links`, and the inner edges, which join copies of one vertex."""
    phi: Fraction
    """The proved expansion of the split graph."""
    samples: int
    """Its own k."""
    allowance: int
    guarantee: Fraction
    recourse_bound: int | None
    budget: int
    earlier: Sequence[Edge] = ()
    """In a whole state, the links that its pruner has been told of, in order."""
    pruned: Sequence[int] = ()
    """In a whole state, the copies pruned so far."""


class Guest(NamedTuple):
    """A new edge that a piece rates, though its pruner does not have it."""

    piece: int
    pair: Pair
    link: Edge
    """The copy at its first end and the copy at its second. It spills with either."""


class Told(NamedTuple):
    """One step of a piece's pruner, with all that the pruner's own auditor needs."""

    piece: int
    link: Edge
    """The deleted edge of the split graph, smaller copy first."""
    pruned: tuple[int, ...]
    work: int
    exhausted: bool
    volume_bound: int
    state: State
    job: int | None
    """The job that was catching up, or None if this is the update's own deletion."""


class Slice(NamedTuple):
    """What a job did in this update. One that gets no credit does nothing, and is not shown."""

    job: int
    kind: Literal["merge", "renewal"]
    weight_class: int
    size: int
    """The edges that it began with. It ends by the time that it has had so much credit."""
    credit: int
    """The credit that this update gave it."""
    work: int
    """The work of building, including the steps of the pruners that caught up."""
    handed: int
    ended: bool
    replaces: int | None = None
    """The piece that a renewal is for."""


class Groups(NamedTuple):
    """The edges of one weight class, as the merges see them."""

    vertices: int
    """The number of vertices with an edge in the class."""
    fresh: int
    idle: tuple[int, ...]
    merging: tuple[int, ...]
    """The live edges of each merge."""
    excess: int = 0
    """Edges of merges that were loose from the start, beyond `set_aside_edges` for each group:
    after a great spill, or because vertices have left.
    """


@dataclass(frozen=True)
class SparsifierState:
    """The evidence after an update."""

    constants: SparsifierConstants
    samples: int
    updates: int
    """The number of updates so far."""
    whole: bool
    """Whether `covers`, `pieces` and `classes` list everything. The rest is then empty."""
    covers: Mapping[Pair, Cover | None]
    """At least the edges whose cover or weight in H changed. None for one that was deleted."""
    pieces: Sequence[Piece]
    """The pieces begun. Until it retires, each is told of every deletion of one of its edges. It is
    told of those since its snapshot before it owns any edge."""
    classes: Mapping[int, Groups]
    """The class that the update fell in."""
    events: Mapping[str, int]
    """How often each thing has happened so far: piece, spill (a copy), merge and renewal (ended),
    exhausted, dropped (a new piece, for its wear), overrun (a job that had to build on to keep its
    deadline), hit, redraw after hit, redraw after losses, redraw on a walk, offer, guest.
    """
    told: Sequence[Told] = ()
    retired: Sequence[int] = ()
    """The pieces that no longer own an edge. One may begin and retire in the same update."""
    slices: Sequence[Slice] = ()
    """In the order in which they ran."""
    loosened: int = 0
    """The edges that were inserted or became fresh before the merges had their credit. A merge also
    has credit for those that a larger merge made fresh in this update.
    """
    redrawn: Sequence[Bucket] = ()
    freeing: int = 0
    """The work spent on retired pieces and ended jobs."""
    unfreed: int = 0
    """The edges of the retired pieces that are not yet freed."""
    offers: Sequence[Offers] = ()
    walks: Sequence[Walk] = ()
    guests: Sequence[Guest] = ()
    """The inserted edge, if it became a guest. In a whole state, all that are guests now."""
