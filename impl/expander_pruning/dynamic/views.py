"""A read-only view of the clusters, in the caller's labels."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from expander_pruning.dynamic.clustering import Cluster


class Clusters(Mapping[int, frozenset[Any]]):
    """It follows the updates. A cluster that is taken from it is a copy, and stays as it was."""

    def __init__(self, clusters: Mapping[int, Cluster], labels: Sequence[Hashable]) -> None:
        self._clusters, self._labels = clusters, labels

    def __getitem__(self, number: int) -> frozenset[Any]:
        return frozenset(map(self._labels.__getitem__, self._clusters[number].members))

    def __contains__(self, number: object) -> bool:
        return number in self._clusters

    def __iter__(self) -> Iterator[int]:
        return iter(sorted(self._clusters))

    def __len__(self) -> int:
        return len(self._clusters)

    def __repr__(self) -> str:
        return f"Clusters({dict(self)!r})"
