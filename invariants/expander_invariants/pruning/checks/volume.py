"""Little volume is given up (Claims 4.3 and 4.6, Invariant 4.12)."""

from collections.abc import Callable, Iterable

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_spec.constants import Constants
from expander_spec.state import Level


class Volume:
    def __init__(self, tally: Tally, graph: LiveGraph) -> None:
        self._tally, self._graph = tally, graph

    def check_pruned(self, allowed: int) -> None:
        graph = self._graph
        self._check(
            graph.volume - graph.remaining_volume,
            allowed,
            "the pruned volume is bounded by the deletions",
            lambda: (vertex for vertex, gone in enumerate(graph.published) if gone),
        )

    def check_proposed(self, volume: int, allowed: int, vertices: Iterable[int]) -> None:
        claim = "the volume that the core gives up is bounded by the deletions"
        self._check(volume, allowed, claim, lambda: vertices)

    def check_level(self, level: Level, constants: Constants) -> None:
        if level.cut:
            allowed = constants.cut_volume_bound(level.index, len(level.batch))
            volume, claim = self._graph.volume_of(level.cut), "a level's cut has little volume"
            self._check(volume, allowed, claim, lambda: level.cut, "Claim 4.3")
        if level.carried:
            allowed = constants.carried_volume_bound(level.index)
            volume, claim = self._graph.volume_of(level.carried), "a level carries little volume"
            self._check(volume, allowed, claim, lambda: level.carried, "Invariant 4.12")

    def _check(
        self,
        volume: int,
        allowed: int,
        claim: str,
        vertices: Callable[[], Iterable[int]],
        statement: str | None = None,
    ) -> None:
        vacuous = allowed >= self._graph.volume or not volume
        self._tally.count(vacuous)
        if not vacuous and not self._tally.within(volume, allowed):
            self._tally.fail(claim, (volume, "<=", allowed), statement, vertices=sorted(vertices()))
