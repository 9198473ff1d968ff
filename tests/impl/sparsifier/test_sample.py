"""The draws of a bucket, and when they are made again."""

from collections import Counter
from fractions import Fraction
from math import prod
from random import Random

import pytest

from expander_pruning.machinery.meter import Meter
from expander_pruning.sparsifier.sample import Sample
from expander_pruning.sparsifier.store import Store
from expander_spec.sparsifier.constants import SparsifierConstants

NO_OFFERS = SparsifierConstants(offers=0)


class Star:
    """The hub's ends share a rate, and each leaf has a bucket of its own."""

    def __init__(self, leaves, coins=None, rate=2):
        self.store = Store(Meter())
        self.sample = Sample(self.store, Meter(), coins or Random(0), Counter(), NO_OFFERS)
        self.hub = self.store.number(0)
        self.slots = [self.add(0, leaf, rate, 0) for leaf in range(1, leaves + 1)]

    def add(self, u, v, *rates):
        slot = self.store.add(self.store.number(u), self.store.number(v), 1.0)
        self.sample.rerate(slot, *rates)
        return slot

    def drawn(self, wanted=True):
        return [slot for slot in self.slots if bool(self.store.stands_for[2 * slot]) == wanted]

    def delete(self, slot):
        """Returns whether the hub's bucket was drawn again."""
        if slot in self.slots:
            self.slots.remove(slot)
        redrawn = self.sample.delete(slot, horizon=1000, steps=0).redrawn
        self.store.remove(slot)
        return any(bucket.vertex == self.hub for bucket in redrawn)


class Coins:
    """Plays back some outcomes and then zeros, and notes how many each toss could have had."""

    def __init__(self, outcomes):
        self.outcomes, self.sides = outcomes, []

    def randrange(self, sides):
        self.sides.append(sides)
        if len(self.outcomes) < len(self.sides):
            self.outcomes.append(0)
        return self.outcomes[len(self.sides) - 1]

    def getrandbits(self, bits):
        return self.randrange(1 << bits)


def every_run(play):
    """What `play` returns for each way in which its coins can fall, with the chance of that."""
    outcomes = []
    while True:
        coins = Coins(outcomes)
        yield play(coins), Fraction(1, prod(coins.sides))
        while outcomes and outcomes[-1] + 1 == coins.sides[len(outcomes) - 1]:
            outcomes.pop()
        if not outcomes:
            return
        outcomes[-1] += 1


@pytest.mark.parametrize(
    ("rate", "joined", "going"),
    [(2, 3, []), (2, 6, []), (2, 3, [0]), (2, 4, [3, 0]), (2, 5, [1]), (1, 5, [0]), (1, 4, [3, 0])],
)
def test_every_end_stands_for_exactly_one_on_average_and_some_end_is_drawn(rate, joined, going):
    def play(coins):
        star = Star(joined, coins, rate)
        for slot in going:
            star.delete(slot)
        assert star.drawn()
        return {slot: star.store.stands_for[2 * slot] for slot in star.slots}

    means = Counter()
    for stands_for, chance in every_run(play):
        means.update({slot: count * chance for slot, count in stands_for.items()})
    assert means == {slot: 1 for slot in range(joined) if slot not in going}


def test_a_hit_is_followed_by_draws_at_doubling_distances():
    star = Star(40)
    elsewhere = [star.add(-2 * i - 2, -2 * i - 1, 0, 0) for i in range(40)]
    assert star.delete(star.drawn()[0])
    again = [hits for hits, slot in enumerate(elsewhere, 1) if star.delete(slot)]
    assert again == [1, 2, 4, 8, 16, 32]


def test_a_bucket_that_loses_only_undrawn_ends_is_drawn_again_every_so_many():
    star = Star(40)
    again = [losses for losses in range(1, 14) if star.delete(star.drawn(False)[0])]
    assert again == [4, 8, 12]
