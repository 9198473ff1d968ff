"""What the auditor is told: plain records, so that a trace can stand in for an engine."""

from dataclasses import dataclass
from fractions import Fraction

from expander_spec.graph import Edge
from expander_spec.state import State


@dataclass(frozen=True)
class Promise:
    """What an engine claims before the first deletion."""

    guarantee: Fraction
    recourse_bound: int | None = None
    budget: int | None = None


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
