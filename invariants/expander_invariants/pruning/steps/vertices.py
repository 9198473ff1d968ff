"""The core, the pending vertices and the pruned ones after a step, as sets that copy nothing."""

from collections.abc import Hashable, Iterable, Iterator, Set
from itertools import islice
from typing import Any

from expander_invariants.pruning.steps.log import Growth, Log

SHOWN = 20


class Vertices(Set[Any]):
    """What is in `inside`, or else in the whole graph, and not in `outside`.

    Its size, its volume and a test for a member take constant time. Otherwise it is a frozenset.
    """

    def __init__(self, log: Log, step: int, inside: Growth | None, outside: Growth | None) -> None:
        self._log, self._step, self._inside, self._outside = log, step, inside, outside

    @property
    def volume(self) -> int:
        whole = self._inside.volumes[self._step] if self._inside else self._log.volume
        return whole - (self._outside.volumes[self._step] if self._outside else 0)

    def __len__(self) -> int:
        whole = self._inside.sizes[self._step] if self._inside else len(self._log.degree)
        return whole - (self._outside.sizes[self._step] if self._outside else 0)

    def __contains__(self, label: object) -> bool:
        vertex = self._log.number.get(label)
        return vertex is not None and self._has(vertex)

    def __iter__(self) -> Iterator[Hashable]:
        """From the newest, among which the pending vertices are soon all found."""
        if inside := self._inside:
            places = reversed(range(inside.sizes[self._step]))
            vertices: Iterable[int] = map(inside.order.__getitem__, places)
        else:
            vertices = range(len(self._log.degree))
        return map(self._log.labels.__getitem__, islice(filter(self._has, vertices), len(self)))

    def __hash__(self) -> int:
        return hash(frozenset(self))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(frozenset(self), name)

    def __repr__(self) -> str:
        more = [f"and {len(self) - SHOWN:,} more"] * (len(self) > SHOWN)
        return "{" + ", ".join([*map(repr, islice(self, SHOWN)), *more]) + "}"

    def _has(self, vertex: int) -> bool:
        inside, outside, step = self._inside, self._outside, self._step
        return (not inside or inside.holds(vertex, step)) and not (
            outside and outside.holds(vertex, step)
        )

    @classmethod
    def _from_iterable(cls, labels: Iterable[Any]) -> frozenset[Any]:
        return frozenset(labels)
