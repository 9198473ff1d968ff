"""The search for a counterexample to a dynamic decomposition's checks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from inspect import signature
from itertools import cycle
from random import Random
from typing import Any

from expander_invariants.dynamic import cases
from expander_invariants.dynamic.cases import DynamicCase
from expander_invariants.dynamic.checks import CHECKS
from expander_invariants.dynamic.entry import audit_pairs, request_of
from expander_invariants.dynamic.subject import Decomposing
from expander_invariants.dynamic.verdict import PROMISED, DynamicRun
from expander_invariants.framework.counterexample import Falsified
from expander_invariants.framework.coverage import Covered
from expander_invariants.framework.loop import Watcher
from expander_invariants.framework.search import Budget, Search, Space

VERTICES = 14
RARE_PATHS = ("split", "merge", "renewal", "pending", "attached", "overhaul")


class DynamicSpace(Space[DynamicCase]):
    reductions = cases.without_updates, cases.without_vertices, cases.without_edges

    def __init__(
        self, engine: Callable[..., Decomposing], vertices: int | None, step_seconds: float | None
    ) -> None:
        """`engine` is given a case's `pace` and `small_volume` if it takes both."""
        self._engine, self._vertices, self._seconds = engine, vertices or VERTICES, step_seconds
        self._is_tunable = {"pace", "small_volume"} <= signature(engine).parameters.keys()
        self.coverage = Covered(promised=set(PROMISED))

    def rounds(self, random: Random) -> Iterator[tuple[str, Any]]:
        strategy = cases.dynamic_cases(self._vertices)
        if not self._is_tunable:
            strategy = strategy.map(lambda case: replace(case, pace=None, small_volume=None))
        return ((goal, strategy) for goal in cycle(("expansion", "work")))

    def run(
        self, case: DynamicCase, until: Callable[[], bool], watchers: Sequence[Watcher] = ()
    ) -> DynamicRun:
        build, updates = partial(self._engine, **case.options), map(request_of, case.updates)
        run, seconds = DynamicRun(), self._seconds
        return audit_pairs(
            build, list(case.edges), case.phi, updates, run, seconds, watchers, until
        )

    def count(self, case: DynamicCase, run: DynamicRun) -> bool:
        paths = {name: run.events.get(name, 0) for name in RARE_PATHS} if run.events else {}
        self.coverage.merge(Covered(1, run.updates, run.checks, rare_paths=paths))
        return True

    def case_of(self, draft: DynamicCase, original: DynamicCase) -> DynamicCase:
        return draft.possible()


def falsify_dynamic(
    engine: Callable[..., Decomposing],
    *,
    seconds: float = Budget.seconds,
    seed: int = 0,
    cases: int | None = None,
    vertices: int | None = None,
    step_seconds: float | None = 10,
    require: Sequence[str] = (),
) -> Covered:
    """Search for a violation by `engine(edges, phi)`, and raise `Falsified` with a small case.

    If there is none, return what the search covered.
    """
    space = DynamicSpace(engine, vertices, step_seconds)
    space.coverage.required = CHECKS.known(require)
    found = Search(space, Budget(seconds, seed, cases)).run()
    if found.counterexample:
        raise Falsified(found.counterexample)
    if found.partial:
        raise KeyboardInterrupt
    return space.coverage
