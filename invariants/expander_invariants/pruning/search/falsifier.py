"""Search, then shrink."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from expander_invariants.framework.findings import STATEMENTS
from expander_invariants.pruning.cases.case import EXACT_SIZE, Case, Counterexample, Falsified
from expander_invariants.pruning.coverage import Coverage
from expander_invariants.pruning.harness import Build, from_class
from expander_invariants.pruning.search.effort import Effort
from expander_invariants.pruning.search.shrinker import Shrinker
from expander_invariants.pruning.search.trials import Enough, Trials
from expander_spec.errors import InputError
from expander_spec.protocol import EngineClass

SHRINKING_SHARE = 3
"""A counterexample that is found late still gets a third of the time again to be shrunk."""


@dataclass
class Search:
    coverage: Coverage = field(default_factory=Coverage)
    """Of the distinct cases that were drawn. Shrinking adds nothing to it."""
    families: Counter[str] = field(default_factory=Counter)
    counterexample: Counterexample | None = None
    unshrunk: Case | None = None
    fully_shrunk: bool = False
    partial: bool = False
    """Whether it was interrupted."""


def search(build: Build, effort: Effort, tick: Callable[[], None] = lambda: None) -> Search:
    """`tick` is called before each run. Ctrl-C ends the search, and marks it partial."""
    from expander_invariants.pruning.search.explorer import Explorer

    result = Search()
    trials = Trials(build, effort.step_seconds, tick, effort.seconds, effort.exact_size)
    explorer = Explorer(trials, effort, result.coverage, result.families)
    shrinker = None
    try:
        with suppress(Enough):
            explorer.explore()
        if explorer.found and effort.shrink:
            trials.allow(effort.seconds / SHRINKING_SHARE)
            shrinker = Shrinker(trials, explorer.found)
            with suppress(Enough):
                shrinker.shrink()
                result.fully_shrunk = True
    except KeyboardInterrupt:
        result.partial = True
    result.counterexample = shrinker.best if shrinker else explorer.found
    result.unshrunk = explorer.found.case if explorer.found else None
    return result


def falsify(
    engine: EngineClass,
    *,
    seconds: float = Effort.seconds,
    seed: int = Effort.seed,
    cases: int | None = Effort.cases,
    vertices: int = EXACT_SIZE,
    step_seconds: float | None = Effort.step_seconds,
    deep: bool = True,
    hostile: bool = Effort.hostile,
    shrink: bool = Effort.shrink,
    require: Sequence[str] = (),
) -> Coverage:
    """Search for a case on which `engine(edges, phi)` breaks a check, and raise `Falsified`.

    If there is none, returns what was covered. Assert that it is `conclusive`, which also asks
    that each check in `require` could have failed. A seed fixes the order of the cases, so give
    `cases` and ample `seconds` for a test that does the same on every machine.

    Deep cases have up to 300 vertices. With `deep` off, or `vertices` changed, no graph is larger
    than `vertices`.
    """
    if unknown := [name for name in require if name not in STATEMENTS]:
        raise InputError(f"no check is called {unknown[0]!r}; try {', '.join(STATEMENTS)}")
    most = None if deep and vertices == EXACT_SIZE else vertices
    effort = Effort(seconds, seed, cases, most, step_seconds, hostile, shrink)
    result = search(from_class(engine), effort)
    result.coverage.required = tuple(require)
    if result.counterexample:
        raise Falsified(result.counterexample)
    if result.partial:
        raise KeyboardInterrupt
    return result.coverage
