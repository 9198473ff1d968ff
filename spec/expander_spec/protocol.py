"""What the auditor asks of an engine."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from fractions import Fraction
from typing import Protocol

Proposal = tuple[int, int, int]
"""A step, a period and a vertex: the level of that period cuts the vertex in that step's rebuild.

The vertex leaves the core at the first step that names it.
"""

UNDER_AUDIT = ContextVar("under_audit", default=False)
"""Set while the auditor builds an engine. A `Pruner` then keeps the auditor's vertex numbers.

Ties are broken by number, and a `Pruner` otherwise numbers its vertices as they first appear. So
two engines would differ by luck alone, depending on how each hands its edges on.
"""


class Engine(Protocol):
    """A pruner on the vertices 0..n-1. A class of this shape is built as `Mine(edges, phi)`.

    It may also have `volume_bound(deletions) -> int`, `work`, `budget` and `exhausted`, and
    `state() -> State` to have its internals checked. With `replace_proposer`, as `Pruner` has it,
    a search also puts it under a hostile proposer.
    """

    @property
    def guarantee(self) -> Fraction:
        """The expansion that the remainder always has."""

    @property
    def recourse_bound(self) -> int | None:
        """The most vertices that one deletion prunes, if the engine promises a number."""

    def delete(self, u: int, v: int, /) -> Iterable[int]:
        """Remove one copy of an edge, and return the vertices that this prunes."""


EngineClass = Callable[[list[tuple[int, int]], Fraction], Engine]
