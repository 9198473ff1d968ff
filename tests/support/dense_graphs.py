"""Dense graphs and streams of updates, on which a sparsifier has something to do."""

from itertools import combinations
from random import Random


def dense(vertices, chance, seed=0):
    random = Random(seed)
    return [pair for pair in combinations(range(vertices), 2) if random.random() < chance]


def two_halves(vertices, within, across):
    random, half = Random(0), vertices // 2
    pairs = combinations(range(vertices), 2)
    return [(u, v) for u, v in pairs if random.random() < (across if u < half <= v else within)]


def lopsided_cliques(large, small, across):
    """All the edges, and those between the cliques: so many at each vertex of the small one."""
    cut = [(i % large, large + i // across) for i in range(small * across)]
    cliques = range(large), range(large, large + small)
    return [pair for clique in cliques for pair in combinations(clique, 2)] + cut, cut


def built_and_emptied(pairs, seed=0):
    """A triple is an insertion, and a pair a deletion."""
    random = Random(seed)
    coming, going = (random.sample(pairs, len(pairs)) for _ in range(2))
    return [*((u, v, 1) for u, v in coming), *going]


def edge_lines(edges):
    return "".join(" ".join(map(str, each)) + "\n" for each in edges)


def update_lines(updates):
    return edge_lines(("+" if len(each) == 3 else "-", *each) for each in updates)
