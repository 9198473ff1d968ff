"""Graphs with a cut that is hard to keep, and ways to weigh their edges."""

from collections.abc import Callable
from itertools import combinations, pairwise
from random import Random
from typing import NamedTuple

from expander_spec.graph import Edge, edge


class Layout(NamedTuple):
    pairs: set[Edge]
    side: range
    """Of the cut to attack."""


def dense(random: Random, vertices: int, percent: int, side: int) -> Layout:
    pairs = {x for x in combinations(range(vertices), 2) if 100 * random.random() < percent}
    return Layout(pairs, range(min(side, vertices // 2)))


def lopsided(random: Random, large: int, small: int, across: int) -> Layout:
    """Two cliques. The large one's vertices seldom draw an edge between them."""
    side = range(large, large + small)
    cut = {(at % large, side[at * small // across]) for at in range(across)}
    return Layout({*combinations(range(large), 2), *combinations(side, 2), *cut}, side)


def hub(random: Random, vertices: int, degree: int, hubs: int) -> Layout:
    """An expander, and hubs that are joined to all of it. Their neighbours draw their edges."""
    pairs = {(v, vertices + at) for v in range(vertices) for at in range(hubs)}
    for _ in range(degree // 2):
        cycle = random.sample(range(vertices), vertices)
        pairs.update(edge(u, v) for u, v in pairwise([*cycle, cycle[0]]))
    return Layout(pairs, range(vertices, vertices + hubs))


def rim(random: Random, outer: int, core: int, degree: int) -> Layout:
    """A small clique, with many vertices around it that have edges only to it."""
    pairs = set(combinations(range(core), 2))
    for vertex in range(core, core + outer):
        pairs.update((u, vertex) for u in random.sample(range(core), min(degree, core)))
    return Layout(pairs, range(1))


def scales(random: Random, largest: int, cliques: int, degree: int) -> Layout:
    """Cliques that shrink by a third. Each vertex has `degree` edges to the clique before it."""
    pairs, before = set[Edge](), range(0)
    for scale in range(cliques):
        clique = range(before.stop, before.stop + max(2, largest * 2**scale // 3**scale))
        pairs.update(combinations(clique, 2))
        for vertex in clique:
            pairs.update((u, vertex) for u in random.sample(before, min(degree, len(before))))
        before = clique
    return Layout(pairs, before)


class Shape(NamedTuple):
    layout: Callable[..., Layout]
    words: str
    """With a place for each size."""
    least: tuple[int, int, int]
    most: tuple[int, int, int]
    """No graph has more than about 70,000 edges."""


SHAPES = {
    "dense": Shape(
        dense, "{} vertices with {}% of the edges, and a side of {}", (4, 30, 1), (200, 100, 60)
    ),
    "lopsided": Shape(
        lopsided, "cliques of {} and {} vertices, with {} edges between", (4, 2, 1), (360, 80, 600)
    ),
    "hub": Shape(hub, "{} vertices of degree {}, and hubs: {}", (8, 2, 1), (1200, 80, 6)),
    "rim": Shape(
        rim, "{} vertices around a clique of {}, each of degree {}", (4, 3, 2), (900, 120, 70)
    ),
    "scales": Shape(
        scales,
        "a clique of {}, the first of {}, with {} edges a vertex between",
        (6, 2, 1),
        (240, 4, 8),
    ),
}

TOP = 2 - 2**-10
"""With 1, the two ends of a class of weights."""
WEIGHTS: dict[str, Callable[[bool, Random], float]] = {
    "equal weights": lambda crosses, random: 1.0,
    "a light cut": lambda crosses, random: 1.0 if crosses else TOP,
    "a heavy cut": lambda crosses, random: TOP if crosses else 1.0,
    "weights at both ends of a class": lambda crosses, random: random.choice((1.0, TOP)),
    "weights on both sides of 2": lambda crosses, random: random.choice((TOP, 2.0)),
    "weights of several scales": lambda crosses, random: random.choice((1.0, 1.5, 2**-7, 1e3)),
}
"""Each gives an edge's weight, from whether it crosses the cut."""
