"""One step of a pruner, and all the steps of a run."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, overload

from expander_invariants.framework.findings import Violation
from expander_invariants.pruning.observation import Observation, Promise
from expander_invariants.pruning.steps.generations import GenerationView, arcs_after, net_flow
from expander_invariants.pruning.steps.levels import LevelView, Rounds
from expander_invariants.pruning.steps.log import Flow, Log
from expander_invariants.pruning.steps.one_flow import OneFlowHistory
from expander_invariants.pruning.steps.reasons import Reason, arcs_through, reasons
from expander_invariants.pruning.steps.vertices import Vertices
from expander_spec.constants import Constants
from expander_spec.elastic import ElasticConstants
from expander_spec.errors import InputError
from expander_spec.graph import edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.state import Core, State


class Step:
    """The pruner after a deletion. What the engine does not show is None, or empty."""

    def __init__(self, steps: "Steps", number: int) -> None:
        self._steps, self._log = steps, steps.log
        self._seen = self._log.observations[number - 1] if number else None
        self.number = number
        """t. Step 0 is the graph before the first deletion."""
        self.phi = self._log.phi
        self.guarantee = steps.promise.guarantee

    @cached_property
    def before(self) -> "Step | None":
        return Step(self._steps, self.number - 1) if self.number else None

    @property
    def edge(self) -> tuple[Any, Any] | None:
        """The one that was deleted."""
        return self._log.named_edge(self._seen.edge) if self._seen else None

    @property
    def work(self) -> int | None:
        """Of this step alone."""
        return self._seen.work if self._seen else 0

    @property
    def exhausted(self) -> bool:
        delay = self._state.delay
        return bool((self._seen and self._seen.exhausted) or (delay and delay.exhausted))

    @property
    def certified(self) -> Fraction | None:
        """The remainder's expansion, as the flows prove it."""
        return self._steps.certified.get(self.number)

    @property
    def violation(self) -> Violation | None:
        """The run's violation, if it is at this step."""
        found = self._steps.violation
        return found.labelled(self.labels) if found and found.step == self.number else None

    @property
    def newly_pruned(self) -> tuple[Any, ...]:
        return tuple(self.labels[v] for v in self._log.published.added_at(self.number))

    @property
    def newly_proposed(self) -> frozenset[Any]:
        """What left the core at this step, whether it is pending or already pruned."""
        return self._log.named(self._log.proposed.added_at(self.number))

    @property
    def reasons(self) -> dict[Any, Reason]:
        """Why each of `newly_pruned` was published."""
        found = reasons(self._log, self.number, self._steps.one_flow)
        return {self.labels[vertex]: why for vertex, why in found.items()}

    @property
    def pruned(self) -> Vertices:
        return Vertices(self._log, self.number, self._log.published, None)

    @property
    def pending(self) -> Vertices:
        return Vertices(self._log, self.number, self._log.proposed, self._log.published)

    @property
    def core(self) -> Vertices:
        return Vertices(self._log, self.number, None, self._log.proposed)

    @property
    def remainder(self) -> Vertices:
        """The core and the pending vertices."""
        return Vertices(self._log, self.number, None, self._log.published)

    @property
    def labels(self) -> Sequence[Any]:
        """Every vertex, at the position by which `state` knows it."""
        return self._log.labels

    def position(self, vertex: Hashable) -> int:
        """In `labels`."""
        return self._log.number[vertex]

    def degree(self, vertex: Hashable) -> int:
        """d(v), which no deletion changes."""
        return self._log.degree[self._log.number[vertex]]

    def volume(self, vertices: Iterable[Hashable]) -> int:
        if isinstance(vertices, Vertices):
            return vertices.volume
        return sum(map(self.degree, set(vertices)))

    def neighbours(self, vertex: Hashable) -> dict[Any, int]:
        """Pruned or not, each with the number of edges to it that are not deleted."""
        log, own = self._log, self._log.number[vertex]
        left = ((v, log.copies(edge(own, v), self.number)) for v in log.graph.neighbours[own])
        return {log.labels[other]: copies for other, copies in left if copies}

    def boundary(self, vertices: Iterable[Hashable]) -> int:
        """The edges that are left between these vertices and the rest of the remainder."""
        side, remainder = set(vertices), self.remainder
        rows = (row for vertex in side for row in self.neighbours(vertex).items())
        return sum(copies for other, copies in rows if other not in side and other in remainder)

    @property
    def constants(self) -> Constants | ElasticConstants | None:
        shown = self._state.core or self._state.one_flow
        return shown.constants if shown else None

    @property
    def source(self) -> dict[Any, Fraction]:
        """What the deletion added at each end in the core: σ, unless that end was lost already."""
        constants, ends, before = self.constants, self.edge, self.before
        if not (constants and ends and before):
            return {}
        if isinstance(constants, ElasticConstants):
            kept, amount = before.remainder, Fraction(constants.source, constants.unit)
        else:
            kept, amount = before.core, Fraction(constants.source)
        return {end: amount for end in ends if end in before.core and set(ends) <= kept}

    @property
    def levels(self) -> tuple[LevelView, ...]:
        """All that are in use, in the order in which they build on each other."""
        return self._levels_since(0)

    @property
    def rebuilt(self) -> tuple[LevelView, ...]:
        """The last of `levels`: those that this step built."""
        return self._levels_since(self.number)

    @property
    def core_flow(self) -> Flow:
        """The flow that proves the core an expander (Lemma 4.1)."""
        core = self._state.core
        return self._steps.rounds(core).flow_after(core.last) if core else {}

    @cached_property
    def generations(self) -> tuple[GenerationView, ...]:
        """Oldest first. One that ended during this step is still there."""
        if not (delay := self._state.delay):
            return ()
        log, unit = self._log, delay.limits.unit
        return tuple(GenerationView(log, self.number, each, unit) for each in delay.generations)

    @property
    def flow(self) -> Flow:
        """The sum of the generations' flows, in which each pending vertex sends out its degree.

        For the elastic engine it is the one flow that certifies the whole remainder.
        """
        if one_flow := self._state.one_flow:
            return self._steps.one_flow.after(self.number, one_flow.constants.unit)
        if not (delay := self._state.delay):
            return {}
        arcs = (x for each in delay.generations for x in arcs_after(self._log, self.number, each))
        return net_flow(self._log, arcs, delay.limits.unit)

    def flows_on(self, pairs: Iterable[tuple[Hashable, Hashable]]) -> tuple[Flow, Flow]:
        """`flow` and `core_flow` on a few edges, which costs far less on a large graph."""
        log, state = self._log, self._state
        edges = {edge(log.number[u], log.number[v]) for u, v in pairs}
        if state.one_flow:
            amounts = ((pair, self._steps.one_flow.along(*pair, self.number)) for pair in edges)
            return log.directed(amounts, state.one_flow.constants.unit), {}
        flow = {
            x: amount for x, amount in self.flow.items() if edge(*map(self.position, x)) in edges
        }
        core = state.core
        return flow, self._steps.rounds(core).flow_after(core.last, edges) if core else {}

    @property
    def deleted_flow(self) -> Fraction:
        """The deleted edge's share of `flow`, as the step found it."""
        if not self._seen:
            return Fraction(0)
        pair, before = self._seen.edge, self.number - 1
        copies = self._log.copies(pair, before)
        if one_flow := self._state.one_flow:
            amount = abs(self._steps.one_flow.along(*pair, before))
            return Fraction(amount, copies * one_flow.constants.unit)
        if not (delay := self._state.delay):
            return Fraction(0)
        arcs = arcs_through(self._log, self.number, delay)
        shares = (-(-flow // copies) for (tail, head, flow), _ in arcs if edge(tail, head) == pair)
        return Fraction(sum(shares), delay.limits.unit)

    @property
    def state(self) -> State | None:
        """The evidence as the engine gave it, in vertex numbers and scaled amounts."""
        return self._seen.state if self._seen else None

    @property
    def _state(self) -> State:
        return self._log.state(self.number)

    def _levels_since(self, step: int) -> tuple[LevelView, ...]:
        if not (core := self._state.core):
            return ()
        level, found = core.last, []
        while level and self._log.built_at[level] >= step:
            found.append(LevelView(self._steps.rounds(core), level))
            level = level.previous
        return tuple(reversed(found))

    def __repr__(self) -> str:
        deleted = f"deleted {self.edge}, newly pruned {len(self.newly_pruned):,}; "
        return (
            f"<step {self.number:,}: {deleted * bool(self.number)}core {len(self.core):,}, "
            f"pending {len(self.pending):,}, pruned {len(self.pruned):,}>"
        )


class Steps(Sequence[Step]):
    """The steps of one run, from step 1 up to and including one that failed.

    It holds the evidence of all of them, so its memory grows with the run.
    """

    def __init__(
        self, table: EdgeTable, labels: Sequence[Hashable], phi: Fraction, promise: Promise
    ) -> None:
        self.log, self.promise = Log(table, labels, phi), promise
        self.certified: dict[int, Fraction | None] = {}
        self.violation: Violation | None = None
        self.one_flow = OneFlowHistory(self.log)
        self._rounds: Rounds | None = None

    def append(self, seen: Observation, certified: Fraction | None = None) -> None:
        self.log.append(seen)
        self.certified[len(self)] = certified

    def at(self, number: int) -> Step:
        """A step by its number, from 0."""
        if not 0 <= number <= len(self):
            raise InputError(f"there is no step {number:,}; the last is step {len(self):,}")
        return Step(self, number)

    def rounds(self, core: Core) -> Rounds:
        self._rounds = self._rounds or Rounds(self.log, core)
        return self._rounds

    def __len__(self) -> int:
        return len(self.log.observations)

    @overload
    def __getitem__(self, position: int) -> Step: ...
    @overload
    def __getitem__(self, position: slice) -> list[Step]: ...
    def __getitem__(self, position: int | slice) -> Step | list[Step]:
        numbers = range(1, len(self) + 1)[position]
        return self.at(numbers) if isinstance(numbers, int) else list(map(self.at, numbers))

    def __repr__(self) -> str:
        return f"<the steps of a run, up to step {len(self):,}>"
