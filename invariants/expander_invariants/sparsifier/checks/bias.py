"""When a bucket is drawn, each of its ends is as likely as any other.

A trait is something that an end has before the draw, such as having been drawn last time. If n ends
have it, each is drawn with probability p, and the draws of a bucket are negatively correlated, then
the number X of them that are drawn has E[exp(λX)] <= (1 + p(e^λ - 1))^n. The ratio of the two sides
is multiplied up over the draws. Whatever the adversary does, that product is a supermartingale, so
by Ville's inequality it ever reaches T with probability at most 1/T.

There is one product for each trait, each λ and each step to start from, so that a bias that begins
late is seen too. The threshold is shared out among them so that the chances add up to FALSE_ALARM.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import log

import numpy as np

from expander_invariants.sparsifier.model.audited import SparsifierCheck
from expander_invariants.sparsifier.model.cover_counts import BucketKey
from expander_invariants.sparsifier.subject import Observation
from expander_spec.sparsifier.constants import weight_class

FALSE_ALARM = 1e-9
"""The most that fair draws are likely to fail in a whole run, however long it is."""
TRAITS = (
    "were drawn last time",
    "were drawn at some earlier time",
    "lead to a vertex with a low number",
    "lead to a vertex of low degree",
    "are light",
    "are old",
)
SLOPES = np.array([sign * size for size in (0.03, 0.12, 0.4, 1.2) for sign in (1, -1)])
"""The values of λ: the small ones find a slight bias in the end, and the large a gross one soon."""
BUCKETS, DEGREE = 2, 256
"""An update has so many of its draws tested. A vertex of higher degree is tested less often."""
ENOUGH = 300
"""Fewer drawn ends than this may not reach the threshold however biased they are."""


class Bias(SparsifierCheck):
    name = "bias"
    explanation = "No kind of end is drawn more or less often than its rate says."

    def start(self) -> None:
        self._last: dict[BucketKey, set[int]] = {}
        self._earlier: defaultdict[BucketKey, set[int]] = defaultdict(set)
        """Both hold the far vertices of drawn ends."""
        self._sums = np.zeros((3, len(TRAITS), len(SLOPES)))
        """The logarithm of the greatest product, and the ends drawn and expected in it."""
        self._tested = 0

    def step(self, seen: Observation) -> None:
        if not (state := self.model.state):
            return
        buckets = self.model.counts.buckets
        for key in self.model.changed.emptied:
            self._last.pop(key, None)
            self._earlier.pop(key, None)
        keys = [key for key in (state.redrawn if seen.update else buckets) if key in buckets]
        drawn = {key: {sum(pair) - key[1] for pair in buckets[key].drawn} for key in keys}
        chosen = self._chosen(keys) if seen.update else keys
        tested = self._test((key, drawn[key]) for key in chosen if key[2])
        self._last |= drawn
        for key, far in drawn.items():
            self._earlier[key] |= far
        self.tally.count(vacuous=not tested or self._tested < ENOUGH)

    def _chosen(self, keys: Sequence[BucketKey]) -> set[BucketKey]:
        """By the step's number, and so whatever was drawn."""
        step, near = self.model.step, self.model.mirror.graph.near
        picked = (keys[(BUCKETS * step + at) % len(keys)] for at in range(min(BUCKETS, len(keys))))
        return {key for key in picked if not step % -(-len(near[key[1]]) // DEGREE)}

    def _test(self, draws: Iterable[tuple[BucketKey, set[int]]]) -> bool:
        hits = np.zeros((len(TRAITS), 1))
        having: Counter[tuple[int, int]] = Counter()
        """By trait and 1/p, the ends that have it."""
        for key, drawn in draws:
            if len(ends := self._ends(key)) > 1:
                self._tested += len(drawn)
                for trait, some in enumerate(self._by_trait(key, ends)):
                    hits[trait] += len(drawn.intersection(some))
                    having[trait, min(len(ends), 1 << key[2])] += len(some)
        step = np.zeros_like(self._sums)
        step[0], step[1] = hits * SLOPES, hits
        for (trait, width), count in having.items():
            step[0, trait] -= count * np.log1p(np.expm1(SLOPES) / width)
            step[2, trait] += count / width
        self._sums += step
        self._sums *= self._sums[0] > 0
        self._judge()
        return bool(having)

    def _judge(self) -> None:
        products, starts = self._sums[0], self.model.step + 1
        trait, slope = divmod(int(products.argmax()), len(SLOPES))
        evidence, drawn, expected = self._sums[:, trait, slope].tolist()
        threshold = log(products.size * starts * (starts + 1) / FALSE_ALARM)
        claim = f"the ends that {TRAITS[trait]} are drawn at their rate, as all others are"
        witness = {"drawn": round(drawn), "expected": round(expected, 1)}
        witness["false_alarm_rate"] = FALSE_ALARM
        vacuous = self._tested < ENOUGH
        self.tally.limit(int(evidence), int(threshold), claim, vacuous, **witness)

    def _ends(self, key: BucketKey) -> list[int]:
        """The far vertices of a bucket's ends, from the oldest edge to the newest."""
        (number, vertex, rate), covers = key, self.model.counts.covers
        near = self.model.mirror.graph.near[vertex]
        if len(near) == self.model.counts.buckets[key].ends:
            return list(near)
        return [
            far
            for far, weight in near.items()
            if covers[(vertex, far) if vertex < far else (far, vertex)].rates[far < vertex] == rate
            and weight_class(weight) == number
        ]

    def _by_trait(self, key: BucketKey, ends: list[int]) -> Iterator[Sequence[int] | set[int]]:
        near, half = self.model.mirror.graph.near, len(ends) // 2
        yield self._last.get(key, set()).intersection(ends)
        self._earlier[key].intersection_update(ends)
        yield self._earlier[key]
        yield sorted(ends)[:half]
        for values in [len(near[far]) for far in ends], [near[key[1]][far] for far in ends]:
            middle = (min(values) + max(values)) / 2
            yield [far for far, value in zip(ends, values, strict=True) if value < middle]
        yield ends[:half]
