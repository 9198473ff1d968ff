"""A read-only view of H."""

from collections.abc import Iterator, Mapping

from expander_pruning.sparsifier.store import Store
from expander_spec.sparsifier.state import Pair


class KeptEdges(Mapping[Pair, float]):
    """It lists each edge once, and finds it with its ends in either order."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def __getitem__(self, pair: Pair) -> float:
        slot = self._store.find(*pair) if isinstance(pair, tuple) and len(pair) == 2 else None
        if slot is None or not self._store.weight[slot]:
            raise KeyError(pair)
        return self._store.weight[slot]

    def __iter__(self) -> Iterator[Pair]:
        store = self._store
        return iter([store.pair(slot) for slot in store.slots_with(store.weight)])

    def __len__(self) -> int:
        return self._store.kept

    def __repr__(self) -> str:
        return f"KeptEdges({dict(self)!r})"
