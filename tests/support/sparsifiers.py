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
            return roll(lambda sides: int(self.random() * sides), width)

        def getrandbits(self, bits):
            return self.randrange(1 << bits)

    return lambda monkeypatch: monkeypatch.setattr(sparsifier, "Random", Loaded)
