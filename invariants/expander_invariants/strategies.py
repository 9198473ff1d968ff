"""Hypothesis strategies for the graphs and deletions that take an engine to its hard states.

Each draws a `Case` whose phi is exact. All but `cases` leave its deletions empty.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, combinations, islice, pairwise

from hypothesis import strategies as st

from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.cases.moves import KINDS, LiveEdges, Move
from expander_spec.graph import Edge, edge

__all__ = [
    "Case",
    "cases",
    "fringed_hubs",
    "graphs",
    "hanging_blobs",
    "multigraphs",
    "plain_graphs",
]

MOST_VERTICES = 12
"""Up to here the oracle costs less than the other checks. Each vertex more doubles its time."""
SMALL = 8
MOST_STEPS = 150
MOST_MOVES = 10

BUNDLES = st.sampled_from([1, 2, 3, 5, 8, 20, 60, 200])
HUB_BUNDLES = st.sampled_from([2000, 5000, 1000, 200, 20])
CHOICES = st.integers(0, 63)
LENGTHS = st.sampled_from([16, 48, 24, 12, 8, 6, 4, 3, 2, 1])
MOVES = st.one_of(
    st.builds(Move, st.just("ambush"), CHOICES, st.sampled_from([64, 128, 40])),
    st.builds(Move, st.sampled_from(list(KINDS)), CHOICES, LENGTHS),
)
"""An ambush is the one move that reliably leaves vertices pending, so it is drawn most often."""


@st.composite
def plain_graphs(draw: st.DrawFn, most_vertices: int = SMALL) -> Case:
    """Connected simple graphs."""
    return Case.of(_connected(draw, most_vertices), "plain")


@st.composite
def multigraphs(draw: st.DrawFn, most_vertices: int = SMALL) -> Case:
    """Few vertices and many parallel edges: many levels fill, and the oracle stays quick."""
    return Case.of({pair: draw(BUNDLES) for pair in _connected(draw, most_vertices)}, "multigraph")


@st.composite
def fringed_hubs(draw: st.DrawFn, most_vertices: int = MOST_VERTICES) -> Case:
    """Light vertices around a heavy hub, which has the sinks to keep them pending."""
    edges, hub = _hub(draw, most_vertices)
    size = draw(st.integers(hub + 1, most_vertices))
    for vertex in range(hub, size):
        edges[draw(st.integers(0, hub - 1)), vertex] += draw(st.integers(1, 6))
        if vertex > hub and (links := draw(st.integers(0, 6))):
            edges[draw(st.integers(hub, vertex - 1)), vertex] += links
    return _shuffled(draw, edges, range(hub, size), "fringed hub")


@st.composite
def hanging_blobs(draw: st.DrawFn, most_vertices: int = MOST_VERTICES) -> Case:
    """Blobs that hang by few edges, on a hub or on each other, and so fall all at once."""
    edges, hub = _hub(draw, most_vertices)
    size = hub
    for _ in range(draw(st.integers(1, 3))):
        if size == most_vertices:
            break
        blob = range(size, most_vertices - draw(st.integers(0, most_vertices - size - 1)))
        inner, ties = draw(st.sampled_from([2, 1, 3, 5])), draw(st.sampled_from([3, 2, 4, 1]))
        edges.update(dict.fromkeys(_shape(draw, blob), inner))
        anchor = draw(st.integers(0, size - 1))
        for vertex in blob[:: draw(st.sampled_from([1, 1, 2, 3, len(blob)]))]:
            edges[anchor, vertex] += ties
        size = blob.stop
    return _shuffled(draw, edges, range(hub, size), "hanging blobs")


def graphs(most_vertices: int = MOST_VERTICES) -> st.SearchStrategy[Case]:
    """Any of the four families, on at most so many vertices, which must be at least 3."""
    small = min(SMALL, most_vertices)
    hard = [hanging_blobs(most_vertices), fringed_hubs(most_vertices)]
    # Without a hub a graph is soon exhausted, so the families that have one are drawn more often.
    families = [*hard, *hard, multigraphs(small), plain_graphs(small)]
    return st.integers(0, len(families) - 1).flatmap(families.__getitem__)


@st.composite
def cases(
    draw: st.DrawFn, family: st.SearchStrategy[Case] | None = None, most_steps: int = MOST_STEPS
) -> Case:
    """A graph of `family`, or of any, with at least one deletion."""
    case = draw(graphs() if family is None else family)
    moves = draw(st.lists(MOVES, min_size=1, max_size=MOST_MOVES))
    played = chain.from_iterable(map(LiveEdges(case).play, moves))
    return replace(case, deletions=tuple(islice(played, most_steps)))


def _connected(draw: st.DrawFn, most_vertices: int) -> list[Edge]:
    size = draw(st.integers(2, most_vertices))
    tree = {(draw(st.integers(0, vertex - 1)), vertex) for vertex in range(1, size)}
    pairs = combinations(range(size), 2)
    density = draw(st.integers(0, 4))
    return [pair for pair in pairs if pair in tree or draw(st.integers(0, 3)) < density]


def _hub(draw: st.DrawFn, most_vertices: int) -> tuple[Counter[Edge], int]:
    size = draw(st.integers(2, min(3, most_vertices - 1)))
    return Counter(dict.fromkeys(combinations(range(size), 2), draw(HUB_BUNDLES))), size


def _shape(draw: st.DrawFn, blob: range) -> list[Edge]:
    path, star = list(pairwise(blob)), [(blob[0], vertex) for vertex in blob[1:]]
    cycle, clique = [*path, *star[-1:]], list(combinations(blob, 2))
    return [path, cycle, star, clique][draw(st.integers(0, 3))]


def _shuffled(draw: st.DrawFn, edges: Counter[Edge], fringe: Iterable[int], family: str) -> Case:
    """An engine may break ties by number, so the hub must not always come first."""
    name = draw(st.permutations(range(1 + max(v for _, v in edges))))
    case = Case.of({edge(name[u], name[v]): copies for (u, v), copies in edges.items()}, family)
    return replace(case, fringe=frozenset(name[vertex] for vertex in fringe))
