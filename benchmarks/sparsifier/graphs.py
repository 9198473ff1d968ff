"""The graphs that are measured, as triples on the vertices 0..n-1."""

from collections.abc import Sequence
from random import Random

import numpy as np

from expander_invariants.sparsifier.model.graphs import Triple
from expander_pruning import read_graph

TIES = 12
"""The edges to the core at each vertex of the blob."""


def of_file(path: str) -> list[Triple]:
    return [(u, v, 1.0) for u, v, _ in read_graph(path, whole=True).table.rows()]


def from_file(path: str, seed: int) -> list[Triple]:
    """As the random graphs are made, though the seed changes nothing."""
    return of_file(path)


def blocks(sizes: Sequence[int], chances: Sequence[Sequence[float]], seed: int) -> list[Triple]:
    """A random graph, with a chance of an edge for each two blocks of vertices."""
    block = np.repeat(np.arange(len(sizes)), sizes)
    tails, heads = np.triu_indices(len(block), 1)
    chance = np.array(chances)[block[tails], block[heads]]
    kept = np.random.default_rng(seed).random(len(tails)) < chance
    return [(u, v, 1.0) for u, v in zip(tails[kept].tolist(), heads[kept].tolist(), strict=True)]


def dense(size: int, chance: float, seed: int) -> list[Triple]:
    return blocks([size], [[chance]], seed)


def two_halves(half: int, seed: int) -> list[Triple]:
    return blocks([half, half], [[0.36, 0.04], [0.04, 0.36]], seed)


def blob_on_core(blob: int, core: int, seed: int) -> tuple[list[Triple], list[Triple]]:
    """The whole graph, and in a random order the edges by which the blob hangs."""
    random, others = Random(seed), range(blob, blob + core)
    ties = [(u, v, 1.0) for u in range(blob) for v in random.sample(others, TIES)]
    random.shuffle(ties)
    return blocks([blob, core], [[0.6, 0], [0, 0.45]], seed) + ties, ties
