"""Read-only views of an engine's vertices, in the caller's labels."""

from collections.abc import Hashable, Iterable, Iterator, Sequence, Set
from typing import Any

from expander_pruning.inputs.labelled_graph import LabelledGraph
from expander_pruning.machinery.timeline import Timeline
from expander_spec.errors import InputError


class PrunedSet(Set[Any]):
    """It grows as the pruner goes on, and iterates in the order of pruning."""

    def __init__(self, graph: LabelledGraph, timeline: Timeline) -> None:
        self._graph, self._timeline = graph, timeline

    def __contains__(self, label: object) -> bool:
        try:
            return bool(self._timeline.published[self._graph.number(label)])
        except InputError:
            return False

    def __iter__(self) -> Iterator[Hashable]:
        return map(self._graph.labels.__getitem__, self._timeline.publication_order)

    def __len__(self) -> int:
        return len(self._timeline.publication_order)

    def __repr__(self) -> str:
        return f"PrunedSet({list(self)!r})"

    @classmethod
    def _from_iterable(cls, labels: Iterable[Any]) -> frozenset[Any]:
        return frozenset(labels)


class LabelledSequence(Sequence[Any]):
    def __init__(self, numbers: Sequence[int], labels: Sequence[Hashable]) -> None:
        self._numbers, self._labels = numbers, labels

    def __getitem__(self, position: int | slice) -> Any:
        if isinstance(position, slice):
            return [self._labels[number] for number in self._numbers[position]]
        return self._labels[self._numbers[position]]

    def __len__(self) -> int:
        return len(self._numbers)
