"""Engines built on `Pruner`: sound ones that are easy to misjudge, and some that cut corners."""

from collections import deque
from dataclasses import replace
from random import Random

from cli.audit.black_boxes import Sound as Box
from expander_pruning import Pruner
from expander_spec import tight


class Same(Pruner):
    pass


class Shuffles(Pruner):
    """Hands on the same edges, in another order and with their ends swapped."""

    def __init__(self, edges, phi, **options):
        swapped = [(v, u) for u, v in edges]
        Random(0).shuffle(swapped)
        super().__init__(swapped, phi, **options)


class Exact(Pruner):
    def __init__(self, edges, phi):
        super().__init__(edges, phi, constants="exact")


class MoreLevels(Pruner):
    def __init__(self, edges, phi):
        def constants(*sizes):
            return replace(tight(*sizes), levels=tight(*sizes).levels + 3)

        super().__init__(edges, phi, constants=constants)


class AsksTooMuch(Pruner):
    """No core expands by so much."""

    def __init__(self, edges, phi):
        super().__init__(edges, phi, floor=phi / 2)


class AsksTooMuchOfSome(Pruner):
    def __init__(self, edges, phi):
        super().__init__(edges, phi, floor="1/40")


class WorkList(Box):
    def __init__(self, edges, phi):
        super().__init__(edges, phi)
        self.work = deque()


class WorkLeft(Box):
    """Counts up, and then down."""

    work = 0

    def delete(self, u, v):
        self.work = (self.work + 1) % 3
        return super().delete(u, v)


class PaperBudget(Box):
    def __init__(self, edges, phi):
        super().__init__(edges, phi)
        self.budget = phi * len(edges) / 10


class OtherAttributes(Box):
    work, budget, volume_bound, bursts = 0.5, -1, 7, "none"
    exhausted, state = frozenset({0}), "ready"


class OtherMethods(Box):
    def work(self):
        raise NotImplementedError

    budget = bursts = exhausted = volume_bound = work

    def state(self):
        return {"pruned": len(self.inner.pruned)}


class Uncounted(Pruner):
    """Scans every edge in every step, and does not count that."""

    def __init__(self, edges, phi):
        super().__init__(edges, phi)
        self.edges = edges

    def delete(self, u, v):
        self.untouched = sum(1 for pair in self.edges if u not in pair)
        return super().delete(u, v)


class Counted(Uncounted):
    """Counts it."""

    scanned = 0

    def delete(self, u, v):
        self.scanned += len(self.edges)
        return super().delete(u, v)

    @property
    def work(self):
        return super().work + self.scanned


class HidesItsStages(Pruner):
    def state(self):
        return replace(super().state(), slices=None)


class AllAtOnce(Pruner):
    """Every generation bursts."""

    def __init__(self, edges, phi):
        super().__init__(edges, phi, constants="tight", floor=phi / 4)


class Capped(Box):
    def delete(self, u, v):
        return super().delete(u, v)[:256]


class CappedHigher(Box):
    def delete(self, u, v):
        return super().delete(u, v)[:1024]


class DropsItsFloor(Pruner):
    def __init__(self, edges, phi, floor=None):
        super().__init__(edges, phi)
