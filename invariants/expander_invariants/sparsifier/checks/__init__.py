"""One check for each promise of a sparsifier."""

from expander_invariants.framework.check import Registry

CHECKS = Registry(
    __name__,
    "subgraph",
    "cover",
    "size",
    "stretch",
    "cuts",
    "spectrum",
    "recourse",
    "work",
    "deadline",
    "bias",
)
