"""Ways to choose a dynamic decomposition's updates. Most of them look at its clusters.

Each is a generator over the model, which must take in an update before the next is asked for.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from heapq import nlargest
from itertools import count, islice
from random import Random

from expander_invariants.dynamic.model import Model, table_of
from expander_invariants.framework.adversary import NamedAdversary
from expander_invariants.pruning.adversaries import sparse_side, thin_cuts
from expander_invariants.sparsifier.adversaries import churned
from expander_invariants.sparsifier.model.graphs import EdgeSet, Update
from expander_invariants.sparsifier.subject import Request
from expander_spec.graph import edge

TRIES = 64
"""After so many draws that all hit an edge, a set of pairs counts as full."""


def churn(model: Model, steps: int, random: Random) -> Iterator[Update]:
    return churned(dict.fromkeys(_pairs(model), 1.0), steps, random)


def rewire(model: Model, steps: int, random: Random) -> Iterator[Update]:
    """Delete a random edge, and insert one between two random vertices, in turn."""
    live, vertices = EdgeSet(_pairs(model)), list(range(len(model.labels)))
    while live:
        live.put(pair := live.pick(random), False)
        yield Update(*pair)
        for update in islice(_new_edges(model, vertices, vertices, random), 1):
            live.put(update.pair, True)
            yield update


def cut(model: Model, steps: int, random: Random) -> Iterator[Update]:
    """Delete the edges of the graph's sparsest cut that a sweep finds, and look for the next."""
    table = table_of(list(range(len(model.labels))), model.near)
    return (Update(*pair) for pair in thin_cuts(table, random))


def split(model: Model, steps: int, random: Random) -> Iterator[Update]:
    """Delete the edges across a sparse cut of the heaviest cluster, and then take the next."""
    while pairs := _sparse_cut(model, random):
        yield from (Update(*pair) for pair in pairs)


def merge(model: Model, steps: int, random: Random) -> Iterator[Update]:
    """Insert edges between the two heaviest clusters until their hubs have one id.

    If there is only one, or no room for an edge between them, split one first.
    """
    while True:
        before = model.step
        yield from _grow_together(model, random)
        if model.step == before:
            yield from (Update(*pair) for pair in _sparse_cut(model, random))
        if model.step == before:
            return


def hub(model: Model, steps: int, random: Random) -> Iterator[Update]:
    """Join a vertex of least degree in the heaviest cluster to old and new vertices, in turn."""
    for number in _heaviest(model, 1):
        centre = min(sorted(model.members[number]), key=model.degree.__getitem__)
        old = _new_edges(model, [centre], list(range(len(model.labels))), random)
        while True:
            yield from islice(old, 1)
            yield Update(centre, len(model.labels), 1.0)


def adaptive(model: Model, steps: int, random: Random) -> Iterator[Update]:
    """Split, merge and grow a hub in turn, each for a sixth of the steps."""
    while model.labels:
        for attack in split, merge, hub:
            yield from islice(attack(model, steps, random), -(-steps // 6))


ATTACKS: dict[str, Callable[[Model, int, Random], Iterator[Update]]] = {
    each.__name__: each for each in (churn, rewire, cut, split, merge, hub, adaptive)
}


@dataclass(frozen=True)
class DynamicAttack(NamedAdversary):
    """One of churn, rewire, cut, split, merge, hub and adaptive. It may stop early."""

    names = ATTACKS

    def requests(self, model: Model) -> Iterator[Request]:
        random, labels, fresh = Random(f"{self.name} {self.seed}"), model.labels, _fresh(model)
        for u, v, weight in islice(ATTACKS[self.name](model, self.steps, random), self.steps):
            yield labels[u], labels[v] if v < len(labels) else next(fresh), weight


def _fresh(model: Model) -> Iterator[Hashable]:
    """Labels for new vertices: numbers if the first label is one, and otherwise strings."""
    for number in count(len(model.labels)):
        label = number if isinstance(model.labels[0], int) else f"new-{number}"
        if label not in model.numbers:
            yield label


def _pairs(model: Model) -> list[tuple[int, int]]:
    return [(u, v) for u, row in model.near.items() for v in row if u < v]


def _heaviest(model: Model, many: int) -> list[int]:
    return nlargest(many, sorted(model.volume), key=model.volume.__getitem__)


def _sparse_cut(model: Model, random: Random) -> list[tuple[int, int]]:
    """Its edges, shuffled, in the heaviest cluster that has an edge."""
    for number in _heaviest(model, len(model.volume)):
        vertices = sorted(vertex for vertex in model.members[number] if model.degree[vertex])
        if len((table := table_of(vertices, model.near)).tails):
            side = sparse_side(table)
            pairs = [
                (vertices[u], vertices[v]) for u, v in table.pairs() if (u in side) != (v in side)
            ]
            return random.sample(pairs, len(pairs))
    return []


def _grow_together(model: Model, random: Random) -> Iterator[Update]:
    sides = [sorted(model.members[number]) for number in _heaviest(model, 2)]
    if len(sides) == 2:
        hubs = [max(side, key=model.degree.__getitem__) for side in sides]
        for update in _new_edges(model, sides[0], sides[1], random):
            yield update
            if model.id_of[hubs[0]] == model.id_of[hubs[1]]:
                return


def _new_edges(
    model: Model, ones: list[int], others: list[int], random: Random
) -> Iterator[Update]:
    """Random insertions between two sets, none of them parallel to an edge."""
    misses = 0
    while misses < TRIES:
        u, v = random.choice(ones), random.choice(others)
        misses = misses + 1 if u == v or v in model.near[u] else 0
        if not misses:
            yield Update(*edge(u, v), 1.0)
