"""Engines that show no evidence, most of which keep no real promise."""

from fractions import Fraction

from expander_pruning import Pruner
from expander_spec.state import State


class Sound:
    recourse_bound = None

    def __init__(self, edges, phi):
        self.inner = Pruner(edges, phi, "amortised")
        self.guarantee = self.inner.guarantee

    def delete(self, u, v):
        return self.inner.delete(u, v)


class NeverPrunes:
    recourse_bound = 0

    def __init__(self, edges, phi):
        self.guarantee = phi / 4

    def delete(self, u, v):
        return []


class PromisesZero(NeverPrunes):
    def __init__(self, edges, phi):
        self.guarantee = phi // 4


class PromisesNextToNothing(Sound):
    def __init__(self, edges, phi):
        super().__init__(edges, phi)
        self.guarantee = Fraction(1, 10**9)


class PrunesAll:
    recourse_bound, guarantee = None, Fraction(1)

    def __init__(self, edges, phi):
        self.left = {v for pair in edges for v in pair}

    def delete(self, u, v):
        left, self.left = self.left, ()
        return left

    def volume_bound(self, deletions):
        return 10**9 * deletions


class CallsItselfExhausted(Sound):
    recourse_bound, exhausted = 1, False

    def delete(self, u, v):
        cut = self.inner.delete(u, v)
        self.exhausted |= len(cut) > 1
        return cut


class ExhaustedWithinBudget(CallsItselfExhausted):
    budget = 10**6


class BoundsNothing(Sound):
    recourse_bound = 10**9


class FlushesEveryEighth(Sound):
    def __init__(self, edges, phi):
        super().__init__(edges, phi)
        self.queue, self.step = [], 0

    def delete(self, u, v):
        self.step += 1
        self.queue += self.inner.delete(u, v)
        now = [] if self.step % 8 else self.queue
        self.queue = self.queue[len(now) :]
        return now


class ForgetsReturn(Pruner):
    def state(self):
        super().state()


class ShowsAnEmptyState(Pruner):
    def state(self):
        return State()


class ShowsStateOnce(Pruner):
    shown = False

    def state(self):
        shown, self.shown = self.shown, True
        return None if shown else super().state()
