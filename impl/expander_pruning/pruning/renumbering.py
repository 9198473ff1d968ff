"""An engine's evidence, in the vertex numbers that the caller uses."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

from expander_spec.graph import Edge, edge
from expander_spec.state import Arc, Core, Delay, FlowChange, Generation, Level, OneFlow, State


class Renumbering:
    """Each record is translated once, so that successive states still share what is unchanged."""

    def __init__(self, names: Sequence[int]) -> None:
        self._names = names
        self._levels: WeakKeyDictionary[Level, Level] = WeakKeyDictionary()
        self._changes: WeakKeyDictionary[FlowChange, FlowChange] = WeakKeyDictionary()
        self._generations: dict[int, Generation] = {}
        self._foreseen: Sequence[Edge] | None = None

    def state(self, state: State) -> State:
        core = state.core and self._core(state.core)
        delay = state.delay and self._delay(state.delay)
        return State(core, delay, state.slices, state.one_flow and self._one_flow(state.one_flow))

    def _one_flow(self, evidence: OneFlow) -> OneFlow:
        new, change = [], evidence.last
        while change and change not in self._changes:
            new.append(change)
            change = change.previous
        last = change and self._changes[change]
        for change in reversed(new):
            renamed = FlowChange(last, self._set(change.pending), self._flow(change.flow))
            last = self._changes[change] = renamed
        if burst := evidence.burst:
            traps = tuple(trap._replace(ball=self._set(trap.ball)) for trap in burst.traps)
            burst = burst._replace(traps=traps, scanned=self._set(burst.scanned))
        return replace(evidence, last=last, burst=burst)

    def _flow(self, flow: Mapping[Edge, int]) -> dict[Edge, int]:
        names = self._names
        return {
            edge(names[u], names[v]): amount if names[u] < names[v] else -amount
            for (u, v), amount in flow.items()
        }

    def _core(self, core: Core) -> Core:
        names, new, level = self._names, [], core.last
        while level and level not in self._levels:
            new.append(level)
            level = level.previous
        last = level and self._levels[level]
        for level in reversed(new):
            flow = self._flow(level.flow)
            sets = self._set(level.carried), self._set(level.cut)
            last = self._levels[level] = Level(last, level.index, level.batch, *sets, flow)
        if core.foreseen is not None and self._foreseen is None:
            self._foreseen = tuple(edge(names[u], names[v]) for u, v in core.foreseen)
        return replace(core, last=last, foreseen=self._foreseen)

    def _delay(self, delay: Delay) -> Delay:
        self._generations = {each.created: self._generation(each) for each in delay.generations}
        shortfall = delay.shortfall
        if shortfall:
            source = {self._names[v]: amount for v, amount in shortfall.source.items()}
            shortfall = replace(shortfall, source=source)
        generations, burst = tuple(self._generations.values()), delay.burst
        return replace(
            delay, generations=generations, shortfall=shortfall, burst=burst and self._new(burst)
        )

    def _generation(self, generation: Generation) -> Generation:
        if known := self._generations.get(generation.created):
            return replace(known, revision=generation.revision)
        return self._new(generation)

    def _new(self, generation: Generation) -> Generation:
        names = self._names
        arcs = tuple(Arc(names[tail], names[head], flow) for tail, head, flow in generation.arcs)
        return replace(generation, members=self._set(generation.members), arcs=arcs)

    def _set(self, vertices: Iterable[int]) -> frozenset[int]:
        return frozenset(self._names[vertex] for vertex in vertices)
