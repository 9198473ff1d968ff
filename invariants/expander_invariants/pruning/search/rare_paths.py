"""Which rare paths a run took, read from evidence that has passed the checks.

An engine's own counters are not asked. A path that leaves no mark in the evidence is not counted.
The exception is the elastic engine's background jobs, whose flow looks the same on every path: for
those the engine's own word is taken.
"""

from collections import Counter
from collections.abc import Iterator, Sequence, Set
from fractions import Fraction
from functools import cached_property

from expander_invariants.pruning import coverage as paths
from expander_invariants.pruning.observation import Observation, Promise, added_since
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.state import Core, Generation, Level, Revision, State

ELASTIC_JOBS = paths.STALE, paths.OVERLAP, paths.SIDE_BY_SIDE


class RarePaths:
    """The `Watcher` that keeps a run's steps, to be read once they have all passed."""

    def __init__(self, table: EdgeTable) -> None:
        self._table = table
        self._steps: list[Observation] = []
        self._guarantee = Fraction(0)

    def start(self, promise: Promise) -> None:
        self._guarantee = promise.guarantee

    def step(self, observation: Observation) -> None:
        self._steps.append(observation)

    def counts(self) -> dict[str, int]:
        """The steps that took each path. Paths that the engine does not have are left out."""
        states = (seen.state or State() for seen in self._steps)
        counts = {path: 0 for state in states for path in _paths_of(state, self._guarantee)}
        reader = _Reader()
        for seen in self._steps if counts else ():
            for path in counts.keys() & {*reader.taken(seen), *self._elastic_paths(seen)}:
                counts[path] += 1
        return counts

    def _elastic_paths(self, seen: Observation) -> Iterator[str]:
        if seen.state and (evidence := seen.state.one_flow):
            yield from (path for path in ELASTIC_JOBS if path in evidence.events)
            if evidence.burst and evidence.burst.traps:
                yield paths.TRAPS
            if any(self._neighbours[vertex] > evidence.constants.pace for vertex in seen.pruned):
                yield paths.HUBS

    @cached_property
    def _neighbours(self) -> Counter[int]:
        return Counter([*self._table.tails.tolist(), *self._table.heads.tolist()])


def _paths_of(state: State, guarantee: Fraction) -> Iterator[str]:
    core, delay = state.core, state.delay
    if state.one_flow:
        yield from paths.ELASTIC_PATHS
    if core and core.batched:
        yield paths.LONG_PERIODS
    if delay and (core is None or core.batched):
        yield from (paths.DEPTH, paths.HAND_OFFS)
        if delay.limits.staged:
            yield paths.REPAIRS
    if delay and not (core and core.foreseen is not None):
        yield paths.EXHAUSTION
    # At the default floor only the hostile proposer can be expected to cause one.
    # An engine that promises no more than a full stack certifies has no floor, and never bursts.
    if delay and (delay.burst or (core is None and guarantee > delay.limits.guarantee)):
        yield paths.BURSTS


class _Flow:
    """A generation's flow, followed through its revisions."""

    def __init__(self, generation: Generation) -> None:
        self.pending = set(generation.members)
        self._arcs, self._now = generation.arcs, [arc.flow for arc in generation.arcs]
        self._revision: Revision | None = None

    def fall(self, latest: Revision | None, pruned: Set[int]) -> Counter[int]:
        """By how much this step has lowered each vertex's net outflow."""
        flows: dict[int, int] = {}
        for revision in added_since([self._revision], latest):
            flows.update(revision.flows)
        if pruned:
            flows.update((at, 0) for at, arc in enumerate(self._arcs) if arc.tail in pruned)
        self._revision = latest
        fallen: Counter[int] = Counter()
        for position, flow in flows.items():
            (tail, head, _), lost = self._arcs[position], max(0, self._now[position] - flow)
            self._now[position] -= lost
            fallen[tail] += lost
            fallen[head] -= lost
        self.pending -= pruned
        return fallen


class _Reader:
    def __init__(self) -> None:
        self._flows: dict[int, _Flow] = {}
        self._proposed: set[int] = set()
        self._step = 0
        self._levels: set[Level] = set()

    def taken(self, seen: Observation) -> Iterator[str]:
        state = seen.state or State()
        self._step += 1
        if state.core and self._cuts_at_long_period(state.core):
            yield paths.LONG_PERIODS
        if state.delay:
            if state.delay.exhausted and any(flow.pending for flow in self._flows.values()):
                yield paths.EXHAUSTION
            if state.delay.burst:
                yield paths.BURSTS
            yield from self._stack_paths(state.delay.generations, seen.pruned)

    def _cuts_at_long_period(self, core: Core) -> bool:
        new = added_since(self._levels, core.last)
        self._levels.update(new)
        return any(x.cut and core.constants.period(x.index) >= paths.LONG for x in new)

    def _stack_paths(self, stack: Sequence[Generation], pruned: Sequence[int]) -> Iterator[str]:
        if stack and stack[-1].created == self._step:
            if self._was_repaired(stack[-1]):
                yield paths.REPAIRS
            self._proposed |= stack[-1].members
        self._flows = {x.created: self._flows.get(x.created) or _Flow(x) for x in stack}
        flows = list(self._flows.values())
        if sum(bool(flow.pending) for flow in flows) >= paths.DEEP:
            yield paths.DEPTH
        falls = [self._flows[x.created].fall(x.revision, set(pruned)) for x in stack]
        # A vertex sends less, and takes in less from below. If it is published, that shows nothing.
        if any(
            falls[depth][vertex] > 0 and any(older[vertex] < 0 for older in falls[:depth])
            for depth in range(1, len(flows))
            for vertex in flows[depth].pending
        ):
            yield paths.HAND_OFFS

    def _was_repaired(self, new: Generation) -> bool:
        """Whether a stage had routed flow into a vertex that left the core before it was due."""
        return any(arc.head in self._proposed for arc in new.arcs)
