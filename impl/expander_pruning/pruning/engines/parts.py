"""What every engine is built from, and what every engine offers."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from expander_pruning.machinery.meter import Meter
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.delay.builder import RoutingClass
from expander_pruning.pruning.delay.routing import Routing
from expander_pruning.pruning.delay.stack import Delay, DrainOrder, last_pending
from expander_pruning.pruning.proposer import Proposer
from expander_spec import bounds
from expander_spec.constants import Constants
from expander_spec.errors import InputError
from expander_spec.protocol import Engine
from expander_spec.state import State


@dataclass(frozen=True)
class Parts:
    timeline: Timeline
    meter: Meter
    constants: Constants
    drain_order: DrainOrder = last_pending
    proposer: Engine | None = None
    deletions: Sequence[int] = ()
    """The edges that will be deleted, for an engine that is told."""
    floor: Fraction | None = None
    patient: bool = True
    pace: int | None = None
    quota: int | None = None
    routing: RoutingClass = Routing

    def promise(self, usual: Fraction, best: Fraction) -> Fraction:
        """The guarantee of an engine that can keep any floor up to `best`."""
        if self.floor is None:
            return usual
        if self.floor > best:
            phi = self.constants.phi
            is_lean = self.constants.source < bounds.tight_source(phi)
            hint = "; the tight constants have a stronger core" if is_lean else ""
            raise InputError(
                f"the floor {self.floor} is above the expansion of this engine's core, which is "
                f"{best} (phi/{float(phi / best):.4g}){hint}"
            )
        return self.floor


class Machine:
    """An engine in vertex numbers. It reads each deletion from the timeline and publishes there."""

    guarantee: Fraction
    budget: int
    recourse_bound: int | None = None
    delay: Delay | None = None
    constants: Constants
    undelayed_bursts = 0
    """The bursts that no delay layer has counted."""

    def __init__(self, parts: Parts, constants: Constants, proposer: Proposer) -> None:
        self.timeline, self.meter = parts.timeline, parts.meter
        self.constants, self.proposer = constants, proposer

    @property
    def exhausted(self) -> bool:
        return self.delay is not None and self.delay.exhausted

    @property
    def bursts(self) -> int:
        return self.undelayed_bursts + (self.delay.bursts if self.delay else 0)

    def delete(self, arc: int) -> "array[int]":
        """Delete one copy of an edge, and return the vertices that this publishes."""
        timeline = self.timeline
        before = len(timeline.publication_order)
        timeline.record(arc)
        self.step(len(timeline.deleted))
        return timeline.publication_order[before:]

    def step(self, step: int) -> None:
        raise NotImplementedError

    def volume_bound(self, deletions: int) -> int:
        return self.constants.volume_bound(deletions)

    def state(self) -> State:
        return State(self.proposer.core(), self.delay.record() if self.delay else None)
