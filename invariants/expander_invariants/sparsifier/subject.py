"""A sparsifier under test, with its answers put into vertex numbers."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from operator import index
from typing import Any, NamedTuple, Protocol

from expander_invariants.framework.findings import engine_fault, quoted
from expander_invariants.sparsifier.model.graphs import Triple
from expander_spec.graph import Edge, edge
from expander_spec.sparsifier.state import Bucket, Cover, Pair, Piece, SparsifierState, Walk

Change = tuple[Any, Any, float]
Request = tuple[Any, Any, float | None]
"""An update in the caller's labels, with None as the weight of a deletion."""


class Sparsifying(Protocol):
    """With a `state()` and a `work` as well, it gets the checks of its internals too. A
    `length(u, v)` is checked if it has one.
    """

    @property
    def edges(self) -> Mapping[Pair, float]: ...

    def insert(self, u: Any, v: Any, weight: float, /) -> Iterable[Change]: ...

    def delete(self, u: Any, v: Any, /) -> Iterable[Change]: ...


class Observation(NamedTuple):
    """One step, in the caller's labels. With no update, `changes` lists the first H."""

    update: Request | None
    changes: Sequence[Change]
    work: int | None
    """Of this step alone."""
    size: int
    edges: Mapping[Pair, float] | None = None
    """All of H, if it is at hand."""
    state: SparsifierState | None = None
    lengths: Sequence[float] | None = None
    """Of each of `changes` that leaves its edge in H, if the sparsifier has a `length`."""
    aim: Sequence[Any] | None = None
    """One side of the cut that the adversary attacks from this step on."""


class VertexNumbers(dict[Hashable, int]):
    """From labels to numbers. A label that nobody gave is the sparsifier's fault."""

    def __init__(self, labels: Iterable[Hashable] = ()) -> None:
        self.labels: list[Hashable] = []
        for label in labels:
            self.number(label)

    def __missing__(self, label: Hashable) -> int:
        raise engine_fault("a sparsifier names only vertices of G", found=quoted(label))

    def number(self, label: Hashable) -> int:
        """A new label makes a new vertex."""
        if label not in self:
            self[label] = len(self.labels)
            self.labels.append(label)
        return self[label]

    def changes(self, changes: Iterable[Change]) -> list[Triple]:
        return [(self[u], self[v], float(weight)) for u, v, weight in changes]

    def weights(self, edges: Mapping[Pair, float]) -> dict[Edge, float]:
        return {edge(self[u], self[v]): weight for (u, v), weight in edges.items()}

    def state(self, state: SparsifierState) -> SparsifierState:
        """Each pair of `covers` gets its smaller number first. NumPy's counts become Python's."""
        covers: dict[Pair, Cover | None] = {}
        for (one, other), cover in state.covers.items():
            u, v = self[one], self[other]
            if u < v:
                covers[u, v] = cover
            else:
                covers[v, u] = cover and Cover(cover.piece, cover.rates[::-1], cover.drawn[::-1])
        return replace(
            state,
            covers=covers,
            pieces=list(map(self._piece, state.pieces)),
            redrawn=self._buckets(state.redrawn),
            offers=[each._replace(vertex=self[each.vertex]) for each in state.offers],
            guests=[x._replace(pair=(self[x.pair[0]], self[x.pair[1]])) for x in state.guests],
            walks=[Walk(self[start], self._buckets(path)) for start, path in state.walks],
            told=[each._replace(work=index(each.work)) for each in state.told],
            slices=[each._replace(work=index(each.work)) for each in state.slices],
            freeing=index(state.freeing),
        )

    def _buckets(self, buckets: Iterable[Bucket]) -> tuple[Bucket, ...]:
        return tuple(each._replace(vertex=self[each.vertex]) for each in buckets)

    def _piece(self, piece: Piece) -> Piece:
        pairs = [(self[u], self[v]) for u, v in piece.pairs]
        return replace(piece, pairs=pairs, vertex_of=[self[v] for v in piece.vertex_of])
