"""A partition, its cut edges and its clusters' expansions, each worked out afresh."""

from expander_invariants.framework.check import Registry

CHECKS = Registry(__name__, "partition", "cut_edges", "expansion")
