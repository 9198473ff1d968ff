"""The checks of a proposer's evidence, in the order in which a level is replayed."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from numbers import Rational

from expander_invariants.framework.findings import Tally, engine_fault
from expander_invariants.pruning.checks.batching import check_batching
from expander_invariants.pruning.checks.bottleneck import check_bottleneck
from expander_invariants.pruning.checks.core_flow import CoreFlow
from expander_invariants.pruning.checks.excess import Excess
from expander_invariants.pruning.checks.monotone import Monotone
from expander_invariants.pruning.checks.volume import Volume
from expander_invariants.pruning.model.core import Replay
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_spec.constants import Constants
from expander_spec.state import Core, Level


class CoreAudit:
    """Each level is checked once, at the step that makes it."""

    def __init__(
        self,
        tallies: Mapping[str, Tally],
        graph: LiveGraph,
        monotone: Monotone,
        core: Core,
        phi: Fraction,
    ) -> None:
        if not _are_plain(core.constants):
            raise engine_fault("the constants are a plain Constants, exact and positive")
        self._tallies, self._graph, self._monotone = tallies, graph, monotone
        self.replay = Replay(graph, core.constants)
        self.flow = CoreFlow(tallies["core-flow"], self.replay, core.constants, phi)
        self._excess = Excess(tallies["excess"], self.replay, core.constants, core.batched)
        self._volume = Volume(tallies["volume"], graph)
        self._carried_bound = cache(core.constants.carried_bound)

    def check(self, core: Core) -> list[Level]:
        """Returns the levels that are new."""
        new, returned = self.replay.rewind(core.last)
        check_batching(self._tallies["batching"], core, new, self._graph.deletions)
        for level in new:
            self._check_level(core, level)
        if core.last and not new:
            self.flow.check_absorbed(self.replay.applied[-1].holders)
        self._monotone.check_still_removed(returned, self.replay.removed)
        return new

    def check_volume(self, core: Core) -> None:
        deletions = self._graph.step if core.foreseen is None else len(core.foreseen)
        monotone, allowed = self._monotone, core.constants.volume_bound(deletions)
        self._volume.check_proposed(monotone.proposed_volume, allowed, monotone.proposed_at)

    def _check_level(self, core: Core, level: Level) -> None:
        replay, index = self.replay, level.index
        deletions = self._graph.deletions if core.foreseen is None else core.foreseen
        replay.begin(level)
        if level.batch:
            replay.delete(deletions[level.batch.start - 1 : level.batch.stop - 1])
        self._remove(level.carried, index, self._carried_bound(index), carried=True)
        self._excess.check_entering(level)
        self._remove(level.cut, index, self._excess.tolerance(index), carried=False)
        self.flow.apply(level)
        held = replay.excess(index)
        if level is core.last:
            self.flow.check_absorbed(held)
        self._excess.check_left(level, held)
        if core.batched:
            self._volume.check_level(level, core.constants)

    def _remove(self, vertices: frozenset[int], level: int, allowed: int, carried: bool) -> None:
        self._monotone.check_removable(vertices, self.replay.removed)
        tally = self._tallies["bottleneck"]
        check_bottleneck(tally, self.replay, vertices, level, allowed, carried)
        self.replay.remove(vertices)


def _are_plain(constants: Constants) -> bool:
    """A subclass could redefine a bound, and outside these ranges the lemmas say nothing."""
    counts = constants.source, constants.levels, constants.batch_levels
    return (
        type(constants) is Constants
        and all(type(count) is int and count > 0 for count in counts)
        and all(isinstance(x, Rational) and x >= 0 for x in (constants.phi, constants.slack))
    )
