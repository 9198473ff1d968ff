"""Ways to choose a sparsifier's updates. Only `adaptive` and its two attacks look at H.

Each is a generator over a mirror, which must be told of an update and of the changes that it
brought before the next is asked for.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from random import Random

import numpy as np

from expander_invariants.framework.adversary import NamedAdversary
from expander_invariants.pruning.adversaries import sparse_side, thin_cuts
from expander_invariants.sparsifier.model.graphs import EdgeSet, Mirror, Update
from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import EdgeTable

BACKLOG = 100
"""`churn` keeps so many edges out, or a tenth of all, so that one seldom returns at once."""


def churn(mirror: Mirror, steps: int, random: Random) -> Iterator[Update]:
    return churned(dict(mirror.graph.weights), steps, random)


def churned(weights: dict[Edge, float], steps: int, random: Random) -> Iterator[Update]:
    """Delete a random edge and put back an earlier one, in turn."""
    live, gone, backlog = EdgeSet(weights), EdgeSet(), min(BACKLOG, len(weights) // 10, steps // 10)
    while weights:
        returning = len(gone) > backlog
        pair = (gone if returning else live).pick(random)
        live.put(pair, returning)
        gone.put(pair, not returning)
        yield Update(*pair, weights[pair] if returning else None)


def cut(mirror: Mirror, steps: int, random: Random) -> Iterator[Update]:
    """Delete the edges of the sparsest cut that a sweep finds, and then look for the next."""
    return (Update(*pair) for pair in thin_cuts(_table(mirror.graph.weights), random))


def adaptive(mirror: Mirror, steps: int, random: Random) -> Iterator[Update]:
    """Strike at a sparse cut, then spare a cut, in turn, each for at most half of the steps.

    Both are cuts of the edges that are sampled, as nothing can go wrong where H is G.
    """
    turn = -(-steps // 2)
    while mirror.graph.weights:
        side = sparse_side(_table(mirror.differing or mirror.graph.weights))
        yield from islice(strike(mirror, side, random), turn)
        yield from islice(spare(mirror, _side_missing(mirror, turn, random), random), turn)


def strike(mirror: Mirror, side: Iterable[int], random: Random) -> Iterator[Update]:
    """Delete the edges across a cut that are in H, so that H understates the cut."""
    target = mirror.aim(side)
    while edges := target.kept or target.missing:
        yield Update(*edges.pick(random))


def spare(mirror: Mirror, side: Iterable[int], random: Random) -> Iterator[Update]:
    """Delete the edges across a cut that are not in H, so that H overstates the cut."""
    target = mirror.aim(side)
    while target.missing:
        yield Update(*target.missing.pick(random))


ATTACKS: dict[str, Callable[[Mirror, int, Random], Iterator[Update]]] = {
    "churn": churn,
    "cut": cut,
    "adaptive": adaptive,
}


@dataclass(frozen=True)
class Attack(NamedAdversary):
    """One of churn, cut and adaptive. It stops early if no edge is left."""

    names = ATTACKS

    def updates(self, mirror: Mirror) -> Iterator[Update]:
        # A sparsifier may have the same seed, and its coins must not be the adversary's.
        random = Random(f"{self.name} {self.seed}")
        return islice(ATTACKS[self.name](mirror, self.steps, random), self.steps)


def _side_missing(mirror: Mirror, edges: int, random: Random) -> set[int]:
    """Random vertices, at most a third of those that miss an edge, whose cut misses so many."""
    near, kept = mirror.graph.near, mirror.sparse.near
    lacking = {v: lacks for v in near if (lacks := near[v].keys() - kept.get(v, ()))}
    side: set[int] = set()
    for vertex in random.sample(list(lacking), -(-len(lacking) // 3)):
        edges -= len(lacking[vertex]) - 2 * len(lacking[vertex] & side)
        if side and edges < 0:
            break
        side.add(vertex)
    return side


def _table(edges: Iterable[Edge]) -> EdgeTable:
    tails, heads = np.array(list(edges), dtype=np.int64).reshape(-1, 2).T
    return EdgeTable.build(int(heads.max(initial=0)) + 1, tails, heads)
