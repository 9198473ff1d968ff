"""Little volume is given up (Claims 4.3 and 4.6, Invariant 4.12)."""

from collections.abc import Iterable

from expander_invariants.pruning.model.audited import PruningCheck
from expander_invariants.pruning.observation import Observation
from expander_spec.constants import Constants, tight
from expander_spec.state import Level


class Volume(PruningCheck):
    name, statement = "volume", "Claim 4.6"
    explanation = "The volume given up is bounded in terms of the number of deletions."

    def start(self) -> None:
        table = self.model.graph.table
        self._default = tight(self.model.phi, table.size, table.edge_count)

    def promised(self, first: Observation) -> bool:
        return first.volume_bound is not None

    def step(self, seen: Observation) -> None:
        model, graph, allowed = self.model, self.model.graph, seen.volume_bound
        self._check(
            graph.volume - graph.remaining_volume,
            self._default.volume_bound(graph.step) if allowed is None else allowed,
            "the pruned volume is bounded by the deletions",
            (vertex for vertex, gone in enumerate(graph.published) if gone),
        )
        if model.proposed and (core := model.state.core):
            deletions = graph.step if core.foreseen is None else len(core.foreseen)
            allowed = core.constants.volume_bound(deletions)
            claim = "the volume that the core gives up is bounded by the deletions"
            self._check(model.proposed_volume, allowed, claim, model.proposed_at)
        if model.proposed and model.one_flow:
            allowed = model.one_flow.constants.volume_bound(graph.step)
            claim = "the volume that is pruned or pending is bounded by the deletions"
            self._check(model.proposed_volume, allowed, claim, model.proposed_at)

    def check_level(self, level: Level, constants: Constants) -> None:
        volume_of = self.model.graph.volume_of
        if level.cut:
            allowed = constants.cut_volume_bound(level.index, len(level.batch))
            claim = "a level's cut has little volume"
            self._check(volume_of(level.cut), allowed, claim, level.cut, "Claim 4.3")
        if level.carried:
            allowed = constants.carried_volume_bound(level.index)
            claim = "a level carries little volume"
            self._check(volume_of(level.carried), allowed, claim, level.carried, "Invariant 4.12")

    def _check(
        self, volume: int, allowed: int, claim: str, of: Iterable[int], statement: str = ""
    ) -> None:
        vacuous = allowed >= self.model.graph.volume or not volume
        self.tally.count(vacuous)
        if not vacuous and not self.tally.within(volume, allowed):
            self.tally.fail(claim, (volume, "<=", allowed), statement, vertices=sorted(of))
