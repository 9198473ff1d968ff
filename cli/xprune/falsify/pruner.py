"""The search for a pruner's counterexample."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Self

from expander_invariants.framework.search import Budget, Search
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.elastic.families import SHORT_PACE, SMALL_QUOTA
from expander_invariants.pruning.search.effort import Effort
from expander_invariants.pruning.search.falsifier import search
from xprune.falsify.options import FalsifyOptions
from xprune.falsify.structure import Searchable
from xprune.shared.engines import choose_all
from xprune.shared.options import Tuning
from xprune.shared.search.pruner import PrunerTarget


class PrunerSearch(PrunerTarget, Searchable):
    @classmethod
    def load(cls, options: FalsifyOptions) -> Self:
        target, pace, quota = cls.chosen_by(options.target), options.pace, options.quota
        if target.engine.name == "elastic":
            pace, quota = pace or SHORT_PACE, quota or SMALL_QUOTA
        tuning = Tuning(options.target.constants, options.floor, options.paper_windows, pace, quota)
        [engine] = choose_all([target.engine.name], tuning)
        return replace(target, engine=engine)

    def search(
        self, options: FalsifyOptions, budget: Budget, tick: Callable[[], None]
    ) -> Search[Case]:
        extent = budget.seconds, budget.seed, budget.cases, budget.shrink
        effort = Effort(*extent, options.vertices, self.step_seconds, options.hostile)
        return search(self.engine, effort, tick, self.invariants.checks())

    def caveats(self, result: Search[Case]) -> Iterator[str]:
        assert isinstance(result.budget, Effort)
        if self.engine.name == "elastic":
            yield f"the engine ran with --pace {self.engine.pace} --quota {self.engine.quota}"
        if result.coverage.most_vertices > (exact := result.budget.exact_size):
            flows = result.coverage.shows_flows
            by = "the engine's flows" if flows else "a hunt, which is no proof,"
            yield f"every cut was checked up to {exact} vertices, and {by} judged the rest"
