"""What the auditor is told: plain records, so that a trace can stand in for an engine."""

from collections.abc import Container
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from expander_spec.errors import InputError
from expander_spec.graph import Edge
from expander_spec.state import FlowChange, Level, Revision, State

Link = TypeVar("Link", Level, Revision, FlowChange)


@dataclass(frozen=True)
class Promise:
    """What an engine claims before the first deletion."""

    guarantee: Fraction
    recourse_bound: int | None = None
    budget: int | None = None


@dataclass(frozen=True)
class Ceilings:
    """The user's own bounds on every step. Neither exhaustion nor a burst lapses them."""

    max_work: int | None = None
    max_recourse: int | None = None

    def __post_init__(self) -> None:
        for name, bound in vars(self).items():
            if bound is not None and (type(bound) is not int or bound < 0):
                raise InputError(f"{name} is a whole number, not negative")


NO_CEILINGS = Ceilings()


@dataclass(frozen=True, slots=True)
class Observation:
    """One step. A part that the engine does not offer is None."""

    edge: Edge
    """The deleted edge, smaller end first."""
    pruned: tuple[int, ...]
    work: int | None = None
    """Of this step alone."""
    exhausted: bool = False
    volume_bound: int | None = None
    state: State | None = None

    @property
    def update(self) -> Edge:
        return self.edge


def added_since(known: Container[Link | None], last: Link | None) -> list[Link]:
    """The levels or revisions that lead from a known one up to `last`, oldest first."""
    new = []
    while last is not None and last not in known:
        new.append(last)
        last = last.previous
    return new[::-1]
