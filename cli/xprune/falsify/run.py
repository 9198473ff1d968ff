"""A search from the command line, with a progress bar."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from tempfile import TemporaryDirectory
from time import monotonic

from hypothesis.configuration import set_hypothesis_home_dir

from expander_invariants.framework.search import Search
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.search.effort import Effort
from expander_invariants.pruning.search.falsifier import search
from xprune.falsify.options import FalsifyOptions
from xprune.shared.search.show import report_search, size_of
from xprune.shared.search.target import SearchOutcome, Target, load_target
from xprune.shared.terminal import progress


def run(options: FalsifyOptions) -> int:
    outcome = run_search(load_target(options.target), options)
    return report_search(outcome, options.target, f"found by falsify, seed {options.seed}")


def run_search(target: Target, options: FalsifyOptions) -> SearchOutcome:
    extent = options.seconds, options.seed, options.cases, options.shrink
    effort = Effort(*extent, options.vertices, target.step_seconds, options.hostile)
    start = monotonic()
    with (
        _temporary_caches(),
        progress("seconds", round(effort.seconds)) as show,
        redirect_stdout(sys.stderr),
    ):
        result = search(target.engine, effort, lambda: show(int(monotonic() - start)))
    elapsed = round(monotonic() - start, 1)
    facts = {
        "seed": effort.seed,
        "seconds": elapsed,
        "families": result.families,
        "fully_shrunk": result.fully_shrunk,
        "rare_paths": result.coverage.rare_paths,
    }
    coverage = replace(result.coverage, required=target.required)
    scope = list(_scope(result, effort, elapsed))
    return SearchOutcome(target, coverage, result.counterexample, result.partial, scope, facts)


def _scope(result: Search[Case], effort: Effort, elapsed: float) -> Iterator[str]:
    families = ", ".join(f"{count:,} {name}" for name, count in result.families.most_common())
    yield f"searched for {elapsed} s with seed {effort.seed}; distinct cases: {families or 'none'}"
    if not result.counterexample and result.coverage.most_vertices > effort.exact_size:
        by = "the engine's flows" if result.coverage.shows_flows else "a hunt, which is no proof,"
        yield f"every cut was checked up to {effort.exact_size} vertices, and {by} judged the rest"
    if result.unshrunk and effort.shrink:
        cut_short = "" if result.fully_shrunk else ", until it was stopped"
        yield f"shrunk from {size_of(result.unshrunk)}{cut_short}"


@contextmanager
def _temporary_caches() -> Iterator[None]:
    """Hypothesis would leave a folder of caches wherever the command is run."""
    with TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)
