"""What an engine shows of its internals: the evidence that the checkers read.

Records are immutable, and a later state shares whatever has not changed with an earlier one. That
is how a checker, or a trace, knows what is new. Steps are numbered from 1.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from expander_spec.constants import Constants
from expander_spec.elastic import ElasticConstants
from expander_spec.graph import Edge
from expander_spec.limits import Limits, Patience

__all__ = [
    "Arc",
    "Burst",
    "Core",
    "Delay",
    "ElasticConstants",
    "FlowChange",
    "Generation",
    "Level",
    "Limits",
    "OneFlow",
    "Patience",
    "Reckoning",
    "Revision",
    "Routed",
    "Shortfall",
    "Slice",
    "State",
    "Trap",
]


@dataclass(frozen=True, eq=False)
class Level:
    """One round of Algorithm 1, as changes on top of the round before it."""

    previous: Level | None = field(repr=False)
    index: int
    """i. A vertex may absorb i/λ of its degree."""
    batch: range
    """B_i, as the steps that made its deletions."""
    carried: frozenset[int]
    """A_i."""
    cut: frozenset[int]
    """S_i."""
    flow: Mapping[Edge, int]
    """The new flow on each edge that changed, scaled, from the smaller end to the larger.

    An edge that is not listed keeps as much of its flow as its remaining copies can carry.
    """


@dataclass(frozen=True)
class Core:
    """The proposer's evidence that the core expands."""

    constants: Constants
    last: Level | None
    batched: bool
    """Whether levels follow Section 4.3. If not, each one just repairs the flow before it."""
    foreseen: Sequence[Edge] | None = None
    """The whole sequence of deletions, for an engine that is told it in advance."""


class Arc(NamedTuple):
    """Flow from tail to head, shared evenly by their parallel edges, in whole units."""

    tail: int
    head: int
    flow: int


class Routed(NamedTuple):
    """One routing: the next so many of a generation's arcs, in the core after step `snapshot`."""

    snapshot: int
    arcs: int


class Reckoning(NamedTuple):
    """What an engine worked out as a generation joined the stack. It follows from the arcs."""

    vertices: int
    units: int
    operations: int
    """The drain's three quotas."""
    sink: int
    load: int
    """The most that the stack can come to put on a degree and on an edge. Both 0 in a burst."""


@dataclass(frozen=True, eq=False)
class Revision:
    """The arcs of a generation whose flow has fallen since the previous revision."""

    previous: Revision | None = field(repr=False)
    flows: Mapping[int, int]
    """The flow now, by position in `Generation.arcs`."""


@dataclass(frozen=True, eq=False)
class Generation:
    """The vertices that one step proposed, and the flow that lets them wait."""

    created: int
    window: int | None
    """The steps within which all are published. None only if the deletions are foreseen."""
    members: frozenset[int]
    arcs: Sequence[Arc]
    """Each arc as it was routed. An arc counts for nothing once its tail is published."""
    revision: Revision | None
    routings: Sequence[Routed] = ()
    """Needed for a reckoning or to justify a burst, of this generation or of one above it."""
    reckoning: Reckoning | None = None


@dataclass(frozen=True)
class Shortfall:
    """Why an engine is exhausted: a source that the core after step `snapshot` cannot absorb."""

    snapshot: int
    source: Mapping[int, int]


@dataclass(frozen=True)
class Delay:
    """The delay layer's evidence that the pending vertices may wait."""

    limits: Limits
    generations: tuple[Generation, ...]
    """Oldest first. One that ended during this step is still shown."""
    exhausted: bool = False
    shortfall: Shortfall | None = None
    """None if the engine is not exhausted, or if it gave up because it got no rest."""
    burst: Generation | None = None
    """This step's generation with the flow that was routed for it, if that could have taken the
    certified expansion below the floor. On the stack it then has no arcs, and a window of 1."""


class Slice(NamedTuple):
    """What a background stage did during this step."""

    level: int
    due: int
    work: int
    joining: int
    """The volume of the stage's cut, once that is known. It raises the stage's estimate."""


@dataclass(frozen=True, eq=False)
class FlowChange:
    """What has changed in the elastic engine's flow since the previous record."""

    previous: FlowChange | None = field(repr=False)
    pending: frozenset[int]
    """The vertices that have become pending. Each stays so until it is pruned."""
    flow: Mapping[Edge, int]
    """The new flow on each edge that changed, in units, from the smaller end to the larger.

    Parallel edges share it evenly. An edge that is deleted or has a pruned end carries nothing.
    """


class Trap(NamedTuple):
    """A ball that must send more than its edges can carry, so that part of it went at once."""

    ball: frozenset[int]
    first: int
    pruned: int
    """For it the step pruned this many vertices, after its `first` ones."""


class Burst(NamedTuple):
    """Why a step went past its quota or its pace. A hub that it pruned needs no mention."""

    traps: tuple[Trap, ...] = ()
    backtracked: int = 0
    """The pending vertices that were pruned past the quota, to take the deleted edge's flow."""
    scanned: frozenset[int] = frozenset()
    """The vertices that a search or a walk which could not wait had to pass: they were pending, or
    their sinks were full."""


@dataclass(frozen=True)
class OneFlow:
    """The elastic engine's evidence that the remainder expands. See `ElasticConstants`."""

    constants: ElasticConstants
    last: FlowChange | None
    burst: Burst | None = None
    """Of this step."""
    events: tuple[str, ...] = ()
    """The rare paths that this step took, in the engine's own word. No check rests on them."""


@dataclass(frozen=True)
class State:
    """An engine's evidence after a step. A part that the engine lacks is None."""

    core: Core | None = None
    delay: Delay | None = None
    slices: tuple[Slice, ...] | None = None
    one_flow: OneFlow | None = None
