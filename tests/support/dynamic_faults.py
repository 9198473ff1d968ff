"""Dynamic decompositions with one fault each, for `--engine dynamic_faults.py:Name`."""

from contextlib import ExitStack
from unittest.mock import patch

from expander_pruning import DynamicDecomposition
from expander_pruning.decomposition.pipeline import partitioned
from expander_pruning.dynamic.ids import Ids
from expander_pruning.dynamic.repair import Repair
from expander_pruning.dynamic.upkeep import Upkeep

HOME = "expander_pruning.dynamic."


class Faulty(DynamicDecomposition):
    """During an update, the library's functions are replaced by the `patches`."""

    patches = ()

    def insert(self, u, v):
        return self._update(super().insert, u, v)

    def delete(self, u, v):
        return self._update(super().delete, u, v)

    def answer(self, moves):
        return moves

    def _update(self, call, u, v):
        with ExitStack() as stack:
            for name, replacement in self.patches:
                stack.enter_context(patch(HOME + name, replacement))
            return self.answer(call(u, v))


NO_REPAIRS = (
    ("policy.region_to_repair", lambda *_: []),
    ("policy.is_much_worse", lambda *_: False),
)


class ForgetsTheOldId(Faulty):
    def answer(self, moves):
        return [(vertex, None, new) for vertex, _, new in moves]


class HidesAMove(Faulty):
    def answer(self, moves):
        return moves[1:]


class MiscountsTheCut(Faulty):
    @property
    def cut_count(self):
        return min(3, super().cut_count)


class ShowsOldClusters(Faulty):
    """It takes a new copy only when the number of clusters changes."""

    shown = ()

    @property
    def clusters(self):
        if len(self.shown) != len(now := super().clusters) or not now:
            self.shown = dict(now)
        return self.shown


def _smallest_first(self, overlaps, inherit=Ids._inherit):
    inherit(self, [(-size, number, cluster) for size, number, cluster in overlaps])


class SmallerKeepsTheId(Faulty):
    patches = (("ids.Ids._inherit", _smallest_first),)


def _lowest_free(self, cluster, number=None, give=Ids.give):
    free = min(set(range(len(self.clusters) + 1)) - set(self.clusters))
    give(self, cluster, free if number is None else number)


class UsesAnIdAgain(Faulty):
    patches = (("ids.Ids.give", _lowest_free),)


class NeverLooksAgain(Faulty):
    patches = (*NO_REPAIRS, ("upkeep.are_connected", lambda *_: True))


class TellsNoPruner(Faulty):
    patches = (*NO_REPAIRS, ("engine.GrowingElastic.copies", lambda *_: 0))


class IgnoresInsertions(Faulty):
    patches = (*NO_REPAIRS, ("engine.GrowingElastic.raise_weight", lambda *_: ()))


def _caught_up(self, catch_up=Repair.catch_up):
    self._changed_edges.clear()
    return catch_up(self)


class NeverCatchesUp(Faulty):
    patches = (("repair.Repair.catch_up", _caught_up),)


def _lax(graph, phi, *others, **options):
    return partitioned(graph, phi / 2, *others, **options)


class RepairsToHalfOfPhi(Faulty):
    patches = (("repair.partitioned", _lax), ("repair.Repair._start_pruners", lambda *_: ()))


def _in_one_go(self, repair, allowance, advance=Upkeep._advance):
    advance(self, repair, 10**9)


class RepairsInOneGo(Faulty):
    patches = (("upkeep.Upkeep._advance", _in_one_go),)


class Sound(Faulty):
    """With no patch, as a user's own class."""
