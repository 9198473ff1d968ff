"""The search for a pruner's counterexample, for a command and for a caller in Python."""

from collections.abc import Callable, Iterable, Sequence

from expander_invariants.framework.check import Checks
from expander_invariants.framework.counterexample import Falsified
from expander_invariants.framework.search import Search
from expander_invariants.pruning.cases.case import EXACT_SIZE, Case
from expander_invariants.pruning.claims.checks import checks_of, gathered, required_of
from expander_invariants.pruning.claims.invariant import Function
from expander_invariants.pruning.coverage import Coverage
from expander_invariants.pruning.harness import Build, from_class
from expander_invariants.pruning.search.effort import Effort
from expander_spec.protocol import EngineClass


def search(
    build: Build, effort: Effort, tick: Callable[[], None] = lambda: None, extra: Checks = ()
) -> Search[Case]:
    # This loads Hypothesis, which an audit does not need.
    from expander_invariants.pruning.search.climber import Climber

    return Search(Climber(build, effort, extra), effort, tick).run()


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
    invariants: Iterable[Function] = (),
) -> Coverage:
    """Search for a case on which `engine(edges, phi)` breaks a check, and raise `Falsified`.

    If there is none, returns what was covered. Assert that it is `conclusive`, which also asks
    that each check in `require` could have failed. A seed fixes the order of the cases, so give
    `cases` and ample `seconds` for a test that does the same on every machine.

    The search also climbs towards the bound of each of `invariants`. How near it came, and on
    which case, is in `coverage.checks[name].closest`.

    Deep cases have up to 300 vertices. With `deep` off, or `vertices` changed, no graph is larger
    than `vertices`.
    """
    claims = gathered(invariants)
    required = required_of(require, claims)
    most = None if deep and vertices == EXACT_SIZE else vertices
    effort = Effort(seconds, seed, cases, shrink, most, step_seconds, hostile)
    result = search(from_class(engine), effort, extra=checks_of(claims))
    coverage: Coverage = result.coverage
    coverage.required = required
    if result.counterexample:
        raise Falsified(result.counterexample)
    if result.partial:
        raise KeyboardInterrupt
    return coverage
