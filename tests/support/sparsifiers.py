"""Sparsifiers that show no evidence, and faults that leave every count and weight right."""

from random import Random

from expander_pruning import Sparsifier
from expander_pruning.sparsifier import sparsifier
from expander_pruning.sparsifier.cover import Cover
from support.sparsifier_faults import wrapping


class BlackBox:
    def __init__(self, edges, **options):
        inner = Sparsifier(edges, **options)
        self.edges, self.insert, self.delete = inner.edges, inner.insert, inner.delete


class Lazy:
    """It holds back insertions until there are 60."""

    def __init__(self, edges):
        self._inner, self._waiting = Sparsifier(edges), {}
        self.edges = self._inner.edges

    def delete(self, u, v):
        return () if self._waiting.pop((u, v), None) else self._inner.delete(u, v)

    def insert(self, u, v, weight):
        self._waiting[u, v] = weight
        if len(self._waiting) < 60:
            return ()
        changes = {}
        for pair, weight in self._waiting.items():
            changes |= {(u, v): new for u, v, new in self._inner.insert(*pair, weight)}
        self._waiting.clear()
        return [(*pair, weight) for pair, weight in changes.items()]


@wrapping(Sparsifier, "length")
def length_is_the_weight_in_h(true, sparse, u, v):
    return sparse.edges.get((u, v)) or true(sparse, u, v)


@wrapping(Cover, "_spill")
def spilled_edges_are_never_merged(true, cover, *given):
    cover.loosen = cover.set_aside
    true(cover, *given)
    del cover.loosen


def loaded_dice(roll):
    """The sample's `randrange(width)` becomes `roll(fair, width)`."""

    class Loaded(Random):
        def randrange(self, width):
            return roll(super().randrange, width)

    return lambda monkeypatch: monkeypatch.setattr(sparsifier, "Random", Loaded)
