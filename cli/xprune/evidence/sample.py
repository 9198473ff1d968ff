"""Theorem 1.4's evidence on the draws: the library's sample, under every outcome of its coins."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import isclose, prod
from random import Random
from typing import Any, NamedTuple

from expander_pruning.machinery.meter import Meter
from expander_pruning.sparsifier.sample import Sample
from expander_pruning.sparsifier.store import LOOSE, Store
from expander_spec.ledger.exhaustive import coverage_of
from expander_spec.ledger.statement import Coverage
from expander_spec.sparsifier import bounds
from expander_spec.sparsifier.constants import SparsifierConstants, draws

MOST_EDGES = {1: 5, 2: 4}
"""Of a star, by the number of edges that it loses."""

FANS = (2, 2), (2, 3), (3, 3, 1)
"""Bipartite graphs, by the degrees of their leaves. A leaf of degree d has the first d centres."""
SQUARE = (2, 2)

Edge = tuple[int, int]
"""A centre, counted from 0 downwards, and a leaf, counted from 1."""
Move = tuple[str, Edge]
"""What happens to an edge: it joins, or has a spill or a deletion."""


class Rules(NamedTuple):
    rates: tuple[int, int]
    """Of a centre and of a leaf."""
    offers: int = 0
    steps: int = 0


class _Coins(Random):
    """A source of randomness that goes through every sequence of outcomes, one per `advance`."""

    def __init__(self) -> None:
        super().__init__(0)
        self._outcomes: list[int] = []
        self._sides: list[int] = []

    def randrange(self, sides: int, *_: Any, **__: Any) -> int:  # type: ignore[override]
        self._sides.append(sides)
        self._outcomes += [0] * (len(self._sides) - len(self._outcomes))
        return self._outcomes[len(self._sides) - 1]

    def getrandbits(self, bits: int, /) -> int:
        return self.randrange(1 << bits)

    @property
    def chance(self) -> float:
        return 1 / prod(self._sides)

    def advance(self) -> bool:
        while self._outcomes and self._outcomes[-1] + 1 == self._sides.pop():
            self._outcomes.pop()
        self._sides = []
        if self._outcomes:
            self._outcomes[-1] += 1
        return bool(self._outcomes)


def _play(moves: Sequence[Move], rules: Rules, coins: _Coins) -> tuple[dict[Edge, float], bool]:
    """H's weights, and whether every move kept to the bounds."""
    store, constants = Store(meter := Meter()), _constants(rules.offers)
    sample, slots, sound = Sample(store, meter, coins, Counter(), constants), {}, True
    for move, edge in moves:
        again = 0
        if move == "join":
            slots[edge] = store.add(store.number(edge[0]), store.number(edge[1]), 1)
            sample.rerate(slots[edge], *rules.rates)
        elif move == "spill":
            sample.rerate(slots[edge], LOOSE, LOOSE)
        else:
            done = sample.delete(slots[edge], len(moves), rules.steps)
            again = sum(len(x.picks) for x in done.redrawn) + sum(x[2] for x in done.offers)
            store.remove(slots.pop(edge))
        rated = [x for (centre, _), x in slots.items() if not centre and store.rate[2 * x] != LOOSE]
        drawn = sum(store.stands_for[2 * slot] > 0 for slot in rated)
        sound &= drawn in draws(len(rated), rules.rates[0])
        sound &= len(store.publish()) <= _most_changes(again)
    return {edge: store.weight[slot] for edge, slot in slots.items()}, sound


@cache
def _constants(offers: int) -> SparsifierConstants:
    return SparsifierConstants(offers=offers)


@cache
def _most_changes(again: int) -> int:
    return int(bounds.recourse(Fraction(1), Fraction(again)))


def _is_unbiased(moves: Sequence[Move], rules: Rules) -> bool:
    coins, mean, more = _Coins(), defaultdict[Edge, float](float), True
    while more:
        weights, sound = _play(moves, rules, coins)
        if not sound:
            return False
        for edge, weight in weights.items():
            mean[edge] += coins.chance * weight
        more = coins.advance()
    return all(isclose(weight, 1) for weight in mean.values())


def _stars() -> Iterator[tuple[bool, object]]:
    for (losses, most), rate in product(MOST_EDGES.items(), (1, 2)):
        for size in range(losses + 1, most + 1):
            star = [("join", (0, leaf)) for leaf in range(1, size + 1)]
            kinds = product(("spill", "deletion"), repeat=losses)
            for kind, edges in product(kinds, permutations([edge for _, edge in star], losses)):
                moves = list(zip(kind, edges, strict=True))
                history = " and ".join(f"the {move} of edge {edge[1]}" for move, edge in moves)
                case = f"a star of {size} at rate 1/{1 << rate}, after {history}"
                yield _is_unbiased(star + moves, Rules((rate, 0))), case


def _bipartite_graphs() -> Iterator[tuple[bool, object]]:
    """In a star no offer has anywhere to go, since the far end of an edge is all of its bucket."""
    cases = [(degrees, Rules((0, rate), offers=1)) for degrees in FANS for rate in (1, 2)]
    cases += [(SQUARE, Rules((1, 1), *rules)) for rules in ((1, 0), (0, 2), (1, 1))]
    for degrees, rules in cases:
        edges = [(-x, leaf) for leaf, degree in enumerate(degrees, 1) for x in range(degree)]
        for edge in edges:
            moves = [*(("join", each) for each in edges), ("deletion", edge)]
            case = f"leaves of degrees {degrees} with {rules}, after the deletion of {edge}"
            yield _is_unbiased(moves, rules), case


def sample_trial() -> Coverage:
    return coverage_of(_stars())


def refresh_trial() -> Coverage:
    return coverage_of(_bipartite_graphs())
