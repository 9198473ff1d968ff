"""Every experiment, with the page under docs/ that publishes it.

`suite.name` is the file benchmarks/suite/name.py, which has `run(bench) -> Report`. It is imported
only to be run, so that no experiment adds to the memory of another's processes.
"""

from collections.abc import Sequence

PAGES = {
    "pruning.avalanche": "benchmarks.md",
    "pruning.settings": "benchmarks.md",
    "pruning.promises": "benchmarks.md",
    "pruning.real_graphs": "benchmarks.md",
    "pruning.lifetimes": "benchmarks.md",
    "pruning.small_phi": "benchmarks.md",
    "pruning.scaling": "benchmarks.md",
    "pruning.imports": "benchmarks.md",
    "pruning.steps": "benchmarks.md",
    "pruning.invariants": "invariants.md",
    "pruning.proofs": "verdicts.md",
    "elastic.avalanches": "elastic.md",
    "elastic.real_graphs": "elastic.md",
    "elastic.costs": "elastic.md",
    "elastic.attacks": "elastic.md",
    "decomposition.comparison": "decomposition.md",
    "decomposition.scaling": "decomposition.md",
    "dynamic.real_graphs": "dynamic.md",
    "dynamic.scaling": "dynamic.md",
    "dynamic.communities": "dynamic.md",
    "sparsifier.quality": "sparsifier-benchmarks.md",
    "sparsifier.attacks": "sparsifier-benchmarks.md",
    "sparsifier.insertions": "sparsifier-benchmarks.md",
    "sparsifier.updates": "sparsifier-benchmarks.md",
    "sparsifier.engines": "sparsifier-benchmarks.md",
    "sparsifier.memory": "sparsifier-benchmarks.md",
    "verified.theorems": "verified.md",
}


def selected(names: Sequence[str]) -> list[str]:
    """The experiments that some names of suites or of experiments stand for."""
    found = []
    for name in names:
        matches = [each for each in PAGES if name in (each, each.partition(".")[0])]
        if not matches:
            raise ValueError(f"there is no suite or experiment {name!r}; --help lists them")
        found += matches
    return list(dict.fromkeys(found))
