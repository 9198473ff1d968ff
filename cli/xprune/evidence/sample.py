"""Theorem 1.4's evidence on the draws: the library's sample, under every outcome of its coins."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations, product
from math import isclose, prod
from random import Random
from typing import Any

from expander_pruning.machinery.meter import Meter
from expander_pruning.sparsifier.sample import Sample
from expander_pruning.sparsifier.store import LOOSE, Store
from expander_spec.ledger.exhaustive import coverage_of
from expander_spec.ledger.statement import Coverage
from expander_spec.sparsifier import bounds
from expander_spec.sparsifier.constants import SparsifierConstants, draws

MOST_EDGES = {1: 5, 2: 4}
"""Of a star, by the number of edges that it loses."""

Move = tuple[str, int]
"""What happens to the edge between the centre of a star and one of its leaves."""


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


def _play(moves: Sequence[Move], rate: int, coins: _Coins) -> tuple[dict[int, float], bool]:
    """H's weights by leaf, and whether every move kept to the bounds."""
    store = Store(meter := Meter())
    sample, slots, sound = (
        Sample(store, meter, coins, Counter(), SparsifierConstants(offers=0, walk=0)),
        {},
        True,
    )
    for move, leaf in moves:
        again = 0
        if move == "join":
            slots[leaf] = store.add(store.number(0), store.number(leaf), 1)
            sample.rerate(slots[leaf], rate, 0)
        elif move == "spill":
            sample.rerate(slots[leaf], LOOSE, LOOSE)
        else:
            again = sum(
                len(bucket.picks) for bucket in sample.delete(slots[leaf], len(moves)).redrawn
            )
            store.remove(slots.pop(leaf))
        ends = [store.stands_for[2 * x] for x in slots.values() if store.rate[2 * x] != LOOSE]
        sound &= sum(map(bool, ends)) in draws(len(ends), rate)
        sound &= len(store.publish()) <= bounds.recourse(Fraction(1), Fraction(again))
    return {leaf: store.weight[slot] for leaf, slot in slots.items()}, sound


def _is_unbiased(moves: Sequence[Move], rate: int) -> bool:
    coins, mean, more = _Coins(), defaultdict[int, float](float), True
    while more:
        weights, sound = _play(moves, rate, coins)
        if not sound:
            return False
        for leaf, weight in weights.items():
            mean[leaf] += coins.chance * weight
        more = coins.advance()
    return all(isclose(weight, 1) for weight in mean.values())


def _cases() -> Iterator[tuple[bool, object]]:
    for (losses, most), rate in product(MOST_EDGES.items(), (1, 2)):
        for size in range(losses + 1, most + 1):
            star = [("join", leaf) for leaf in range(1, size + 1)]
            kinds = product(("spill", "deletion"), repeat=losses)
            for kind, leaves in product(kinds, permutations(range(1, size + 1), losses)):
                moves = list(zip(kind, leaves, strict=True))
                history = " and ".join(f"the {move} of edge {leaf}" for move, leaf in moves)
                case = f"a star of {size} at rate 1/{1 << rate}, after {history}"
                yield _is_unbiased(star + moves, rate), case


def sample_trial() -> Coverage:
    return coverage_of(_cases())
