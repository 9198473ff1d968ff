"""A search from the command line, with a progress bar."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from tempfile import TemporaryDirectory
from time import monotonic
from typing import Any

from hypothesis.configuration import set_hypothesis_home_dir

from expander_invariants.framework.search import Budget, Search
from expander_spec.errors import InputError
from xprune.falsify.dynamic import DynamicSearch
from xprune.falsify.options import FalsifyOptions
from xprune.falsify.pruner import PrunerSearch
from xprune.falsify.sparsifier import SparsifierSearch
from xprune.falsify.structure import Searchable
from xprune.shared.search.show import report_search
from xprune.shared.search.target import SearchOutcome
from xprune.shared.terminal import progress

STRUCTURES: dict[str, type[Searchable]] = {
    "sparsifier": SparsifierSearch,
    "decomposition": DynamicSearch,
}
"""By the flag that chooses each. With no flag, the search is for a pruner."""


def run(options: FalsifyOptions) -> int:
    chosen = [each for flag, each in STRUCTURES.items() if getattr(options, flag)]
    if len(chosen) > 1:
        raise InputError(f"give only one of {', '.join(f'--{flag}' for flag in STRUCTURES)}")
    outcome = run_search((chosen[0] if chosen else PrunerSearch).load(options), options)
    return report_search(outcome, options.target, f"found by falsify, seed {options.seed}")


def run_search(target: Searchable, options: FalsifyOptions) -> SearchOutcome:
    seconds = target.seconds if options.seconds is None else options.seconds
    budget, start = Budget(seconds, options.seed, options.cases, options.shrink), monotonic()
    with (
        _temporary_caches(),
        progress("seconds", round(seconds)) as show,
        redirect_stdout(sys.stderr),
    ):
        result = target.search(options, budget, lambda: show(int(monotonic() - start)))
    elapsed = round(monotonic() - start, 1)
    facts = {
        "seed": budget.seed,
        "seconds": elapsed,
        "families": result.families,
        "fully_shrunk": result.fully_shrunk,
        "rare_paths": result.coverage.rare_paths,
    }
    coverage = replace(result.coverage, required=target.required)
    scope = list(_scope(target, result, elapsed))
    return SearchOutcome(target, coverage, result.counterexample, result.partial, scope, facts)


def _scope(target: Searchable, result: Search[Any], elapsed: float) -> Iterator[str]:
    families = ", ".join(f"{count:,} {name}" for name, count in result.families.most_common())
    seed = result.budget.seed
    yield f"searched for {elapsed} s with seed {seed}; distinct cases: {families or 'none'}"
    if not result.counterexample:
        yield from target.caveats(result)
    if result.unshrunk and result.budget.shrink:
        cut_short = "" if result.fully_shrunk else ", until it was stopped"
        yield f"shrunk from {target.size_of(result.unshrunk)}{cut_short}"


@contextmanager
def _temporary_caches() -> Iterator[None]:
    """Hypothesis would leave a folder of caches wherever the command is run."""
    with TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)
