"""The search for a sparsifier's counterexample, and how one is shown and saved."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from expander_invariants.framework.counterexample import Counterexample
from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.search import Budget, Search
from expander_invariants.framework.traces.writer import Recorder, writing
from expander_invariants.sparsifier.checks import CHECKS
from expander_invariants.sparsifier.model.graphs import Triple
from expander_invariants.sparsifier.search.case import Case
from expander_invariants.sparsifier.search.coverage import SparsifierCoverage
from expander_invariants.sparsifier.search.explorer import Explorer
from expander_invariants.sparsifier.subject import Sparsifying
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.traces import SparsifierSubject
from expander_pruning.inputs.labelled_graph import counted, quoted
from expander_pruning.sparsifier.sparsifier import ENGINES, Sparsifier
from expander_spec.errors import InputError
from xprune.falsify.options import FalsifyOptions
from xprune.falsify.structure import Searchable
from xprune.shared import phrases
from xprune.shared.engines import EngineChoice, users_class
from xprune.shared.sparsifier.settings import constants_called, limits_in_words, tolerance_of
from xprune.shared.terminal import notice
from xprune.shared.traces import TRACE

MOST_LISTED = 40
"""A longer list of edges or updates is left to the JSON and the trace."""


@dataclass(frozen=True)
class SparsifierSearch(Searchable):
    tolerance: Tolerance
    seconds = 120

    @classmethod
    def load(cls, options: FalsifyOptions) -> Self:
        target = options.target
        if options.vertices is not None or not options.hostile or target.invariant:
            raise InputError("--vertices, --no-hostile and --invariant are for a pruner's search")
        constants_called(target.constants)
        if ":" in target.engine:
            users_class(target.engine)
        elif target.engine not in ENGINES:
            known = f"{', '.join(ENGINES)}, or file.py:Name"
            raise InputError(f"a sparsifier has no engine {quoted(target.engine)}; try {known}")
        TRACE.check(target.trace)
        engine, limits = EngineChoice(target.engine, target.constants), options.limits
        required = target.strictness.required(CHECKS)
        return cls(engine, target.step_seconds or None, required, tolerance_of(limits))

    def search(
        self, options: FalsifyOptions, budget: Budget, tick: Callable[[], None]
    ) -> Search[Case]:
        return Search(Explorer(self._build, self.tolerance, self.step_seconds), budget, tick).run()

    def caveats(self, result: Search[Case]) -> Iterator[str]:
        yield f"limits: {limits_in_words(self.tolerance)}"

    def size_of(self, case: Case) -> str:
        updates = counted(len(case.updates or ()), "update")
        return f"{phrases.size(case.size, len(case.edges))}, {updates}"

    def described(self, case: Case) -> Iterator[str]:
        yield f"counterexample: {self.size_of(case)}"
        yield f"  {'cut down from' if case.edited else 'made of'}: {case.recipe}"
        if not self.engine.is_users:
            yield f"  the sparsifier's seed: {case.recipe.seed}"
        edges = [f"{u}-{v}" + f" of weight {w}" * (w != 1) for u, v, w in case.edges]
        updates = [f"+ {u} {v} {w}" if w else f"- {u} {v}" for u, v, w in case.updates or ()]
        for title, items in ("edges", edges), ("updates", updates):
            listed = ", ".join(items) if len(items) <= MOST_LISTED else "see --json or --trace"
            yield f"  {title}: {listed or 'none'}"

    def case_json(self, case: Case) -> dict[str, object]:
        return {
            "vertices": case.size,
            "edges": case.edges,
            "updates": [update if update[2] else update[:2] for update in case.updates or ()],
            "seed": case.recipe.seed,
            "recipe": str(case.recipe),
        }

    def extent(self, coverage: SparsifierCoverage) -> Iterator[str]:
        yield (
            f"{counted(coverage.runs, 'run')} and {counted(coverage.steps, 'step')}, with up to "
            f"{phrases.size(coverage.most_vertices, coverage.most_edges)} and "
            f"{counted(coverage.most_steps, 'update')}; worst recourse: {coverage.worst_recourse:,}"
        )
        yield (
            "H over G: {:.3g} to {:.3g} on the attacked cuts, and {:.3g} to {:.3g} in the spectrum,"
            " which was measured at {:,} of the {:,} steps at which H was not G"
        ).format(*coverage.attacked, *coverage.spectrum, coverage.measured, coverage.sampled)
        if paths := ", ".join(f"{path} {count:,}" for path, count in coverage.rare_paths.items()):
            yield f"events reached: {paths}"

    def save(self, found: Counterexample[Case], path: Path, origin: str) -> None:
        """It is the failed run itself that is written, so it need not be one that recurs."""
        case, run = found.case, found.case.run
        assert run, "a counterexample comes with its run"
        origin = f"{counted(len(case.updates or ()), 'update')} {origin}"
        graph = range(case.size), case.edges
        subject = SparsifierSubject("counterexample", *graph, self.tolerance, origin)
        with Interrupts(), writing(path, subject) as writer:
            recorder = Recorder(writer, self.engine.name)
            for seen in run.observations:
                (recorder.step if seen.update else recorder.start)(seen)
            recorder.finish(run)
        notice(f"wrote {path}; `xprune verify {path}` checks it again")

    def _build(self, edges: list[Triple], seed: int) -> Sparsifying:
        if self.engine.is_users:
            build: Any = users_class(self.engine.name)
            sparse: Sparsifying = build(edges)
            return sparse
        constants = constants_called(self.engine.constants)
        return Sparsifier(edges, seed=seed, engine=self.engine.name, constants=constants)
