"""Algorithm 1 under the batching of Section 4.3.

The deletions are held in levels, like the digits of a counter, so a level of period p is rebuilt
every p steps. Each level routes all but its tolerance of the source so far. The last level leaves
no excess, so its flow proves that the core expands.
"""

from collections.abc import Iterable
from itertools import chain

from expander_pruning.machinery.flow import Network
from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.proposer import round
from expander_pruning.pruning.proposer.levels import BuiltLevel, Changes, GrowingChanges, Index
from expander_spec import counter
from expander_spec.constants import Constants
from expander_spec.state import Core


class Batching:
    """The proposer of Section 4. A step's levels may be built ahead of it, in order."""

    def __init__(self, timeline: Timeline, meter: Meter, constants: Constants) -> None:
        self._timeline, self._meter, self._constants = timeline, meter, constants
        self._graph = timeline.graph
        levels = constants.levels
        self._tolerances: dict[int, int] = {}
        self._residuals = Index(self._graph, len(self._graph.head), levels)
        self._free_sinks = Index(self._graph, self._graph.size, levels)
        self._in_use: list[BuiltLevel | None] = [None] * (levels + 2)
        self._successor: list[BuiltLevel | None] = [None] * (levels + 2)
        self._free_slot = [2 * level for level in range(levels + 1)]
        self._building: dict[int, Network] = {}

    def propose(self, step: int, longest: int | None = None) -> Iterable[int]:
        """Finish a step's rebuild and swap it in. Periods above `longest` are already built."""
        constants, window = self._constants, counter.window(step)
        built = constants.level_of(min(window, longest or window))
        levels = range(built, constants.levels + 1)
        cuts = [self._meter.finish(self.build(level, step)) for level in levels]
        in_use, successor = self._in_use, self._successor
        for level in range(constants.level_of(window), constants.levels + 1):
            # What was in use waits in the successor's place, until the next build frees it.
            in_use[level], successor[level] = successor[level], in_use[level]
            self._free_slot[level] ^= 1
        return chain.from_iterable(cuts)

    def build(self, level: int, due: int) -> Steps[list[int]]:
        """Make what `level` is from step `due` on, and return its cut."""
        meter, slot = self._meter, self._free_slot[level]
        if stale := self._successor[level]:
            yield from self._residuals.clear(slot, meter)
            yield from self._free_sinks.clear(slot, meter)
            yield from meter.release(stale.carried, stale.cut, stale.leftover)
        first = level == self._constants.level_of(counter.window(due))
        previous = self._level_before(level, first)
        below = previous.chain if previous else 0
        capacity = self._constants.source * self._constants.levels
        residual = Changes(self._residuals, below, self._graph.copies, capacity)
        free_sink = GrowingChanges(self._free_sinks, below, self._graph.degree, level)
        batch = self._batch(level, due)
        built = BuiltLevel(previous, level, below | 1 << slot, batch, residual, free_sink)
        network = self._building[level] = Network(self._graph, meter, capacity, residual, free_sink)

        if previous and previous.leftover:
            yield from round.inherit(network, previous.leftover)
        for merged in self._in_use[level if first else level + 1 : level + 2]:
            if merged and (merged.carried or merged.cut):
                given_up = chain(merged.carried, merged.cut)
                yield from round.remove_vertices(network, given_up, built.carried)
        deleted = self._timeline.deleted
        yield from round.delete_edges(network, (deleted[t - 1] for t in built.batch))
        built.cut = yield from round.find_cut(network, self._tolerance(level))

        built.leftover = network.active
        yield from self._residuals.enter(slot, residual, meter)
        yield from self._free_sinks.enter(slot, free_sink, meter)
        self._successor[level] = built
        del self._building[level]
        return built.cut

    def region(self, level: int) -> int:
        """The volume that a level under construction has searched, and so may come to cut."""
        network = self._building.get(level)
        return network.region if network else 0

    def core(self) -> Core:
        last = self._in_use[self._constants.levels]
        return Core(self._constants, last.record(self._graph) if last else None, batched=True)

    def _level_before(self, level: int, is_first: bool) -> BuiltLevel | None:
        """A rebuild's first level rests on one in use, and each later one on the one just built."""
        return (self._in_use if is_first else self._successor)[level - 1]

    def _batch(self, level: int, due: int) -> range:
        later = self._constants.batch_levels - level
        return counter.batch(1 << later, due) if later >= 0 else range(0)

    def _tolerance(self, level: int) -> int:
        if level not in self._tolerances:
            self._tolerances[level] = self._constants.tolerance(level)
        return self._tolerances[level]
