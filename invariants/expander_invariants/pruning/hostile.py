"""The hostile proposer: deletions that also say what the core gives up, and when.

A real proposer seldom stacks generations. But the delay layer asks only that the core expands, so
it can be put under any proposals that leave it so.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Protocol, TypeGuard

from expander_spec.graph import Edge
from expander_spec.protocol import Engine, Proposal


class Replaceable(Engine, Protocol):
    def replace_proposer(self, proposals: Sequence[Proposal], /) -> Fraction | None:
        """The guarantee that holds from now on, or None if the engine keeps its own proposer."""


@dataclass(frozen=True)
class Hostile(Sequence[Edge]):
    """A sequence of deletions. An engine with `replace_proposer` also gets the proposals.

    The core must be a phi-expander after every step. Like phi itself, that is taken on trust.
    """

    deletions: Sequence[Edge]
    proposals: Sequence[Proposal]

    def __getitem__(self, position: Any) -> Any:
        return self.deletions[position]

    def __len__(self) -> int:
        return len(self.deletions)

    def imposed_on(self, engine: Engine, volume: int) -> Engine:
        """The engine as it is, if it keeps its own proposer."""
        guarantee = engine.replace_proposer(self.proposals) if has_hook(engine) else None
        return engine if guarantee is None else _WithoutBounds(engine, guarantee, volume)


class _WithoutBounds:
    """An engine without the promises that rest on how little its own proposer gives up."""

    recourse_bound = budget = None

    def __init__(self, engine: Engine, guarantee: Fraction, volume: int) -> None:
        self.guarantee, self.delete = guarantee, engine.delete
        self._engine, self._volume = engine, volume

    def volume_bound(self, deletions: int) -> int:
        return self._volume

    def __getattr__(self, name: str) -> Any:
        return getattr(self._engine, name)


def has_hook(engine: object) -> TypeGuard[Replaceable]:
    """A wrapper that merely hands on every attribute may count on the proposer that it wraps."""
    return callable(getattr(type(engine), "replace_proposer", None))


def proposals_of(deletions: object) -> Sequence[Proposal]:
    return deletions.proposals if isinstance(deletions, Hostile) else ()


def alongside(deletions: Sequence[Edge], proposals: Sequence[Proposal]) -> Sequence[Edge]:
    """With no proposals, the engine keeps its own proposer."""
    return Hostile(deletions, proposals) if proposals else deletions
