"""A dynamic decomposition under test, and what is seen of it at each step."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

from expander_invariants.sparsifier.subject import Request
from expander_spec.dynamic import DynamicState

Move = tuple[Any, int | None, int]
"""A vertex, with its old id and its new one. A new vertex has no old id."""


class Decomposing(Protocol):
    """With a `state()` its repairs are checked too, and with `work` as well its work."""

    @property
    def guarantee(self) -> Fraction: ...

    @property
    def clusters(self) -> Mapping[int, Collection[Any]]: ...

    @property
    def cut_count(self) -> int: ...

    def cluster_of(self, vertex: Any, /) -> int: ...
    def insert(self, u: Any, v: Any, /) -> Iterable[Sequence[Any]]: ...
    def delete(self, u: Any, v: Any, /) -> Iterable[Sequence[Any]]: ...


class Observation(NamedTuple):
    """One step, in the caller's labels. With no update, `moves` brings in the first vertices."""

    update: Request | None
    """The weight of an insertion is ignored."""
    moves: Sequence[Move]
    guarantee: Fraction
    cluster_count: int
    cut_count: int
    work: int | None = None
    """Of this step alone."""
    state: DynamicState | None = None
    clusters: Mapping[int, Collection[Any]] | None = None
    cluster_of: Callable[[Any], int] | None = None
    """These two are the structure's own, if it is at hand."""
