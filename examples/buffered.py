"""A wrong sparsifier: it holds back insertions until there are 60, to pass them on together.

A sparse cut can meanwhile grow to many times what H has of it.

    xprune falsify --sparsifier --engine examples/buffered.py:Buffered
"""

from collections.abc import Iterable

from expander_pruning import Sparsifier

BATCH = 60


class Buffered:
    def __init__(self, edges: Iterable[tuple[int, int, float]]) -> None:
        self._inner = Sparsifier(edges)
        self._waiting: dict[frozenset[int], float] = {}
        self.edges = self._inner.edges

    def delete(self, u: int, v: int) -> Iterable[tuple[object, object, float]]:
        return () if self._waiting.pop(frozenset((u, v)), None) else self._inner.delete(u, v)

    def insert(self, u: int, v: int, weight: float) -> Iterable[tuple[object, object, float]]:
        self._waiting[frozenset((u, v))] = weight
        if len(self._waiting) < BATCH:
            return ()
        before = dict(self.edges)
        while self._waiting:
            (one, other), weight = self._waiting.popitem()
            self._inner.insert(one, other, weight)
        changed = {pair for pair, _ in before.items() ^ self.edges.items()}
        return [(*pair, self.edges.get(pair, 0)) for pair in sorted(changed)]
